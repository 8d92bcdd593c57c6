// SPDX-License-Identifier: GPL-2.0
/*
 * CAT9883C: controls.
 *
 * A control is a row here, with its id in the uapi header and its index in
 * types.h. encode.c turns its value into registers.
 */

#include <linux/cleanup.h>

#include "cat9883c_regs.h"
#include "v4l2.h"

#define CAT9883C_MAX_CLUSTER	4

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

static const char * const cat9883c_polarities[] = {
	[V4L2_CAT9883C_POLARITY_AUTO] = "Auto",
	[V4L2_CAT9883C_POLARITY_NEGATIVE] = "Negative",
	[V4L2_CAT9883C_POLARITY_POSITIVE] = "Positive",
};

#define CAT9883C_INT(cid, label, low, high, initial)			\
	.id = V4L2_CID_CAT9883C_##cid, .name = label,			\
	.type = V4L2_CTRL_TYPE_INTEGER, .min = low, .max = high, .def = initial

#define CAT9883C_BOOL(cid, label, initial)				\
	.id = V4L2_CID_CAT9883C_##cid, .name = label,			\
	.type = V4L2_CTRL_TYPE_BOOLEAN, .max = 1, .def = initial

#define CAT9883C_MENU(cid, label, items, last)				\
	.id = V4L2_CID_CAT9883C_##cid, .name = label,			\
	.type = V4L2_CTRL_TYPE_MENU, .qmenu = items, .max = last

#define CAT9883C_GAIN(cid, label)					\
	CAT9883C_INT(cid, label, 0, CAT9883C_RANGE_MAX,			\
		     CAT9883C_RANGE_MAX - CAT9883C_RANGE_700MV),	\
	.flags = V4L2_CTRL_FLAG_SLIDER

#define CAT9883C_LEVEL(cid, label)					\
	CAT9883C_INT(cid, label, -CAT9883C_OFFSET_SWING,		\
		     CAT9883C_OFFSET_SWING, 0),				\
	.flags = V4L2_CTRL_FLAG_SLIDER

/* The defaults within a cluster are the automatic values for 640x480. */
static const struct v4l2_ctrl_config cat9883c_ctrls[CAT9883C_NUM_CTRLS] = {
	[CAT9883C_CTRL_BRIGHTNESS] = {
		.id = V4L2_CID_BRIGHTNESS,
		.min = -CAT9883C_OFFSET_SWING,
		.max = CAT9883C_OFFSET_SWING,
	},
	[CAT9883C_CTRL_CONTRAST] = {
		.id = V4L2_CID_CONTRAST,
		.max = CAT9883C_RANGE_MAX,
		.def = CAT9883C_CONTRAST_UNITY,
	},
	[CAT9883C_CTRL_RED_GAIN] = {
		CAT9883C_GAIN(RED_GAIN, "Red Gain"),
	},
	[CAT9883C_CTRL_GREEN_GAIN] = {
		CAT9883C_GAIN(GREEN_GAIN, "Green Gain"),
	},
	[CAT9883C_CTRL_BLUE_GAIN] = {
		CAT9883C_GAIN(BLUE_GAIN, "Blue Gain"),
	},
	[CAT9883C_CTRL_RED_OFFSET] = {
		CAT9883C_LEVEL(RED_OFFSET, "Red Offset"),
	},
	[CAT9883C_CTRL_GREEN_OFFSET] = {
		CAT9883C_LEVEL(GREEN_OFFSET, "Green Offset"),
	},
	[CAT9883C_CTRL_BLUE_OFFSET] = {
		CAT9883C_LEVEL(BLUE_OFFSET, "Blue Offset"),
	},
	[CAT9883C_CTRL_SAMPLING_PHASE] = {
		CAT9883C_INT(SAMPLING_PHASE, "Sampling Phase", 0, 31, 16),
		.flags = V4L2_CTRL_FLAG_SLIDER,
	},
	[CAT9883C_CTRL_PLL_AUTO] = {
		CAT9883C_BOOL(PLL_AUTO, "PLL, Auto", 1),
	},
	[CAT9883C_CTRL_PLL_DIVIDER] = {
		CAT9883C_INT(PLL_DIVIDER, "PLL Divider", CAT9883C_MIN_DIVIDER,
			     CAT9883C_MAX_DIVIDER, 800),
	},
	[CAT9883C_CTRL_PLL_VCO_RANGE] = {
		CAT9883C_INT(PLL_VCO_RANGE, "PLL VCO Range", 0, 3, 0),
	},
	[CAT9883C_CTRL_PLL_CHARGE_PUMP] = {
		CAT9883C_INT(PLL_CHARGE_PUMP, "PLL Charge Pump", 0, 7, 6),
	},
	[CAT9883C_CTRL_CLAMP_AUTO] = {
		CAT9883C_BOOL(CLAMP_AUTO, "Clamp, Auto", 1),
	},
	[CAT9883C_CTRL_CLAMP_PLACEMENT] = {
		CAT9883C_INT(CLAMP_PLACEMENT, "Clamp Placement", 1, U8_MAX, 6),
	},
	[CAT9883C_CTRL_CLAMP_DURATION] = {
		CAT9883C_INT(CLAMP_DURATION, "Clamp Duration", 1, U8_MAX, 18),
	},
	[CAT9883C_CTRL_COAST_AUTO] = {
		CAT9883C_BOOL(COAST_AUTO, "Coast, Auto", 1),
	},
	[CAT9883C_CTRL_PRE_COAST] = {
		CAT9883C_INT(PRE_COAST, "Pre-Coast", 0, U8_MAX, 0),
	},
	[CAT9883C_CTRL_POST_COAST] = {
		CAT9883C_INT(POST_COAST, "Post-Coast", 0, U8_MAX, 0),
	},
	[CAT9883C_CTRL_SEPARATOR_AUTO] = {
		CAT9883C_BOOL(SEPARATOR_AUTO, "Sync Separator, Auto", 1),
	},
	[CAT9883C_CTRL_SEPARATOR_THRESHOLD] = {
		CAT9883C_INT(SEPARATOR_THRESHOLD, "Sync Separator Threshold", 1,
			     U8_MAX, CAT9883C_SEPARATOR_RESET),
	},
	[CAT9883C_CTRL_HSOUT_AUTO] = {
		CAT9883C_BOOL(HSOUT_AUTO, "HSOUT, Auto", 1),
	},
	[CAT9883C_CTRL_HSOUT_WIDTH] = {
		CAT9883C_INT(HSOUT_WIDTH, "HSOUT Width", 1, U8_MAX, 96),
	},
	[CAT9883C_CTRL_SOG_THRESHOLD] = {
		/* The default is half the depth of a standard sync. */
		CAT9883C_INT(SOG_THRESHOLD, "Sync-on-Green Threshold",
			     CAT9883C_SLICER_MIN_MV, CAT9883C_SLICER_MAX_MV,
			     150),
		.step = CAT9883C_SLICER_STEP_MV,
	},
	[CAT9883C_CTRL_SYNC_SOURCE] = {
		CAT9883C_MENU(SYNC_SOURCE, "Sync Source", cat9883c_sync_sources,
			      V4L2_CAT9883C_SYNC_GREEN),
	},
	[CAT9883C_CTRL_INPUT_ENCODING] = {
		CAT9883C_MENU(INPUT_ENCODING, "Input Encoding",
			      cat9883c_encodings, V4L2_CAT9883C_ENCODING_YPBPR),
	},
	[CAT9883C_CTRL_CALIBRATION] = {
		CAT9883C_MENU(CALIBRATION, "Calibration", cat9883c_calibrations,
			      V4L2_CAT9883C_CALIBRATION_VENDOR),
	},
	[CAT9883C_CTRL_VSYNC_POLARITY] = {
		CAT9883C_MENU(VSYNC_POLARITY, "Vsync Polarity",
			      cat9883c_polarities,
			      V4L2_CAT9883C_POLARITY_POSITIVE),
	},
	[CAT9883C_CTRL_CR_FIRST] = {
		CAT9883C_BOOL(CR_FIRST, "Cr First", 0),
	},
};

static const struct v4l2_ctrl_config cat9883c_measurements[] = {
	{ CAT9883C_INT(MEASURED_LINES, "Measured Lines", 0,
		       CAT9883C_LINES_NONE, 0) },
	{ CAT9883C_INT(MEASURED_VSYNC_PERIOD, "Measured Vsync Period", 0,
		       CAT9883C_MAX_PERIOD_NS, 0) },
	{ CAT9883C_MENU(MEASURED_SYNC, "Measured Sync", cat9883c_sync_names,
			V4L2_CAT9883C_SYNC_GREEN) },
	{ CAT9883C_BOOL(MEASURED_HSYNC_POSITIVE, "Measured Hsync Positive",
			0) },
	{ CAT9883C_BOOL(MEASURED_VSYNC_POSITIVE, "Measured Vsync Positive",
			0) },
	{ CAT9883C_BOOL(MEASURED_INTERLACED, "Measured Interlaced", 0) },
};

static const struct {
	enum cat9883c_ctrl first;
	enum cat9883c_ctrl last;
} cat9883c_clusters[] = {
	{ CAT9883C_CTRL_PLL_AUTO, CAT9883C_CTRL_PLL_CHARGE_PUMP },
	{ CAT9883C_CTRL_CLAMP_AUTO, CAT9883C_CTRL_CLAMP_DURATION },
	{ CAT9883C_CTRL_COAST_AUTO, CAT9883C_CTRL_POST_COAST },
	{ CAT9883C_CTRL_SEPARATOR_AUTO, CAT9883C_CTRL_SEPARATOR_THRESHOLD },
	{ CAT9883C_CTRL_HSOUT_AUTO, CAT9883C_CTRL_HSOUT_WIDTH },
};

static struct cat9883c *cat9883c_from_ctrl(const struct v4l2_ctrl *ctrl)
{
	return container_of(ctrl->handler, struct cat9883c, handler);
}

static enum cat9883c_ctrl cat9883c_ctrl_index(const struct v4l2_ctrl *ctrl)
{
	return (uintptr_t)ctrl->priv;
}

/* The value that the driver has measured or is using. */
static s32 cat9883c_ctrl_value(const struct v4l2_ctrl *ctrl)
{
	const struct cat9883c_core *core = &cat9883c_from_ctrl(ctrl)->core;
	const struct cat9883c_signal *signal = &core->detect.signal;

	switch (ctrl->id) {
	case V4L2_CID_CAT9883C_MEASURED_LINES:
		return DIV_ROUND_UP(signal->half_lines, 2);
	case V4L2_CID_CAT9883C_MEASURED_VSYNC_PERIOD:
		return signal->period_ns;
	case V4L2_CID_CAT9883C_MEASURED_SYNC:
		return signal->sync;
	case V4L2_CID_CAT9883C_MEASURED_HSYNC_POSITIVE:
		return !!(signal->polarities & V4L2_DV_HSYNC_POS_POL);
	case V4L2_CID_CAT9883C_MEASURED_VSYNC_POSITIVE:
		return !!(signal->polarities & V4L2_DV_VSYNC_POS_POL);
	case V4L2_CID_CAT9883C_MEASURED_INTERLACED:
		return signal->half_lines &&
		       core->detect.match.timings.bt.interlaced;
	default:
		return core->value[cat9883c_ctrl_index(ctrl)];
	}
}

static int cat9883c_s_ctrl(struct v4l2_ctrl *ctrl)
{
	struct cat9883c *adc = cat9883c_from_ctrl(ctrl);
	s32 values[CAT9883C_MAX_CLUSTER];
	int ret;

	for (unsigned int i = 0; i < ctrl->ncontrols; i++)
		values[i] = ctrl->cluster[i]->val;

	ret = cat9883c_core_set_ctrls(&adc->core, cat9883c_ctrl_index(ctrl),
				      values, ctrl->ncontrols);
	if (!ret)
		cat9883c_update_format(adc);

	return ret;
}

static int cat9883c_g_volatile_ctrl(struct v4l2_ctrl *ctrl)
{
	/* If the chip does not wake, the last measurement stands. */
	if (ctrl->flags & V4L2_CTRL_FLAG_READ_ONLY)
		cat9883c_core_use(&cat9883c_from_ctrl(ctrl)->core);

	for (unsigned int i = 0; i < ctrl->ncontrols; i++)
		if (!ctrl->cluster[i]->is_auto)
			ctrl->cluster[i]->val =
				cat9883c_ctrl_value(ctrl->cluster[i]);

	return 0;
}

static const struct v4l2_ctrl_ops cat9883c_ctrl_ops = {
	.s_ctrl = cat9883c_s_ctrl,
	.g_volatile_ctrl = cat9883c_g_volatile_ctrl,
};

/*
 * V4L2 would log the last value that was set, also for a volatile control. A
 * host that logs the controls by itself does not hold this driver's lock, which
 * a single word does not need.
 */
static void cat9883c_log_ctrl(const struct v4l2_ctrl *ctrl)
{
	struct v4l2_ctrl copy = *ctrl;
	s32 value;

	if (ctrl->flags & V4L2_CTRL_FLAG_VOLATILE) {
		value = cat9883c_ctrl_value(ctrl);
		copy.p_cur.p_s32 = &value;
	}

	v4l2_ctrl_type_op_log(&copy);
}

static struct v4l2_ctrl *cat9883c_new_ctrl(struct cat9883c *adc,
					   struct v4l2_ctrl_config *config,
					   uintptr_t index)
{
	config->ops = &cat9883c_ctrl_ops;
	config->type_ops = &adc->type_ops;
	if (!config->step && config->type != V4L2_CTRL_TYPE_MENU)
		config->step = 1;

	return v4l2_ctrl_new_custom(&adc->handler, config, (void *)index);
}

static void cat9883c_add_settings(struct cat9883c *adc, s32 *defaults)
{
	for (unsigned int i = 0; i < CAT9883C_NUM_CTRLS; i++) {
		struct v4l2_ctrl_config config = cat9883c_ctrls[i];

		defaults[i] = config.def;
		if (i == CAT9883C_CTRL_CALIBRATION &&
		    !cat9883c_is_extended(&adc->board))
			continue;

		/* 16 pins carry only 4:2:2, and nothing converts colours. */
		if (i == CAT9883C_CTRL_INPUT_ENCODING &&
		    adc->board.bus.bus_width == 16)
			config.menu_skip_mask = BIT(V4L2_CAT9883C_ENCODING_RGB);

		adc->ctrls[i] = cat9883c_new_ctrl(adc, &config, i);
	}
}

static void cat9883c_add_measurements(struct cat9883c *adc)
{
	for (unsigned int i = 0; i < ARRAY_SIZE(cat9883c_measurements); i++) {
		struct v4l2_ctrl_config config = cat9883c_measurements[i];

		config.flags = V4L2_CTRL_FLAG_READ_ONLY |
			       V4L2_CTRL_FLAG_VOLATILE;
		cat9883c_new_ctrl(adc, &config, 0);
	}
}

/* The caller frees the handler, also after an error. */
int cat9883c_ctrls_init(struct cat9883c *adc)
{
	struct v4l2_ctrl_handler *handler = &adc->handler;
	s32 defaults[CAT9883C_NUM_CTRLS];
	int ret;

	v4l2_ctrl_handler_init(handler, CAT9883C_NUM_CTRLS +
					ARRAY_SIZE(cat9883c_measurements) + 1);
	handler->lock = &adc->core.lock;

	/* Applications expect this of a DV receiver. Here it means sync. */
	adc->power_present = v4l2_ctrl_new_std(handler, NULL,
					       V4L2_CID_DV_RX_POWER_PRESENT,
					       0, 1, 0, 0);
	if (handler->error)
		return handler->error;

	adc->type_ops = *adc->power_present->type_ops;
	adc->type_ops.log = cat9883c_log_ctrl;
	cat9883c_add_settings(adc, defaults);
	cat9883c_add_measurements(adc);
	if (handler->error)
		return handler->error;

	for (unsigned int i = 0; i < ARRAY_SIZE(cat9883c_clusters); i++) {
		enum cat9883c_ctrl first = cat9883c_clusters[i].first;

		v4l2_ctrl_auto_cluster(cat9883c_clusters[i].last - first + 1,
				       &adc->ctrls[first], 0, true);
	}

	adc->sd.ctrl_handler = handler;

	guard(mutex)(&adc->core.lock);

	ret = cat9883c_core_set_ctrls(&adc->core, 0, defaults,
				      ARRAY_SIZE(defaults));
	cat9883c_update_format(adc);

	return ret;
}
