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

#include "hw.h"

/* A count this low comes from a separator that takes Hsync for Vsync. */
#define CAT9883C_MIN_LINES	16

/* 0x16 to 0x18 are test registers. */
static const struct regmap_range cat9883c_readable_ranges[] = {
	regmap_reg_range(CAT9883C_REG_REVISION, CAT9883C_REG_FORMAT),
	regmap_reg_range(CAT9883C_REG_VENDOR_FIRST, CAT9883C_REG_LAST),
	regmap_reg_range(AD9985_REG_AUTO_OFFSET, AD9985_REG_AUTO_OFFSET),
};

static const struct regmap_range cat9883c_writable_ranges[] = {
	regmap_reg_range(CAT9883C_REG_DIV_HIGH, CAT9883C_REG_POST_COAST),
	regmap_reg_range(CAT9883C_REG_FORMAT, CAT9883C_REG_FORMAT),
	regmap_reg_range(CAT9883C_REG_VENDOR_FIRST, CAT9883C_REG_LAST),
	regmap_reg_range(AD9985_REG_AUTO_OFFSET, AD9985_REG_AUTO_OFFSET),
};

/*
 * The start-up writes of Star-Net's boards, in their order, which ITE's sample
 * code and ChromiumOS's Chameleon share. The line counter may need them.
 */
static const struct reg_sequence cat9883c_start_up[] = {
	{ CAT9883C_REG_COUNTER, CAT9883C_COUNTER_REFRESH },
	{ CAT9883C_REG_STRENGTH, CAT9883C_STRENGTH_NORMAL },
	{ 0x8d, 0x80 },		/* meaning unknown */
	{ CAT9883C_REG_CALIBRATION, CAT9883C_CALIBRATION_VENDOR_ARM },
	{ 0x87, 0x69 },		/* meaning unknown */
	{ 0x8e, 0x00 },		/* pixel clock not inverted; ITE only */
	{ CAT9883C_REG_GREEN, CAT9883C_GREEN_BASE },
	{ CAT9883C_REG_FILTER, CAT9883C_FILTER_EXTERNAL },
	{ 0x98, 0x19 },		/* meaning unknown */
	{ CAT9883C_REG_CALIBRATION, CAT9883C_CALIBRATION_VENDOR_RUN },
	{ 0x99, 0x08 },		/* meaning unknown */
};

/* The registers from 0x80 that follow the settings, in the order of writing. */
static const u8 cat9883c_extended_regs[] = {
	CAT9883C_REG_GREEN, CAT9883C_REG_LOOP, CAT9883C_REG_FILTER,
	CAT9883C_REG_CALIBRATION, CAT9883C_REG_OUTPUT,
};

static const struct regmap_access_table cat9883c_readable = {
	.yes_ranges = cat9883c_readable_ranges,
	.n_yes_ranges = ARRAY_SIZE(cat9883c_readable_ranges),
};

static const struct regmap_access_table cat9883c_writable = {
	.yes_ranges = cat9883c_writable_ranges,
	.n_yes_ranges = ARRAY_SIZE(cat9883c_writable_ranges),
};

int cat9883c_hw_init(struct cat9883c_hw *hw, struct device *dev,
		     const struct cat9883c_board *board)
{
	u8 last = board->chip->flags & CAT9883C_CHIP_AUTO_OFFSET ?
		  AD9985_REG_AUTO_OFFSET : CAT9883C_REG_FORMAT;
	const struct regmap_config config = {
		.reg_bits = 8,
		.val_bits = 8,
		.max_register = cat9883c_is_extended(board) ?
				CAT9883C_REG_LAST : last,
		.rd_table = &cat9883c_readable,
		.wr_table = &cat9883c_writable,
	};

	hw->dev = dev;
	hw->board = board;
	hw->regmap = devm_regmap_init_i2c(to_i2c_client(dev), &config);
	if (IS_ERR(hw->regmap))
		return dev_err_probe(dev, PTR_ERR(hw->regmap),
				     "cannot set up registers\n");

	return 0;
}

static int cat9883c_read(struct cat9883c_hw *hw, u8 reg)
{
	unsigned int value;

	return regmap_read(hw->regmap, reg, &value) ?: value;
}

/* ITE's vendor id 0xca00 and device ids 0x611 to 0x613, low bytes first. */
static bool cat9883c_is_transmitter(const u8 id[4])
{
	return id[0] == 0x00 && id[1] == 0xca && id[2] >= 0x11 &&
	       id[2] <= 0x13 && (id[3] & 0x0f) == 0x06;
}

/* The digitisers have no id, but a CAT6612 at the same address has one. */
int cat9883c_hw_identify(struct cat9883c_hw *hw)
{
	u8 id[4];
	int ret;

	ret = regmap_bulk_read(hw->regmap, CAT9883C_REG_REVISION, id,
			       sizeof(id));
	if (ret)
		return dev_err_probe(hw->dev, ret,
				     "no chip answers at this address\n");
	if (cat9883c_is_transmitter(id))
		return dev_err_probe(hw->dev, -ENODEV,
				     "this is a CAT6612 transmitter: are the addresses swapped?\n");

	hw->revision = id[0];

	/* A real status shows the VSYNC pin or else the separator in use. */
	if (hw->board->chip->flags & CAT9883C_CHIP_UNCONFIRMED) {
		ret = regmap_write(hw->regmap, CAT9883C_REG_SYNC,
				   CAT9883C_SYNC_HSYNC_HIGH);
		if (ret)
			return dev_err_probe(hw->dev, ret,
					     "cannot select the sync\n");

		hw->no_status = cat9883c_read(hw, CAT9883C_REG_STATUS) <= 0;
	}

	if (!cat9883c_is_extended(hw->board))
		return 0;

	ret = cat9883c_read(hw, CAT9883C_REG_OUTPUT);
	if (ret < 0)
		return dev_err_probe(hw->dev, ret,
				     "register 0x85 does not answer: is this an AD9883A?\n");

	return 0;
}

/* The chip has no reset, so after any gap in power it may hold anything. */
void cat9883c_hw_invalidate(struct cat9883c_hw *hw)
{
	hw->stale = true;
}

/* Marks the chip stale if it has been without power. */
int cat9883c_hw_verify(struct cat9883c_hw *hw)
{
	int control = cat9883c_read(hw, CAT9883C_REG_CONTROL);

	if (control < 0)
		return control;

	if ((control ^ hw->regs.at[CAT9883C_REG_CONTROL]) &
	    CAT9883C_CONTROL_DEFINED) {
		dev_warn_ratelimited(hw->dev,
				     "the chip lost its registers; restoring them\n");
		hw->stale = true;
	}

	return 0;
}

static int cat9883c_write_block(struct cat9883c_hw *hw,
				const struct cat9883c_regs *regs, u8 first,
				u8 last)
{
	return regmap_bulk_write(hw->regmap, first, &regs->at[first],
				 last - first + 1);
}

static int cat9883c_write_single(struct cat9883c_hw *hw, u8 reg, u8 value)
{
	int ret;

	if (reg == CAT9883C_REG_FORMAT)
		value |= hw->reserved_format;
	if (reg == CAT9883C_REG_OUTPUT)
		value |= hw->reserved_output;

	if (reg == CAT9883C_REG_CALIBRATION &&
	    value == CAT9883C_CALIBRATION_VENDOR_RUN) {
		ret = regmap_write(hw->regmap, reg,
				   CAT9883C_CALIBRATION_VENDOR_ARM);
		if (ret)
			return ret;
	}

	return regmap_write(hw->regmap, reg, value);
}

/* Writes the registers above the block that are stale or differ. */
static int cat9883c_write_singles(struct cat9883c_hw *hw,
				  const struct cat9883c_regs *regs)
{
	u8 format = regs->at[CAT9883C_REG_FORMAT];
	int ret;

	if (format != hw->regs.at[CAT9883C_REG_FORMAT]) {
		ret = cat9883c_write_single(hw, CAT9883C_REG_FORMAT, format);
		if (ret)
			return ret;
	}

	if (!cat9883c_is_extended(hw->board))
		return 0;

	for (unsigned int i = 0; i < ARRAY_SIZE(cat9883c_extended_regs); i++) {
		u8 reg = cat9883c_extended_regs[i];

		if (!hw->stale && regs->at[reg] == hw->regs.at[reg])
			continue;

		ret = cat9883c_write_single(hw, reg, regs->at[reg]);
		if (ret)
			return ret;
	}

	return 0;
}

static int cat9883c_start_extended(struct cat9883c_hw *hw)
{
	int ret;

	ret = cat9883c_read(hw, CAT9883C_REG_OUTPUT);
	if (ret < 0)
		return ret;

	hw->reserved_output = ret & ~CAT9883C_OUTPUT_DRIVE;

	ret = regmap_multi_reg_write(hw->regmap, cat9883c_start_up,
				     ARRAY_SIZE(cat9883c_start_up));
	if (ret || hw->board->drive == CAT9883C_DRIVE_NORMAL)
		return ret;

	return regmap_write(hw->regmap, CAT9883C_REG_STRENGTH,
			    hw->board->drive == CAT9883C_DRIVE_LOW ?
			    CAT9883C_STRENGTH_LOW : CAT9883C_STRENGTH_HIGH);
}

/* Takes note of the reserved bits, and makes sure that a write will follow. */
static int cat9883c_read_format(struct cat9883c_hw *hw)
{
	int format = cat9883c_read(hw, CAT9883C_REG_FORMAT);
	u8 flags = hw->board->chip->flags;

	hw->regs.at[CAT9883C_REG_FORMAT] = U8_MAX;

	/* A register that may not exist is only written for or after 4:2:2. */
	if (flags & CAT9883C_CHIP_UNCONFIRMED) {
		if (format <= 0 || format & CAT9883C_FORMAT_444)
			hw->regs.at[CAT9883C_REG_FORMAT] = CAT9883C_FORMAT_444;
		format = max(format, 0);
	}

	if (format < 0)
		return format;
	if (flags & CAT9883C_CHIP_AUTO_OFFSET)
		format |= AD9985_FORMAT_MUST_SET;
	if (!(flags & CAT9883C_CHIP_EXTENDED))
		format &= ~AD9883A_FORMAT_MUST_CLEAR;

	hw->reserved_format = format & ~CAT9883C_FORMAT_444;

	return 0;
}

static int cat9883c_write_all(struct cat9883c_hw *hw,
			      const struct cat9883c_regs *regs)
{
	struct cat9883c_regs running = *regs;
	u8 control = regs->at[CAT9883C_REG_CONTROL];
	int ret;

	ret = cat9883c_read_format(hw);
	if (ret)
		return ret;

	/* All known boards make the start-up writes while the chip runs. */
	running.at[CAT9883C_REG_CONTROL] |= CAT9883C_CONTROL_RUN;
	ret = cat9883c_write_block(hw, &running, CAT9883C_REG_DIV_HIGH,
				   CAT9883C_REG_POST_COAST);
	if (ret)
		return ret;

	/* The automatic offset would undo the offset controls. */
	if (hw->board->chip->flags & CAT9883C_CHIP_AUTO_OFFSET)
		ret = regmap_write(hw->regmap, AD9985_REG_AUTO_OFFSET,
				   AD9985_AUTO_OFFSET_OFF);
	else if (cat9883c_is_extended(hw->board))
		ret = cat9883c_start_extended(hw);
	if (!ret && !(control & CAT9883C_CONTROL_RUN))
		ret = regmap_write(hw->regmap, CAT9883C_REG_CONTROL, control);
	if (ret)
		return ret;

	hw->started = ktime_get();

	return cat9883c_write_singles(hw, regs);
}

static int cat9883c_write_changes(struct cat9883c_hw *hw,
				  const struct cat9883c_regs *regs)
{
	u8 first = CAT9883C_REG_DIV_HIGH;
	u8 last = CAT9883C_REG_POST_COAST;
	int ret;

	while (first <= last && regs->at[first] == hw->regs.at[first])
		first++;
	if (first > last)
		return cat9883c_write_singles(hw, regs);
	while (regs->at[last] == hw->regs.at[last])
		last--;

	if (first <= CAT9883C_REG_DIV_LOW) {
		first = CAT9883C_REG_DIV_HIGH;
		last = max_t(u8, last, CAT9883C_REG_DIV_LOW);
	}

	/* This write would cover up the only trace of a loss of power. */
	if (first <= CAT9883C_REG_CONTROL && last >= CAT9883C_REG_CONTROL) {
		ret = cat9883c_hw_verify(hw);
		if (ret)
			return ret;
		if (hw->stale)
			return cat9883c_write_all(hw, regs);
	}

	return cat9883c_write_block(hw, regs, first, last) ?:
	       cat9883c_write_singles(hw, regs);
}

static bool cat9883c_pll_differs(const u8 *old, const u8 *new)
{
	return memcmp(old, new, CAT9883C_REG_PLL + 1) ||
	       old[CAT9883C_REG_CONTROL] != new[CAT9883C_REG_CONTROL] ||
	       old[CAT9883C_REG_LOOP] != new[CAT9883C_REG_LOOP];
}

/* A failed write may have arrived in part, so the next call writes all. */
int cat9883c_hw_apply(struct cat9883c_hw *hw, const struct cat9883c_regs *regs)
{
	bool inverts = cat9883c_hw_inverts_vsync(hw);
	int ret;

	if (hw->stale)
		ret = cat9883c_write_all(hw, regs);
	else
		ret = cat9883c_write_changes(hw, regs);

	hw->stale = ret;
	if (ret)
		return ret;

	if (cat9883c_pll_differs(hw->regs.at, regs->at))
		hw->pll_changed = ktime_get();

	hw->regs = *regs;
	if (inverts != cat9883c_hw_inverts_vsync(hw))
		hw->inverted = ktime_get();

	return 0;
}

/* Starts the selected calibration again. */
int cat9883c_hw_calibrate(struct cat9883c_hw *hw)
{
	int ret = cat9883c_write_single(hw, CAT9883C_REG_CALIBRATION,
					hw->regs.at[CAT9883C_REG_CALIBRATION]);

	if (ret)
		hw->stale = true;

	return ret;
}

/* The picture on green can pass for sync, so the HSYNC pin comes first. */
static enum v4l2_cat9883c_sync
cat9883c_decode_sync(u8 status, enum v4l2_cat9883c_sync source)
{
	bool green = status & CAT9883C_STATUS_GREEN;
	bool hsync = status & CAT9883C_STATUS_HSYNC;

	if (source == V4L2_CAT9883C_SYNC_GREEN)
		return green ? source : V4L2_CAT9883C_SYNC_NONE;
	if (source != V4L2_CAT9883C_SYNC_AUTO)
		return hsync ? source : V4L2_CAT9883C_SYNC_NONE;
	if (!hsync)
		return green ? V4L2_CAT9883C_SYNC_GREEN :
			       V4L2_CAT9883C_SYNC_NONE;

	return status & CAT9883C_STATUS_VSYNC ? V4L2_CAT9883C_SYNC_SEPARATE :
						V4L2_CAT9883C_SYNC_COMPOSITE;
}

static int cat9883c_count_lines(struct cat9883c_hw *hw)
{
	int high, low, lines, ret;

	ret = regmap_write(hw->regmap, CAT9883C_REG_COUNTER,
			   CAT9883C_COUNTER_REFRESH);
	if (ret)
		return ret;

	high = cat9883c_read(hw, CAT9883C_REG_LINES_HIGH);
	if (high < 0)
		return high;

	low = cat9883c_read(hw, CAT9883C_REG_LINES_LOW);
	if (low < 0)
		return low;

	/* After a jump, the two halves may be those of different counts. */
	lines = FIELD_GET(CAT9883C_LINES_HIGH, high) << BITS_PER_BYTE | low;
	if (abs(lines - (int)hw->lines) > CAT9883C_MIN_LINES) {
		high = cat9883c_read(hw, CAT9883C_REG_LINES_HIGH);
		if (high < 0)
			return high;
	}

	hw->lines = FIELD_GET(CAT9883C_LINES_HIGH, high) << BITS_PER_BYTE | low;

	return hw->lines;
}

int cat9883c_hw_sample(struct cat9883c_hw *hw, enum v4l2_cat9883c_sync source,
		       struct cat9883c_sample *sample)
{
	int status, lines;

	*sample = (struct cat9883c_sample) {};

	if (hw->no_status) {
		sample->state = CAT9883C_SIGNAL_PRESENT;
		sample->sync = source ?: V4L2_CAT9883C_SYNC_SEPARATE;
		return 0;
	}

	status = cat9883c_read(hw, CAT9883C_REG_STATUS);
	if (status < 0)
		return status;

	sample->sync = cat9883c_decode_sync(status, source);
	if (sample->sync == V4L2_CAT9883C_SYNC_NONE)
		return 0;

	/* Only the activity bits are known to work in power-down. */
	sample->state = CAT9883C_SIGNAL_UNSTABLE;
	if (!(hw->regs.at[CAT9883C_REG_CONTROL] & CAT9883C_CONTROL_RUN))
		return 0;
	if (sample->sync == V4L2_CAT9883C_SYNC_SEPARATE &&
	    !(status & CAT9883C_STATUS_VSYNC))
		return 0;

	if (cat9883c_is_extended(hw->board)) {
		lines = cat9883c_count_lines(hw);
		if (lines < 0 || lines == CAT9883C_LINES_NONE)
			return min(lines, 0);

		sample->lines = lines;
		if (lines < CAT9883C_MIN_LINES)
			return 0;
	}

	sample->state = CAT9883C_SIGNAL_PRESENT;
	sample->hsync_high = status & CAT9883C_STATUS_HSYNC_HIGH;
	sample->vsync_high = status & CAT9883C_STATUS_VSOUT_HIGH;
	sample->coast_high = status & CAT9883C_STATUS_COAST_HIGH;

	return 0;
}

static bool cat9883c_has_reg(struct cat9883c_hw *hw, u64 reg,
			     const struct regmap_access_table *table)
{
	if (reg == AD9985_REG_AUTO_OFFSET)
		return hw->board->chip->flags & CAT9883C_CHIP_AUTO_OFFSET;

	return reg <= regmap_get_max_register(hw->regmap) &&
	       regmap_check_range_table(hw->regmap, reg, table);
}

int cat9883c_hw_debug_read(struct cat9883c_hw *hw, u64 reg)
{
	if (!cat9883c_has_reg(hw, reg, &cat9883c_readable))
		return -EINVAL;

	return cat9883c_read(hw, reg);
}

/* The value lasts until the driver next changes something. */
int cat9883c_hw_debug_write(struct cat9883c_hw *hw, u64 reg, u64 value)
{
	int ret;

	if (!cat9883c_has_reg(hw, reg, &cat9883c_writable) || value > U8_MAX)
		return -EINVAL;

	ret = regmap_write(hw->regmap, reg, value);
	if (ret)
		hw->stale = true;
	else if (reg < ARRAY_SIZE(hw->regs.at))
		hw->regs.at[reg] = value;

	return ret;
}
