// SPDX-License-Identifier: GPL-2.0
/* How the CAT6612 finds the picture: by its DE pin, its generator, or embedded codes. */

#include "tx.h"

#define TX_LINE_MARK		0x91
#define TX_DE			0x92
#define TX_HSYNC		0x95
#define TX_LAST_LINE		0x98
#define TX_ACTIVE1		0x9a
#define TX_ACTIVE2		0x9d
#define TX_VSYNC1		0xa0
#define TX_VSYNC2		0xa2

/* The generator's outputs follow its counters by this much. */
#define LAG_CLOCKS		2
#define LAG_CLOCKS_2X		3
#define LAG_LINES		1

/* The fourth word of a BT.656 code. */
#define CODE_WORDS		4
#define CODE_FIELD2		BIT(6)
#define CODE_BLANK		BIT(5)
#define CODE_EAV		BIT(4)

struct tx_span {
	u32 start;
	u32 end;
};

/* A picture within the input raster, in clocks and in lines of a field. */
struct tx_window {
	u32 left, width;
	u32 top[2], lines;
	u32 hfront, hsync;
	u32 vfront, vsync;
	bool hsync_high, vsync_high;
};

static const struct catsim_video_timing *tx_timing(struct catsim_tx *tx)
{
	return &tx->chip.board->tx_in->timing;
}

static struct tx_span tx_span(struct catsim_tx *tx, u16 reg)
{
	const u8 *r = &tx->regs[reg];

	return (struct tx_span){ r[0] | (r[2] & 0xf) << 8, r[1] | (r[2] >> 4) << 8 };
}

/* The end has only four bits. */
static struct tx_span tx_vsync_span(struct catsim_tx *tx, u16 reg)
{
	const u8 *r = &tx->regs[reg];

	return (struct tx_span){ r[0] | (r[1] & 0xf) << 8, r[1] >> 4 };
}

static u32 tx_vsync_width(struct tx_span span)
{
	return (span.end - span.start) % 16 ?: 16;
}

static u32 tx_line_mark(struct catsim_tx *tx)
{
	return tx->regs[TX_LINE_MARK] << 4 | tx->regs[TX_GENERATOR] >> 4;
}

/* Returns the code that starts at @words, or 0. Codes are on D[15:8] in every format. */
static u8 tx_code_at(const u32 *words)
{
	if ((words[0] & 0xff00) != 0xff00 || (words[1] | words[2]) & 0xff00)
		return 0;

	return words[3] & 0x8000 ? words[3] >> 8 : 0;
}

static void tx_scan_codes(struct catsim_tx *tx, struct tx_codes *codes)
{
	struct catsim_video *in = tx->chip.board->tx_in;
	u32 clocks = min_t(u32, in->timing.htotal, ARRAY_SIZE(tx->latched));
	u32 *words = tx->latched;

	*codes = (struct tx_codes){ .known = true, .generation = in->generation };

	catsim_video_read(in, 0, 0, clocks, words);
	for (u32 i = 0; i + CODE_WORDS <= clocks && !codes->width; i++) {
		u8 code = tx_code_at(words + i);

		if (code && !(code & CODE_EAV))
			codes->left = i + CODE_WORDS;
		else if (code && codes->left && i > codes->left)
			codes->width = i - codes->left;
	}

	for (u32 line = 0; codes->width && line < in->timing.vtotal; line++) {
		u8 code;

		catsim_video_read(in, line, codes->left - CODE_WORDS, CODE_WORDS, words);
		code = tx_code_at(words);
		if (code && !(code & CODE_BLANK) && !codes->lines[!!(code & CODE_FIELD2)]++)
			codes->top[!!(code & CODE_FIELD2)] = line;
	}
}

bool tx_has_syncs(struct catsim_tx *tx)
{
	struct catsim_video *in = tx->chip.board->tx_in;
	struct tx_codes *codes = &tx->codes;

	if (!(tx->regs[TX_INPUT] & INPUT_EMBEDDED))
		return in->timing.hsync && in->timing.vsync;

	if (!codes->known || codes->generation != in->generation)
		tx_scan_codes(tx, codes);

	return codes->lines[0];
}

static const char *tx_check_second_vsync(struct catsim_tx *tx, u32 hsync_start)
{
	const struct catsim_video_timing *t = tx_timing(tx);
	struct tx_span first = tx_vsync_span(tx, TX_VSYNC1);
	struct tx_span second = tx_vsync_span(tx, TX_VSYNC2);

	if (!t->interlaced)
		return second.start < t->vtotal ? "a second VSYNC in a progressive frame" : NULL;

	if (second.start != first.start + (t->vtotal - 1) / 2 ||
	    tx_vsync_width(second) != tx_vsync_width(first))
		return "the second field's VSYNC is misplaced";
	if (abs_diff(tx_line_mark(tx), hsync_start + t->htotal / 2) > 1)
		return "the second field's VSYNC is not in mid-line";

	return NULL;
}

/* The counters start where the picture ends. */
static const char *tx_window_from_codes(struct catsim_tx *tx, u32 step, struct tx_window *w)
{
	const struct tx_codes *codes = &tx->codes;
	struct tx_span vsync = tx_vsync_span(tx, TX_VSYNC1);
	struct tx_span hsync = tx_span(tx, TX_HSYNC);
	u8 control = tx->video.generator;

	if (control & (GENERATE_DE | GENERATE_SYNCS))
		return "the generator is on, with embedded sync";
	if (hsync.end <= hsync.start)
		return "the generated HSYNC has no width";

	*w = (struct tx_window){
		.left = codes->left,
		.width = codes->width,
		.top = { codes->top[0], codes->top[1] },
		.lines = codes->lines[0],
		.hfront = hsync.start + (step == 2 ? LAG_CLOCKS_2X : LAG_CLOCKS),
		.hsync = hsync.end - hsync.start,
		.vfront = vsync.start,
		.vsync = tx_vsync_width(vsync),
		.hsync_high = control & GENERATOR_HSYNC_HIGH,
		.vsync_high = control & GENERATOR_VSYNC_HIGH,
	};

	return tx_check_second_vsync(tx, hsync.start);
}

/* Completes a window whose syncs are those on the pins. */
static const char *tx_pass_syncs(struct catsim_tx *tx, struct tx_window *w)
{
	const struct catsim_video_timing *t = tx_timing(tx);
	u32 field = t->vtotal >> t->interlaced;

	if (w->left + w->width > t->htotal || w->top[0] + w->lines > field)
		return "DE runs into the next sync";

	w->hfront = t->htotal - w->left - w->width;
	w->vfront = field - w->top[0] - w->lines;
	w->hsync = t->hsync;
	w->vsync = t->vsync;
	w->hsync_high = t->hsync_high;
	w->vsync_high = t->vsync_high;

	return NULL;
}

static const char *tx_window_from_pins(struct catsim_tx *tx, struct tx_window *w)
{
	const struct catsim_video_timing *t = tx_timing(tx);

	if (!t->de_width)
		return "no DE on the pin, and none generated";
	if (t->de_low)
		return "DE is active low";

	*w = (struct tx_window){
		.left = t->de_start,
		.width = t->de_width,
		.top = { t->de_line[0], t->de_line[1] },
		.lines = t->de_lines,
	};

	return tx_pass_syncs(tx, w);
}

static const char *tx_window_from_generator(struct catsim_tx *tx, struct tx_window *w)
{
	const struct catsim_video_timing *t = tx_timing(tx);
	struct tx_span de = tx_span(tx, TX_DE);
	struct tx_span first = tx_span(tx, TX_ACTIVE1);
	struct tx_span second = tx_span(tx, TX_ACTIVE2);
	u8 control = tx->video.generator;
	u32 polarity = tx_reading(tx, READING_DE_POLARITY);
	bool hsync_high = control & GENERATOR_HSYNC_HIGH;
	bool vsync_high = control & GENERATOR_VSYNC_HIGH;
	u32 clocks = LAG_CLOCKS, lines = LAG_LINES;
	const char *problem;

	if (de.end <= de.start || first.end <= first.start)
		return "the generated DE is empty";
	if (!t->interlaced && second.start < t->vtotal)
		return "a second field in a progressive frame";
	if (t->interlaced &&
	    (second.end - second.start != first.end - first.start ||
	     second.start < t->vtotal / 2 || second.end >= t->vtotal))
		return "the second field's DE does not match the first";

	/* If the bits describe the input, a wrong one counts from the trailing edge. */
	if (polarity == POLARITY_INPUT && hsync_high != t->hsync_high)
		clocks += t->hsync;
	if (polarity == POLARITY_INPUT && vsync_high != t->vsync_high)
		lines += t->vsync;

	*w = (struct tx_window){
		.left = de.start + clocks,
		.width = de.end - de.start,
		.top = { first.start + lines, second.start + lines },
		.lines = first.end - first.start,
	};
	problem = tx_pass_syncs(tx, w);

	if (polarity == POLARITY_OUTPUT) {
		w->hsync_high = hsync_high;
		w->vsync_high = vsync_high;
	}

	return problem;
}

/* No formula is known for a 2x clock with separate syncs: only these settings work. */
static const struct tx_fixed {
	u32 htotal, vtotal;
	bool interlaced;
	u32 mark;
	struct tx_span de, hsync, active[2], vsync[2];
	u32 left, top, lines;
} tx_fixed[] = {
	{ 1716, 525, true, 856, { 238, 1678 }, { 1715, 123 }, { { 17, 257 }, { 280, 520 } },
	  { { 524, 2 }, { 262, 9 } }, 238, 18, 240 },
	{ 1728, 625, true, 861, { 262, 1702 }, { 1725, 123 }, { { 22, 310 }, { 335, 623 } },
	  { { 0, 3 }, { 313, 12 } }, 264, 22, 288 },
	{ 1716, 525, false, 4083, { 238, 1678 }, { 1710, 117 }, { { 36, 516 }, { 35, 54 } },
	  { { 0, 6 }, { 3893, 15 } }, 244, 36, 480 },
	{ 1728, 625, false, 4083, { 262, 1702 }, { 1726, 126 }, { { 44, 620 }, { 35, 54 } },
	  { { 0, 5 }, { 3893, 15 } }, 264, 44, 576 },
};

static bool tx_span_is(struct tx_span a, struct tx_span b)
{
	return a.start == b.start && a.end == b.end;
}

/* One board moves the horizontal edges by a clock. */
static bool tx_span_near(struct tx_span a, struct tx_span b)
{
	return abs_diff(a.start, b.start) <= 1 && a.end - a.start == b.end - b.start;
}

static bool tx_fixed_matches(struct catsim_tx *tx, const struct tx_fixed *row)
{
	const struct catsim_video_timing *t = tx_timing(tx);
	u32 last = tx->regs[TX_LAST_LINE] | (tx->regs[TX_LAST_LINE + 1] & 0xf) << 8;

	/* The vendor's rows for 576 lines end at line 524, and one board's at 624. */
	return t->htotal == row->htotal && t->vtotal == row->vtotal &&
	       t->interlaced == row->interlaced && !t->hsync_high && !t->vsync_high &&
	       (tx->video.generator & 0xf) == (GENERATE_DE | GENERATE_SYNCS) &&
	       (last == 524 || last == row->vtotal - 1) &&
	       abs_diff(tx_line_mark(tx), row->mark) <= 1 &&
	       tx_span_near(tx_span(tx, TX_DE), row->de) &&
	       tx_span_near(tx_span(tx, TX_HSYNC), row->hsync) &&
	       tx_span_is(tx_span(tx, TX_ACTIVE1), row->active[0]) &&
	       tx_span_is(tx_span(tx, TX_ACTIVE2), row->active[1]) &&
	       tx_span_is(tx_vsync_span(tx, TX_VSYNC1), row->vsync[0]) &&
	       tx_span_is(tx_vsync_span(tx, TX_VSYNC2), row->vsync[1]);
}

static const char *tx_window_fixed(struct catsim_tx *tx, struct tx_window *w)
{
	for (const struct tx_fixed *row = tx_fixed; row < tx_fixed + ARRAY_SIZE(tx_fixed); row++) {
		if (!tx_fixed_matches(tx, row))
			continue;

		*w = (struct tx_window){
			.left = row->left + tx_span(tx, TX_DE).start - row->de.start,
			.width = row->de.end - row->de.start,
			.top = { row->top, row->top + (row->vtotal + 1) / 2 },
			.lines = row->lines,
		};

		return tx_pass_syncs(tx, w);
	}

	return "no known setting for a 2x clock with separate syncs";
}

static const char *tx_window_find(struct catsim_tx *tx, u32 step, struct tx_window *w)
{
	u8 control = tx->video.generator, input = tx->regs[TX_INPUT];

	if (input & INPUT_DUAL_EDGE && control & GENERATE_DE &&
	    !tx_reading(tx, READING_DUAL_EDGE_GENERATOR_WORKS))
		return "no known generator setting for dual-edge input";
	if (input & INPUT_EMBEDDED)
		return tx_window_from_codes(tx, step, w);
	if (step == 2 && (control & (GENERATE_DE | GENERATE_SYNCS) ||
			  !tx_reading(tx, READING_2X_DE_PIN_WORKS)))
		return tx_window_fixed(tx, w);
	if (control & GENERATE_SYNCS)
		return "no known setting regenerates the syncs at a 1x clock";
	if (control & GENERATE_DE)
		return tx_window_from_generator(tx, w);

	return tx_window_from_pins(tx, w);
}

const char *tx_raster_find(struct catsim_tx *tx, struct tx_raster *raster)
{
	const struct catsim_video_timing *t = tx_timing(tx);
	u32 step = tx->regs[TX_INPUT] & INPUT_SHARED_BUS ? 2 : 1;
	u32 fields = t->interlaced ? 2 : 1;
	struct catsim_mode *mode = &raster->mode;
	struct tx_window w;
	const char *problem;

	problem = tx_window_find(tx, step, &w);
	if (problem)
		return problem;

	if (w.width + w.hfront + w.hsync > t->htotal ||
	    w.lines + w.vfront + w.vsync > t->vtotal / fields)
		return "a sync runs into the picture";

	raster->step = step;
	raster->left = w.left;
	raster->top[0] = w.top[0];
	raster->top[1] = w.top[1];

	mode->clock_hz = t->clock_hz / step;
	mode->hdisplay = w.width / step;
	mode->hsync_start = (w.width + w.hfront) / step;
	mode->hsync_end = (w.width + w.hfront + w.hsync) / step;
	mode->htotal = t->htotal / step;
	mode->vdisplay = w.lines * fields;
	mode->vsync_start = (w.lines + w.vfront) * fields;
	mode->vsync_end = (w.lines + w.vfront + w.vsync) * fields;
	mode->vtotal = t->vtotal;
	mode->flags = (w.hsync_high ? CATSIM_MODE_HSYNC_HIGH : 0) |
		      (w.vsync_high ? CATSIM_MODE_VSYNC_HIGH : 0) |
		      (t->interlaced ? CATSIM_MODE_INTERLACED : 0);

	return NULL;
}
