// SPDX-License-Identifier: GPL-2.0
/* Makes, converts and compares pictures for the system tests. */

#include <errno.h>
#include <stdarg.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

struct picture {
	size_t width;
	size_t height;
	uint8_t *rgb;
};

static __attribute__((noreturn, format(printf, 1, 2))) void die(const char *fmt, ...)
{
	va_list args;

	fputs("pic: ", stderr);
	va_start(args, fmt);
	vfprintf(stderr, fmt, args);
	va_end(args);
	fputc('\n', stderr);
	exit(2);
}

static FILE *open_file(const char *path, const char *mode)
{
	FILE *file = fopen(path, mode);

	if (!file)
		die("%s: %s", path, strerror(errno));

	return file;
}

static size_t picture_size(const struct picture *p)
{
	return 3 * p->width * p->height;
}

static struct picture picture_new(size_t width, size_t height)
{
	struct picture p = { width, height };

	if (!width || !height || width > 16384 || height > 16384)
		die("%zux%zu is no size for a picture", width, height);

	p.rgb = malloc(picture_size(&p) + sizeof(uint64_t));
	if (!p.rgb)
		die("out of memory");

	return p;
}

static struct picture picture_read(const char *path)
{
	FILE *file = open_file(path, "rb");
	size_t width, height;
	struct picture p;

	if (fscanf(file, "P6 %zu %zu 255", &width, &height) != 2 || fgetc(file) == EOF)
		die("%s: not a plain 8-bit PPM", path);

	p = picture_new(width, height);
	if (fread(p.rgb, picture_size(&p), 1, file) != 1)
		die("%s: too short", path);

	return p;
}

static int picture_write(const struct picture *p, const char *path)
{
	FILE *file = open_file(path, "wb");

	fprintf(file, "P6\n%zu %zu\n255\n", p->width, p->height);
	if (fwrite(p->rgb, picture_size(p), 1, file) != 1 || fclose(file))
		die("%s: %s", path, strerror(errno));

	return 0;
}

static uint64_t next_random(uint64_t *state)
{
	uint64_t x = *state += 0x9e3779b97f4a7c15;

	x = (x ^ x >> 32) * 0xd6e8feb86659fd93;

	return x ^ x >> 32;
}

static void draw_noise(struct picture *p, uint64_t seed)
{
	for (size_t i = 0; i < picture_size(p); i += sizeof(seed)) {
		uint64_t bytes = next_random(&seed);

		memcpy(p->rgb + i, &bytes, sizeof(bytes));
	}
}

/*
 * Noise in brightness, over a colour that changes only from row to row. A shift
 * by one pixel shows, yet 4:2:2 loses nothing.
 */
static void draw_smooth(struct picture *p, uint64_t seed)
{
	uint8_t *out = p->rgb;

	for (size_t y = 0; y < p->height; y++) {
		uint64_t tint = next_random(&seed);

		for (size_t x = 0; x < p->width; x++) {
			unsigned int grey = next_random(&seed) & 0x7f;

			*out++ = grey + (tint & 0x7f);
			*out++ = grey + (tint >> 8 & 0x7f);
			*out++ = grey + (tint >> 16 & 0x7f);
		}
	}
}

static uint8_t to_byte(int fixed)
{
	return fixed < 0 ? 0 : fixed >= 255 << 16 ? 255 : (fixed + 32768) >> 16;
}

/* Full-range YCbCr, by the definitions in BT.601 and BT.709. */
static void unpack_yuv(struct picture *p, const uint8_t *in, bool uyvy, bool bt709)
{
	const double kr = bt709 ? 0.2126 : 0.299, kb = bt709 ? 0.0722 : 0.114, kg = 1 - kr - kb;
	const int r_cr = 65536 * 2 * (1 - kr), b_cb = 65536 * 2 * (1 - kb);
	const int g_cr = r_cr * kr / kg, g_cb = b_cb * kb / kg;

	for (size_t i = 0; i < p->width * p->height; i++) {
		const uint8_t *pair = in + i / 2 * 4;
		int y = in[2 * i + uyvy] << 16, cb = pair[!uyvy] - 128, cr = pair[2 + !uyvy] - 128;

		p->rgb[3 * i] = to_byte(y + r_cr * cr);
		p->rgb[3 * i + 1] = to_byte(y - g_cr * cr - g_cb * cb);
		p->rgb[3 * i + 2] = to_byte(y + b_cb * cb);
	}
}

/* Takes the last frame of the file. */
static void read_raw(struct picture *p, const char *format, const char *path)
{
	bool yuv = !strncmp(format, "yuyv", 4) || !strncmp(format, "uyvy", 4);
	size_t depth = yuv ? 2 : !strcmp(format, "rgb24") ? 3 : !strcmp(format, "xbgr32") ? 4 : 0;
	size_t size = depth * p->width * p->height;
	uint8_t *in = depth == 3 ? p->rgb : malloc(size);
	FILE *file = open_file(path, "rb");

	if (!depth)
		die("unknown format '%s'", format);
	if (fseek(file, -(long)size, SEEK_END) || ftell(file) % size || !in ||
	    fread(in, size, 1, file) != 1)
		die("%s: not a whole number of %zux%zu frames", path, p->width, p->height);

	if (yuv)
		unpack_yuv(p, in, format[0] == 'u', !strcmp(format + 4, "-709"));

	for (size_t i = 0; depth == 4 && i < p->width * p->height; i++) {
		p->rgb[3 * i] = in[4 * i + 2];
		p->rgb[3 * i + 1] = in[4 * i + 1];
		p->rgb[3 * i + 2] = in[4 * i];
	}
}

static int compare(struct picture a, struct picture b, int tolerance)
{
	size_t stride = 3 * a.width, wrong = 0, at = 0;
	int worst = 0;

	if (a.width != b.width || a.height != b.height) {
		printf("the sizes differ: %zux%zu and %zux%zu\n", a.width, a.height, b.width,
		       b.height);
		return 1;
	}

	for (size_t row = 0; row < picture_size(&a); row += stride) {
		if (!memcmp(a.rgb + row, b.rgb + row, stride))
			continue;

		for (size_t i = row; i < row + stride; i++) {
			int error = abs(a.rgb[i] - b.rgb[i]);

			wrong += error > tolerance;
			if (error > worst) {
				worst = error;
				at = i;
			}
		}
	}

	printf("worst=%d x=%zu y=%zu channel=%c beyond_tolerance=%zu\n", worst, at % stride / 3,
	       at / stride, "rgb"[at % 3], wrong);

	return worst > tolerance;
}

int main(int argc, char **argv)
{
	const char *command = argc > 1 ? argv[1] : "";
	struct picture p;

	if (argc == 5 && !strcmp(command, "compare"))
		return compare(picture_read(argv[2]), picture_read(argv[3]), atoi(argv[4]));

	if (argc == 7 && !strcmp(command, "raw")) {
		p = picture_new(atoi(argv[3]), atoi(argv[4]));
		read_raw(&p, argv[2], argv[5]);
		return picture_write(&p, argv[6]);
	}

	if (argc == 6 && (!strcmp(command, "noise") || !strcmp(command, "smooth"))) {
		p = picture_new(atoi(argv[2]), atoi(argv[3]));
		(command[0] == 'n' ? draw_noise : draw_smooth)(&p, atoi(argv[4]));
		return picture_write(&p, argv[5]);
	}

	die("usage: pic noise|smooth W H SEED OUT.ppm\n"
	    "       pic raw rgb24|xbgr32|yuyv[-709]|uyvy[-709] W H IN OUT.ppm\n"
	    "       pic compare A.ppm B.ppm TOLERANCE");
}
