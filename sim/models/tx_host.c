// SPDX-License-Identifier: GPL-2.0
/* A display host's output stage: puts a picture on the pins, in any of the chip's formats. */

#include <linux/cleanup.h>
#include <linux/export.h>
#include <linux/media-bus-format.h>

#include "tx.h"

#define CODE_WORDS	4

static const struct host_format {
	u32 code;
	enum catsim_encoding encoding;
	u32 bits;
	u32 step;
} host_formats[] = {
	{ MEDIA_BUS_FMT_RGB888_1X24, CATSIM_RGB, 8, 1 },
	{ MEDIA_BUS_FMT_RGB888_2X12_LE, CATSIM_RGB, 8, 1 },
	{ MEDIA_BUS_FMT_YUV8_1X24, CATSIM_YCBCR444, 8, 1 },
	{ MEDIA_BUS_FMT_UYVY8_1X16, CATSIM_YCBCR422, 8, 1 },
	{ MEDIA_BUS_FMT_UYVY10_1X20, CATSIM_YCBCR422, 10, 1 },
	{ MEDIA_BUS_FMT_UYVY12_1X24, CATSIM_YCBCR422, 12, 1 },
	{ MEDIA_BUS_FMT_UYVY8_2X8, CATSIM_YCBCR422, 8, 2 },
	{ MEDIA_BUS_FMT_UYVY10_2X10, CATSIM_YCBCR422, 10, 2 },
	{ MEDIA_BUS_FMT_UYVY12_2X12, CATSIM_YCBCR422, 12, 2 },
};

enum { LUMA, CB, CR };

/* Full-range R, G and B to limited-range codes, times 65536; BT.601, then BT.709. */
static const s32 host_weights[2][3][3] = {
	{ { 16829, 33039, 6416 }, { -9714, -19070, 28784 }, { 28784, -24103, -4681 } },
	{ { 11966, 40254, 4064 }, { -6596, -22188, 28784 }, { 28784, -26145, -2639 } },
};

/* One line of the picture, on its way to the pins. */
struct host_line {
	const struct host_format *format;
	const s32 (*weights)[3];
	const u32 *xrgb;
	u32 left;
	u32 width;
};

static const struct host_format *host_format_of(u32 code)
{
	for (unsigned int i = 0; i < ARRAY_SIZE(host_formats); i++)
		if (host_formats[i].code == code)
			return &host_formats[i];

	return NULL;
}

static u32 host_pixel(const struct host_line *line, u32 x)
{
	x -= line->left;

	return x < line->width ? line->xrgb[x] & 0xffffff : 0;
}

/* Gives 12 bits, rounded to the width of the bus. */
static u32 host_sample(const struct host_line *line, u32 rgb, unsigned int component)
{
	const s32 *k = line->weights[component];
	u32 bits = line->format->bits;
	s32 value = k[0] * (s32)(rgb >> 16) + k[1] * (s32)((rgb >> 8) & 0xff) +
		    k[2] * (s32)(rgb & 0xff) + ((component == LUMA ? 16 : 128) << 16);

	return (value + BIT(23 - bits)) >> (24 - bits) << (12 - bits);
}

/* The top eight bits go on D[15:8], the rest on D[3:0]. */
static u32 host_luma_pins(u32 sample)
{
	return (sample & 0xff0) << 4 | (sample & 0xf);
}

static u32 host_chroma(const struct host_line *line, u32 x)
{
	return host_sample(line, host_pixel(line, x & ~1), x % 2 ? CR : CB);
}

static u32 host_ycbcr_word(const struct host_line *line, u32 clock)
{
	u32 rgb, chroma;

	if (line->format->step == 2)
		return host_luma_pins(clock % 2 ?
				      host_sample(line, host_pixel(line, clock / 2), LUMA) :
				      host_chroma(line, clock / 2));

	rgb = host_pixel(line, clock);
	if (line->format->encoding == CATSIM_YCBCR444)
		return host_sample(line, rgb, CR) << 12 | host_sample(line, rgb, LUMA) << 4 |
		       host_sample(line, rgb, CB) >> 4;

	chroma = host_chroma(line, clock);
	return host_luma_pins(host_sample(line, rgb, LUMA)) | (chroma & 0xff0) << 12 |
	       (chroma & 0xf) << 4;
}

/* Returns the line of the frame that a line of the raster carries, or -1. */
static int host_frame_line(const struct catsim_video_timing *t, u32 line)
{
	for (unsigned int field = 0; field <= t->interlaced; field++)
		if (line - t->de_line[field] < t->de_lines)
			return ((line - t->de_line[field]) << t->interlaced) + field;

	return -1;
}

/* Word @index of the SAV or EAV code that opens @line, protection bits included. */
static u32 host_code(const struct catsim_video_timing *t, u32 line, bool h, u32 index)
{
	bool f = t->interlaced && line > t->vtotal / 2, v = host_frame_line(t, line) < 0;

	if (index < CODE_WORDS - 1)
		return index ? 0 : 0xff;

	return 0x80 | f << 6 | v << 5 | h << 4 | (v ^ h) << 3 | (f ^ h) << 2 | (f ^ v) << 1 |
	       (f ^ v ^ h);
}

static void host_add_codes(struct catsim_tx *tx, u32 line, u32 clock, u32 count, u32 *words)
{
	const struct catsim_video_timing *t = &tx->host.raster;
	u32 sav = t->de_start - CODE_WORDS - clock, eav = t->de_start + t->de_width - clock;
	u32 pins = host_format_of(tx->host.format.bus_format)->step == 2 ? 0x100 : 0x10100;

	for (u32 i = 0; i < CODE_WORDS; i++) {
		if (sav + i < count)
			words[sav + i] = host_code(t, line, false, i) * pins;
		if (eav + i < count)
			words[eav + i] = host_code(t, (line + 1) % t->vtotal, true, i) * pins;
	}
}

static void host_read(struct catsim_video *video, u32 raster_line, u32 clock, u32 count, u32 *words)
{
	struct catsim_tx *tx = video->sender;
	const struct catsim_video_timing *t = &tx->host.raster;
	const struct catsim_picture *picture = &tx->host.picture;
	int y = host_frame_line(t, raster_line);
	u32 first = clock - t->de_start;
	struct host_line line = {
		.format = host_format_of(tx->host.format.bus_format),
		.weights = host_weights[tx->host.format.mode.vdisplay >= 720],
	};

	if (y >= 0 && y - picture->top < picture->height) {
		line.xrgb = picture->xrgb + (size_t)(y - picture->top) * picture->pitch;
		line.left = picture->left;
		line.width = picture->width;
	}

	/* Blanking is black, and black is what lies outside the picture. */
	if (line.format->encoding == CATSIM_RGB)
		for (u32 i = 0; i < count; i++)
			words[i] = host_pixel(&line, first + i);
	else
		for (u32 i = 0; i < count; i++)
			words[i] = host_ycbcr_word(&line, first + i);

	if (tx->host.format.embedded_sync)
		host_add_codes(tx, raster_line, clock, count, words);
}

static bool host_mode_valid(const struct catsim_mode *m)
{
	return m->clock_hz && m->clock_hz <= U32_MAX / 2 &&
	       m->hdisplay && m->hdisplay <= m->hsync_start && m->hsync_start < m->hsync_end &&
	       m->hsync_end <= m->htotal && m->htotal <= CATSIM_MAX_TOTAL &&
	       m->vdisplay && m->vdisplay <= m->vsync_start && m->vsync_start < m->vsync_end &&
	       m->vsync_end <= m->vtotal && m->vtotal <= CATSIM_MAX_TOTAL;
}

static int host_raster(const struct catsim_display *display, struct catsim_video_timing *t)
{
	const struct host_format *format = host_format_of(display->bus_format);
	const struct catsim_mode *m = &display->mode;
	bool interlaced = m->flags & CATSIM_MODE_INTERLACED;
	u32 top = (m->vtotal - m->vsync_start) >> interlaced;

	if (!format || !host_mode_valid(m))
		return -EINVAL;
	if (format->encoding == CATSIM_YCBCR422 ? display->dual_edge : display->embedded_sync)
		return -EINVAL;

	*t = (struct catsim_video_timing){
		.clock_hz = m->clock_hz * format->step,
		.htotal = m->htotal * format->step,
		.vtotal = m->vtotal,
		.hsync = (m->hsync_end - m->hsync_start) * format->step,
		.vsync = max((m->vsync_end - m->vsync_start) >> interlaced, 1),
		.de_start = (m->htotal - m->hsync_start) * format->step,
		.de_width = m->hdisplay * format->step,
		.de_line = { top, top + (m->vtotal + 1) / 2 },
		.de_lines = m->vdisplay >> interlaced,
		.interlaced = interlaced,
		.hsync_high = m->flags & CATSIM_MODE_HSYNC_HIGH,
		.vsync_high = m->flags & CATSIM_MODE_VSYNC_HIGH,
		.de_low = display->de_low,
		.sample_falling = display->sample_falling,
		.dual_edge = display->dual_edge || format->code == MEDIA_BUS_FMT_RGB888_2X12_LE,
	};

	if (display->embedded_sync &&
	    (t->de_start < CODE_WORDS || t->de_start + t->de_width + CODE_WORDS > t->htotal))
		return -EINVAL;

	return 0;
}

int catsim_display_check(const struct catsim_display *display)
{
	struct catsim_video_timing raster;

	return host_raster(display, &raster);
}
EXPORT_SYMBOL_GPL(catsim_display_check);

int catsim_display_set(struct catsim_board *board, const struct catsim_display *display)
{
	struct catsim_video *out = &board->display_out;
	struct catsim_video_timing raster = {};
	struct catsim_tx *tx;

	if (display && host_raster(display, &raster))
		return -EINVAL;

	guard(mutex)(&board->lock);
	tx = tx_of_board(board);
	if (!tx)
		return -ENODEV;

	tx->host.format = display ? *display : (struct catsim_display){};
	tx->host.raster = raster;
	out->sender = tx;
	out->read = host_read;
	out->timing = raster;

	if (tx->host.format.no_de || tx->host.format.embedded_sync)
		out->timing.de_width = 0;
	if (tx->host.format.embedded_sync) {
		out->timing.hsync = 0;
		out->timing.vsync = 0;
	}
	catsim_video_changed(out);

	return 0;
}
EXPORT_SYMBOL_GPL(catsim_display_set);

void catsim_display_show(struct catsim_board *board, const struct catsim_picture *picture)
{
	struct catsim_tx *tx;

	guard(mutex)(&board->lock);
	tx = tx_of_board(board);
	if (!tx)
		return;

	tx->host.picture = picture ? *picture : (struct catsim_picture){};
	catsim_video_changed(&board->display_out);
}
EXPORT_SYMBOL_GPL(catsim_display_show);

void tx_host_release(struct catsim_tx *tx)
{
	struct catsim_board *board = tx->chip.board;

	guard(mutex)(&board->lock);
	memset(&board->display_out, 0, sizeof(board->display_out));
}
