// SPDX-License-Identifier: GPL-2.0
/* The CAT6612's clocks, PLLs and output driver: whether anything reaches the cable. */

#include <linux/units.h>

#include "tx.h"

#define OUTPUT_PLL_OFF		(BIT(6) | BIT(2))
#define OUTPUT_PLL_RUN		BIT(3)
#define OUTPUT_PLL_BYPASS	BIT(0)
#define LOCK_INPUT		BIT(7)
#define LOCK_OUTPUT		BIT(6)
#define PLL_RATIO_1X		0x01
#define PLL_RATIO_4X		0x03
#define SWING_BOOST		GENMASK(3, 2)

/*
 * "Stable" can drop once after it rises. The times are the model's choice, within the
 * 100 ms that an IT6610's driver waits for that.
 */
#define DROP_EARLY_MS		5
#define DROP_LATE_MS		80
#define DROP_LASTS_MS		5
/* After this long the vendor's code carries on without stable video. */
#define STABLE_PATIENCE_MS	500

/* HDMI allows a clock 0.5 % of error. */
static bool tx_above(u32 hz, u32 limit_khz)
{
	return hz > limit_khz * 1005;
}

static bool tx_below(u32 hz, u32 limit_khz)
{
	return hz < limit_khz * 995;
}

static bool tx_input_pll_runs(struct catsim_tx *tx)
{
	return (tx->regs[TX_INPUT_PLL] & (INPUT_PLL_OFF | INPUT_PLL_RUN)) == INPUT_PLL_RUN;
}

u8 tx_pll_locks(struct catsim_tx *tx)
{
	u8 output = tx->regs[TX_OUTPUT_PLL] & (OUTPUT_PLL_OFF | OUTPUT_PLL_RUN);

	if (!tx->chip.board->tx_in->timing.clock_hz || !tx_input_pll_runs(tx) ||
	    tx_reading(tx, READING_NO_LOCK_BITS))
		return 0;

	return LOCK_INPUT | (output == OUTPUT_PLL_RUN ? LOCK_OUTPUT : 0);
}

static const char *tx_input_problem(struct catsim_tx *tx)
{
	const struct catsim_video_timing *t = &tx->chip.board->tx_in->timing;

	if (!tx->chip.powered)
		return "the transmitter has no power";
	if (tx_held(tx, RESET_VIDEO))
		return "the transmitter's video is in reset";
	if (!t->clock_hz)
		return "no pixel clock";
	if (!tx_input_pll_runs(tx))
		return "the input PLL is stopped";
	if (t->unstable || tx_fault(tx, FAULT_VIDEO_UNSTABLE))
		return "the input is unstable";
	if (!tx_has_syncs(tx))
		return "no syncs on the input";

	return NULL;
}

static bool tx_same_raster(const struct catsim_video_timing *a,
			   const struct catsim_video_timing *b)
{
	return a->clock_hz == b->clock_hz && a->htotal == b->htotal && a->vtotal == b->vtotal &&
	       a->interlaced == b->interlaced;
}

static bool tx_locking_for(struct catsim_tx *tx, u64 ms)
{
	return tx_due(tx, ktime_add_ms(tx->video.locking_since, ms));
}

/* How often the flag has changed since the input came: it rises, drops and rises again. */
static u32 tx_stability_edges(struct catsim_tx *tx)
{
	u64 rise = tx_fault(tx, FAULT_VIDEO_LOCK) ?: tx_reading(tx, READING_LOCK_MS);
	u32 after = tx_fault(tx, FAULT_VIDEO_DROP_AFTER);
	u32 lasts = tx_fault(tx, FAULT_VIDEO_DROP_FOR);
	u32 flag = tx_reading(tx, READING_STABLE_FLAG);
	u64 drop = rise + (after ?: flag == FLAG_DROPS_LATE ? DROP_LATE_MS : DROP_EARLY_MS);

	if (!tx_locking_for(tx, rise))
		return 0;
	if ((flag == FLAG_STEADY && !after && !lasts) || !tx_locking_for(tx, drop))
		return 1;

	return tx_locking_for(tx, drop + (lasts ?: DROP_LASTS_MS)) ? 3 : 2;
}

static void tx_stability_update(struct catsim_tx *tx, bool has_input)
{
	const struct catsim_video_timing *t = &tx->chip.board->tx_in->timing;
	u32 edges;

	if (tx_held(tx, RESET_VIDEO)) {
		tx->video.released_at = tx->now;
		tx->video.seen_stable = false;
	}

	if (!tx->video.locking || !tx_same_raster(t, &tx->video.last))
		tx->video.locking_since = tx->now;
	tx->video.locking = has_input;
	tx->video.last = *t;

	/* A drop that lies wholly between two updates still raises the event. */
	edges = has_input ? tx_stability_edges(tx) : 0;
	if (edges != tx->video.edges && (edges || tx->video.stable))
		tx_raise(tx, EVENT_STABLE);
	tx->video.edges = edges;
	tx->video.stable = edges % 2;
}

void tx_stability_read(struct catsim_tx *tx)
{
	tx->video.seen_stable |= tx->video.stable;
}

void tx_driver_written(struct catsim_tx *tx, u8 old)
{
	const u8 stopped = DRIVER_OFF | DRIVER_RESET;

	if (old & stopped && !(tx->regs[TX_DRIVER] & stopped) &&
	    !tx->video.stable && !tx->video.seen_stable &&
	    ktime_ms_delta(tx->now, tx->video.released_at) < STABLE_PATIENCE_MS)
		tx_violation(tx, "tx-output-early", "the output went on before video was stable");
}

static const char *tx_format_problem(struct catsim_tx *tx)
{
	u32 clock = tx->chip.board->tx_in->timing.clock_hz;
	u8 input = tx->regs[TX_INPUT];
	u8 colour = FIELD_GET(INPUT_COLOUR, input);

	if (colour > CATSIM_YCBCR444 || input & INPUT_HALF_CLOCK ||
	    (colour != CATSIM_YCBCR422 && input & (INPUT_SHARED_BUS | INPUT_EMBEDDED)) ||
	    (colour == CATSIM_YCBCR422 && input & INPUT_DUAL_EDGE))
		return "no such input format";
	if (tx_above(clock, input & INPUT_DUAL_EDGE ? 74250 :
			    input & INPUT_SHARED_BUS ? 148500 : 165000))
		return "PCLK is too fast for the input format";
	if (tx->regs[TX_VIDEO_FIFO] & VIDEO_FIFO_RESET)
		return "the video FIFO is in reset";
	if (FIELD_GET(CONVERT_MATRIX, tx->regs[TX_CONVERT]) == MATRIX_UNKNOWN)
		return "no such matrix mode";
	if (FIELD_GET(AVI_ENCODING, tx->regs[TX_AVI]) > CATSIM_YCBCR444)
		return "no such output format";

	return NULL;
}

/* The bands go by the pixel clock before repetition. Near the border, either will do. */
static const char *tx_pll_problem(struct catsim_tx *tx, u32 hz)
{
	u8 output = tx->regs[TX_OUTPUT_PLL], input = tx->regs[TX_INPUT_PLL];
	bool high = output & BIT(7);

	if (tx->cat6611)
		output ^= OUTPUT_PLL_BYPASS;

	if (high ? output != 0x89 || tx_below(hz, 80000) : output != 0x19 || tx_above(hz, 80000))
		return "the transmit PLL is set wrongly for the clock";
	if (high ? input != 0x56 : input != 0x1e && (input != 0x0e || tx_above(hz, 15000)))
		return "the input PLL is set wrongly for the clock";

	return NULL;
}

/* The vendor writes 1x in every mode. An IT6610 also runs unrepeated modes at 4x. */
static bool tx_ratio_works(struct catsim_tx *tx, u32 repeat)
{
	u8 ratio = tx->regs[TX_PLL_RATIO];

	return ratio == PLL_RATIO_1X || (ratio == PLL_RATIO_4X && repeat == 1) ||
	       (ratio <= PLL_RATIO_4X && tx_reading(tx, READING_PLL_RATIO_IGNORED));
}

/* The chip repeats pixels as its AVI registers announce. */
static const char *tx_repeat(struct catsim_tx *tx, struct catsim_mode *mode)
{
	u32 repeat = (tx->regs[TX_AVI_REPEAT] & 0x3) + 1;

	if (repeat == 3)
		return "no such pixel repetition";
	if (!tx_ratio_works(tx, repeat))
		return "the PLL ratio is wrong";
	if (repeat > 1 && !tx->wire.hdmi && !tx_reading(tx, READING_DVI_REPEAT_WORKS))
		return "pixel repetition is not known to work in DVI mode";
	if (mode->hdisplay * repeat > CATSIM_MAX_TOTAL)
		return "the line is too long";

	tx->video.repeat = repeat;
	mode->clock_hz *= repeat;
	mode->hdisplay *= repeat;
	mode->hsync_start *= repeat;
	mode->hsync_end *= repeat;
	mode->htotal *= repeat;

	if (tx_below(mode->clock_hz, 25000) || tx_above(mode->clock_hz, 165000))
		return "the TMDS clock is outside 25 to 165 MHz";

	return NULL;
}

static bool tx_driver_on(struct catsim_tx *tx)
{
	return !(tx->regs[TX_DRIVER] & (DRIVER_TEST | DRIVER_OFF | DRIVER_RESET));
}

static const char *tx_output_problem(struct catsim_tx *tx)
{
	struct tx_raster *raster = &tx->video.raster;
	const char *problem;

	if (!tx_driver_on(tx))
		return "the output driver is off";
	if (!tx->video.stable)
		return "the input is not stable yet";

	problem = tx_format_problem(tx) ?: tx_raster_find(tx, raster) ?:
		  tx_pll_problem(tx, raster->mode.clock_hz);
	if (problem)
		return problem;

	if (raster->mode.hdisplay % 2 &&
	    (FIELD_GET(INPUT_COLOUR, tx->regs[TX_INPUT]) == CATSIM_YCBCR422 ||
	     FIELD_GET(AVI_ENCODING, tx->regs[TX_AVI]) == CATSIM_YCBCR422))
		return "4:2:2 with an odd width";

	tx->wire.mode = raster->mode;
	return tx_repeat(tx, &tx->wire.mode);
}

void tx_link_update(struct catsim_tx *tx)
{
	const char *problem = tx_input_problem(tx);

	if (tx_held(tx, RESET_VIDEO) || !tx_reading(tx, READING_GENERATOR_AT_RESET))
		tx->video.generator = tx->regs[TX_GENERATOR];

	tx_stability_update(tx, !problem);
	tx->video.driving = tx->video.stable && tx_driver_on(tx);
	tx->wire.hdmi = tx->regs[TX_LINK] & 1;
	tx->wire.swing = FIELD_GET(SWING_BOOST, tx->regs[TX_SWING]);
	tx->wire.dead = problem ?: tx_output_problem(tx);
}
