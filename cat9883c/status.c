// SPDX-License-Identifier: GPL-2.0
/* CAT9883C: the status in words, and register access for debugging. */

#include <linux/cleanup.h>
#include <linux/regmap.h>
#include <media/v4l2-dv-timings.h>

#include "cat9883c.h"

static const u16 cat9883c_pump_microamps[] = { 50, 100, 150, 250, 350, 500, 750, 1500 };

static const char * const cat9883c_vco_ranges[] = {
	"12 to 32 MHz", "32 to 64 MHz", "64 to 110 MHz", "from 110 MHz",
};

static const char * const cat9883c_sync_words[] = {
	[V4L2_CAT9883C_SYNC_NONE] = "no sync",
	[V4L2_CAT9883C_SYNC_SEPARATE] = "separate sync",
	[V4L2_CAT9883C_SYNC_COMPOSITE] = "composite sync",
	[V4L2_CAT9883C_SYNC_GREEN] = "sync on green",
};

static const char *cat9883c_auto_manual(bool automatic)
{
	return automatic ? "automatic" : "manual";
}

static const char *cat9883c_polarity(u32 polarities, u32 sync)
{
	return polarities & sync ? "positive" : "negative";
}

static void cat9883c_log_measurement(struct cat9883c *adc, const struct cat9883c_signal *signal)
{
	struct v4l2_subdev *sd = &adc->sd;

	v4l2_info(sd, "Signal: %s, Hsync %s, Vsync %s\n", cat9883c_sync_words[signal->sync],
		  cat9883c_polarity(signal->polarities, V4L2_DV_HSYNC_POS_POL),
		  cat9883c_polarity(signal->polarities, V4L2_DV_VSYNC_POS_POL));

	if (signal->lines)
		v4l2_info(sd, "Lines per Vsync: %u\n", signal->lines);
	else
		v4l2_info(sd, "Lines per Vsync: unknown, this chip has no counter\n");

	if (signal->period_ns) {
		u32 centihertz = DIV_ROUND_CLOSEST_ULL(100ULL * NSEC_PER_SEC, signal->period_ns);

		v4l2_info(sd, "Vsync rate: %u.%02u Hz\n", centihertz / 100, centihertz % 100);
	} else {
		v4l2_info(sd, "Vsync rate: unknown, %s\n",
			  adc->vsync.irq ? "no regular pulses on vsync-gpios" : "no vsync-gpios");
	}
}

static void cat9883c_log_signal(struct cat9883c *adc, const struct cat9883c_signal *signal)
{
	const struct v4l2_dv_timings *mode;
	struct v4l2_subdev *sd = &adc->sd;

	if (signal->state == CAT9883C_SIGNAL_NONE) {
		v4l2_info(sd, "Signal: none\n");
		return;
	}

	if (signal->state == CAT9883C_SIGNAL_UNSTABLE) {
		v4l2_info(sd, "Signal: unstable, %s\n",
			  signal->sync ? "Hsync without a usable Vsync" : "it keeps changing");
		return;
	}

	cat9883c_log_measurement(adc, signal);

	mode = cat9883c_mode_find(adc, signal);
	if (mode)
		v4l2_print_dv_timings(sd->name, "Detected timings: ", mode, false);
	else
		v4l2_info(sd, "Detected timings: none fit\n");

	if (!cat9883c_set_mode_fits(adc, signal))
		v4l2_info(sd, "The set timings do not fit the signal\n");
}

static void cat9883c_log_clamp(struct cat9883c *adc, const s32 *value)
{
	struct v4l2_rect picture = cat9883c_picture(adc, cat9883c_is_ypbpr(adc, &adc->settings));
	int porch = picture.left - adc->wiring.pipeline_delay - adc->settings.timings.bt.hsync;
	int start = value[CAT9883C_CLAMP_PLACEMENT];
	int end = start + value[CAT9883C_CLAMP_DURATION];

	if (adc->wiring.clamp != CAT9883C_PIN_UNUSED)
		v4l2_info(&adc->sd, "Clamp: timed by the CLAMP pin\n");
	else
		v4l2_info(&adc->sd, "Clamp: %s, from %d to %d pixels after Hsync, %s\n",
			  cat9883c_auto_manual(value[CAT9883C_CLAMP_AUTO]), start, end,
			  end <= porch ? "within the back porch" : "reaching into the picture");
}

static void cat9883c_log_settings(struct cat9883c *adc)
{
	const struct cat9883c_settings *settings = &adc->settings;
	bool ypbpr = cat9883c_is_ypbpr(adc, settings);
	struct v4l2_rect picture = cat9883c_picture(adc, ypbpr);
	struct v4l2_subdev *sd = &adc->sd;
	s32 value[CAT9883C_CTRLS];

	cat9883c_resolve(adc, settings, value);

	v4l2_print_dv_timings(sd->name, "Set timings: ", &settings->timings, true);
	if (adc->refusal)
		v4l2_info(sd, "The last timings were refused: %s\n", adc->refusal);

	v4l2_info(sd, "PLL: %s, %d pixels per line, VCO %s, charge pump %u uA, phase %d/32\n",
		  cat9883c_auto_manual(value[CAT9883C_PLL_AUTO]), value[CAT9883C_DIVIDER],
		  cat9883c_vco_ranges[value[CAT9883C_VCO_RANGE]],
		  cat9883c_pump_microamps[value[CAT9883C_CHARGE_PUMP]],
		  value[CAT9883C_SAMPLING_PHASE]);
	v4l2_info(sd, "Coast: %s, %d lines before and %d after\n",
		  adc->wiring.coast == CAT9883C_PIN_UNUSED ? "on Vsync" : "on the COAST pin",
		  value[CAT9883C_PRE_COAST], value[CAT9883C_POST_COAST]);
	cat9883c_log_clamp(adc, value);
	v4l2_info(sd, "Output: %s %s, %d clocks after HSOUT and %d lines after VSOUT\n",
		  ypbpr ? "YCbCr" : "RGB", ypbpr && settings->yuv422 ? "4:2:2" : "4:4:4",
		  picture.left, picture.top);
}

static const char *cat9883c_activity(const struct cat9883c *adc)
{
	if (adc->settings.streaming)
		return "streaming";

	return adc->input.awake ? "watching the signal" : "powered down until sync appears";
}

int cat9883c_log_status(struct v4l2_subdev *sd)
{
	struct cat9883c *adc = to_cat9883c(sd);

	scoped_guard(mutex, &adc->lock) {
		struct cat9883c_signal signal;
		int ret = cat9883c_detect_measure(adc, true, &signal);

		v4l2_info(sd, "Chip: %s, revision %u, %s\n", adc->chip->name, adc->revision,
			  cat9883c_activity(adc));
		if (ret)
			v4l2_info(sd, "Signal: unknown, cannot reach the chip: %pe\n",
				  ERR_PTR(ret));
		else
			cat9883c_log_signal(adc, &signal);

		cat9883c_log_settings(adc);
	}

	return v4l2_ctrl_subdev_log_status(sd);
}

#ifdef CONFIG_VIDEO_ADV_DEBUG
int cat9883c_g_register(struct v4l2_subdev *sd, struct v4l2_dbg_register *reg)
{
	struct cat9883c *adc = to_cat9883c(sd);
	unsigned int value;
	int ret;

	guard(mutex)(&adc->lock);

	if (!adc->powered)
		return -ENODEV;
	if (!cat9883c_hw_has(adc, reg->reg, false))
		return -EINVAL;

	ret = regmap_read(adc->regmap, reg->reg, &value);
	if (ret)
		return ret;

	reg->val = value;
	reg->size = 1;

	return 0;
}

int cat9883c_s_register(struct v4l2_subdev *sd, const struct v4l2_dbg_register *reg)
{
	struct cat9883c *adc = to_cat9883c(sd);

	guard(mutex)(&adc->lock);

	if (!adc->powered)
		return -ENODEV;
	if (!cat9883c_hw_has(adc, reg->reg, true) || reg->val > U8_MAX)
		return -EINVAL;

	return cat9883c_hw_poke(adc, reg->reg, reg->val);
}
#endif
