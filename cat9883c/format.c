// SPDX-License-Identifier: GPL-2.0
/*
 * CAT9883C: the pad's format and selection.
 *
 * There is no data enable, so the crop tells the receiver where in the raster
 * the picture is.
 */

#include <linux/cleanup.h>

#include "timings.h"
#include "v4l2.h"

/* A 16-bit bus can carry only the last. */
static const u32 cat9883c_codes[] = {
	MEDIA_BUS_FMT_RGB888_1X24,
	MEDIA_BUS_FMT_YUV8_1X24,
	MEDIA_BUS_FMT_UYVY8_1X16,
};

static u32 cat9883c_code(const struct cat9883c *adc, unsigned int index)
{
	if (adc->board.bus.bus_width == 16)
		return index ? 0 : MEDIA_BUS_FMT_UYVY8_1X16;

	return index < ARRAY_SIZE(cat9883c_codes) ? cat9883c_codes[index] : 0;
}

static u32 cat9883c_active_code(const struct cat9883c *adc)
{
	return cat9883c_bus_code(&adc->board, &adc->core.settings);
}

/* The user's control for the encoding overrules the host. */
static bool cat9883c_allows_code(const struct cat9883c *adc, u32 code)
{
	s32 encoding = adc->core.settings.ctrl[CAT9883C_CTRL_INPUT_ENCODING];

	if (encoding == (code == MEDIA_BUS_FMT_RGB888_1X24 ?
			 V4L2_CAT9883C_ENCODING_YPBPR :
			 V4L2_CAT9883C_ENCODING_RGB))
		return false;

	for (unsigned int i = 0; cat9883c_code(adc, i); i++)
		if (cat9883c_code(adc, i) == code)
			return true;

	return false;
}

/* No picture starts within Vsync, so a crop at the origin is the raster. */
static bool cat9883c_is_raster(const struct cat9883c *adc,
			       const struct v4l2_rect *crop)
{
	return !adc->board.hsout_gates && crop->width && !crop->left &&
	       !crop->top;
}

/* All but the code and the choice of picture or raster follows the timings. */
static void cat9883c_fill_state(struct cat9883c *adc,
				struct v4l2_subdev_state *state, u32 code)
{
	const struct cat9883c_settings *settings = &adc->core.settings;
	const struct v4l2_bt_timings *bt = &settings->timings.bt;
	struct v4l2_rect *crop = v4l2_subdev_state_get_crop(state, 0);
	struct cat9883c_geometry geometry;
	struct v4l2_mbus_framefmt *format;
	const struct v4l2_rect *size;

	geometry = cat9883c_geometry(&adc->board, settings, code);
	*crop = cat9883c_is_raster(adc, crop) ? geometry.raster :
						geometry.picture;
	size = adc->board.hsout_gates ? &geometry.raster : crop;

	format = v4l2_subdev_state_get_format(state, 0);
	*format = (struct v4l2_mbus_framefmt) {
		.width = size->width,
		.height = size->height,
		.code = code,
		.field = bt->interlaced ? V4L2_FIELD_ALTERNATE :
					  V4L2_FIELD_NONE,
		.colorspace = V4L2_COLORSPACE_SRGB,
		/* Black and white become codes 0 and 255, for YPbPr too. */
		.quantization = V4L2_QUANTIZATION_FULL_RANGE,
	};

	if (code != MEDIA_BUS_FMT_RGB888_1X24) {
		format->colorspace = cat9883c_timings_are_hd(bt) ?
				     V4L2_COLORSPACE_REC709 :
				     V4L2_COLORSPACE_SMPTE170M;
		format->ycbcr_enc =
			V4L2_MAP_YCBCR_ENC_DEFAULT(format->colorspace);
	}

	format->xfer_func = V4L2_MAP_XFER_FUNC_DEFAULT(format->colorspace);
}

/* Call this under the lock, after a change of the settings. */
void cat9883c_update_format(struct cat9883c *adc)
{
	cat9883c_fill_state(adc, v4l2_subdev_get_locked_active_state(&adc->sd),
			    cat9883c_active_code(adc));
}

int cat9883c_init_state(struct v4l2_subdev *sd, struct v4l2_subdev_state *state)
{
	struct cat9883c *adc = to_cat9883c(sd);

	cat9883c_fill_state(adc, state, cat9883c_active_code(adc));

	return 0;
}

int cat9883c_enum_mbus_code(struct v4l2_subdev *sd,
			    struct v4l2_subdev_state *state,
			    struct v4l2_subdev_mbus_code_enum *code)
{
	code->code = cat9883c_code(to_cat9883c(sd), code->index);

	return code->code ? 0 : -EINVAL;
}

static int __cat9883c_set_fmt(struct v4l2_subdev *sd,
			      struct v4l2_subdev_state *state,
			      struct v4l2_subdev_format *format)
{
	struct cat9883c *adc = to_cat9883c(sd);
	u32 code = format->format.code;
	int ret;

	if (!cat9883c_allows_code(adc, code))
		code = cat9883c_active_code(adc);

	if (format->which == V4L2_SUBDEV_FORMAT_ACTIVE) {
		ret = cat9883c_core_set_code(&adc->core, code);
		if (ret)
			return ret;
	}

	cat9883c_fill_state(adc, state, code);

	return v4l2_subdev_get_fmt(sd, state, format);
}

int cat9883c_set_fmt(struct v4l2_subdev *sd, struct v4l2_subdev_state *state,
		     struct v4l2_subdev_format *format)
{
	if (format->which == V4L2_SUBDEV_FORMAT_TRY ||
	    state == sd->active_state)
		return __cat9883c_set_fmt(sd, state, format);

	/* rcar-vin sets the active format through its own state, unlocked. */
	guard(mutex)(&to_cat9883c(sd)->core.lock);

	return __cat9883c_set_fmt(sd, sd->active_state, format);
}

int cat9883c_get_selection(struct v4l2_subdev *sd,
			   struct v4l2_subdev_state *state,
			   struct v4l2_subdev_selection *sel)
{
	u32 code = v4l2_subdev_state_get_format(state, 0)->code;
	struct cat9883c *adc = to_cat9883c(sd);
	struct cat9883c_geometry geometry;

	geometry = cat9883c_geometry(&adc->board, &adc->core.settings, code);

	switch (sel->target) {
	case V4L2_SEL_TGT_CROP:
		sel->r = *v4l2_subdev_state_get_crop(state, 0);
		return 0;
	case V4L2_SEL_TGT_CROP_DEFAULT:
		sel->r = geometry.picture;
		return 0;
	case V4L2_SEL_TGT_CROP_BOUNDS:
		/* The delay can move the picture's end past the next HSOUT. */
		sel->r = geometry.raster;
		sel->r.width = max(sel->r.width, geometry.picture.left +
						 geometry.picture.width);
		return 0;
	default:
		return -EINVAL;
	}
}

/*
 * A crop at 0,0 selects the whole raster, for a host that can crop only within
 * the pad's format. Any other selects the picture. The pins stay the same.
 */
int cat9883c_set_selection(struct v4l2_subdev *sd,
			   struct v4l2_subdev_state *state,
			   struct v4l2_subdev_selection *sel)
{
	struct v4l2_rect *crop = v4l2_subdev_state_get_crop(state, 0);
	u32 code = v4l2_subdev_state_get_format(state, 0)->code;
	struct cat9883c *adc = to_cat9883c(sd);

	if (sel->target != V4L2_SEL_TGT_CROP)
		return -EINVAL;
	if (sel->which == V4L2_SUBDEV_FORMAT_ACTIVE &&
	    adc->core.settings.streaming &&
	    cat9883c_is_raster(adc, &sel->r) != cat9883c_is_raster(adc, crop))
		return -EBUSY;

	*crop = sel->r;
	cat9883c_fill_state(adc, state, code);
	sel->r = *crop;

	return 0;
}
