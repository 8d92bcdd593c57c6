// SPDX-License-Identifier: GPL-2.0
/* What the source shows: the test card, or the user's PPM. */

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "simctl.h"

#define WHITE		0xffffff
#define GREY		0x404040
#define CARD_BANDS	12
#define PPM_LIMIT	(256 << 20)

static uint32_t card_bars(unsigned int x, unsigned int width)
{
	static const uint32_t bars[] = {
		0xffffff, 0xffff00, 0x00ffff, 0x00ff00, 0xff00ff, 0xff0000, 0x0000ff, 0x000000,
	};

	return bars[x * ARRAY_SIZE(bars) / width];
}

/* Bands of rows: each is one kind of line, so that a row can be copied from an earlier one. */
static uint32_t card_pixel(unsigned int x, unsigned int band, bool odd, unsigned int width)
{
	uint32_t ramp = x * 256 / width;

	if (x == 0 || x == width - 1)
		return WHITE;

	switch (band) {
	case 0:
	case CARD_BANDS - 1:
		return x * 16 / width % 2 ? GREY : 0;
	case 1 ... 4:
		return card_bars(x, width);
	case 5:
		return ramp * 0x010101;
	case 6:
		return (x * 3 * 256 / width % 256) << (16 - 8 * (x * 3 / width));
	case 7:
	case 8:
		/* Single pixels show a wrong divider as bands, and a wrong phase as grey. */
		return x % 2 ? WHITE : 0;
	case 9:
		return (x + odd) % 2 ? WHITE : 0;
	default:
		return x / (2 + x * 4 / width) % 2 ? WHITE : 0;
	}
}

void picture_test_card(uint8_t *rgb, unsigned int width, unsigned int height)
{
	size_t stride = 3 * width;

	for (unsigned int y = 0; y < height; y++) {
		unsigned int band = y * CARD_BANDS / height;
		uint8_t *row = rgb + y * stride;

		if (y >= 2 && (y - 2) * CARD_BANDS / height == band) {
			memcpy(row, row - 2 * stride, stride);
			continue;
		}

		for (unsigned int x = 0; x < width; x++) {
			uint32_t pixel = card_pixel(x, band, y % 2, width);

			*row++ = pixel >> 16;
			*row++ = pixel >> 8;
			*row++ = pixel;
		}
	}

	/* With the side columns, a frame that shows whether anything is cropped. */
	memset(rgb, 0xff, stride);
	memset(rgb + (height - 1) * stride, 0xff, stride);
}

static unsigned long ppm_number(const char *path, char **at)
{
	unsigned long value;

	while (isspace((unsigned char)**at) || **at == '#')
		*at += **at == '#' ? strcspn(*at, "\r\n") : 1;

	value = isdigit((unsigned char)**at) ? strtoul(*at, at, 10) : 0;
	if (!value || value > 65535)
		die("%s: the PPM header is damaged", path);

	return value;
}

/* A picture of another size is stretched, pixel by pixel, without smoothing. */
void picture_load(const char *path, uint8_t *rgb, unsigned int width, unsigned int height)
{
	size_t size, columns, rows, white, depth;
	char *file = read_file(path, PPM_LIMIT, &size);
	char *at = file + 2;

	if (strncmp(file, "P6", 2))
		die("%s: not a binary PPM (P6); convert it first", path);

	columns = ppm_number(path, &at);
	rows = ppm_number(path, &at);
	white = ppm_number(path, &at);
	depth = white > 255 ? 2 : 1;
	at++;
	if (at - file + 3 * depth * columns * rows > size)
		die("%s: too short for %zux%zu pixels", path, columns, rows);

	for (size_t y = 0; y < height; y++) {
		const uint8_t *row = (uint8_t *)at + y * rows / height * columns * 3 * depth;

		if (columns == width && white == 255) {
			memcpy(rgb, row, 3 * width);
			rgb += 3 * width;
			continue;
		}

		for (size_t x = 0; x < width; x++) {
			const uint8_t *in = row + x * columns / width * 3 * depth;

			for (int channel = 0; channel < 3; channel++, in += depth) {
				size_t value = depth == 2 ? in[0] << 8 | in[1] : in[0];

				*rgb++ = value < white ? (value * 255 + white / 2) / white : 255;
			}
		}
	}

	free(file);
}
