/* SPDX-License-Identifier: GPL-2.0 */
/* What the files of the CAT9883C and AD9883A driver share. */
#ifndef CAT9883C_H
#define CAT9883C_H

#include <linux/ktime.h>
#include <linux/list.h>
#include <linux/mutex.h>
#include <linux/regulator/consumer.h>
#include <linux/spinlock.h>
#include <linux/videodev2.h>
#include <linux/workqueue.h>
#include <media/v4l2-ctrls.h>
#include <media/v4l2-subdev.h>
#include <uapi/linux/cat9883c.h>

#include "cat9883c_regs.h"

#define CAT9883C_MIN_DIVIDER	222
#define CAT9883C_MAX_DIVIDER	4096
#define CAT9883C_MAX_PERIOD_NS	(60 * NSEC_PER_MSEC)
#define CAT9883C_CONTRAST_UNITY	128
#define CAT9883C_SUPPLIES	3
#define CAT9883C_VSYNC_EDGES	12

/**
 * struct cat9883c_chip - one of the parts
 * @name: as printed on it
 * @cap: the timings that it takes
 * @extended: it has the registers from 0x80: line counter, output float, calibration
 */
struct cat9883c_chip {
	const char *name;
	struct v4l2_dv_timings_cap cap;
	bool extended;
};

enum cat9883c_pin {
	CAT9883C_PIN_UNUSED,
	CAT9883C_PIN_ACTIVE_LOW,
	CAT9883C_PIN_ACTIVE_HIGH,
};

/**
 * struct cat9883c_wiring - the board, as firmware describes it
 * @bus: the output bus
 * @clamp: the CLAMP input
 * @coast: the COAST input
 * @pipeline_delay: the clocks by which the data lags HSOUT
 * @follow_polarity: HSOUT and VSOUT have the timings' polarities, not those of @bus
 * @hsout_gates: the receiver takes only the clocks outside the HSOUT pulse
 * @vsout_gates: the receiver takes only the lines outside the VSOUT pulse
 */
struct cat9883c_wiring {
	struct v4l2_mbus_config_parallel bus;
	enum cat9883c_pin clamp;
	enum cat9883c_pin coast;
	u32 pipeline_delay;
	bool follow_polarity;
	bool hsout_gates;
	bool vsout_gates;
};

/* The writable controls. Channels, and the members of a cluster, are neighbours. */
enum cat9883c_ctrl {
	CAT9883C_BRIGHTNESS,
	CAT9883C_CONTRAST,
	CAT9883C_RED_GAIN,
	CAT9883C_GREEN_GAIN,
	CAT9883C_BLUE_GAIN,
	CAT9883C_RED_OFFSET,
	CAT9883C_GREEN_OFFSET,
	CAT9883C_BLUE_OFFSET,
	CAT9883C_SAMPLING_PHASE,
	CAT9883C_PLL_AUTO,
	CAT9883C_DIVIDER,
	CAT9883C_VCO_RANGE,
	CAT9883C_CHARGE_PUMP,
	CAT9883C_CLAMP_AUTO,
	CAT9883C_CLAMP_PLACEMENT,
	CAT9883C_CLAMP_DURATION,
	CAT9883C_COAST_AUTO,
	CAT9883C_PRE_COAST,
	CAT9883C_POST_COAST,
	CAT9883C_SEPARATOR_AUTO,
	CAT9883C_SEPARATOR,
	CAT9883C_HSOUT_AUTO,
	CAT9883C_HSOUT_WIDTH,
	CAT9883C_SOG_THRESHOLD,
	CAT9883C_SYNC_SOURCE,
	CAT9883C_ENCODING,
	CAT9883C_CALIBRATION,
	CAT9883C_CTRLS
};

/**
 * struct cat9883c_settings - all that the user and the host have asked for
 * @timings: the DV timings
 * @ctrl: the controls' values
 * @requested: the encoding of the bus code that a host has asked for
 * @timings_chosen: @timings are not just the ones from probe
 * @yuv422: YPbPr leaves on 16 pins
 * @streaming: a receiver wants the picture
 */
struct cat9883c_settings {
	struct v4l2_dv_timings timings;
	s32 ctrl[CAT9883C_CTRLS];
	enum v4l2_cat9883c_encoding requested;
	bool timings_chosen;
	bool yuv422;
	bool streaming;
};

/**
 * struct cat9883c_input - what detection contributes to the registers
 * @sync: the kind of sync of the last signal; it outlasts the signal
 * @vsync_positive: the polarity ahead of VSOUT's inverter
 * @awake: detection needs the chip running
 * @drive: detection needs the outputs driven
 */
struct cat9883c_input {
	enum v4l2_cat9883c_sync sync;
	bool vsync_positive;
	bool awake;
	bool drive;
};

/**
 * struct cat9883c_regs - the contents of the registers that the driver changes
 * @block: 0x01 to 0x13, indexed by address
 * @format: %CAT9883C_REG_FORMAT
 * @calibration: %CAT9883C_REG_CALIBRATION
 * @output: %CAT9883C_REG_OUTPUT
 * @green: %CAT9883C_REG_GREEN
 */
struct cat9883c_regs {
	u8 block[CAT9883C_REG_STATUS];
	u8 format;
	u8 calibration;
	u8 output;
	u8 green;
};

enum cat9883c_signal_state {
	CAT9883C_SIGNAL_NONE,
	CAT9883C_SIGNAL_UNSTABLE,
	CAT9883C_SIGNAL_PRESENT,
};

/**
 * struct cat9883c_signal - a measurement
 * @state: all but @sync is 0 unless this is %CAT9883C_SIGNAL_PRESENT
 * @sync: the kind of sync
 * @polarities: as in &struct v4l2_bt_timings
 * @lines: per Vsync, or 0 without a counter
 * @period_ns: of Vsync, or 0 where it cannot be timed
 */
struct cat9883c_signal {
	enum cat9883c_signal_state state;
	enum v4l2_cat9883c_sync sync;
	u32 polarities;
	u32 lines;
	u32 period_ns;
};

/**
 * struct cat9883c_vsync - times bursts of edges on the Vsync GPIO
 * @irq: 0 on a board without that GPIO
 * @lock: guards the rest against the interrupt
 * @started: when the burst began
 * @edge: its edges
 * @edges: their number
 * @expected_ns: the period that ends it early, or 0
 * @armed: the interrupt is enabled
 * @replayed: an edge was dropped for coming at once
 * @confirmed: an interval agreed with @expected_ns
 */
struct cat9883c_vsync {
	int irq;
	spinlock_t lock; /* see above */
	ktime_t started;
	ktime_t edge[CAT9883C_VSYNC_EDGES];
	unsigned int edges;
	u32 expected_ns;
	bool armed;
	bool replayed;
	bool confirmed;
};

/**
 * struct cat9883c_detect - follows the signal
 * @poll: runs while the chip has power
 * @signal: the last settled measurement
 * @announced: the measurement at the last event
 * @candidate: what the chip has shown since @since, while @settling
 * @since: see @candidate
 * @ready: nothing settles before this
 * @polarity_ready: the status shows VSOUT's polarity again from then
 * @fresh_until: queries up to then answer an event, and need no new measurement
 * @verdicts: counts the candidates that have become @signal
 * @unrest: rises with each @candidate that does not last
 * @credit: quick polls that may still be made
 * @settling: @signal is in doubt
 * @vsout_floats: VSOUT has been seen to stop with the data outputs
 * @failing: the last poll met a bus error
 */
struct cat9883c_detect {
	struct delayed_work poll;
	struct cat9883c_signal signal;
	struct cat9883c_signal announced;
	struct cat9883c_signal candidate;
	ktime_t since;
	ktime_t ready;
	ktime_t polarity_ready;
	ktime_t fresh_until;
	unsigned int verdicts;
	unsigned int unrest;
	unsigned int credit;
	bool settling;
	bool vsout_floats;
	bool failing;
};

/* Who hears of a source change; later ones include the earlier. */
enum cat9883c_audience {
	CAT9883C_TELL_NOBODY,
	CAT9883C_TELL_HOST,
	CAT9883C_TELL_ALL,
};

/**
 * struct cat9883c - one digitiser
 * @sd: the sub-device
 * @pad: its source pad
 * @dev: the I2C client's device
 * @chip: the part
 * @wiring: the board
 * @regmap: usable only while @powered
 * @supplies: VD, VDD and PVD
 * @orphan: in the list of unbound devices whose node is still open
 * @notify: sends events, without @lock
 * @lock: the lock of the controls and the sub-device state; guards all below
 * @handler: the controls
 * @ctrls: the writable ones
 * @power_present: %V4L2_CID_DV_RX_POWER_PRESENT
 * @settings: what was asked for
 * @input: what was found
 * @regs: what the chip holds, unless @stale
 * @detect: the detector
 * @vsync: its clock
 * @audience: of the event that @notify is to send
 * @calibration_due: when the calibration is to be repeated, or 0
 * @refusal: why timings were last refused, or NULL
 * @revision: the silicon's
 * @registered: the sub-device has a host
 * @powered: the chip is meant to be on, and may be talked to
 * @supplied: its supplies have come on
 * @stale: the chip must be set up from scratch
 */
struct cat9883c {
	struct v4l2_subdev sd;
	struct media_pad pad;
	struct device *dev;
	const struct cat9883c_chip *chip;
	struct cat9883c_wiring wiring;
	struct regmap *regmap;
	struct regulator_bulk_data supplies[CAT9883C_SUPPLIES];
	struct list_head orphan;
	struct work_struct notify;

	struct mutex lock; /* see above */
	struct v4l2_ctrl_handler handler;
	struct v4l2_ctrl *ctrls[CAT9883C_CTRLS];
	struct v4l2_ctrl *power_present;
	struct cat9883c_settings settings;
	struct cat9883c_input input;
	struct cat9883c_regs regs;
	struct cat9883c_detect detect;
	struct cat9883c_vsync vsync;
	enum cat9883c_audience audience;
	ktime_t calibration_due;
	const char *refusal;
	u8 revision;
	bool registered;
	bool powered;
	bool supplied;
	bool stale;
};

static inline struct cat9883c *to_cat9883c(struct v4l2_subdev *sd)
{
	return container_of(sd, struct cat9883c, sd);
}

/* Whether @value is within @permille of @nominal. */
static inline bool cat9883c_near(u64 value, u64 nominal, unsigned int permille)
{
	return abs_diff(value, nominal) * 1000 <= nominal * permille;
}

/* cat9883c.c */
int cat9883c_supplies_on(struct cat9883c *adc);

/* cat9883c_timings.c: arithmetic on timings, without I/O */
const char *cat9883c_timings_fault(const struct cat9883c_chip *chip,
				   const struct v4l2_dv_timings *timings);
bool cat9883c_timings_are_tv(const struct v4l2_bt_timings *bt);
bool cat9883c_timings_are_hd(const struct v4l2_bt_timings *bt);
bool cat9883c_is_ypbpr(const struct cat9883c *adc, const struct cat9883c_settings *settings);
void cat9883c_resolve(const struct cat9883c *adc, const struct cat9883c_settings *settings,
		      s32 value[CAT9883C_CTRLS]);
u32 cat9883c_bus_flags(const struct cat9883c *adc, const struct cat9883c_settings *settings);
struct v4l2_rect cat9883c_picture(const struct cat9883c *adc, bool ypbpr);

/* cat9883c_modes.c: the list of modes, and which of them a signal is */
int cat9883c_mode_enum(const struct cat9883c_chip *chip, unsigned int index,
		       struct v4l2_dv_timings *timings);
bool cat9883c_mode_fits(const struct v4l2_dv_timings *timings,
			const struct cat9883c_signal *signal);
const struct v4l2_dv_timings *cat9883c_mode_find(const struct cat9883c *adc,
						 const struct cat9883c_signal *signal);
bool cat9883c_set_mode_fits(const struct cat9883c *adc, const struct cat9883c_signal *signal);

/* cat9883c_hw.c: the registers; all but the first two need the lock */
int cat9883c_hw_init(struct cat9883c *adc);
int cat9883c_hw_identify(struct cat9883c *adc);
int cat9883c_hw_apply(struct cat9883c *adc, const struct cat9883c_settings *settings);
int cat9883c_hw_check(struct cat9883c *adc);
void cat9883c_hw_calibrate_later(struct cat9883c *adc);
int cat9883c_hw_calibrate(struct cat9883c *adc);
int cat9883c_hw_measure(struct cat9883c *adc, struct cat9883c_signal *signal);
bool cat9883c_hw_has(struct cat9883c *adc, u64 reg, bool write);
int cat9883c_hw_poke(struct cat9883c *adc, u8 reg, u8 value);

/* cat9883c_vsync.c */
int cat9883c_vsync_init(struct cat9883c_vsync *vsync, struct device *dev);
void cat9883c_vsync_start(struct cat9883c_vsync *vsync, u32 expected_ns);
void cat9883c_vsync_stop(struct cat9883c_vsync *vsync);
int cat9883c_vsync_period(struct cat9883c_vsync *vsync, bool exact, u32 *period_ns);

/* cat9883c_detect.c; all but the first need the lock */
void cat9883c_detect_init(struct cat9883c *adc);
void cat9883c_detect_start(struct cat9883c *adc);
void cat9883c_detect_forgive(struct cat9883c *adc);
void cat9883c_detect_vsout_inverted(struct cat9883c *adc);
int cat9883c_detect_catch_up(struct cat9883c *adc);
int cat9883c_detect_measure(struct cat9883c *adc, bool afresh, struct cat9883c_signal *signal);

/* cat9883c_ctrls.c */
int cat9883c_ctrls_init(struct cat9883c *adc);

/* cat9883c_status.c */
int cat9883c_log_status(struct v4l2_subdev *sd);
int cat9883c_g_register(struct v4l2_subdev *sd, struct v4l2_dbg_register *reg);
int cat9883c_s_register(struct v4l2_subdev *sd, const struct v4l2_dbg_register *reg);

/* cat9883c_subdev.c; the last three need the lock */
int cat9883c_subdev_init(struct cat9883c *adc);
void cat9883c_subdev_cleanup(struct cat9883c *adc);
int cat9883c_commit(struct cat9883c *adc, const struct cat9883c_settings *settings);
void cat9883c_update_format(struct cat9883c *adc);
void cat9883c_source_changed(struct cat9883c *adc, enum cat9883c_audience audience);

#endif
