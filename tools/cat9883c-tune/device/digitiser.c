// SPDX-License-Identifier: GPL-2.0
/* Calls on the digitiser's driver. */
#include <errno.h>
#include <stdio.h>
#include <string.h>

#include "digitiser.h"

enum control digitiser_find_controls(const struct node *node,
				     struct control_range control[CONTROLS])
{
	struct v4l2_queryctrl query = { .id = V4L2_CTRL_FLAG_NEXT_CTRL };
	enum control which;

	memset(control, 0, CONTROLS * sizeof(*control));
	for (; !node_ioctl(node, VIDIOC_QUERYCTRL, &query); query.id |= V4L2_CTRL_FLAG_NEXT_CTRL) {
		char name[sizeof(query.name) + 2];

		normalise_name((const char *)query.name, sizeof(query.name), name, sizeof(name));
		which = control_named(name);
		if (which < CONTROLS)
			control[which] = (struct control_range){
				query.id, query.minimum, query.maximum, query.default_value
			};
	}
	for (which = 0; which < CONTROLS && control[which].id; which++)
		continue;
	return which;
}

static int not_a_digitiser(const struct node *node, enum control missing, struct error *error)
{
	struct v4l2_capability cap = { 0 };

	if (node_ioctl(node, VIDIOC_QUERYCAP, &cap))
		return fail(error, ERR_DEVICE, "%s is no CAT9883C or AD9883A: it has no %s control",
			    node->path, control_info[missing].name);
	return fail(error, ERR_DEVICE,
		    "%s (driver %.16s) shows no CAT9883C or AD9883A: it has no %s control, and no link leads to one; %s",
		    node->path, cap.driver, control_info[missing].name,
		    "if the digitiser has a node of its own, name it with --subdev");
}

int digitiser_init(struct digitiser *digitiser, const struct node *video,
		   const struct node *subdev, struct error *error)
{
	struct v4l2_dv_timings_cap cap = { 0 };
	enum control missing;

	digitiser->pad = node_is_open(subdev) ? subdev : NULL;
	digitiser->controls = digitiser->pad ?: video;
	missing = digitiser_find_controls(digitiser->controls, digitiser->control);
	if (missing < CONTROLS)
		return not_a_digitiser(digitiser->controls, missing, error);

	/* A host that passes the timings on has to see them, to keep its own state in step. */
	digitiser->timings = video;
	if (node_ioctl(video, VIDIOC_DV_TIMINGS_CAP, &cap)) {
		digitiser->timings = subdev;
		if (node_ioctl(subdev, VIDIOC_DV_TIMINGS_CAP, &cap))
			return fail(error, ERR_DEVICE,
				    "%s has no DV timings; name the digitiser's node with --subdev",
				    digitiser->controls->path);
	}
	digitiser->cap = cap.bt;
	return OK;
}

static int access_control(const struct digitiser *digitiser, unsigned long request,
			  enum control control, int *value, struct error *error)
{
	struct v4l2_ext_control one = { .id = digitiser->control[control].id, .value = *value };
	struct v4l2_ext_controls all = { .count = 1, .controls = &one };
	int code = node_ioctl(digitiser->controls, request, &all);
	char action[64];

	if (!code) {
		*value = one.value;
		return OK;
	}
	snprintf(action, sizeof(action), "%s %s", request == VIDIOC_G_EXT_CTRLS ? "read" : "set",
		 control_info[control].name);
	return node_failure(digitiser->controls, code, action, error);
}

int digitiser_get(const struct digitiser *digitiser, enum control control, int *value,
		  struct error *error)
{
	*value = 0;
	return access_control(digitiser, VIDIOC_G_EXT_CTRLS, control, value, error);
}

int digitiser_set(const struct digitiser *digitiser, enum control control, int value,
		  struct error *error)
{
	const struct control_range *range = &digitiser->control[control];

	/* The kernel would take the nearest value without a word. */
	if (value < range->min || value > range->max)
		return fail(error, ERR_USAGE, "%s is %d, but this device takes %d to %d",
			    control_info[control].name, value, range->min, range->max);
	return access_control(digitiser, VIDIOC_S_EXT_CTRLS, control, &value, error);
}

int digitiser_get_timings(const struct digitiser *digitiser, struct v4l2_bt_timings *bt,
			  struct error *error)
{
	struct v4l2_dv_timings timings = { 0 };
	int status = node_call(digitiser->timings, VIDIOC_G_DV_TIMINGS, &timings,
			       "read the timings", error);

	*bt = timings.bt;
	return status;
}

int digitiser_set_timings(const struct digitiser *digitiser, const struct v4l2_bt_timings *bt,
			  struct error *error)
{
	struct v4l2_dv_timings timings = { .type = V4L2_DV_BT_656_1120, .bt = *bt };
	int code = node_ioctl(digitiser->timings, VIDIOC_S_DV_TIMINGS, &timings);
	char modeline[MODELINE_SIZE];

	if (code == EINVAL || code == ERANGE)
		return fail(error, ERR_SIGNAL,
			    "%s refuses the timings '%s' (%.1f kHz); it takes %.0f to %.0f MHz and 15 to 110 kHz",
			    digitiser->timings->path, modeline_format(bt, modeline),
			    timings_line_rate(bt) / 1e3, digitiser->cap.min_pixelclock / 1e6,
			    digitiser->cap.max_pixelclock / 1e6);
	return code ? node_failure(digitiser->timings, code, "set the timings", error) : OK;
}

int digitiser_read(const struct digitiser *digitiser, struct settings *settings,
		   struct error *error)
{
	int status = digitiser_get_timings(digitiser, &settings->bt, error);

	for (enum control control = 0; control < SETTINGS && !status; control++)
		status = digitiser_get(digitiser, control, &settings->value[control], error);
	settings->present = BIT(SETTINGS) - 1;
	return status;
}

static struct v4l2_rect get_selection(const struct digitiser *digitiser, uint32_t target)
{
	struct v4l2_subdev_selection selection = {
		.which = V4L2_SUBDEV_FORMAT_ACTIVE, .target = target,
	};

	node_ioctl(digitiser->pad, VIDIOC_SUBDEV_G_SELECTION, &selection);
	return selection.r;
}

int digitiser_get_bus(const struct digitiser *digitiser, const struct v4l2_bt_timings *bt,
		      struct bus *bus, struct error *error)
{
	struct v4l2_subdev_format pad = {
		.which = V4L2_SUBDEV_FORMAT_ACTIVE,
		.format.width = bt->width,
		.format.height = bt->height / (bt->interlaced ? 2 : 1),
		.format.field = bt->interlaced ? V4L2_FIELD_ALTERNATE : V4L2_FIELD_NONE,
	};
	struct v4l2_rect picture = { 0 }, crop = { 0 };
	int status = OK;

	if (digitiser->pad) {
		status = node_call(digitiser->pad, VIDIOC_SUBDEV_G_FMT, &pad, "read the format",
				   error);
		picture = get_selection(digitiser, V4L2_SEL_TGT_CROP_DEFAULT);
		crop = get_selection(digitiser, V4L2_SEL_TGT_CROP);
	}
	*bus = (struct bus){
		.format = pad.format,
		.picture = { .width = pad.format.width, .height = pad.format.height },
	};
	/* A format that cannot hold the picture at its place names the picture alone. */
	if (picture.width && picture.left + picture.width <= pad.format.width &&
	    picture.top + picture.height <= pad.format.height) {
		bus->picture = picture;
		bus->gated = !memcmp(&picture, &crop, sizeof(crop));
	}
	return status;
}

uint32_t digitiser_listed_code(const struct digitiser *digitiser, int index)
{
	struct v4l2_subdev_mbus_code_enum entry = {
		.index = index, .which = V4L2_SUBDEV_FORMAT_ACTIVE,
	};

	if (!digitiser->pad || node_ioctl(digitiser->pad, VIDIOC_SUBDEV_ENUM_MBUS_CODE, &entry))
		return 0;
	return entry.code;
}

int digitiser_set_code(const struct digitiser *digitiser, uint32_t code, struct error *error)
{
	struct v4l2_subdev_format pad = { .which = V4L2_SUBDEV_FORMAT_ACTIVE, .format.code = code };

	return node_call(digitiser->pad, VIDIOC_SUBDEV_S_FMT, &pad, "set the bus format", error);
}
