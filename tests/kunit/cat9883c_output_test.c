// SPDX-License-Identifier: GPL-2.0
/* The output bus: formats, sync pins, and when it is driven. */

#include "cat9883c_rig.h"

#define RGB	MEDIA_BUS_FMT_RGB888_1X24
#define YUV444	MEDIA_BUS_FMT_YUV8_1X24
#define YUV422	MEDIA_BUS_FMT_UYVY8_1X16

static struct v4l2_mbus_framefmt set_code(struct rig *rig, u32 which, u32 code)
{
	struct v4l2_subdev_format format = { .which = which, .format.code = code };

	if (which == V4L2_SUBDEV_FORMAT_TRY)
		KUNIT_ASSERT_EQ(rig->test,
				v4l2_subdev_call_state_try(rig->sd, pad, set_fmt, &format), 0);
	else
		KUNIT_ASSERT_EQ(rig->test,
				v4l2_subdev_call(rig->sd, pad, set_fmt, NULL, &format), 0);

	return format.format;
}

static const struct format_row {
	const char *name;
	const struct v4l2_dv_timings *mode;
	u32 code;
	u32 height;
	u32 field;
	u32 colorspace;
	u32 ycbcr_enc;
	u8 midscale;
	u8 full_chroma;
} format_rows[] = {
	{ "rgb", XGA, RGB, 768, V4L2_FIELD_NONE, V4L2_COLORSPACE_SRGB, V4L2_YCBCR_ENC_DEFAULT,
	  0, BIT(1) },
	{ "576p 4:4:4", PRESET(CEA_720X576P50), YUV444, 576, V4L2_FIELD_NONE,
	  V4L2_COLORSPACE_SMPTE170M, V4L2_YCBCR_ENC_601, 5, BIT(1) },
	{ "720p 4:2:2", PRESET(CEA_1280X720P60), YUV422, 720, V4L2_FIELD_NONE,
	  V4L2_COLORSPACE_REC709, V4L2_YCBCR_ENC_709, 5, 0 },
	{ "1080i 4:2:2", PRESET(CEA_1920X1080I50), YUV422, 540, V4L2_FIELD_ALTERNATE,
	  V4L2_COLORSPACE_REC709, V4L2_YCBCR_ENC_709, 5, 0 },
};

KUNIT_ARRAY_PARAM_DESC(format, format_rows, name);

static void try_and_active_formats_agree(struct kunit *test)
{
	const struct format_row *row = test->param_value;
	struct rig *rig = rig_new(test, NULL);
	struct v4l2_mbus_framefmt tried, active;
	struct rig_snapshot before;

	rig_set_timings(rig, row->mode);
	before = rig_snapshot(rig);
	tried = set_code(rig, V4L2_SUBDEV_FORMAT_TRY, row->code);
	rig_expect_snapshot(rig, &before);

	set_code(rig, V4L2_SUBDEV_FORMAT_ACTIVE, row->code);
	active = rig_format(rig);
	KUNIT_EXPECT_MEMEQ(test, &tried, &active, sizeof(active));
	KUNIT_EXPECT_EQ(test, active.code, row->code);
	KUNIT_EXPECT_EQ(test, active.height, row->height);
	KUNIT_EXPECT_EQ(test, active.field, row->field);
	KUNIT_EXPECT_EQ(test, active.colorspace, row->colorspace);
	KUNIT_EXPECT_EQ(test, active.ycbcr_enc, row->ycbcr_enc);
	KUNIT_EXPECT_EQ(test, active.quantization, V4L2_QUANTIZATION_FULL_RANGE);
	KUNIT_EXPECT_EQ(test, rig_reg(rig, 0x10) & 7, row->midscale);
	KUNIT_EXPECT_EQ(test, rig_reg(rig, 0x15), 0xfd | row->full_chroma);
}

static void ad9883a_has_format_bit_0_clear(struct kunit *test)
{
	struct rig *rig = rig_new(test, &(struct rig_options) { .chip = CATSIM_AD9883A_140 });

	KUNIT_EXPECT_EQ(test, rig_reg(rig, 0x15) & 3, 2);
	set_code(rig, V4L2_SUBDEV_FORMAT_ACTIVE, YUV422);
	KUNIT_EXPECT_EQ(test, rig_reg(rig, 0x15) & 3, 0);
}

static void green_sync_is_ypbpr_only_in_television_modes(struct kunit *test)
{
	struct rig *rig = rig_new(test, NULL);

	rig_set_timings(rig, PRESET(CEA_1280X720P60));
	KUNIT_EXPECT_EQ(test, rig_format(rig).code, RGB);

	rig_send(rig, PRESET(CEA_1280X720P60), CATSIM_SYNC_GREEN, true);
	msleep(RIG_SETTLE_MS);
	rig_adopt(rig);
	KUNIT_EXPECT_EQ(test, rig_format(rig).code, YUV444);
	KUNIT_EXPECT_EQ(test, rig_reg(rig, 0x91), 0x70);

	rig_set(rig, CID(INPUT_ENCODING), V4L2_CAT9883C_ENCODING_RGB);
	KUNIT_EXPECT_EQ(test, rig_format(rig).code, RGB);

	rig_set(rig, CID(INPUT_ENCODING), V4L2_CAT9883C_ENCODING_AUTO);
	rig_set_timings(rig, SXGA);
	KUNIT_EXPECT_EQ(test, rig_format(rig).code, RGB);
}

static void a_bus_code_leaves_the_control_alone(struct kunit *test)
{
	struct rig *rig = rig_new(test, NULL);

	set_code(rig, V4L2_SUBDEV_FORMAT_ACTIVE, RGB);
	KUNIT_EXPECT_EQ(test, set_code(rig, V4L2_SUBDEV_FORMAT_ACTIVE, U32_MAX).code, RGB);
	KUNIT_EXPECT_EQ(test, rig_get(rig, CID(INPUT_ENCODING)), V4L2_CAT9883C_ENCODING_AUTO);

	KUNIT_EXPECT_EQ(test, set_code(rig, V4L2_SUBDEV_FORMAT_ACTIVE, YUV444).code, YUV444);
	KUNIT_EXPECT_EQ(test, rig_get(rig, CID(INPUT_ENCODING)), V4L2_CAT9883C_ENCODING_AUTO);

	rig_set(rig, CID(INPUT_ENCODING), V4L2_CAT9883C_ENCODING_RGB);
	KUNIT_EXPECT_EQ(test, set_code(rig, V4L2_SUBDEV_FORMAT_ACTIVE, YUV444).code, RGB);
	KUNIT_EXPECT_EQ(test, rig_get(rig, CID(INPUT_ENCODING)), V4L2_CAT9883C_ENCODING_RGB);
}

static void a_16_bit_bus_carries_only_422(struct kunit *test)
{
	static const struct property_entry endpoint[] = { PROPERTY_ENTRY_U32("bus-width", 16), {} };
	struct v4l2_subdev_mbus_code_enum code = { .which = V4L2_SUBDEV_FORMAT_ACTIVE, .index = 1 };
	struct rig *rig = rig_new(test, &(struct rig_options) { .endpoint = endpoint });

	KUNIT_EXPECT_EQ(test, set_code(rig, V4L2_SUBDEV_FORMAT_ACTIVE, RGB).code, YUV422);
	KUNIT_EXPECT_EQ(test, v4l2_subdev_call(rig->sd, pad, enum_mbus_code, NULL, &code), -EINVAL);
	KUNIT_EXPECT_NE(test, v4l2_ctrl_s_ctrl(rig_ctrl(rig, CID(INPUT_ENCODING)),
					       V4L2_CAT9883C_ENCODING_RGB), 0);
	KUNIT_EXPECT_EQ(test, rig_reg(rig, 0x15) & 2, 0);
}

static void expect_polarities(struct rig *rig, bool high)
{
	const struct v4l2_dv_timings *modes[] = { VGA, SXGA, DOS_720X400, DOS_640X350 };
	struct kunit *test = rig->test;

	for (unsigned int i = 0; i < ARRAY_SIZE(modes); i++) {
		for (unsigned int sync = CATSIM_SYNC_SEPARATE; sync <= CATSIM_SYNC_GREEN; sync++) {
			rig_send(rig, modes[i], sync, false);
			msleep(50);
			rig_set_timings(rig, modes[i]);
			rig_expect_mode(rig, modes[i]);
			rig_adopt(rig);
			rig_stream(rig, true);
			KUNIT_EXPECT_EQ_MSG(test, rig_pins(rig).hsync_high, high, "%u %u", i, sync);
			KUNIT_EXPECT_EQ_MSG(test, rig_pins(rig).vsync_high, high, "%u %u", i, sync);
			rig_stream(rig, false);
		}
	}
}

static void sync_outputs_are_active_high_by_default(struct kunit *test)
{
	expect_polarities(rig_new(test, NULL), true);
}

static void sync_outputs_follow_the_endpoint(struct kunit *test)
{
	static const struct property_entry endpoint[] = {
		PROPERTY_ENTRY_U32("hsync-active", 0), PROPERTY_ENTRY_U32("vsync-active", 0), {}
	};
	struct rig *rig = rig_new(test, &(struct rig_options) { .endpoint = endpoint });
	struct v4l2_mbus_config config;

	expect_polarities(rig, false);

	KUNIT_ASSERT_EQ(test, v4l2_subdev_call(rig->sd, pad, get_mbus_config, 0, &config), 0);
	KUNIT_EXPECT_EQ(test, config.type, V4L2_MBUS_PARALLEL);
	KUNIT_EXPECT_EQ(test, config.bus.parallel.bus_width, 24);
	KUNIT_EXPECT_TRUE(test, config.bus.parallel.flags & V4L2_MBUS_HSYNC_ACTIVE_LOW);
	KUNIT_EXPECT_TRUE(test, config.bus.parallel.flags & V4L2_MBUS_VSYNC_ACTIVE_LOW);
}

static void vsout_is_right_for_either_polarity_of_the_separator(struct kunit *test)
{
	struct rig *rig = rig_new(test, NULL);

	rig_fault(rig, "separator-low", 1);
	expect_polarities(rig, true);
}

static void stream_on_does_not_wait_for_the_poll(struct kunit *test)
{
	struct rig *rig = rig_new(test, NULL);

	rig_plug(rig, SXGA);
	rig_set_timings(rig, SXGA);
	rig_stream(rig, true);

	KUNIT_EXPECT_EQ(test, rig_pins(rig).htotal, 1688);
	KUNIT_EXPECT_TRUE(test, rig_pins(rig).vsync_high);
}

static void crop_includes_the_pipeline_delay(struct kunit *test)
{
	static const struct property_entry properties[] = {
		PROPERTY_ENTRY_U32("ite,pipeline-delay", 7), {}
	};
	struct rig *rig = rig_new(test, &(struct rig_options) { .properties = properties });
	struct v4l2_rect expected = { 96 + 48 + 7, 2 + 33, 640, 480 };
	struct v4l2_rect crop = rig_crop(rig);

	KUNIT_EXPECT_MEMEQ(test, &crop, &expected, sizeof(crop));
}

static void a_422_line_starts_with_cb(struct kunit *test)
{
	struct rig *rig = rig_new(test, NULL);

	rig_set_timings(rig, PRESET(CEA_720X480I59_94));
	KUNIT_EXPECT_EQ(test, rig_crop(rig).left, 62 + 57 + 4);

	set_code(rig, V4L2_SUBDEV_FORMAT_ACTIVE, YUV422);
	KUNIT_EXPECT_EQ(test, rig_crop(rig).left, 122);

	rig_set(rig, CID(CR_FIRST), 1);
	KUNIT_EXPECT_EQ(test, rig_crop(rig).left, 123);
}

static void a_crop_at_the_origin_selects_the_whole_raster(struct kunit *test)
{
	struct v4l2_subdev_selection sel = {
		.which = V4L2_SUBDEV_FORMAT_ACTIVE,
		.target = V4L2_SEL_TGT_CROP,
		.r = { 0, 0, 100, 100 },
	};
	struct rig *rig = rig_new(test, NULL);

	KUNIT_ASSERT_EQ(test, v4l2_subdev_call(rig->sd, pad, set_selection, NULL, &sel), 0);
	rig_set_timings(rig, XGA);
	KUNIT_EXPECT_EQ(test, rig_format(rig).width, 1344);
	KUNIT_EXPECT_EQ(test, rig_format(rig).height, 806);

	sel.target = V4L2_SEL_TGT_CROP_DEFAULT;
	KUNIT_ASSERT_EQ(test, v4l2_subdev_call(rig->sd, pad, get_selection, NULL, &sel), 0);
	KUNIT_EXPECT_EQ(test, sel.r.left, 136 + 160 + 4);

	sel.target = V4L2_SEL_TGT_CROP;
	KUNIT_ASSERT_EQ(test, v4l2_subdev_call(rig->sd, pad, set_selection, NULL, &sel), 0);
	KUNIT_EXPECT_EQ(test, rig_format(rig).width, 1024);
}

/* Such a host also sets the active format through a state of its own, without the lock. */
static void a_host_needs_no_media_device(struct kunit *test)
{
	struct rig *rig = rig_new(test, &(struct rig_options) { .no_media = true });
	struct v4l2_subdev_format format = {
		.which = V4L2_SUBDEV_FORMAT_ACTIVE,
		.format.code = YUV422,
	};
	struct v4l2_subdev_state *state;
	static struct lock_class_key key;

	state = __v4l2_subdev_state_alloc(rig->sd, "rig", &key);
	KUNIT_ASSERT_NOT_ERR_OR_NULL(test, state);
	KUNIT_EXPECT_EQ(test, v4l2_subdev_call(rig->sd, pad, set_fmt, state, &format), 0);
	__v4l2_subdev_state_free(state);
	KUNIT_EXPECT_EQ(test, rig_format(rig).code, YUV422);

	rig_stream(rig, true);
	KUNIT_EXPECT_TRUE(test, rig_reg(rig, 0x85) & BIT(6));
	rig_stream(rig, false);
	KUNIT_EXPECT_FALSE(test, rig_reg(rig, 0x85) & BIT(6));
}

static const struct pin_row {
	const char *name;
	struct property_entry properties[3];
	u8 mask;
	u8 bits;
} pin_rows[] = {
	{ "unused", {}, 0xb0, 0x20 },
	{ "active high", { PROPERTY_ENTRY_U32("ite,clamp-active", 1),
			   PROPERTY_ENTRY_U32("ite,coast-active", 1) }, 0xf8, 0x98 },
	{ "active low", { PROPERTY_ENTRY_U32("ite,clamp-active", 0),
			  PROPERTY_ENTRY_U32("ite,coast-active", 0) }, 0xf8, 0xd0 },
};

KUNIT_ARRAY_PARAM_DESC(pin, pin_rows, name);

static void clamp_and_coast_pins_follow_the_properties(struct kunit *test)
{
	const struct pin_row *row = test->param_value;
	struct rig_options options = { .properties = row->properties, .pins = true };

	KUNIT_EXPECT_EQ(test, rig_reg(rig_new(test, &options), 0x0f) & row->mask, row->bits);
}

static void only_an_ioctl_changes_the_format(struct kunit *test)
{
	struct rig *rig = rig_new(test, NULL);
	struct v4l2_mbus_framefmt before, after;
	struct v4l2_rect crop;

	rig_plug(rig, PRESET(CEA_1280X720P60));
	rig_adopt(rig);
	rig_stream(rig, true);
	before = rig_format(rig);
	crop = rig_crop(rig);
	rig_events(rig, 100);

	rig_send(rig, PRESET(CEA_1280X720P60), CATSIM_SYNC_GREEN, true);
	KUNIT_EXPECT_EQ(test, rig_events(rig, RIG_SETTLE_MS), 1);
	KUNIT_EXPECT_EQ(test, rig_query(rig), 0);
	after = rig_format(rig);
	KUNIT_EXPECT_MEMEQ(test, &before, &after, sizeof(after));
	KUNIT_EXPECT_EQ(test, rig_crop(rig).left, crop.left);
	KUNIT_EXPECT_EQ(test, rig_reg(rig, 0x10) & 7, 0);

	rig_adopt(rig);
	KUNIT_EXPECT_EQ(test, rig_format(rig).code, YUV444);
	KUNIT_EXPECT_EQ(test, rig_crop(rig).left, crop.left + 40);
	KUNIT_EXPECT_EQ(test, rig_events(rig, 20), 1);
}

static const struct gate_row {
	const char *name;
	const struct v4l2_dv_timings *mode;
	struct property_entry properties[3];
	u8 hsout;
	struct v4l2_rect crop;
} gate_rows[] = {
	{ "all blanking", VGA, { PROPERTY_ENTRY_BOOL("ite,hsout-gates-line") },
	  96 + 48 + 4, { 0, 2 + 33, 640, 480 } },
	{ "more than 255 clocks", XGA, { PROPERTY_ENTRY_BOOL("ite,hsout-gates-line") },
	  252, { 136 + 160 + 4 - 252, 6 + 29, 1024, 768 } },
	{ "vsout too", VGA,
	  { PROPERTY_ENTRY_BOOL("ite,hsout-gates-line"),
	    PROPERTY_ENTRY_BOOL("ite,vsout-gates-frame") },
	  96 + 48 + 4, { 0, 33, 640, 480 } },
};

KUNIT_ARRAY_PARAM_DESC(gate, gate_rows, name);

static void a_gated_host_gets_the_frame_that_it_clocks_in(struct kunit *test)
{
	const struct gate_row *row = test->param_value;
	struct rig *rig = rig_new(test, &(struct rig_options) { .properties = row->properties });
	struct v4l2_rect crop;

	rig_set_timings(rig, row->mode);
	crop = rig_crop(rig);

	KUNIT_EXPECT_EQ(test, rig_reg(rig, 0x07), row->hsout);
	KUNIT_EXPECT_MEMEQ(test, &crop, &row->crop, sizeof(crop));
	KUNIT_EXPECT_EQ(test, rig_format(rig).width, crop.left + crop.width);
	KUNIT_EXPECT_EQ(test, rig_format(rig).height, round_up(crop.top + crop.height, 2));
}

static void outputs_are_driven_only_while_streaming(struct kunit *test)
{
	struct rig *rig = rig_new(test, NULL);

	rig_plug(rig, VGA);
	rig_expect_mode(rig, VGA);
	KUNIT_EXPECT_FALSE(test, rig_reg(rig, 0x85) & BIT(6));

	KUNIT_ASSERT_EQ(test, v4l2_subdev_enable_streams(rig->sd, 0, 1), 0);
	KUNIT_EXPECT_TRUE(test, rig_reg(rig, 0x85) & BIT(6));

	KUNIT_ASSERT_EQ(test, v4l2_subdev_disable_streams(rig->sd, 0, 1), 0);
	KUNIT_EXPECT_FALSE(test, rig_reg(rig, 0x85) & BIT(6));
}

struct starter {
	struct work_struct work;
	struct rig *rig;
	int result;
};

static void start_stream(struct work_struct *work)
{
	struct starter *starter = container_of(work, struct starter, work);

	starter->result = v4l2_subdev_call(starter->rig->sd, video, s_stream, 1);
}

/* sun6i-csi captures from before this call, whose measurement takes several fields. */
static void outputs_are_driven_as_soon_as_a_stream_starts(struct kunit *test)
{
	struct starter starter = { .rig = rig_new(test, NULL) };
	struct rig *rig = starter.rig;
	u8 output;

	rig_plug(rig, VGA);
	rig_expect_mode(rig, VGA);
	rig_plug(rig, SXGA);

	INIT_WORK_ONSTACK(&starter.work, start_stream);
	schedule_work(&starter.work);
	fsleep(10 * USEC_PER_MSEC);
	output = rig_reg(rig, 0x85);
	flush_work(&starter.work);
	destroy_work_on_stack(&starter.work);

	KUNIT_EXPECT_EQ(test, starter.result, 0);
	KUNIT_EXPECT_TRUE(test, output & BIT(6));
}

static void chip_is_powered_down_without_sync(struct kunit *test)
{
	struct rig *rig = rig_new(test, NULL);

	KUNIT_EXPECT_FALSE(test, rig_reg(rig, 0x0f) & BIT(1));

	rig_plug(rig, VGA);
	msleep(RIG_SETTLE_MS);
	KUNIT_EXPECT_TRUE(test, rig_reg(rig, 0x0f) & BIT(1));

	rig_unplug(rig);
	msleep(RIG_SETTLE_MS);
	KUNIT_EXPECT_FALSE(test, rig_reg(rig, 0x0f) & BIT(1));
}

static void host_hears_of_changes_under_a_running_stream(struct kunit *test)
{
	struct rig *rig = rig_new(test, NULL);

	rig_set_timings(rig, XGA);
	rig_stream(rig, true);
	rig_set_timings(rig, XGA);
	rig_set(rig, CID(SAMPLING_PHASE), 3);
	KUNIT_EXPECT_EQ(test, rig_events(rig, 20), 0);

	rig_set_timings(rig, SXGA);
	KUNIT_EXPECT_EQ(test, rig_events(rig, 20), 1);

	rig_set(rig, CID(INPUT_ENCODING), V4L2_CAT9883C_ENCODING_YPBPR);
	KUNIT_EXPECT_EQ(test, rig_events(rig, 20), 1);
}

static struct kunit_case cat9883c_output_cases[] = {
	KUNIT_CASE_PARAM(try_and_active_formats_agree, format_gen_params),
	KUNIT_CASE(ad9883a_has_format_bit_0_clear),
	KUNIT_CASE(green_sync_is_ypbpr_only_in_television_modes),
	KUNIT_CASE(a_bus_code_leaves_the_control_alone),
	KUNIT_CASE(a_16_bit_bus_carries_only_422),
	KUNIT_CASE(sync_outputs_are_active_high_by_default),
	KUNIT_CASE(sync_outputs_follow_the_endpoint),
	KUNIT_CASE(vsout_is_right_for_either_polarity_of_the_separator),
	KUNIT_CASE(stream_on_does_not_wait_for_the_poll),
	KUNIT_CASE(crop_includes_the_pipeline_delay),
	KUNIT_CASE(a_422_line_starts_with_cb),
	KUNIT_CASE(a_crop_at_the_origin_selects_the_whole_raster),
	KUNIT_CASE(a_host_needs_no_media_device),
	KUNIT_CASE_PARAM(clamp_and_coast_pins_follow_the_properties, pin_gen_params),
	KUNIT_CASE(only_an_ioctl_changes_the_format),
	KUNIT_CASE_PARAM(a_gated_host_gets_the_frame_that_it_clocks_in, gate_gen_params),
	KUNIT_CASE(outputs_are_driven_only_while_streaming),
	KUNIT_CASE(outputs_are_driven_as_soon_as_a_stream_starts),
	KUNIT_CASE(chip_is_powered_down_without_sync),
	KUNIT_CASE(host_hears_of_changes_under_a_running_stream),
	{}
};

static struct kunit_suite cat9883c_output_suite = {
	.name = "cat9883c-output",
	.test_cases = cat9883c_output_cases,
	.attr.speed = KUNIT_SPEED_SLOW,
};

kunit_test_suite(cat9883c_output_suite);
