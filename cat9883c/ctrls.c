// SPDX-License-Identifier: GPL-2.0
/* CAT9883C: controls. */

#include "cat9883c.h"

static const char * const cat9883c_sync_names[] = {
	[V4L2_CAT9883C_SYNC_NONE] = "None",
	[V4L2_CAT9883C_SYNC_SEPARATE] = "Separate",
	[V4L2_CAT9883C_SYNC_COMPOSITE] = "Composite",
	[V4L2_CAT9883C_SYNC_GREEN] = "Green",
};

static const char * const cat9883c_sync_sources[] = {
	[V4L2_CAT9883C_SYNC_AUTO] = "Auto",
	[V4L2_CAT9883C_SYNC_SEPARATE] = "Separate",
	[V4L2_CAT9883C_SYNC_COMPOSITE] = "Composite",
	[V4L2_CAT9883C_SYNC_GREEN] = "Green",
};

static const char * const cat9883c_encodings[] = {
	[V4L2_CAT9883C_ENCODING_AUTO] = "Auto",
	[V4L2_CAT9883C_ENCODING_RGB] = "RGB",
	[V4L2_CAT9883C_ENCODING_YPBPR] = "YPbPr",
};

static const char * const cat9883c_calibrations[] = {
	[V4L2_CAT9883C_CALIBRATION_OFF] = "Off",
	[V4L2_CAT9883C_CALIBRATION_OFFSET] = "Offset",
	[V4L2_CAT9883C_CALIBRATION_WHITE_BALANCE] = "White Balance",
	[V4L2_CAT9883C_CALIBRATION_AGC] = "AGC",
	[V4L2_CAT9883C_CALIBRATION_VENDOR] = "Vendor Sequence",
};

#define CAT9883C_INT(cid, label, low, high, initial)				\
	.id = V4L2_CID_CAT9883C_##cid, .name = label,				\
	.type = V4L2_CTRL_TYPE_INTEGER, .min = low, .max = high, .def = initial

#define CAT9883C_BOOL(cid, label, initial)					\
	.id = V4L2_CID_CAT9883C_##cid, .name = label,				\
	.type = V4L2_CTRL_TYPE_BOOLEAN, .max = 1, .def = initial

#define CAT9883C_MENU(cid, label, items)					\
	.id = V4L2_CID_CAT9883C_##cid, .name = label,				\
	.type = V4L2_CTRL_TYPE_MENU, .qmenu = items

#define CAT9883C_GAIN_CTRL(cid, label)						\
	CAT9883C_INT(cid, label, 0, CAT9883C_RANGE_MAX,				\
		     CAT9883C_RANGE_MAX - CAT9883C_RANGE_700MV),		\
	.flags = V4L2_CTRL_FLAG_SLIDER

#define CAT9883C_OFFSET_CTRL(cid, label)					\
	CAT9883C_INT(cid, label, -CAT9883C_OFFSET_SWING, CAT9883C_OFFSET_SWING, 0), \
	.flags = V4L2_CTRL_FLAG_SLIDER

/* The defaults within the auto clusters are the automatic values for 640x480 at 60 Hz. */
static const struct v4l2_ctrl_config cat9883c_ctrls[CAT9883C_CTRLS] = {
	[CAT9883C_BRIGHTNESS] = {
		.id = V4L2_CID_BRIGHTNESS,
		.min = -CAT9883C_OFFSET_SWING,
		.max = CAT9883C_OFFSET_SWING,
	},
	[CAT9883C_CONTRAST] = {
		.id = V4L2_CID_CONTRAST,
		.max = CAT9883C_RANGE_MAX,
		.def = CAT9883C_CONTRAST_UNITY,
	},
	[CAT9883C_RED_GAIN] = { CAT9883C_GAIN_CTRL(RED_GAIN, "Red Gain") },
	[CAT9883C_GREEN_GAIN] = { CAT9883C_GAIN_CTRL(GREEN_GAIN, "Green Gain") },
	[CAT9883C_BLUE_GAIN] = { CAT9883C_GAIN_CTRL(BLUE_GAIN, "Blue Gain") },
	[CAT9883C_RED_OFFSET] = { CAT9883C_OFFSET_CTRL(RED_OFFSET, "Red Offset") },
	[CAT9883C_GREEN_OFFSET] = { CAT9883C_OFFSET_CTRL(GREEN_OFFSET, "Green Offset") },
	[CAT9883C_BLUE_OFFSET] = { CAT9883C_OFFSET_CTRL(BLUE_OFFSET, "Blue Offset") },
	[CAT9883C_SAMPLING_PHASE] = {
		CAT9883C_INT(SAMPLING_PHASE, "Sampling Phase", 0, 31, 16),
		.flags = V4L2_CTRL_FLAG_SLIDER,
	},
	[CAT9883C_PLL_AUTO] = { CAT9883C_BOOL(PLL_AUTO, "PLL, Auto", 1) },
	[CAT9883C_DIVIDER] = {
		CAT9883C_INT(PLL_DIVIDER, "PLL Divider", CAT9883C_MIN_DIVIDER,
			     CAT9883C_MAX_DIVIDER, 800),
	},
	[CAT9883C_VCO_RANGE] = { CAT9883C_INT(PLL_VCO_RANGE, "PLL VCO Range", 0, 3, 0) },
	[CAT9883C_CHARGE_PUMP] = { CAT9883C_INT(PLL_CHARGE_PUMP, "PLL Charge Pump", 0, 7, 6) },
	[CAT9883C_CLAMP_AUTO] = { CAT9883C_BOOL(CLAMP_AUTO, "Clamp, Auto", 1) },
	[CAT9883C_CLAMP_PLACEMENT] = {
		CAT9883C_INT(CLAMP_PLACEMENT, "Clamp Placement", 1, U8_MAX, 6),
	},
	[CAT9883C_CLAMP_DURATION] = {
		CAT9883C_INT(CLAMP_DURATION, "Clamp Duration", 1, U8_MAX, 18),
	},
	[CAT9883C_COAST_AUTO] = { CAT9883C_BOOL(COAST_AUTO, "Coast, Auto", 1) },
	[CAT9883C_PRE_COAST] = { CAT9883C_INT(PRE_COAST, "Pre-Coast", 0, U8_MAX, 0) },
	[CAT9883C_POST_COAST] = { CAT9883C_INT(POST_COAST, "Post-Coast", 0, U8_MAX, 0) },
	[CAT9883C_SEPARATOR_AUTO] = { CAT9883C_BOOL(SEPARATOR_AUTO, "Sync Separator, Auto", 1) },
	[CAT9883C_SEPARATOR] = {
		CAT9883C_INT(SEPARATOR_THRESHOLD, "Sync Separator Threshold", 1, U8_MAX,
			     CAT9883C_SEPARATOR_RESET),
	},
	[CAT9883C_HSOUT_AUTO] = { CAT9883C_BOOL(HSOUT_AUTO, "HSOUT, Auto", 1) },
	[CAT9883C_HSOUT_WIDTH] = { CAT9883C_INT(HSOUT_WIDTH, "HSOUT Width", 1, U8_MAX, 96) },
	[CAT9883C_SOG_THRESHOLD] = {
		/* Half the depth of a standard sync. */
		CAT9883C_INT(SOG_THRESHOLD, "Sync-on-Green Threshold", CAT9883C_SLICER_MIN_MV,
			     CAT9883C_SLICER_MAX_MV, 150),
		.step = CAT9883C_SLICER_STEP_MV,
	},
	[CAT9883C_SYNC_SOURCE] = {
		CAT9883C_MENU(SYNC_SOURCE, "Sync Source", cat9883c_sync_sources),
		.max = V4L2_CAT9883C_SYNC_GREEN,
	},
	[CAT9883C_ENCODING] = {
		CAT9883C_MENU(INPUT_ENCODING, "Input Encoding", cat9883c_encodings),
		.max = V4L2_CAT9883C_ENCODING_YPBPR,
	},
	[CAT9883C_CALIBRATION] = {
		CAT9883C_MENU(CALIBRATION, "Calibration", cat9883c_calibrations),
		.max = V4L2_CAT9883C_CALIBRATION_VENDOR,
	},
};

static const struct v4l2_ctrl_config cat9883c_measurements[] = {
	{ CAT9883C_INT(MEASURED_LINES, "Measured Lines", 0, CAT9883C_LINES_NONE, 0) },
	{ CAT9883C_INT(MEASURED_VSYNC_PERIOD, "Measured Vsync Period", 0,
		       CAT9883C_MAX_PERIOD_NS, 0) },
	{ CAT9883C_MENU(MEASURED_SYNC, "Measured Sync", cat9883c_sync_names),
	  .max = V4L2_CAT9883C_SYNC_GREEN },
	{ CAT9883C_BOOL(MEASURED_HSYNC_POSITIVE, "Measured Hsync Positive", 0) },
	{ CAT9883C_BOOL(MEASURED_VSYNC_POSITIVE, "Measured Vsync Positive", 0) },
};

static const struct {
	enum cat9883c_ctrl first;
	enum cat9883c_ctrl last;
} cat9883c_clusters[] = {
	{ CAT9883C_PLL_AUTO, CAT9883C_CHARGE_PUMP },
	{ CAT9883C_CLAMP_AUTO, CAT9883C_CLAMP_DURATION },
	{ CAT9883C_COAST_AUTO, CAT9883C_POST_COAST },
	{ CAT9883C_SEPARATOR_AUTO, CAT9883C_SEPARATOR },
	{ CAT9883C_HSOUT_AUTO, CAT9883C_HSOUT_WIDTH },
};

static struct cat9883c *cat9883c_from_ctrl(struct v4l2_ctrl *ctrl)
{
	return container_of(ctrl->handler, struct cat9883c, handler);
}

static enum cat9883c_ctrl cat9883c_ctrl_index(struct v4l2_ctrl *ctrl)
{
	return (uintptr_t)ctrl->priv;
}

static int cat9883c_s_ctrl(struct v4l2_ctrl *ctrl)
{
	struct cat9883c *adc = cat9883c_from_ctrl(ctrl);
	struct cat9883c_settings settings = adc->settings;

	for (unsigned int i = 0; i < ctrl->ncontrols; i++)
		settings.ctrl[cat9883c_ctrl_index(ctrl) + i] = ctrl->cluster[i]->val;
	if (ctrl->id == V4L2_CID_CAT9883C_INPUT_ENCODING)
		settings.requested = V4L2_CAT9883C_ENCODING_AUTO;

	return cat9883c_commit(adc, &settings);
}

static int cat9883c_g_automatic(struct v4l2_ctrl *ctrl)
{
	struct cat9883c *adc = cat9883c_from_ctrl(ctrl);
	s32 value[CAT9883C_CTRLS];

	cat9883c_resolve(adc, &adc->settings, value);
	for (unsigned int i = 1; i < ctrl->ncontrols; i++)
		ctrl->cluster[i]->val = value[cat9883c_ctrl_index(ctrl) + i];

	return 0;
}

static const struct v4l2_ctrl_ops cat9883c_ctrl_ops = {
	.s_ctrl = cat9883c_s_ctrl,
	.g_volatile_ctrl = cat9883c_g_automatic,
};

static int cat9883c_g_measurement(struct v4l2_ctrl *ctrl)
{
	const struct cat9883c_signal *signal = &cat9883c_from_ctrl(ctrl)->detect.signal;

	switch (ctrl->id) {
	case V4L2_CID_CAT9883C_MEASURED_LINES:
		ctrl->val = signal->lines;
		break;
	case V4L2_CID_CAT9883C_MEASURED_VSYNC_PERIOD:
		ctrl->val = signal->period_ns;
		break;
	case V4L2_CID_CAT9883C_MEASURED_SYNC:
		ctrl->val = signal->sync;
		break;
	case V4L2_CID_CAT9883C_MEASURED_HSYNC_POSITIVE:
		ctrl->val = !!(signal->polarities & V4L2_DV_HSYNC_POS_POL);
		break;
	case V4L2_CID_CAT9883C_MEASURED_VSYNC_POSITIVE:
		ctrl->val = !!(signal->polarities & V4L2_DV_VSYNC_POS_POL);
		break;
	}

	return 0;
}

static const struct v4l2_ctrl_ops cat9883c_measurement_ops = {
	.g_volatile_ctrl = cat9883c_g_measurement,
};

static struct v4l2_ctrl *cat9883c_new_ctrl(struct cat9883c *adc, struct v4l2_ctrl_config *config,
					   uintptr_t index)
{
	if (!config->step && config->type != V4L2_CTRL_TYPE_MENU)
		config->step = 1;

	return v4l2_ctrl_new_custom(&adc->handler, config, (void *)index);
}

static void cat9883c_add_settings(struct cat9883c *adc)
{
	for (unsigned int i = 0; i < CAT9883C_CTRLS; i++) {
		struct v4l2_ctrl_config config = cat9883c_ctrls[i];

		if (i == CAT9883C_CALIBRATION && !adc->chip->extended)
			continue;
		/* 16 pins carry only 4:2:2, and the chip has no colour conversion. */
		if (i == CAT9883C_ENCODING && adc->wiring.bus.bus_width == 16)
			config.menu_skip_mask = BIT(V4L2_CAT9883C_ENCODING_RGB);

		config.ops = &cat9883c_ctrl_ops;
		adc->ctrls[i] = cat9883c_new_ctrl(adc, &config, i);
		adc->settings.ctrl[i] = config.def;
	}
}

static void cat9883c_add_measurements(struct cat9883c *adc)
{
	for (unsigned int i = 0; i < ARRAY_SIZE(cat9883c_measurements); i++) {
		struct v4l2_ctrl_config config = cat9883c_measurements[i];

		config.ops = &cat9883c_measurement_ops;
		config.flags = V4L2_CTRL_FLAG_READ_ONLY | V4L2_CTRL_FLAG_VOLATILE;
		cat9883c_new_ctrl(adc, &config, 0);
	}

	/* Applications expect this of a DV receiver. Sync is the only sign of a live source. */
	adc->power_present = v4l2_ctrl_new_std(&adc->handler, NULL, V4L2_CID_DV_RX_POWER_PRESENT,
					       0, 1, 0, 0);
}

/* The caller frees the handler, also after an error. */
int cat9883c_ctrls_init(struct cat9883c *adc)
{
	v4l2_ctrl_handler_init(&adc->handler, CAT9883C_CTRLS + ARRAY_SIZE(cat9883c_measurements));
	adc->handler.lock = &adc->lock;

	cat9883c_add_settings(adc);
	cat9883c_add_measurements(adc);
	if (adc->handler.error)
		return adc->handler.error;

	for (unsigned int i = 0; i < ARRAY_SIZE(cat9883c_clusters); i++)
		v4l2_ctrl_auto_cluster(cat9883c_clusters[i].last - cat9883c_clusters[i].first + 1,
				       &adc->ctrls[cat9883c_clusters[i].first], 0, true);

	adc->sd.ctrl_handler = &adc->handler;

	return 0;
}
