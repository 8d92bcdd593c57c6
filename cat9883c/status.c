// SPDX-License-Identifier: GPL-2.0
/* CAT9883C: the status in words. */

#include <linux/cleanup.h>
#include <linux/units.h>
#include <media/v4l2-dv-timings.h>

#include "timings.h"
#include "v4l2.h"

static const u16 cat9883c_pump_microamps[] = {
	50, 100, 150, 250, 350, 500, 750, 1500,
};

static const char * const cat9883c_sync_words[] = {
	[V4L2_CAT9883C_SYNC_NONE] = "no sync",
	[V4L2_CAT9883C_SYNC_SEPARATE] = "separate sync",
	[V4L2_CAT9883C_SYNC_COMPOSITE] = "composite sync",
	[V4L2_CAT9883C_SYNC_GREEN] = "sync on green",
};

static const char * const cat9883c_scan_words[] = {
	[CAT9883C_SCAN_UNKNOWN] = "the count does not show it",
	[CAT9883C_SCAN_PROGRESSIVE] = "no",
	[CAT9883C_SCAN_INTERLACED] = "yes",
};

static const char *cat9883c_auto_manual(bool automatic)
{
	return automatic ? "automatic" : "manual";
}

static const char *cat9883c_polarity(const struct cat9883c_signal *signal,
				     u32 sync)
{
	if (!(signal->known_polarities & sync))
		return "of unknown polarity";

	return signal->polarities & sync ? "positive" : "negative";
}

static void cat9883c_log_count(struct v4l2_subdev *sd,
			       const struct cat9883c_signal *signal)
{
	if (!signal->half_lines) {
		v4l2_info(sd,
			  "Lines per Vsync: unknown, this chip has no counter\n");
		return;
	}

	v4l2_info(sd, "Lines per Vsync: %u%s\n", signal->half_lines / 2,
		  signal->half_lines % 2 ? ".5" : "");
	if (signal->wobble)
		v4l2_info(sd, "The count wobbles over %u lines\n",
			  signal->wobble);
	v4l2_info(sd, "Interlace: %s\n", cat9883c_scan_words[signal->scan]);
}

static void cat9883c_log_vsync(struct cat9883c *adc,
			       const struct cat9883c_signal *signal)
{
	struct v4l2_subdev *sd = &adc->sd;
	u32 centihertz;

	if (!signal->period_ns) {
		v4l2_info(sd, "Vsync rate: unknown, %s\n",
			  adc->core.detect.vsync.gpio ?
			  "no regular pulses on vsync-gpios" :
			  "no vsync-gpios");
		return;
	}

	centihertz = DIV_ROUND_CLOSEST_ULL(100ULL * NSEC_PER_SEC,
					   signal->period_ns);
	v4l2_info(sd, "Vsync rate: %u.%02u Hz\n", centihertz / 100,
		  centihertz % 100);
	if (signal->vsync_lines)
		v4l2_info(sd, "Vsync width: %u lines\n", signal->vsync_lines);
}

static void cat9883c_log_signal(struct cat9883c *adc)
{
	const struct cat9883c_signal *signal = &adc->core.detect.signal;
	struct v4l2_subdev *sd = &adc->sd;
	struct v4l2_dv_timings timings;

	if (signal->state == CAT9883C_SIGNAL_NONE) {
		v4l2_info(sd, "Signal: none\n");
		return;
	}

	if (signal->state == CAT9883C_SIGNAL_UNSTABLE) {
		v4l2_info(sd, "Signal: unstable, %s\n",
			  signal->sync ? "Hsync without a usable Vsync" :
					 "it keeps changing");
		return;
	}

	v4l2_info(sd, "Signal: %s, Hsync %s, Vsync %s\n",
		  cat9883c_sync_words[signal->sync],
		  cat9883c_polarity(signal, V4L2_DV_HSYNC_POS_POL),
		  cat9883c_polarity(signal, V4L2_DV_VSYNC_POS_POL));
	cat9883c_log_count(sd, signal);
	cat9883c_log_vsync(adc, signal);

	if (!cat9883c_core_answer(&adc->core, &timings))
		v4l2_print_dv_timings(sd->name, "Detected timings: ", &timings,
				      false);
	else if (adc->core.detect.match.penalty == CAT9883C_NO_FIT)
		v4l2_info(sd, "Detected timings: none fit\n");
	else
		v4l2_info(sd, "Detected timings: %ux%u, but %s\n",
			  timings.bt.width, timings.bt.height,
			  cat9883c_timings_check(&adc->board, &timings));

	if (!cat9883c_mode_fits(&adc->core.settings.timings.bt, signal))
		v4l2_info(sd, "The set timings do not fit the signal\n");
}

static void cat9883c_log_pll(struct cat9883c *adc, const s32 *value)
{
	const struct cat9883c_pll_band *band = adc->board.chip->pll;
	u32 high = div_u64(adc->board.cap.bt.max_pixelclock, HZ_PER_MHZ);
	u32 low = div_u64(adc->board.cap.bt.min_pixelclock, HZ_PER_MHZ);
	int range = value[CAT9883C_CTRL_PLL_VCO_RANGE];

	for (; band->from_mhz; band++) {
		if (band->vco_range > range)
			high = band->from_mhz;
		else if (band->vco_range == range && range)
			low = band->from_mhz;
	}

	v4l2_info(&adc->sd,
		  "PLL: %s, %d pixels per line, VCO %u to %u MHz, charge pump %u uA, phase %d/32\n",
		  cat9883c_auto_manual(value[CAT9883C_CTRL_PLL_AUTO]),
		  value[CAT9883C_CTRL_PLL_DIVIDER], low, max(low, high),
		  cat9883c_pump_microamps[value[CAT9883C_CTRL_PLL_CHARGE_PUMP]],
		  value[CAT9883C_CTRL_SAMPLING_PHASE]);
	v4l2_info(&adc->sd, "Coast: %s, %d lines before and %d after\n",
		  adc->board.coast == CAT9883C_PIN_UNUSED ? "on Vsync" :
							    "on the COAST pin",
		  value[CAT9883C_CTRL_PRE_COAST],
		  value[CAT9883C_CTRL_POST_COAST]);
}

static void cat9883c_log_clamp(struct cat9883c *adc, const s32 *value,
			       int porch)
{
	int start = value[CAT9883C_CTRL_CLAMP_PLACEMENT];
	int end = start + value[CAT9883C_CTRL_CLAMP_DURATION];

	if (adc->board.clamp != CAT9883C_PIN_UNUSED) {
		v4l2_info(&adc->sd, "Clamp: timed by the CLAMP pin\n");
		return;
	}

	v4l2_info(&adc->sd, "Clamp: %s, from %d to %d pixels after Hsync, %s\n",
		  cat9883c_auto_manual(value[CAT9883C_CTRL_CLAMP_AUTO]), start,
		  end, end <= porch ? "within the back porch" :
				      "reaching into the picture");
}

static void cat9883c_log_settings(struct cat9883c *adc)
{
	const struct cat9883c_settings *settings = &adc->core.settings;
	const struct v4l2_bt_timings *bt = &settings->timings.bt;
	u32 code = cat9883c_bus_code(&adc->board, settings);
	u32 porch = cat9883c_back_porch(settings, code);
	struct v4l2_subdev *sd = &adc->sd;

	v4l2_print_dv_timings(sd->name, "Set timings: ", &settings->timings,
			      true);
	if (adc->core.rejected)
		v4l2_info(sd, "The last timings were refused: %s\n",
			  adc->core.rejected);

	cat9883c_log_pll(adc, adc->core.value);
	cat9883c_log_clamp(adc, adc->core.value, porch);
	v4l2_info(sd,
		  "Output: %s %s, %u clocks after HSOUT and %u lines after VSOUT\n",
		  code == MEDIA_BUS_FMT_RGB888_1X24 ? "RGB" : "YCbCr",
		  code == MEDIA_BUS_FMT_UYVY8_1X16 ? "4:2:2" : "4:4:4",
		  bt->hsync + porch + adc->board.pipeline_delay,
		  bt->vsync + bt->vbackporch);
}

static const char *cat9883c_activity(const struct cat9883c_core *core)
{
	if (core->settings.streaming)
		return "streaming";

	return core->detect.input.run ? "watching the signal" :
					"powered down until sync appears";
}

int cat9883c_log_status(struct v4l2_subdev *sd)
{
	struct cat9883c *adc = to_cat9883c(sd);

	scoped_guard(mutex, &adc->core.lock) {
		int ret = cat9883c_core_measure(&adc->core);

		v4l2_info(sd, "Chip: %s, revision %u, %s\n",
			  adc->board.chip->name, adc->core.hw.revision,
			  cat9883c_activity(&adc->core));
		if (ret == -ENOLCK)
			v4l2_info(sd, "Signal: unstable, it keeps changing\n");
		else if (ret)
			v4l2_info(sd,
				  "Signal: unknown, cannot reach the chip: %pe\n",
				  ERR_PTR(ret));
		else
			cat9883c_log_signal(adc);

		cat9883c_log_settings(adc);
	}

	return v4l2_ctrl_subdev_log_status(sd);
}
