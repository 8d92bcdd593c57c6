// SPDX-License-Identifier: GPL-2.0
/*
 * CAT9883C: register access.
 *
 * Every change computes all registers afresh and writes the span that differs
 * in one transfer. regmap's cache cannot do that: it would skip an unchanged
 * low half of the divider, which is the write that loads it.
 */

#include <linux/bitfield.h>
#include <linux/i2c.h>
#include <linux/regmap.h>

#include "cat9883c.h"

/* A count this low comes from a separator that takes Hsync for Vsync. */
#define CAT9883C_MIN_LINES	16
/* ITE's sample code gives the PLL and the clamp this long before it calibrates. */
#define CAT9883C_CALIBRATE_MS	200

enum { CAT9883C_RED, CAT9883C_GREEN, CAT9883C_BLUE, CAT9883C_CHANNELS };

/* 0x16 to 0x18 are test registers. */
static const struct regmap_range cat9883c_readable_ranges[] = {
	regmap_reg_range(CAT9883C_REG_REVISION, CAT9883C_REG_FORMAT),
	regmap_reg_range(CAT9883C_REG_VENDOR_FIRST, CAT9883C_REG_LAST),
};

static const struct regmap_range cat9883c_writable_ranges[] = {
	regmap_reg_range(CAT9883C_REG_DIV_HIGH, CAT9883C_REG_POST_COAST),
	regmap_reg_range(CAT9883C_REG_FORMAT, CAT9883C_REG_FORMAT),
	regmap_reg_range(CAT9883C_REG_VENDOR_FIRST, CAT9883C_REG_LAST),
};

static const struct regmap_access_table cat9883c_readable = {
	.yes_ranges = cat9883c_readable_ranges,
	.n_yes_ranges = ARRAY_SIZE(cat9883c_readable_ranges),
};

static const struct regmap_access_table cat9883c_writable = {
	.yes_ranges = cat9883c_writable_ranges,
	.n_yes_ranges = ARRAY_SIZE(cat9883c_writable_ranges),
};

/*
 * What ITE's sample code, Star-Net's boards and ChromiumOS's Chameleon write at
 * start-up, in their order. Nobody knows whether the line counter needs it.
 * Their two writes to the calibration register are left out: the datasheet
 * forbids those values, so they are made only when the control asks for them.
 */
static const struct reg_sequence cat9883c_start_up[] = {
	{ CAT9883C_REG_COUNTER, CAT9883C_COUNTER_REFRESH },
	{ 0x86, 0x29 },		/* output drive strength */
	{ 0x8d, 0x80 },		/* meaning unknown */
	{ 0x87, 0x69 },		/* meaning unknown */
	{ 0x8e, 0x00 },		/* pixel clock not inverted; ITE only */
	{ CAT9883C_REG_GREEN, CAT9883C_GREEN_BASE },
	{ 0x96, 0x22 },		/* "external PLL": probably the filter on the FILT pin */
	{ 0x98, 0x19 },		/* meaning unknown */
	{ 0x99, 0x08 },		/* meaning unknown */
};

int cat9883c_hw_init(struct cat9883c *adc)
{
	const struct regmap_config config = {
		.reg_bits = 8,
		.val_bits = 8,
		.max_register = adc->chip->extended ? CAT9883C_REG_LAST : CAT9883C_REG_FORMAT,
		.rd_table = &cat9883c_readable,
		.wr_table = &cat9883c_writable,
	};

	adc->regmap = devm_regmap_init_i2c(to_i2c_client(adc->dev), &config);
	if (IS_ERR(adc->regmap))
		return dev_err_probe(adc->dev, PTR_ERR(adc->regmap), "cannot set up registers\n");

	return 0;
}

/* ITE's vendor id 0xca00 and device id 0x611, low bytes first, under a revision. */
static bool cat9883c_is_transmitter(const u8 id[4])
{
	return id[0] == 0x00 && id[1] == 0xca && id[2] == 0x11 && (id[3] & 0x0f) == 0x06;
}

/* The digitisers have no id, but a CAT6612 can have the same address, and it has one. */
int cat9883c_hw_identify(struct cat9883c *adc)
{
	unsigned int output;
	u8 id[4];
	int ret;

	ret = regmap_bulk_read(adc->regmap, CAT9883C_REG_REVISION, id, sizeof(id));
	if (ret)
		return dev_err_probe(adc->dev, ret, "no chip answers at this address\n");
	if (cat9883c_is_transmitter(id))
		return dev_err_probe(adc->dev, -ENODEV,
				     "this is a CAT6612 transmitter: are the addresses swapped?\n");

	adc->revision = id[0];
	if (!adc->chip->extended)
		return 0;

	ret = regmap_read(adc->regmap, CAT9883C_REG_OUTPUT, &output);
	if (ret)
		return dev_err_probe(adc->dev, ret,
				     "register 0x85 does not answer: is this an AD9883A?\n");

	return 0;
}

static void cat9883c_encode_sampling(const s32 *value, u8 *block)
{
	u32 divider = value[CAT9883C_DIVIDER] - 1;

	block[CAT9883C_REG_DIV_HIGH] = divider >> CAT9883C_DIV_LOW_BITS;
	block[CAT9883C_REG_DIV_LOW] = FIELD_PREP(CAT9883C_DIV_LOW,
						 divider & FIELD_MAX(CAT9883C_DIV_LOW));
	block[CAT9883C_REG_PLL] = FIELD_PREP(CAT9883C_PLL_VCO_RANGE, value[CAT9883C_VCO_RANGE]) |
				  FIELD_PREP(CAT9883C_PLL_CHARGE_PUMP, value[CAT9883C_CHARGE_PUMP]);
	block[CAT9883C_REG_PHASE] = FIELD_PREP(CAT9883C_PHASE, value[CAT9883C_SAMPLING_PHASE]);
	block[CAT9883C_REG_CLAMP_PLACEMENT] = value[CAT9883C_CLAMP_PLACEMENT];
	block[CAT9883C_REG_CLAMP_DURATION] = value[CAT9883C_CLAMP_DURATION];
	block[CAT9883C_REG_HSOUT_WIDTH] = value[CAT9883C_HSOUT_WIDTH];
	block[CAT9883C_REG_SEPARATOR] = value[CAT9883C_SEPARATOR];
	block[CAT9883C_REG_PRE_COAST] = value[CAT9883C_PRE_COAST];
	block[CAT9883C_REG_POST_COAST] = value[CAT9883C_POST_COAST];
}

static void cat9883c_encode_levels(const s32 *value, bool ypbpr, u8 *block)
{
	u32 slicer = (CAT9883C_SLICER_MAX_MV - value[CAT9883C_SOG_THRESHOLD]) /
		     CAT9883C_SLICER_STEP_MV;

	for (unsigned int channel = 0; channel < CAT9883C_CHANNELS; channel++) {
		int gain = value[CAT9883C_RED_GAIN + channel] + value[CAT9883C_CONTRAST] -
			   CAT9883C_CONTRAST_UNITY;
		int offset = value[CAT9883C_RED_OFFSET + channel];

		/* On Pb and Pr an offset is a tint. */
		if (!ypbpr || channel == CAT9883C_GREEN)
			offset += value[CAT9883C_BRIGHTNESS];

		gain = clamp(gain, 0, CAT9883C_RANGE_MAX);
		offset = clamp(offset, -CAT9883C_OFFSET_SWING, CAT9883C_OFFSET_SWING);
		block[CAT9883C_REG_RANGE(channel)] = CAT9883C_RANGE_MAX - gain;
		block[CAT9883C_REG_OFFSET(channel)] = FIELD_PREP(CAT9883C_OFFSET,
								 CAT9883C_OFFSET_NEUTRAL - offset);
	}

	block[CAT9883C_REG_SLICER] = FIELD_PREP(CAT9883C_SLICER_LEVEL, slicer);
	if (ypbpr)
		block[CAT9883C_REG_SLICER] |= CAT9883C_SLICER_RED_MIDSCALE |
					      CAT9883C_SLICER_BLUE_MIDSCALE;
}

static u8 cat9883c_encode_sync(const struct cat9883c *adc, const struct cat9883c_settings *settings)
{
	enum v4l2_cat9883c_sync source = settings->ctrl[CAT9883C_SYNC_SOURCE];
	u32 flags = cat9883c_bus_flags(adc, settings);
	bool vsout_high = flags & V4L2_MBUS_VSYNC_ACTIVE_HIGH;
	u8 sync = CAT9883C_SYNC_HSYNC_HIGH;

	if (flags & V4L2_MBUS_HSYNC_ACTIVE_LOW)
		sync |= CAT9883C_SYNC_HSOUT_LOW;
	/* VSOUT's polarity can only be set relative to the input's. */
	if (vsout_high == adc->input.vsync_positive)
		sync |= CAT9883C_SYNC_VSOUT_AS_INPUT;

	if (source != V4L2_CAT9883C_SYNC_AUTO)
		sync |= CAT9883C_SYNC_FORCE_HSYNC | CAT9883C_SYNC_FORCE_VSYNC;
	if (source == V4L2_CAT9883C_SYNC_COMPOSITE || source == V4L2_CAT9883C_SYNC_GREEN)
		sync |= CAT9883C_SYNC_VSYNC_SEPARATOR;
	if (source == V4L2_CAT9883C_SYNC_GREEN)
		sync |= CAT9883C_SYNC_HSYNC_GREEN;

	return sync;
}

/* Either coast source sets a bit that is clear at reset; cat9883c_hw_verify() relies on it. */
static u8 cat9883c_encode_control(const struct cat9883c_wiring *wiring, bool run)
{
	u8 control = CAT9883C_CONTROL_SEEK;

	if (wiring->clamp != CAT9883C_PIN_UNUSED)
		control |= CAT9883C_CONTROL_CLAMP_PIN;
	if (wiring->clamp != CAT9883C_PIN_ACTIVE_HIGH)
		control |= CAT9883C_CONTROL_CLAMP_LOW;

	if (wiring->coast == CAT9883C_PIN_UNUSED)
		control |= CAT9883C_CONTROL_COAST_VSYNC;
	else
		control |= CAT9883C_CONTROL_FORCE_COAST;
	if (wiring->coast != CAT9883C_PIN_ACTIVE_LOW)
		control |= CAT9883C_CONTROL_COAST_HIGH;

	if (run)
		control |= CAT9883C_CONTROL_RUN;

	return control;
}

static u8 cat9883c_encode_calibration(enum v4l2_cat9883c_calibration mode)
{
	if (mode == V4L2_CAT9883C_CALIBRATION_VENDOR)
		return CAT9883C_CALIBRATION_VENDOR_RUN;

	return FIELD_PREP(CAT9883C_CALIBRATION_MODE, mode) | CAT9883C_CALIBRATION_MUST_SET;
}

/* Reserved bits keep what was read from the chip. */
static void cat9883c_encode(const struct cat9883c *adc, const struct cat9883c_settings *settings,
			    struct cat9883c_regs *regs)
{
	bool ypbpr = cat9883c_is_ypbpr(adc, settings);
	bool run = settings->streaming || adc->input.awake;
	s32 value[CAT9883C_CTRLS];

	*regs = adc->regs;
	cat9883c_resolve(adc, settings, value);
	cat9883c_encode_sampling(value, regs->block);
	cat9883c_encode_levels(value, ypbpr, regs->block);
	regs->block[CAT9883C_REG_SYNC] = cat9883c_encode_sync(adc, settings);
	regs->block[CAT9883C_REG_CONTROL] = cat9883c_encode_control(&adc->wiring, run);
	u8p_replace_bits(&regs->format, !(ypbpr && settings->yuv422), CAT9883C_FORMAT_444);

	if (!adc->chip->extended) {
		regs->format &= ~AD9883A_FORMAT_MUST_CLEAR;
		return;
	}

	regs->calibration = cat9883c_encode_calibration(value[CAT9883C_CALIBRATION]);
	u8p_replace_bits(&regs->output, settings->streaming || adc->input.drive,
			 CAT9883C_OUTPUT_DRIVE);
	regs->green = CAT9883C_GREEN_BASE;
	if (adc->input.sync == V4L2_CAT9883C_SYNC_GREEN)
		regs->green |= CAT9883C_GREEN_IN_USE;
}

static int cat9883c_read(struct cat9883c *adc, u8 reg, u8 *value)
{
	unsigned int word;
	int ret;

	ret = regmap_read(adc->regmap, reg, &word);
	if (!ret)
		*value = word;

	return ret;
}

static int cat9883c_write_block(struct cat9883c *adc, const u8 *block, u8 first, u8 last)
{
	return regmap_bulk_write(adc->regmap, first, &block[first], last - first + 1);
}

static int cat9883c_write_calibration(struct cat9883c *adc, u8 value)
{
	int ret;

	if (value == CAT9883C_CALIBRATION_VENDOR_RUN) {
		ret = regmap_write(adc->regmap, CAT9883C_REG_CALIBRATION,
				   CAT9883C_CALIBRATION_VENDOR_ARM);
		if (ret)
			return ret;
	}

	return regmap_write(adc->regmap, CAT9883C_REG_CALIBRATION, value);
}

/* A calibration may run only once, and is worthless without a locked picture. */
void cat9883c_hw_calibrate_later(struct cat9883c *adc)
{
	adc->calibration_due = ktime_add_ms(ktime_get(), CAT9883C_CALIBRATE_MS);
}

/* Repeats the calibration if that is due. The caller has seen that the picture is right. */
int cat9883c_hw_calibrate(struct cat9883c *adc)
{
	int ret = 0;

	if (!adc->calibration_due || ktime_before(ktime_get(), adc->calibration_due))
		return 0;

	if (adc->settings.ctrl[CAT9883C_CALIBRATION] != V4L2_CAT9883C_CALIBRATION_OFF)
		ret = cat9883c_write_calibration(adc, adc->regs.calibration);

	if (ret)
		adc->stale = true;
	else
		adc->calibration_due = 0;

	return ret;
}

/* Writes the registers above the block: @all of them, or those that differ. */
static int cat9883c_write_singles(struct cat9883c *adc, const struct cat9883c_regs *regs, bool all)
{
	const struct cat9883c_regs *old = &adc->regs;
	int ret = 0;

	if (all || regs->format != old->format)
		ret = regmap_write(adc->regmap, CAT9883C_REG_FORMAT, regs->format);
	if (!adc->chip->extended)
		return ret;

	if (!ret && regs->green != old->green)
		ret = regmap_write(adc->regmap, CAT9883C_REG_GREEN, regs->green);
	if (!ret && (all || regs->calibration != old->calibration))
		ret = cat9883c_write_calibration(adc, regs->calibration);
	if (!ret && (all || regs->output != old->output))
		ret = regmap_write(adc->regmap, CAT9883C_REG_OUTPUT, regs->output);

	return ret;
}

/* The chip has no reset, so it may hold anything. */
static int cat9883c_write_all(struct cat9883c *adc, const struct cat9883c_settings *settings,
			      struct cat9883c_regs *regs)
{
	int ret;

	ret = cat9883c_read(adc, CAT9883C_REG_FORMAT, &adc->regs.format);
	if (!ret && adc->chip->extended)
		ret = cat9883c_read(adc, CAT9883C_REG_OUTPUT, &adc->regs.output);
	if (ret)
		return ret;

	cat9883c_encode(adc, settings, regs);
	ret = cat9883c_write_block(adc, regs->block, CAT9883C_REG_DIV_HIGH,
				   CAT9883C_REG_POST_COAST);
	if (ret)
		return ret;

	if (adc->chip->extended) {
		ret = regmap_multi_reg_write(adc->regmap, cat9883c_start_up,
					     ARRAY_SIZE(cat9883c_start_up));
		if (ret)
			return ret;

		adc->regs.green = CAT9883C_GREEN_BASE;
		cat9883c_hw_calibrate_later(adc);
	}

	return cat9883c_write_singles(adc, regs, true);
}

/* Marks the chip stale if it has been without power. */
static int cat9883c_hw_verify(struct cat9883c *adc)
{
	u8 control;
	int ret;

	ret = cat9883c_read(adc, CAT9883C_REG_CONTROL, &control);
	if (ret)
		return ret;

	if ((control ^ adc->regs.block[CAT9883C_REG_CONTROL]) & CAT9883C_CONTROL_DEFINED) {
		dev_warn_ratelimited(adc->dev, "the chip lost its registers; restoring them\n");
		adc->stale = true;
	}

	return 0;
}

static int cat9883c_write_changes(struct cat9883c *adc, const struct cat9883c_settings *settings,
				  struct cat9883c_regs *regs)
{
	u8 first = CAT9883C_REG_DIV_HIGH;
	u8 last = CAT9883C_REG_POST_COAST;
	int ret;

	cat9883c_encode(adc, settings, regs);

	while (first <= last && regs->block[first] == adc->regs.block[first])
		first++;
	if (first > last)
		return cat9883c_write_singles(adc, regs, false);
	while (regs->block[last] == adc->regs.block[last])
		last--;

	if (first <= CAT9883C_REG_DIV_LOW) {
		first = CAT9883C_REG_DIV_HIGH;
		last = max_t(u8, last, CAT9883C_REG_DIV_LOW);
	}

	/* This write would cover up the only trace of a loss of power. */
	if (first <= CAT9883C_REG_CONTROL && last >= CAT9883C_REG_CONTROL) {
		ret = cat9883c_hw_verify(adc);
		if (ret || adc->stale)
			return ret;
	}

	return cat9883c_write_block(adc, regs->block, first, last) ?:
	       cat9883c_write_singles(adc, regs, false);
}

/*
 * Brings the chip in line with @settings and the input. A failed write may have
 * arrived in part, so after an error the next call writes everything.
 */
int cat9883c_hw_apply(struct cat9883c *adc, const struct cat9883c_settings *settings)
{
	struct cat9883c_regs regs;
	int ret = 0;

	lockdep_assert_held(&adc->lock);

	if (!adc->powered)
		return 0;

	if (!adc->stale)
		ret = cat9883c_write_changes(adc, settings, &regs);
	if (!ret && adc->stale)
		ret = cat9883c_write_all(adc, settings, &regs);

	adc->stale = ret;
	if (!ret)
		adc->regs = regs;

	return ret;
}

/* Restores the chip if it needs that. Returns 1 if it did, else 0 or an error. */
int cat9883c_hw_check(struct cat9883c *adc)
{
	int ret = adc->stale ? 0 : cat9883c_hw_verify(adc);

	if (ret || !adc->stale)
		return ret;

	return cat9883c_hw_apply(adc, &adc->settings) ?: 1;
}

/* The picture on green can pass for sync, so the HSYNC pin comes first, as in the chip. */
static enum v4l2_cat9883c_sync cat9883c_decode_sync(u8 status, enum v4l2_cat9883c_sync source)
{
	if (source != V4L2_CAT9883C_SYNC_AUTO) {
		u8 needed = source == V4L2_CAT9883C_SYNC_GREEN ? CAT9883C_STATUS_GREEN :
								 CAT9883C_STATUS_HSYNC;

		return status & needed ? source : V4L2_CAT9883C_SYNC_NONE;
	}

	if (status & CAT9883C_STATUS_HSYNC)
		return status & CAT9883C_STATUS_VSYNC ? V4L2_CAT9883C_SYNC_SEPARATE :
							V4L2_CAT9883C_SYNC_COMPOSITE;

	return status & CAT9883C_STATUS_GREEN ? V4L2_CAT9883C_SYNC_GREEN : V4L2_CAT9883C_SYNC_NONE;
}

static u32 cat9883c_decode_polarities(u8 status, u8 sync)
{
	bool inverted = !(sync & CAT9883C_SYNC_VSOUT_AS_INPUT);
	bool vsout_high = status & CAT9883C_STATUS_VSOUT_HIGH;

	return (status & CAT9883C_STATUS_HSYNC_HIGH ? V4L2_DV_HSYNC_POS_POL : 0) |
	       (vsout_high != inverted ? V4L2_DV_VSYNC_POS_POL : 0);
}

static int cat9883c_count_lines(struct cat9883c *adc)
{
	u8 low, high;
	int ret;

	ret = regmap_write(adc->regmap, CAT9883C_REG_COUNTER, CAT9883C_COUNTER_REFRESH);
	if (ret)
		return ret;

	ret = cat9883c_read(adc, CAT9883C_REG_LINES_LOW, &low);
	if (ret)
		return ret;

	ret = cat9883c_read(adc, CAT9883C_REG_LINES_HIGH, &high);
	if (ret)
		return ret;

	return FIELD_GET(CAT9883C_LINES_HIGH, high) << BITS_PER_BYTE | low;
}

/* Takes one look at the input. The chip has no clock, so this gives no period. */
int cat9883c_hw_measure(struct cat9883c *adc, struct cat9883c_signal *signal)
{
	u8 status;
	int ret;

	ret = cat9883c_read(adc, CAT9883C_REG_STATUS, &status);
	if (ret)
		return ret;

	*signal = (struct cat9883c_signal) {
		.sync = cat9883c_decode_sync(status, adc->settings.ctrl[CAT9883C_SYNC_SOURCE]),
	};
	if (signal->sync == V4L2_CAT9883C_SYNC_NONE)
		return 0;

	/* Only the activity bits are known to work in power-down. */
	signal->state = CAT9883C_SIGNAL_UNSTABLE;
	if (!(adc->regs.block[CAT9883C_REG_CONTROL] & CAT9883C_CONTROL_RUN))
		return 0;
	if (signal->sync == V4L2_CAT9883C_SYNC_SEPARATE && !(status & CAT9883C_STATUS_VSYNC))
		return 0;

	if (adc->chip->extended) {
		ret = cat9883c_count_lines(adc);
		if (ret < CAT9883C_MIN_LINES || ret == CAT9883C_LINES_NONE)
			return min(ret, 0);

		signal->lines = ret;
	}

	signal->state = CAT9883C_SIGNAL_PRESENT;
	signal->polarities = cat9883c_decode_polarities(status, adc->regs.block[CAT9883C_REG_SYNC]);

	return 0;
}

bool cat9883c_hw_has(struct cat9883c *adc, u64 reg, bool write)
{
	return reg <= regmap_get_max_register(adc->regmap) &&
	       regmap_check_range_table(adc->regmap, reg,
					write ? &cat9883c_writable : &cat9883c_readable);
}

/* A write for debugging. It lasts until the driver next changes something. */
int cat9883c_hw_poke(struct cat9883c *adc, u8 reg, u8 value)
{
	int ret;

	ret = regmap_write(adc->regmap, reg, value);
	if (ret) {
		adc->stale = true;
		return ret;
	}

	if (reg < ARRAY_SIZE(adc->regs.block))
		adc->regs.block[reg] = value;
	else if (reg == CAT9883C_REG_FORMAT)
		adc->regs.format = value;
	else if (reg == CAT9883C_REG_CALIBRATION)
		adc->regs.calibration = value;
	else if (reg == CAT9883C_REG_OUTPUT)
		adc->regs.output = value;
	else if (reg == CAT9883C_REG_GREEN)
		adc->regs.green = value;

	return 0;
}
