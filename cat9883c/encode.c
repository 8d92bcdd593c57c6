// SPDX-License-Identifier: GPL-2.0
/* CAT9883C: from the settings and the input to register values. */

#include <linux/bitfield.h>
#include <linux/minmax.h>
#include <linux/string.h>

#include "encode.h"
#include "timings.h"

enum { CAT9883C_RED, CAT9883C_GREEN, CAT9883C_BLUE, CAT9883C_NUM_CHANNELS };

static void cat9883c_encode_sampling(const s32 *value, u8 *reg)
{
	u32 divider = value[CAT9883C_CTRL_PLL_DIVIDER] - 1;

	reg[CAT9883C_REG_DIV_HIGH] = divider >> CAT9883C_DIV_LOW_BITS;
	reg[CAT9883C_REG_DIV_LOW] =
		FIELD_PREP(CAT9883C_DIV_LOW,
			   divider & FIELD_MAX(CAT9883C_DIV_LOW));
	reg[CAT9883C_REG_PLL] =
		FIELD_PREP(CAT9883C_PLL_VCO_RANGE,
			   value[CAT9883C_CTRL_PLL_VCO_RANGE]) |
		FIELD_PREP(CAT9883C_PLL_CHARGE_PUMP,
			   value[CAT9883C_CTRL_PLL_CHARGE_PUMP]);
	reg[CAT9883C_REG_PHASE] =
		FIELD_PREP(CAT9883C_PHASE, value[CAT9883C_CTRL_SAMPLING_PHASE]);
	reg[CAT9883C_REG_CLAMP_PLACEMENT] =
		value[CAT9883C_CTRL_CLAMP_PLACEMENT];
	reg[CAT9883C_REG_CLAMP_DURATION] = value[CAT9883C_CTRL_CLAMP_DURATION];
	reg[CAT9883C_REG_HSOUT_WIDTH] = value[CAT9883C_CTRL_HSOUT_WIDTH];
	reg[CAT9883C_REG_SEPARATOR] = value[CAT9883C_CTRL_SEPARATOR_THRESHOLD];
	reg[CAT9883C_REG_PRE_COAST] = value[CAT9883C_CTRL_PRE_COAST];
	reg[CAT9883C_REG_POST_COAST] = value[CAT9883C_CTRL_POST_COAST];
}

static void cat9883c_encode_levels(const s32 *value, u32 code, u8 *reg)
{
	u32 below_max_mv = CAT9883C_SLICER_MAX_MV -
			   value[CAT9883C_CTRL_SOG_THRESHOLD];
	bool rgb = code == MEDIA_BUS_FMT_RGB888_1X24;

	for (unsigned int i = 0; i < CAT9883C_NUM_CHANNELS; i++) {
		int offset = value[CAT9883C_CTRL_RED_OFFSET + i];
		int gain = value[CAT9883C_CTRL_RED_GAIN + i] +
			   value[CAT9883C_CTRL_CONTRAST] -
			   CAT9883C_CONTRAST_UNITY;

		/* On Pb and Pr an offset is a tint. */
		if (rgb || i == CAT9883C_GREEN)
			offset += value[CAT9883C_CTRL_BRIGHTNESS];

		gain = clamp(gain, 0, CAT9883C_RANGE_MAX);
		offset = clamp(offset, -CAT9883C_OFFSET_SWING,
			       CAT9883C_OFFSET_SWING);
		reg[CAT9883C_REG_RANGE(i)] = CAT9883C_RANGE_MAX - gain;
		reg[CAT9883C_REG_OFFSET(i)] =
			FIELD_PREP(CAT9883C_OFFSET,
				   CAT9883C_OFFSET_NEUTRAL - offset);
	}

	reg[CAT9883C_REG_SLICER] =
		FIELD_PREP(CAT9883C_SLICER_LEVEL,
			   below_max_mv / CAT9883C_SLICER_STEP_MV);
	if (!rgb)
		reg[CAT9883C_REG_SLICER] |= CAT9883C_SLICER_RED_MIDSCALE |
					    CAT9883C_SLICER_BLUE_MIDSCALE;
}

/*
 * VSOUT's polarity can only be set relative to the input's. The inverter is off
 * until the first signal, as the status is unambiguous only in that position.
 */
static bool cat9883c_inverts_vsync(const struct cat9883c_settings *settings,
				   const struct cat9883c_input *input,
				   u32 bus_flags)
{
	bool positive = input->vsync == CAT9883C_VSYNC_POSITIVE;

	if (input->vsync == CAT9883C_VSYNC_NOT_SEEN)
		return false;
	if (input->vsync == CAT9883C_VSYNC_TESTING)
		return true;
	if (input->vsync == CAT9883C_VSYNC_UNKNOWN)
		positive = input->sync != V4L2_CAT9883C_SYNC_SEPARATE ||
			   settings->timings.bt.polarities &
			   V4L2_DV_VSYNC_POS_POL;

	return positive != !!(bus_flags & V4L2_MBUS_VSYNC_ACTIVE_HIGH);
}

static u8 cat9883c_encode_sync(const struct cat9883c_settings *settings,
			       const struct cat9883c_input *input,
			       u32 bus_flags)
{
	s32 source = settings->ctrl[CAT9883C_CTRL_SYNC_SOURCE];
	u8 sync = CAT9883C_SYNC_HSYNC_HIGH;

	if (bus_flags & V4L2_MBUS_HSYNC_ACTIVE_LOW)
		sync |= CAT9883C_SYNC_HSOUT_LOW;
	if (!cat9883c_inverts_vsync(settings, input, bus_flags))
		sync |= CAT9883C_SYNC_VSOUT_AS_INPUT;

	if (source != V4L2_CAT9883C_SYNC_AUTO)
		sync |= CAT9883C_SYNC_FORCE_HSYNC | CAT9883C_SYNC_FORCE_VSYNC;
	if (source == V4L2_CAT9883C_SYNC_COMPOSITE)
		sync |= CAT9883C_SYNC_VSYNC_SEPARATOR;
	if (source == V4L2_CAT9883C_SYNC_GREEN)
		sync |= CAT9883C_SYNC_VSYNC_SEPARATOR |
			CAT9883C_SYNC_HSYNC_GREEN;

	return sync;
}

/* Either coast source sets a bit that is clear at reset, which shows resets. */
static u8 cat9883c_encode_control(const struct cat9883c_board *board)
{
	u8 control = CAT9883C_CONTROL_SEEK;

	if (board->clamp != CAT9883C_PIN_UNUSED)
		control |= CAT9883C_CONTROL_CLAMP_PIN;
	if (board->clamp != CAT9883C_PIN_ACTIVE_HIGH)
		control |= CAT9883C_CONTROL_CLAMP_LOW;

	if (board->coast == CAT9883C_PIN_UNUSED)
		control |= CAT9883C_CONTROL_COAST_VSYNC;
	else
		control |= CAT9883C_CONTROL_FORCE_COAST;
	if (board->coast != CAT9883C_PIN_ACTIVE_LOW)
		control |= CAT9883C_CONTROL_COAST_HIGH;

	return control;
}

static u8 cat9883c_encode_calibration(enum v4l2_cat9883c_calibration mode)
{
	if (mode == V4L2_CAT9883C_CALIBRATION_VENDOR)
		return CAT9883C_CALIBRATION_VENDOR_RUN;

	return FIELD_PREP(CAT9883C_CALIBRATION_MODE, mode) |
	       CAT9883C_CALIBRATION_MUST_SET;
}

/* A row's loop values go with its PLL setting only, also in manual mode. */
static void cat9883c_encode_loop(const struct v4l2_bt_timings *bt,
				 enum v4l2_cat9883c_sync sync, const s32 *value,
				 u8 *reg)
{
	const struct cat9883c_green_pll *pll = cat9883c_green_pll(bt);

	reg[CAT9883C_REG_GREEN] = CAT9883C_GREEN_BASE;
	reg[CAT9883C_REG_LOOP] = CAT9883C_LOOP_DEFAULT;
	reg[CAT9883C_REG_FILTER] = CAT9883C_FILTER_EXTERNAL;
	if (sync != V4L2_CAT9883C_SYNC_GREEN)
		return;

	reg[CAT9883C_REG_GREEN] |= CAT9883C_GREEN_IN_USE;
	if (pll && pll->vco_range == value[CAT9883C_CTRL_PLL_VCO_RANGE] &&
	    pll->charge_pump == value[CAT9883C_CTRL_PLL_CHARGE_PUMP]) {
		reg[CAT9883C_REG_LOOP] = pll->loop;
		reg[CAT9883C_REG_FILTER] = pll->filter;
	}
}

void cat9883c_encode(const struct cat9883c_board *board,
		     const struct cat9883c_settings *settings,
		     const struct cat9883c_input *input,
		     struct cat9883c_regs *regs)
{
	u32 bus_flags = cat9883c_bus_flags(board, settings);
	u32 code = cat9883c_bus_code(board, settings);
	s32 value[CAT9883C_NUM_CTRLS];
	u8 *reg = regs->at;

	memset(regs, 0, sizeof(*regs));
	cat9883c_resolve(board, settings, input, value);
	cat9883c_encode_sampling(value, reg);
	cat9883c_encode_levels(value, code, reg);
	cat9883c_encode_loop(&settings->timings.bt, input->sync, value, reg);
	reg[CAT9883C_REG_SYNC] = cat9883c_encode_sync(settings, input,
						      bus_flags);
	reg[CAT9883C_REG_CONTROL] = cat9883c_encode_control(board);
	reg[CAT9883C_REG_CALIBRATION] =
		cat9883c_encode_calibration(value[CAT9883C_CTRL_CALIBRATION]);

	if (code != MEDIA_BUS_FMT_UYVY8_1X16)
		reg[CAT9883C_REG_FORMAT] = CAT9883C_FORMAT_444;
	if (settings->streaming || input->run)
		reg[CAT9883C_REG_CONTROL] |= CAT9883C_CONTROL_RUN;
	if (settings->streaming || input->drive)
		reg[CAT9883C_REG_OUTPUT] = CAT9883C_OUTPUT_DRIVE;
}
