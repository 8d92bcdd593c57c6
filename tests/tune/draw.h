/* SPDX-License-Identifier: GPL-2.0 */
/* Seeded pictures and modelines, for the host tests and for tunepic in the guest. */
#ifndef TUNE_DRAW_H
#define TUNE_DRAW_H

#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define BLACK	0x000000
#define WHITE	0xffffff

struct canvas {
	uint8_t *rgb;
	int width, height;
	uint32_t seed;
};

static inline uint32_t random_next(uint32_t *seed)
{
	uint32_t x = *seed += 0x9e3779b9;

	x = (x ^ x >> 16) * 0x85ebca6b;
	x = (x ^ x >> 13) * 0xc2b2ae35;
	return x ^ x >> 16;
}

static inline int random_in(uint32_t *seed, int low, int high)
{
	return low + random_next(seed) % (high - low + 1);
}

/* Sizes of 320x200 to about @max_width wide, with any blanking, in the chip's range. */
static inline void random_modeline(uint32_t seed, int max_width, char *text, size_t size)
{
	int width, height, front, sync, total, vfront, vsync, lines;
	double khz;

	do {
		width = 8 * random_in(&seed, 40, max_width / 8);
		height = 2 * (width * random_in(&seed, 55, 82) / 200);
		front = random_in(&seed, 8, width / 12);
		sync = random_in(&seed, width / 25, width / 7);
		total = width + front + sync + random_in(&seed, width / 20, width / 6);
		vfront = random_in(&seed, 1, 20);
		vsync = random_in(&seed, 2, 6);
		lines = height + vfront + vsync + random_in(&seed, 8, 40);
		khz = lines * random_in(&seed, 4800, 8600) / 1e5;
	} while (khz < 15.2 || khz > 100 || khz * total > 139e3);
	snprintf(text, size, "%.3f %d %d %d %d %d %d %d %d %chsync %cvsync", khz * total / 1e3,
		 width, width + front, width + front + sync, total,
		 height, height + vfront, height + vfront + vsync, lines,
		 seed & 0x100 ? '+' : '-', seed & 0x1000 ? '+' : '-');
}

static inline void fill(struct canvas *canvas, int left, int top, int width, int height,
			uint32_t colour)
{
	for (int y = top; y < top + height && y < canvas->height; y++) {
		uint8_t *pixel = canvas->rgb + 3 * ((size_t)y * canvas->width + left);

		for (int x = left; x < left + width && x < canvas->width; x++) {
			*pixel++ = colour >> 16;
			*pixel++ = colour >> 8;
			*pixel++ = colour;
		}
	}
}

struct font {
	int cell_width, cell_height, stem, row;
};

/* A to Z: seven rows of five bits, each row as a letter counted from '@'. */
static inline void letter(struct canvas *canvas, int x, int y, char c, const struct font *font,
			  uint32_t colour)
{
	static const char glyphs[][8] = {
		"NQQ_QQQ", "^QQ^QQ^", "NQPPPQN", "^QQQQQ^", "_PP^PP_", "_PP^PPP", "NQPWQQO",
		"QQQ_QQQ", "NDDDDDN", "GBBBBRL", "QRTXTRQ", "PPPPPP_", "Q[UUQQQ", "QYUSQQQ",
		"NQQQQQN", "^QQ^PPP", "NQQQURM", "^QQ^TRQ", "OPPNAA^", "_DDDDDD", "QQQQQQN",
		"QQQQQJD", "QQQUU[Q", "QQJDJQQ", "QQJDDDD", "_ABDHP_",
	};

	for (int bit = 0; c != ' ' && bit < 35; bit++)
		if (glyphs[c - 'A'][bit / 5] & 16 >> bit % 5)
			fill(canvas, x + 1 + bit % 5, y + 1 + bit / 5 * font->row, font->stem,
			     font->row, colour);
}

static inline void words(struct canvas *canvas, int x, int y, int width, const struct font *font,
			 uint32_t colour)
{
	static const char *const list[] = {
		"ANALOG ", "VIDEO ", "PIXEL ", "CLOCK ", "PHASE ", "SYNC ", "THE ", "OF ", "QUICK ",
		"FRAME ", "BLACK ", "WHITE ", "LEVEL ", "JUMPS ", "ZERO ", "A ", "EDGE ", "LINE ",
	};
	const char *word = "";

	for (int end = x + width; x + font->cell_width <= end; x += font->cell_width) {
		if (!*word)
			word = list[random_next(&canvas->seed) % (sizeof(list) / sizeof(*list))];
		letter(canvas, x, y, *word++, font, colour);
	}
}

/* Grey and white text on black, which leaves the borders dark. */
static inline void draw_console(struct canvas *canvas)
{
	struct font font = { canvas->width % 9 ? 8 : 9, 16, random_in(&canvas->seed, 1, 2), 2 };

	for (int y = 0; y + 16 <= canvas->height; y += 16)
		words(canvas, 0, y, canvas->width * random_in(&canvas->seed, 20, 100) / 100, &font,
		      y % 64 ? 0xaaaaaa : WHITE);
}

/* The same between an editor's menu bar and status bar. */
static inline void draw_text(struct canvas *canvas)
{
	static const struct font font = { 8, 16, 2, 2 };

	draw_console(canvas);
	for (int y = 0; y < canvas->height; y += canvas->height - 16) {
		fill(canvas, 0, y, canvas->width, 16, y ? 0x00aaaa : 0xaaaaaa);
		words(canvas, 8, y, canvas->width / 2, &font, BLACK);
	}
}

static inline void draw_desktop(struct canvas *canvas)
{
	static const struct font font = { 6, 10, 1, 1 };
	int width = canvas->width, height = canvas->height;

	for (int y = 0; y < height; y++)
		fill(canvas, 0, y, width, 1, 0x204060 + 0x000101 * (80 * y / height));
	for (int i = 0; i < 4; i++) {
		int w = random_in(&canvas->seed, width / 4, width / 2);
		int h = random_in(&canvas->seed, height / 4, height / 2);
		int x = random_in(&canvas->seed, 4, width - w - 4);
		int y = random_in(&canvas->seed, 4, height - h - 24);

		fill(canvas, x, y, w, h, BLACK);
		fill(canvas, x + 1, y + 1, w - 2, h - 2, WHITE);
		fill(canvas, x + 1, y + 1, w - 2, 12, 0x000080);
		words(canvas, x + 4, y + 2, w / 2, &font, WHITE);
		for (int line = y + 16; line + 12 < y + h; line += 12)
			words(canvas, x + 4, line, random_in(&canvas->seed, w / 3, w - 8), &font,
			      BLACK);
	}
	fill(canvas, 0, height - 18, width, 18, 0xc0c0c0);
	words(canvas, 6, height - 14, width / 3, &font, BLACK);
}

/* Tiles of four colours, in art pixels of @quarters / 4 of the canvas's. */
static inline void draw_tiles(struct canvas *canvas, int quarters)
{
	static const uint32_t palette[] = {
		BLACK, WHITE, 0x5c94fc, 0xc84c0c, 0x00a800, 0xfcbcb0, 0x80d010, 0x202070,
	};

	for (int y = 0; y * quarters / 4 < canvas->height; y++) {
		for (int x = 0; x * quarters / 4 < canvas->width; x++) {
			uint32_t place = canvas->seed + x / 8 * 7919 + y / 8 * 104729;
			uint32_t tile = random_next(&place) % 12;
			uint32_t dot = canvas->seed + tile * 64 + y % 8 * 8 + x % 8;
			int colour = tile < 5 ? 2 : (tile + random_next(&dot) % 4) % 8;

			fill(canvas, x * quarters / 4, y * quarters / 4, quarters / 4 + 1,
			     quarters / 4 + 1, palette[colour]);
		}
	}
}

/* Slow waves, with no edge but the picture's own and those of the @grain. */
static inline void draw_photo(struct canvas *canvas, int grain)
{
	uint8_t *pixel = canvas->rgb;

	for (int y = 0; y < canvas->height; y++)
		for (int x = 0; x < canvas->width; x++)
			for (int c = 0; c < 3; c++)
				*pixel++ = 40 + abs((x * (c + 2) / 3 + y * (3 - c)) % 300 - 150) +
					   random_in(&canvas->seed, 0, grain);
}

/* Returns false for an unknown kind. The caller frees @canvas->rgb. */
static inline bool draw(struct canvas *canvas, const char *kind, int width, int height,
			uint32_t seed)
{
	*canvas = (struct canvas){ calloc((size_t)width * height, 3), width, height, seed };
	if (!canvas->rgb)
		return false;
	if (!strcmp(kind, "text"))
		draw_text(canvas);
	else if (!strcmp(kind, "console"))
		draw_console(canvas);
	else if (!strcmp(kind, "desktop"))
		draw_desktop(canvas);
	else if (!strcmp(kind, "art"))
		draw_tiles(canvas, 4 * random_in(&canvas->seed, 1, 4));
	else if (!strcmp(kind, "scaled"))
		draw_tiles(canvas, random_in(&canvas->seed, 5, 27));
	else if (!strcmp(kind, "photo"))
		draw_photo(canvas, 0);
	else if (!strcmp(kind, "grain"))
		draw_photo(canvas, 40);
	else if (!strcmp(kind, "noise"))
		draw_photo(canvas, 255);
	else if (!strcmp(kind, "flat"))
		fill(canvas, 0, 0, width, height, 0x808080);
	else if (!strcmp(kind, "bars"))
		for (int i = 0; i < 8; i++)
			fill(canvas, width * i / 8, 0, width, height,
			     (i & 2 ? 0 : 0xff0000) | (i & 4 ? 0 : 0xff00) | (i & 1 ? 0 : 0xff));
	else
		return !strcmp(kind, "black");
	return true;
}

#endif
