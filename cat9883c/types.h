/* SPDX-License-Identifier: GPL-2.0 */
/* CAT9883C: the plain data that the layers pass to each other. */
#ifndef CAT9883C_TYPES_H
#define CAT9883C_TYPES_H

#include <linux/bits.h>
#include <linux/math.h>
#include <linux/time64.h>
#include <linux/videodev2.h>
#include <media/v4l2-mediabus.h>
#include <uapi/linux/cat9883c.h>

#define CAT9883C_MIN_DIVIDER		222
#define CAT9883C_MAX_DIVIDER		4096
#define CAT9883C_MAX_PERIOD_NS		(60 * NSEC_PER_MSEC)
#define CAT9883C_CONTRAST_UNITY		128

/* The registers from 0x80: line counter, output float and calibration. */
#define CAT9883C_CHIP_EXTENDED		BIT(0)
/* The AD9985's automatic offset. */
#define CAT9883C_CHIP_AUTO_OFFSET	BIT(1)
/* The first AD9883A datasheet forbids a power of two as clamp placement. */
#define CAT9883C_CHIP_ODD_CLAMP		BIT(2)
/* No source shows that the status and format registers exist. */
#define CAT9883C_CHIP_UNCONFIRMED	BIT(3)

/* The PLL setting for pixel clocks from @from_mhz. A table runs down to 0. */
struct cat9883c_pll_band {
	u8 from_mhz;
	u8 vco_range;
	u8 charge_pump;
};

/**
 * struct cat9883c_chip - one part in one speed grade
 * @name: for the log
 * @pll: its recommended PLL settings
 * @flags: CAT9883C_CHIP_*
 * @pipeline_delay: the clocks by which its data lags HSOUT
 * @rated_mhz: its highest pixel clock by the datasheet
 * @proven_mhz: a higher one that a board is known to reach, or 0
 */
struct cat9883c_chip {
	const char *name;
	const struct cat9883c_pll_band *pll;
	u8 flags;
	u8 pipeline_delay;
	u8 rated_mhz;
	u8 proven_mhz;
};

enum cat9883c_pin {
	CAT9883C_PIN_UNUSED,
	CAT9883C_PIN_ACTIVE_LOW,
	CAT9883C_PIN_ACTIVE_HIGH,
};

enum cat9883c_drive {
	CAT9883C_DRIVE_LOW,
	CAT9883C_DRIVE_NORMAL,
	CAT9883C_DRIVE_HIGH,
};

/**
 * struct cat9883c_board - what firmware describes; constant after probe
 * @chip: the part
 * @cap: the timings that it takes on this board
 * @bus: the output bus
 * @clamp: the CLAMP input
 * @coast: the COAST input
 * @drive: an &enum cat9883c_drive, the strength of the outputs
 * @pipeline_delay: the clocks by which the data lags HSOUT
 * @follow_polarity: HSOUT and VSOUT have the polarities of the timings
 * @hsout_gates: the receiver takes only the clocks outside the HSOUT pulse
 * @vsout_gates: the receiver takes only the lines outside the VSOUT pulse
 */
struct cat9883c_board {
	const struct cat9883c_chip *chip;
	struct v4l2_dv_timings_cap cap;
	struct v4l2_mbus_config_parallel bus;
	enum cat9883c_pin clamp;
	enum cat9883c_pin coast;
	u32 drive;
	u32 pipeline_delay;
	bool follow_polarity;
	bool hsout_gates;
	bool vsout_gates;
};

/* The writable controls. Channels and members of a cluster are adjacent. */
enum cat9883c_ctrl {
	CAT9883C_CTRL_BRIGHTNESS,
	CAT9883C_CTRL_CONTRAST,
	CAT9883C_CTRL_RED_GAIN,
	CAT9883C_CTRL_GREEN_GAIN,
	CAT9883C_CTRL_BLUE_GAIN,
	CAT9883C_CTRL_RED_OFFSET,
	CAT9883C_CTRL_GREEN_OFFSET,
	CAT9883C_CTRL_BLUE_OFFSET,
	CAT9883C_CTRL_SAMPLING_PHASE,
	CAT9883C_CTRL_PLL_AUTO,
	CAT9883C_CTRL_PLL_DIVIDER,
	CAT9883C_CTRL_PLL_VCO_RANGE,
	CAT9883C_CTRL_PLL_CHARGE_PUMP,
	CAT9883C_CTRL_CLAMP_AUTO,
	CAT9883C_CTRL_CLAMP_PLACEMENT,
	CAT9883C_CTRL_CLAMP_DURATION,
	CAT9883C_CTRL_COAST_AUTO,
	CAT9883C_CTRL_PRE_COAST,
	CAT9883C_CTRL_POST_COAST,
	CAT9883C_CTRL_SEPARATOR_AUTO,
	CAT9883C_CTRL_SEPARATOR_THRESHOLD,
	CAT9883C_CTRL_HSOUT_AUTO,
	CAT9883C_CTRL_HSOUT_WIDTH,
	CAT9883C_CTRL_SOG_THRESHOLD,
	CAT9883C_CTRL_SYNC_SOURCE,
	CAT9883C_CTRL_INPUT_ENCODING,
	CAT9883C_CTRL_CALIBRATION,
	CAT9883C_CTRL_VSYNC_POLARITY,
	CAT9883C_CTRL_CR_FIRST,
	CAT9883C_NUM_CTRLS
};

/**
 * struct cat9883c_settings - what ioctls have set; the format follows from it
 * @timings: the DV timings
 * @ctrl: the controls' values
 * @sync: the kind of sync when @timings or the encoding were last set
 * @requested: the encoding of the bus code that a host has asked for
 * @yuv422: YPbPr leaves on 16 pins
 * @streaming: a receiver wants the picture
 */
struct cat9883c_settings {
	struct v4l2_dv_timings timings;
	s32 ctrl[CAT9883C_NUM_CTRLS];
	enum v4l2_cat9883c_sync sync;
	enum v4l2_cat9883c_encoding requested;
	bool yuv422;
	bool streaming;
};

/* The first two set VSOUT's inverter off and on, whatever the polarity. */
enum cat9883c_vsync_input {
	CAT9883C_VSYNC_NOT_SEEN,
	CAT9883C_VSYNC_TESTING,
	CAT9883C_VSYNC_NEGATIVE,
	CAT9883C_VSYNC_POSITIVE,
	CAT9883C_VSYNC_UNKNOWN,
};

/**
 * struct cat9883c_input - what detection contributes to the registers
 * @sync: the kind of sync of the last signal; it outlasts the signal
 * @vsync: its polarity ahead of VSOUT's inverter
 * @separator: the separator's threshold from a search, or 0
 * @run: detection needs the chip running
 * @drive: detection needs the outputs driven
 */
struct cat9883c_input {
	enum v4l2_cat9883c_sync sync;
	enum cat9883c_vsync_input vsync;
	u8 separator;
	bool run;
	bool drive;
};

enum cat9883c_signal_state {
	CAT9883C_SIGNAL_NONE,
	CAT9883C_SIGNAL_UNSTABLE,
	CAT9883C_SIGNAL_PRESENT,
};

enum cat9883c_scan {
	CAT9883C_SCAN_UNKNOWN,
	CAT9883C_SCAN_PROGRESSIVE,
	CAT9883C_SCAN_INTERLACED,
};

/**
 * struct cat9883c_signal - a measurement; what is not known is 0
 * @state: only @sync is valid unless this is %CAT9883C_SIGNAL_PRESENT
 * @sync: the kind of sync
 * @polarities: as in &struct v4l2_bt_timings
 * @known_polarities: the bits of @polarities that could be measured
 * @half_lines: half lines from one Vsync to the next
 * @wobble: the range of a count that varies at random, in lines
 * @scan: as far as the count shows it
 * @period_ns: of Vsync
 * @period_error_ns: how far interrupt latency may have moved @period_ns
 * @vsync_lines: the width of the Vsync pulse
 */
struct cat9883c_signal {
	enum cat9883c_signal_state state;
	enum v4l2_cat9883c_sync sync;
	u32 polarities;
	u32 known_polarities;
	u32 half_lines;
	u32 wobble;
	enum cat9883c_scan scan;
	u32 period_ns;
	u32 period_error_ns;
	u32 vsync_lines;
};

static inline bool cat9883c_is_extended(const struct cat9883c_board *board)
{
	return board->chip->flags & CAT9883C_CHIP_EXTENDED;
}

/* Whether @value is within @ppm millionths of @nominal. */
static inline bool cat9883c_near(u64 value, u64 nominal, u32 ppm)
{
	return abs_diff(value, nominal) * 1000000 <= nominal * ppm;
}

#endif
