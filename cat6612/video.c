// SPDX-License-Identifier: GPL-2.0
/* CAT6612 HDMI transmitter: setting the input up, and starting and stopping the video link. */

#include <linux/bitfield.h>
#include <linux/delay.h>
#include <linux/device.h>

#include "blocks.h"
#include "calc.h"
#include "state.h"

#define CAT6612_PLL_HIGH_CLOCK	80000000
#define CAT6612_DRIVER_ON	0
#define CAT6612_DRIVER_OFF	(CAT6612_DRIVER_POWER_DOWN | CAT6612_DRIVER_RESET)

/*
 * How long the chip takes to lock to its input is unknown; the vendor's code gives it
 * 500 ms. The flag can drop soon after it first rises, so it has to hold for a while.
 */
#define CAT6612_LOCK_TIMEOUT_MS		500
#define CAT6612_LOCK_POLL_MS		2
#define CAT6612_LOCK_HOLD_MS		10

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

int cat6612_link_reset(struct cat6612_link *link, int *err)
{
	struct cat6612_chip *chip = link->chip;
	const struct cat6612_bus *bus = &chip->config.bus;
	u8 regs[CAT6612_GEN_SIZE];

	link->state = CAT6612_LINK_OFF;

	cat6612_write(chip, CAT6612_REG_DRIVER, CAT6612_DRIVER_OFF, err);
	cat6612_update_bits(chip, CAT6612_REG_CLOCK, CAT6612_CLOCK_FALLING,
			    bus->sample_falling ? CAT6612_CLOCK_FALLING : 0, err);

	/* Fills the cache with what a modeset has to preserve. */
	cat6612_read(chip, CAT6612_REG_INPUT, regs, 1, err);
	cat6612_read(chip, CAT6612_REG_CSC, regs, 1, err);
	if (cat6612_uses_generator(bus))
		return cat6612_read(chip, CAT6612_REG_GEN, regs, sizeof(regs), err);

	return cat6612_write(chip, CAT6612_REG_GEN, 0, err);
}

static int cat6612_program_input(struct cat6612_link *link, int *err)
{
	struct cat6612_chip *chip = link->chip;
	static const u8 colors[] = {
		[HDMI_COLORSPACE_RGB] = CAT6612_INPUT_RGB,
		[HDMI_COLORSPACE_YUV422] = CAT6612_INPUT_YUV422,
		[HDMI_COLORSPACE_YUV444] = CAT6612_INPUT_YUV444,
	};
	const struct cat6612_bus *bus = &chip->config.bus;
	enum hdmi_colorspace format = link->video.color.format;
	u8 input = FIELD_PREP(CAT6612_INPUT_COLOR, colors[format]);
	u8 regs[CAT6612_GEN_SIZE];

	if (cat6612_uses_generator(bus)) {
		cat6612_read(chip, CAT6612_REG_GEN, regs, sizeof(regs), err);
		cat6612_generator_fill(bus, &link->video.timing, format, regs);
		cat6612_update_block(chip, CAT6612_REG_GEN, regs, sizeof(regs), err);
	}

	if (cat6612_bus_is_2x(bus, format))
		input |= CAT6612_INPUT_2X;
	if (cat6612_bus_is_dual_edge(bus, format))
		input |= CAT6612_INPUT_DUAL_EDGE;
	if (bus->sync == CAT6612_SYNC_EMBEDDED)
		input |= CAT6612_INPUT_EMBEDDED;

	return cat6612_update_bits(chip, CAT6612_REG_INPUT,
				   CAT6612_INPUT_COLOR | CAT6612_INPUT_2X |
				   CAT6612_INPUT_EMBEDDED | CAT6612_INPUT_DUAL_EDGE, input, err);
}

static int cat6612_program_csc(struct cat6612_link *link, int *err)
{
	struct cat6612_chip *chip = link->chip;
	struct cat6612_csc csc;
	struct {
		u8 control;
		u8 offsets[3];
		__le16 matrix[3][3];
	} __packed regs;

	cat6612_csc_compute(&link->video.color, &link->output.color, &csc);

	cat6612_read(chip, CAT6612_REG_CSC, &regs.control, 1, err);
	regs.control &= ~(CAT6612_CSC_DITHER | CAT6612_CSC_FILTER | CAT6612_CSC_DITHER_NOISE |
			  CAT6612_CSC_MODE);
	regs.control |= csc.control;
	if (!(csc.control & CAT6612_CSC_MODE))
		return cat6612_update(chip, CAT6612_REG_CSC, regs.control, err);

	memcpy(regs.offsets, csc.offsets, sizeof(regs.offsets));
	for (unsigned int row = 0; row < 3; row++)
		for (unsigned int col = 0; col < 3; col++)
			regs.matrix[row][col] = cpu_to_le16(csc.matrix[row][col] &
							    CAT6612_CSC_COEFFICIENT);

	return cat6612_update_block(chip, CAT6612_REG_CSC, (u8 *)&regs, sizeof(regs), err);
}

/* The PLLs go by the pixel clock before repetition, whatever the rate of PCLK. */
static int cat6612_program_analog(struct cat6612_link *link, int *err)
{
	struct cat6612_chip *chip = link->chip;
	bool high = link->video.timing.pixelclock > CAT6612_PLL_HIGH_CLOCK;
	const u8 regs[] = {
		CAT6612_DRIVER_RESET,
		CAT6612_TX_PLL_RUN | chip->config.variant->tx_pll |
			(high ? CAT6612_TX_PLL_HIGH_GAIN : CAT6612_TX_PLL_LOW_FILTER),
		CAT6612_PLL_RATIO_1X,
		CAT6612_IN_PLL_RUN | CAT6612_IN_PLL_OPTIONS |
			(high ? CAT6612_IN_PLL_HIGH_GAIN : CAT6612_IN_PLL_LOW_FILTER),
		FIELD_PREP(CAT6612_SWING_LEVEL, chip->config.swing),
	};

	return cat6612_write_block(chip, CAT6612_REG_DRIVER, regs, sizeof(regs), err);
}

/* The event shows a drop of the flag that the level alone would hide. */
static bool cat6612_input_holds(struct cat6612_chip *chip, int *err)
{
	u32 events;

	cat6612_events_clear(chip, CAT6612_EVENT_STABLE, err);
	cat6612_sleep_ms(CAT6612_LOCK_HOLD_MS, *err);

	return !cat6612_events_read(chip, &events, err) && chip->sys & CAT6612_SYS_STABLE &&
	       !(events & CAT6612_EVENT_STABLE);
}

static bool cat6612_await_input(struct cat6612_chip *chip, int *err)
{
	ktime_t deadline = cat6612_in_ms(CAT6612_LOCK_TIMEOUT_MS);
	bool late;
	u8 sys;

	do {
		late = cat6612_is_due(deadline);
		cat6612_read(chip, CAT6612_REG_SYS, &sys, 1, err);
		if (!(sys & CAT6612_SYS_STABLE))
			cat6612_sleep_ms(CAT6612_LOCK_POLL_MS, *err);
		else if (cat6612_input_holds(chip, err))
			return true;
	} while (!late && !*err);

	return false;
}

static u32 cat6612_frame_ms(const struct cat6612_timing *t)
{
	return min_t(u32, t->htotal * t->vtotal / (t->pixelclock / 1000) + 1, CAT6612_MAX_FRAME_MS);
}

static int cat6612_link_program(struct cat6612_link *link, const struct cat6612_output *output,
				int *err)
{
	link->restart = false;
	link->output = *output;
	link->frame_ms = cat6612_frame_ms(&link->video.timing);

	cat6612_packets_set_protocol(link->chip, output, err);
	cat6612_program_input(link, err);
	cat6612_program_csc(link, err);
	cat6612_program_analog(link, err);
	cat6612_release_reset(link->chip, CAT6612_RESET_VIDEO, err);

	return cat6612_packets_start(link->chip, &link->video, output, err);
}

/*
 * Starts a link that is off, or resumes one whose input has come back. Resuming takes no
 * video reset, after which the flag might rise and drop again without end. It does not
 * wait for an input that has gone again either, since an event announces its return.
 */
int cat6612_link_start(struct cat6612_link *link, const struct cat6612_output *output, int *err)
{
	enum cat6612_link_state state = CAT6612_LINK_NO_INPUT;
	struct cat6612_chip *chip = link->chip;
	bool stable;
	u32 events;

	if (link->state == CAT6612_LINK_OFF) {
		cat6612_link_program(link, output, err);
		stable = cat6612_await_input(chip, err);
	} else if (link->state == CAT6612_LINK_NO_INPUT && cat6612_link_input_changed(link)) {
		stable = cat6612_input_holds(chip, err);
	} else {
		return *err;
	}

	if (stable) {
		cat6612_write(chip, CAT6612_REG_DRIVER, CAT6612_DRIVER_ON, err);
		cat6612_av_mute(chip, output, false, err);
		state = CAT6612_LINK_UP;
	}

	/* This notices a chip that was reset meanwhile. */
	cat6612_events_read(chip, &events, err);
	link->state = *err ? CAT6612_LINK_FAILED : state;

	return *err;
}

/* The first half of stopping. HDCP and audio have to stop before the second. */
int cat6612_link_mute(struct cat6612_link *link, int *err)
{
	bool visible = link->state == CAT6612_LINK_UP && link->output.hdmi &&
		       link->chip->sys & CAT6612_SYS_HPD;

	link->state = CAT6612_LINK_FAILED;

	/* The mute goes out once per frame. */
	cat6612_av_mute(link->chip, &link->output, true, err);
	if (visible)
		cat6612_sleep_ms(link->frame_ms, *err);

	return *err;
}

/* Ends in the lowest state from which HPD and DDC are known to work. */
int cat6612_link_stop(struct cat6612_link *link, int *err)
{
	cat6612_hold_reset(link->chip, CAT6612_RESET_IDLE, err);
	cat6612_sleep_ms(CAT6612_DRIVER_OFF_MS, *err);
	if (!cat6612_write(link->chip, CAT6612_REG_DRIVER, CAT6612_DRIVER_OFF, err))
		link->state = CAT6612_LINK_OFF;

	return *err;
}

/* Whether the input has come or gone since the link's state was last set. */
bool cat6612_link_input_changed(const struct cat6612_link *link)
{
	if (link->chip->sys & CAT6612_SYS_STABLE)
		return link->state == CAT6612_LINK_NO_INPUT;

	return link->state == CAT6612_LINK_UP;
}

int cat6612_link_event(struct cat6612_link *link, u32 events, int *err)
{
	if (link->state != CAT6612_LINK_UP)
		return *err;

	/* The input may come back in another mode, which the monitor should not show. */
	if (cat6612_link_input_changed(link)) {
		link->state = CAT6612_LINK_NO_INPUT;
		cat6612_av_mute(link->chip, &link->output, true, err);
	} else if (events & CAT6612_EVENT_STABLE) {
		cat6612_write(link->chip, CAT6612_REG_DRIVER, CAT6612_DRIVER_ON, err);
	}

	return *err;
}

/* Takes NULL for no monitor. Returns whether there is to be a link, and then its @output. */
bool cat6612_link_plan(struct cat6612_link *link, const struct cat6612_sink *sink,
		       struct cat6612_output *output)
{
	const struct cat6612_video *video = &link->video;
	enum cat6612_refusal before = link->refusal;
	struct cat6612_chip *chip = link->chip;

	link->refusal = CAT6612_ACCEPTED;
	if (!link->enabled || !sink)
		return false;

	cat6612_output_choose(video, sink, cat6612_packets_have_rgb_range(chip), output);
	link->refusal = cat6612_video_check(&chip->config.bus, &video->timing, video->color.format,
					    output->hdmi);
	if (link->refusal && link->refusal != before)
		dev_info_ratelimited(chip->dev, "no output: %s\n",
				     cat6612_refusal_text(link->refusal));

	return link->refusal == CAT6612_ACCEPTED;
}

/* Whether the link has to stop before it can send @output. */
bool cat6612_link_outdated(const struct cat6612_link *link, const struct cat6612_output *output)
{
	const struct cat6612_output *now = &link->output;

	return link->restart || link->state == CAT6612_LINK_FAILED || now->hdmi != output->hdmi ||
	       now->rgb_range != output->rgb_range || now->color.format != output->color.format ||
	       now->color.bt709 != output->color.bt709 ||
	       now->color.full_range != output->color.full_range;
}

/* Takes NULL for no video. */
void cat6612_link_request(struct cat6612_link *link, const struct cat6612_video *video)
{
	link->enabled = video;
	link->restart = true;
	if (video)
		link->video = *video;
}

/* The link restarts only if this changes its output. */
void cat6612_link_set_rgb_range(struct cat6612_link *link, enum hdmi_quantization_range range)
{
	link->video.rgb_range = range;
}
