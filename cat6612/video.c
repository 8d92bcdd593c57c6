// SPDX-License-Identifier: GPL-2.0
/* CAT6612 HDMI transmitter: starting and stopping the video link. */

#include <kunit/visibility.h>
#include <linux/bitfield.h>
#include <linux/delay.h>
#include <linux/device.h>

#include "chip.h"

#define CAT6612_PLL_HIGH_CLOCK	80000000
#define CAT6612_DRIVER_ON	0
#define CAT6612_DRIVER_OFF	(CAT6612_DRIVER_POWER_DOWN | CAT6612_DRIVER_RESET)

/* The vendor's sequence, with every wait that any of its ports has. */
#define CAT6612_FIRST_LOCK_MS		5
#define CAT6612_FIRST_LOCK_TRIES	100
#define CAT6612_VIDEO_RESET_MS		10
#define CAT6612_RELOCK_MS		100
#define CAT6612_STABLE_MS		15
#define CAT6612_STABLE_TRIES		40
#define CAT6612_STABLE_READINGS		3
#define CAT6612_DRIVER_ON_MS		100
#define CAT6612_INFOFRAME_MS		100
#define CAT6612_DRIVER_OFF_MS		1

#define CAT6612_MAX_FRAME_MS		50

/* msleep() would round each of these up to whole ticks, and then add one. */
static void cat6612_sleep_ms(unsigned int ms, int err)
{
	if (!err)
		usleep_range(ms * USEC_PER_MSEC, ms * USEC_PER_MSEC + 200);
}

static bool cat6612_uses_generator(const struct cat6612_bus *bus)
{
	return bus->sync != CAT6612_SYNC_DE || bus->width <= 12;
}

int cat6612_video_setup(struct cat6612 *tx, int *err)
{
	u8 regs[CAT6612_GEN_SIZE];

	cat6612_write(tx, CAT6612_REG_DRIVER, CAT6612_DRIVER_OFF, err);
	cat6612_update_bits(tx, CAT6612_REG_CLOCK, CAT6612_CLOCK_FALLING,
			    tx->bus.sample_falling ? CAT6612_CLOCK_FALLING : 0, err);

	/* Fills the cache with what a modeset has to preserve. */
	cat6612_read(tx, CAT6612_REG_INPUT, regs, 1, err);
	cat6612_read(tx, CAT6612_REG_CSC, regs, 1, err);
	if (cat6612_uses_generator(&tx->bus))
		return cat6612_read(tx, CAT6612_REG_GEN, regs, sizeof(regs), err);

	return cat6612_write(tx, CAT6612_REG_GEN, 0, err);
}

static int cat6612_program_input(struct cat6612 *tx, int *err)
{
	static const u8 colors[] = {
		[HDMI_COLORSPACE_RGB] = CAT6612_INPUT_RGB,
		[HDMI_COLORSPACE_YUV422] = CAT6612_INPUT_YUV422,
		[HDMI_COLORSPACE_YUV444] = CAT6612_INPUT_YUV444,
	};
	enum hdmi_colorspace format = tx->video.color.format;
	u8 input = FIELD_PREP(CAT6612_INPUT_COLOR, colors[format]);
	u8 regs[CAT6612_GEN_SIZE];

	if (cat6612_uses_generator(&tx->bus)) {
		cat6612_read(tx, CAT6612_REG_GEN, regs, sizeof(regs), err);
		cat6612_generator_fill(&tx->bus, &tx->video.timing, format, regs);
		cat6612_update_block(tx, CAT6612_REG_GEN, regs, sizeof(regs), err);
	}

	if (cat6612_bus_is_2x(&tx->bus, format))
		input |= CAT6612_INPUT_2X;
	if (cat6612_bus_is_dual_edge(&tx->bus, format))
		input |= CAT6612_INPUT_DUAL_EDGE;
	if (tx->bus.sync == CAT6612_SYNC_EMBEDDED)
		input |= CAT6612_INPUT_EMBEDDED;

	return cat6612_update_bits(tx, CAT6612_REG_INPUT, CAT6612_INPUT_COLOR | CAT6612_INPUT_2X |
				   CAT6612_INPUT_EMBEDDED | CAT6612_INPUT_DUAL_EDGE, input, err);
}

static int cat6612_program_csc(struct cat6612 *tx, int *err)
{
	struct cat6612_csc csc;
	struct {
		u8 control;
		u8 offsets[3];
		__le16 matrix[3][3];
	} __packed regs;

	cat6612_csc_compute(&tx->video.color, &tx->output.color, &csc);

	cat6612_read(tx, CAT6612_REG_CSC, &regs.control, 1, err);
	regs.control &= ~(CAT6612_CSC_DITHER | CAT6612_CSC_FILTER | CAT6612_CSC_DITHER_NOISE |
			  CAT6612_CSC_MODE);
	regs.control |= csc.control;
	if (!(csc.control & CAT6612_CSC_MODE))
		return cat6612_update(tx, CAT6612_REG_CSC, regs.control, err);

	memcpy(regs.offsets, csc.offsets, sizeof(regs.offsets));
	for (unsigned int row = 0; row < 3; row++)
		for (unsigned int col = 0; col < 3; col++)
			regs.matrix[row][col] = cpu_to_le16(csc.matrix[row][col] &
							    CAT6612_CSC_COEFFICIENT);

	return cat6612_update_block(tx, CAT6612_REG_CSC, (u8 *)&regs, sizeof(regs), err);
}

/* The PLLs go by the pixel clock before repetition, whatever the rate of PCLK. */
static int cat6612_program_analog(struct cat6612 *tx, int *err)
{
	bool high = tx->video.timing.pixelclock > CAT6612_PLL_HIGH_CLOCK;
	const u8 regs[] = {
		CAT6612_DRIVER_RESET,
		CAT6612_TX_PLL_RUN | CAT6612_TX_PLL_BYPASS |
			(high ? CAT6612_TX_PLL_HIGH_GAIN : CAT6612_TX_PLL_LOW_FILTER),
		CAT6612_PLL_RATIO_1X,
		CAT6612_IN_PLL_RUN | CAT6612_IN_PLL_OPTIONS |
			(high ? CAT6612_IN_PLL_HIGH_GAIN : CAT6612_IN_PLL_LOW_FILTER),
		FIELD_PREP(CAT6612_SWING_LEVEL, tx->swing),
	};

	return cat6612_write_block(tx, CAT6612_REG_DRIVER, regs, sizeof(regs), err);
}

/* Returns whether the input was stable for @readings polls in a row. */
static bool cat6612_await_stable(struct cat6612 *tx, unsigned int readings, unsigned int ms,
				 unsigned int tries, int *err)
{
	unsigned int stable = 0;
	u8 sys;

	while (tries-- && !cat6612_read(tx, CAT6612_REG_SYS, &sys, 1, err)) {
		stable = sys & CAT6612_SYS_STABLE ? stable + 1 : 0;
		if (stable == readings)
			return true;
		cat6612_sleep_ms(ms, 0);
	}

	return false;
}

/* The flag can drop after it first rises, so the path is reset again once it has a clock. */
static bool cat6612_lock_input(struct cat6612 *tx, int *err)
{
	cat6612_release_reset(tx, CAT6612_RESET_VIDEO, err);
	if (!cat6612_await_stable(tx, 1, CAT6612_FIRST_LOCK_MS, CAT6612_FIRST_LOCK_TRIES, err))
		return false;

	cat6612_hold_reset(tx, CAT6612_RESET_VIDEO, err);
	cat6612_sleep_ms(CAT6612_VIDEO_RESET_MS, *err);
	cat6612_release_reset(tx, CAT6612_RESET_VIDEO, err);
	cat6612_sleep_ms(CAT6612_RELOCK_MS, *err);

	return cat6612_await_stable(tx, CAT6612_STABLE_READINGS, CAT6612_STABLE_MS,
				    CAT6612_STABLE_TRIES, err);
}

static u32 cat6612_frame_ms(const struct cat6612_timing *t)
{
	return min_t(u32, t->htotal * t->vtotal / (t->pixelclock / 1000) + 1, CAT6612_MAX_FRAME_MS);
}

static int cat6612_link_up(struct cat6612 *tx, const struct cat6612_output *output)
{
	int err = 0;
	u32 events;

	tx->link = CAT6612_LINK_FAILED;
	tx->restart = false;
	tx->output = *output;
	tx->frame_ms = cat6612_frame_ms(&tx->video.timing);

	cat6612_packets_program(tx, &err);
	cat6612_program_input(tx, &err);
	cat6612_program_csc(tx, &err);
	cat6612_program_analog(tx, &err);

	if (!cat6612_lock_input(tx, &err)) {
		if (!err)
			tx->link = CAT6612_LINK_NO_INPUT;
		/* A chip that was reset meanwhile looks the same. */
		return err ?: cat6612_events_read(tx, &events);
	}

	cat6612_write(tx, CAT6612_REG_DRIVER, CAT6612_DRIVER_ON, &err);
	cat6612_sleep_ms(CAT6612_DRIVER_ON_MS, err);

	/* Both are this sequence's own doing. Their levels are read below. */
	cat6612_events_clear(tx, CAT6612_EVENT_STABLE | CAT6612_EVENT_RX_SENSE, &err);
	if (output->hdmi && !cat6612_packets_start(tx, &err))
		cat6612_sleep_ms(CAT6612_INFOFRAME_MS, 0);
	if (cat6612_av_mute(tx, false, &err))
		return err;

	err = cat6612_events_read(tx, &events);
	if (err)
		return err;

	tx->link = tx->sys & CAT6612_SYS_STABLE ? CAT6612_LINK_UP : CAT6612_LINK_NO_INPUT;
	tx->hdcp.due = jiffies;

	return 0;
}

/* Ends in the lowest state from which HPD and DDC are known to work. */
int cat6612_link_down(struct cat6612 *tx)
{
	bool visible = tx->link == CAT6612_LINK_UP && tx->output.hdmi;
	int err = 0;

	if (tx->link == CAT6612_LINK_OFF)
		return 0;
	tx->link = CAT6612_LINK_FAILED;

	/* The mute goes out once per frame. */
	if (!cat6612_av_mute(tx, true, &err) && visible && tx->sys & CAT6612_SYS_HPD)
		cat6612_sleep_ms(tx->frame_ms, 0);

	cat6612_hdcp_stop(tx, &err);
	cat6612_audio_stop(tx, &err);
	cat6612_hold_reset(tx, CAT6612_RESET_IDLE, &err);
	cat6612_sleep_ms(CAT6612_DRIVER_OFF_MS, err);
	if (cat6612_write(tx, CAT6612_REG_DRIVER, CAT6612_DRIVER_OFF, &err))
		return err;

	tx->link = CAT6612_LINK_OFF;

	return 0;
}

/* Whether the input has come or gone since the link's state was last set. */
bool cat6612_video_input_changed(struct cat6612 *tx)
{
	if (tx->sys & CAT6612_SYS_STABLE)
		return tx->link == CAT6612_LINK_NO_INPUT;

	return tx->link == CAT6612_LINK_UP;
}

int cat6612_video_event(struct cat6612 *tx, u32 events)
{
	bool changed = cat6612_video_input_changed(tx);
	int err = 0;

	if (changed && tx->link == CAT6612_LINK_UP)
		tx->link = CAT6612_LINK_NO_INPUT;
	else if (changed)
		tx->restart = true;
	else if (tx->link == CAT6612_LINK_UP && events & CAT6612_EVENT_STABLE)
		cat6612_write(tx, CAT6612_REG_DRIVER, CAT6612_DRIVER_ON, &err);

	return err;
}

static bool cat6612_output_equal(const struct cat6612_output *a, const struct cat6612_output *b)
{
	return a->hdmi == b->hdmi && a->rgb_range == b->rgb_range &&
	       a->color.format == b->color.format && a->color.bt709 == b->color.bt709 &&
	       a->color.full_range == b->color.full_range;
}

/* Returns whether there is to be a link. */
static bool cat6612_plan_link(struct cat6612 *tx, struct cat6612_output *output)
{
	const struct cat6612_video *video = &tx->video;
	bool has_range_bits = (tx->avi_byte3 & CAT6612_AVI_RGB_RANGE) == CAT6612_AVI_RGB_RANGE;

	tx->refusal = CAT6612_ACCEPTED;
	if (!tx->enabled || !(tx->hotplug.connected || tx->hotplug.forced))
		return false;

	cat6612_output_choose(video, &tx->sink, has_range_bits, output);
	tx->refusal = cat6612_video_check(&tx->bus, &video->timing, video->color.format,
					  output->hdmi);

	return tx->refusal == CAT6612_ACCEPTED;
}

/* While HPD bounces, a running link is left alone and a new one waits. */
int cat6612_video_update(struct cat6612 *tx)
{
	enum cat6612_refusal refusal = tx->refusal;
	struct cat6612_output output;
	bool wanted = cat6612_plan_link(tx, &output);
	int ret;

	if (tx->refusal && tx->refusal != refusal)
		dev_info_ratelimited(tx->dev, "no output: %s\n", cat6612_refusal_text(tx->refusal));

	if (!wanted || tx->restart || tx->link == CAT6612_LINK_FAILED ||
	    !cat6612_output_equal(&output, &tx->output)) {
		ret = cat6612_link_down(tx);
		if (ret)
			return ret;
	}

	if (!wanted || tx->link != CAT6612_LINK_OFF || tx->hotplug.settling)
		return 0;

	return cat6612_link_up(tx, &output);
}

int cat6612_video_enable(struct cat6612 *tx, const struct cat6612_video *video)
{
	int ret;

	if (cat6612_video_check(&tx->bus, &video->timing, video->color.format,
				video->protocol != CAT6612_PROTOCOL_DVI) ||
	    video->aspect > HDMI_PICTURE_ASPECT_16_9)
		return -EINVAL;

	guard(mutex)(&tx->lock);

	tx->video = *video;
	tx->enabled = true;
	tx->restart = true;

	ret = cat6612_service(tx);
	if (ret)
		return ret;

	return tx->link == CAT6612_LINK_NO_INPUT ? -ENOLINK : 0;
}
EXPORT_SYMBOL_IF_KUNIT(cat6612_video_enable);

void cat6612_video_disable(struct cat6612 *tx)
{
	guard(mutex)(&tx->lock);

	tx->enabled = false;
	cat6612_service(tx);
}
EXPORT_SYMBOL_IF_KUNIT(cat6612_video_disable);
