// SPDX-License-Identifier: GPL-2.0
/* The fixture of the digitiser's tests. All that it makes goes when the test ends. */

#include <kunit/device.h>
#include <linux/kmod.h>
#include <linux/module.h>

#include "cat9883c_rig.h"
#include "catsim-dv.h"

#define RIG_OTHER_ADDRESS	0x4d

bool rig_stress;
module_param_named(stress, rig_stress, bool, 0444);
MODULE_PARM_DESC(stress, "Run the seeded loops at full length");

static const char * const rig_chip_names[] = {
	[CATSIM_CAT9883C] = "cat9883c",
	[CATSIM_AD9883A_110] = "ad9883a-110",
	[CATSIM_AD9883A_140] = "ad9883a-140",
	[CATSIM_AD9883AB_110] = "ad9883ab-110",
	[CATSIM_AD9883AB_140] = "ad9883ab-140",
	[CATSIM_AD9985_110] = "ad9985-110",
	[CATSIM_AD9985_140] = "ad9985-140",
	[CATSIM_AD9985B_110] = "ad9985b-110",
	[CATSIM_AD9985A_110] = "ad9985a-110",
	[CATSIM_AD9985A_140] = "ad9985a-140",
	[CATSIM_AD9985AB_110] = "ad9985ab-110",
	[CATSIM_MST9883_110] = "mst9883-110",
	[CATSIM_MST9883_140] = "mst9883-140",
};

static void rig_destroy_board(void *data)
{
	struct rig *rig = data;

	KUNIT_EXPECT_EQ_MSG(rig->test, catsim_violations(rig->board), 0,
			    "the driver did something that the chip does not allow");
	catsim_board_destroy(rig->board);
}

static struct rig *rig_alloc(struct kunit *test, const struct rig_options *options)
{
	struct rig *rig = kunit_kzalloc(test, sizeof(*rig), GFP_KERNEL);

	KUNIT_ASSERT_NOT_NULL(test, rig);
	rig->test = test;
	if (options)
		rig->options = *options;
	rig->open = !rig->options.closed;
	if (!rig->options.chip)
		rig->options.chip = CATSIM_CAT9883C;

	kmsg_dump_rewind(&rig->log);
	rig->log.cur_seq = rig->log.next_seq;

	return rig;
}

struct rig *rig_board(struct kunit *test, const struct rig_options *options)
{
	struct rig *rig = rig_alloc(test, options);
	struct catsim_config config = {};

	options = &rig->options;
	config.adc[0].chip = options->chip;
	config.adc[0].address = options->swapped || options->absent ? RIG_OTHER_ADDRESS :
								      RIG_ADDRESS;
	config.adc[0].vsync_gpio = !options->no_gpio;
	config.adc[0].clamp_pin = options->pins;
	config.adc[0].coast_pin = options->pins;
	config.tx_address = options->swapped ? RIG_ADDRESS : 0;
	if (options->twin) {
		config.adc[1] = config.adc[0];
		config.adc[1].address = RIG_OTHER_ADDRESS;
	}

	if (!driver_find("cat9883c", &i2c_bus_type))
		request_module("cat9883c");

	rig->dev = kunit_device_register(test, "cat9883c-rig");
	KUNIT_ASSERT_NOT_ERR_OR_NULL(test, rig->dev);
	rig->board = catsim_board_create(rig->dev, &config);
	KUNIT_ASSERT_NOT_ERR_OR_NULL(test, rig->board);
	KUNIT_ASSERT_EQ(test, kunit_add_action_or_reset(test, rig_destroy_board, rig), 0);

	if (options->reading)
		rig_reading(rig, options->reading, options->value);

	return rig;
}

void rig_reading(struct rig *rig, const char *name, const char *value)
{
	KUNIT_ASSERT_EQ_MSG(rig->test, catsim_reading_set(rig->board, name, value), 0, "%s=%s",
			    name, value);
}

static u16 rig_address(struct rig *rig)
{
	return rig->index ? RIG_OTHER_ADDRESS : RIG_ADDRESS;
}

static void rig_remove_client(void *data)
{
	struct rig *rig = data;

	i2c_unregister_device(rig->client);
	software_node_unregister_node_group(rig->group);
}

void rig_add_client(struct rig *rig)
{
	const struct rig_options *options = &rig->options;
	struct i2c_board_info info = { .addr = rig_address(rig), .swnode = &rig->nodes[0] };
	struct kunit *test = rig->test;

	rig->nodes[0] = SOFTWARE_NODE(NULL, options->properties, NULL);
	rig->nodes[1] = SOFTWARE_NODE("port@0", NULL, &rig->nodes[0]);
	rig->nodes[2] = SOFTWARE_NODE("endpoint@0", options->endpoint, &rig->nodes[1]);
	for (unsigned int i = 0; i < (options->no_endpoint ? 1 : ARRAY_SIZE(rig->nodes)); i++)
		rig->group[i] = &rig->nodes[i];
	KUNIT_ASSERT_EQ(test, software_node_register_node_group(rig->group), 0);

	strscpy(info.type, options->name ?: rig_chip_names[options->chip]);
	rig->client = i2c_new_client_device(rig->board->adapter, &info);
	KUNIT_ASSERT_EQ(test, kunit_add_action_or_reset(test, rig_remove_client, rig), 0);
	KUNIT_ASSERT_NOT_ERR_OR_NULL(test, rig->client);
}

/* Returns what probe returns. */
int rig_bind(struct rig *rig)
{
	return device_driver_attach(driver_find("cat9883c", &i2c_bus_type), &rig->client->dev);
}

static int rig_bound(struct v4l2_async_notifier *notifier, struct v4l2_subdev *sd,
		     struct v4l2_async_connection *connection)
{
	struct rig *rig = container_of(notifier, struct rig, notifier);

	rig->sd = sd;

	return rig->open ? v4l2_subdev_call(sd, core, s_power, 1) : 0;
}

static void rig_unbound(struct v4l2_async_notifier *notifier, struct v4l2_subdev *sd,
			struct v4l2_async_connection *connection)
{
	container_of(notifier, struct rig, notifier)->sd = NULL;
}

static const struct v4l2_async_notifier_operations rig_notifier_ops = {
	.bound = rig_bound,
	.unbind = rig_unbound,
};

static void rig_notify(struct v4l2_subdev *sd, unsigned int notification, void *arg)
{
	struct rig *rig = container_of(sd->v4l2_dev, struct rig, host);
	const struct v4l2_event *event = arg;

	if (notification == V4L2_DEVICE_NOTIFY_EVENT && event->type == V4L2_EVENT_SOURCE_CHANGE &&
	    event->u.src_change.changes == V4L2_EVENT_SRC_CH_RESOLUTION)
		atomic_inc(&rig->events);
}

static void rig_destroy_host(void *data)
{
	struct rig *rig = data;

	v4l2_async_nf_unregister(&rig->notifier);
	v4l2_async_nf_cleanup(&rig->notifier);
	v4l2_device_unregister(&rig->host);
	media_device_cleanup(&rig->media);
}

void rig_add_host(struct rig *rig)
{
	struct v4l2_async_connection *connection;
	struct kunit *test = rig->test;

	memset(&rig->media, 0, sizeof(rig->media));
	rig->media.dev = rig->board->dev;
	media_device_init(&rig->media);
	rig->host = (struct v4l2_device) { .name = "rig", .notify = rig_notify };
	if (!rig->options.no_media)
		rig->host.mdev = &rig->media;
	KUNIT_ASSERT_EQ(test, v4l2_device_register(NULL, &rig->host), 0);

	v4l2_async_nf_init(&rig->notifier, &rig->host);
	rig->notifier.ops = &rig_notifier_ops;
	KUNIT_ASSERT_EQ(test, kunit_add_action_or_reset(test, rig_destroy_host, rig), 0);
	connection = v4l2_async_nf_add_i2c(&rig->notifier, i2c_adapter_id(rig->board->adapter),
					   rig_address(rig), struct v4l2_async_connection);
	KUNIT_ASSERT_NOT_ERR_OR_NULL(test, connection);
	KUNIT_ASSERT_EQ(test, v4l2_async_nf_register(&rig->notifier), 0);
}

void rig_open(struct rig *rig, bool open)
{
	rig->open = open;
	KUNIT_ASSERT_EQ(rig->test, v4l2_subdev_call(rig->sd, core, s_power, open), 0);
}

void rig_remove_host(struct rig *rig)
{
	kunit_release_action(rig->test, rig_destroy_host, rig);
}

void rig_destroy(struct rig *rig)
{
	rig_remove_host(rig);
	kunit_release_action(rig->test, rig_remove_client, rig);
	kunit_release_action(rig->test, rig_destroy_board, rig);
	kunit_device_unregister(rig->test, rig->dev);
}

void rig_wait_for_power_off(struct rig *rig)
{
	for (unsigned int i = 0; i < 30 && rig->board->adc[rig->index]->powered; i++)
		msleep(100);

	KUNIT_ASSERT_FALSE(rig->test, rig->board->adc[rig->index]->powered);
}

struct rig *rig_populate(struct rig *rig)
{
	rig_add_client(rig);
	rig_add_host(rig);
	KUNIT_ASSERT_NOT_NULL(rig->test, rig->sd);
	msleep(RIG_SETTLE_MS);

	return rig;
}

struct rig *rig_new(struct kunit *test, const struct rig_options *options)
{
	return rig_populate(rig_board(test, options));
}

struct rig *rig_twin(struct rig *first)
{
	struct rig *rig = rig_alloc(first->test, &first->options);

	rig->board = first->board;
	rig->index = 1;

	return rig_populate(rig);
}

void rig_send_signal(struct rig *rig, const struct v4l2_dv_timings *mode,
		     struct catsim_signal signal)
{
	signal.mode = catsim_mode_from_bt(&mode->bt);
	KUNIT_ASSERT_EQ(rig->test, catsim_source_set(rig->board, rig->index, &signal, NULL), 0);
}

void rig_send(struct rig *rig, const struct v4l2_dv_timings *mode, enum catsim_sync sync,
	      bool ypbpr)
{
	rig_send_signal(rig, mode, (struct catsim_signal) { .sync = sync, .ypbpr = ypbpr });
}

void rig_plug(struct rig *rig, const struct v4l2_dv_timings *mode)
{
	rig_send(rig, mode, CATSIM_SYNC_SEPARATE, false);
}

void rig_unplug(struct rig *rig)
{
	KUNIT_ASSERT_EQ(rig->test, catsim_source_set(rig->board, rig->index, NULL, NULL), 0);
}

void rig_fault(struct rig *rig, const char *name, u32 value)
{
	KUNIT_ASSERT_EQ_MSG(rig->test, catsim_fault_set(rig->board, name, value), 0, "%s", name);
}

struct catsim_bus_count rig_traffic(struct rig *rig)
{
	return catsim_bus_count(rig->board, rig_address(rig));
}

void rig_quiet(struct rig *rig)
{
	catsim_bus_reset(rig->board);
	for (unsigned int i = 0; i < 100 && !rig_traffic(rig).transfers; i++)
		fsleep(2000);

	fsleep(2000);
	catsim_bus_reset(rig->board);
}

int rig_events(struct rig *rig, unsigned int ms)
{
	msleep(ms);

	return atomic_xchg(&rig->events, 0);
}

int rig_await_event(struct rig *rig, unsigned int ms)
{
	for (unsigned int i = 0; i < ms / 2 && !atomic_read(&rig->events); i++)
		fsleep(2000);

	return atomic_xchg(&rig->events, 0);
}

u8 rig_reg(struct rig *rig, u8 reg)
{
	return catsim_adc_peek(rig->board, rig->index, reg);
}

struct rig_snapshot rig_snapshot(struct rig *rig)
{
	struct rig_snapshot snapshot = {
		.format = rig_reg(rig, 0x15),
		.divider = catsim_adc_divider(rig->board, rig->index),
	};

	for (unsigned int i = 0; i < ARRAY_SIZE(snapshot.reg); i++)
		snapshot.reg[i] = rig_reg(rig, i);

	if (rig->options.chip == CATSIM_CAT9883C) {
		snapshot.calibration = rig_reg(rig, 0x84);
		snapshot.output = rig_reg(rig, 0x85);
		snapshot.green = rig_reg(rig, 0x91);
		snapshot.pll_option = rig_reg(rig, 0x96);
	}

	return snapshot;
}

void rig_expect_snapshot(struct rig *rig, const struct rig_snapshot *expected)
{
	struct rig_snapshot actual = rig_snapshot(rig);

	KUNIT_EXPECT_MEMEQ(rig->test, &actual, expected, sizeof(actual));
}

struct catsim_video_timing rig_pins(struct rig *rig)
{
	guard(mutex)(&rig->board->lock);

	return rig->board->adc_out[rig->index].timing;
}

unsigned int rig_logged(struct rig *rig, const char *text)
{
	unsigned int count = 0;
	char line[256];
	size_t length;

	while (kmsg_dump_get_line(&rig->log, false, line, sizeof(line) - 1, &length)) {
		line[length] = '\0';
		count += !!strstr(line, text);
	}

	return count;
}

int rig_try_timings(struct rig *rig, const struct v4l2_dv_timings *timings)
{
	struct v4l2_dv_timings copy = *timings;

	return v4l2_subdev_call(rig->sd, pad, s_dv_timings, 0, &copy);
}

void rig_set_timings(struct rig *rig, const struct v4l2_dv_timings *timings)
{
	KUNIT_ASSERT_EQ(rig->test, rig_try_timings(rig, timings), 0);
}

struct v4l2_dv_timings rig_timings(struct rig *rig)
{
	struct v4l2_dv_timings timings;

	KUNIT_ASSERT_EQ(rig->test, v4l2_subdev_call(rig->sd, pad, g_dv_timings, 0, &timings), 0);

	return timings;
}

int rig_query_into(struct rig *rig, struct v4l2_dv_timings *timings)
{
	return v4l2_subdev_call(rig->sd, pad, query_dv_timings, 0, timings);
}

int rig_query(struct rig *rig)
{
	struct v4l2_dv_timings timings;

	return rig_query_into(rig, &timings);
}

struct v4l2_dv_timings rig_adopt(struct rig *rig)
{
	struct v4l2_dv_timings timings;

	KUNIT_ASSERT_EQ(rig->test, rig_query_into(rig, &timings), 0);
	rig_set_timings(rig, &timings);

	return timings;
}

void rig_expect_mode(struct rig *rig, const struct v4l2_dv_timings *expected)
{
	struct v4l2_dv_timings found;
	int ret = v4l2_subdev_call(rig->sd, pad, query_dv_timings, 0, &found);

	KUNIT_EXPECT_TRUE_MSG(rig->test, !ret && v4l2_match_dv_timings(&found, expected, 0, false),
			      "wanted %ux%u at %llu Hz, got %ux%u at %llu Hz, error %d",
			      expected->bt.width, expected->bt.height, expected->bt.pixelclock,
			      found.bt.width, found.bt.height, found.bt.pixelclock, ret);
}

u32 rig_input_status(struct rig *rig)
{
	u32 status;

	KUNIT_ASSERT_EQ(rig->test, v4l2_subdev_call(rig->sd, video, g_input_status, &status), 0);

	return status;
}

struct v4l2_ctrl *rig_ctrl(struct rig *rig, u32 id)
{
	struct v4l2_ctrl *ctrl = v4l2_ctrl_find(rig->sd->ctrl_handler, id);

	KUNIT_ASSERT_NOT_NULL_MSG(rig->test, ctrl, "control %#x", id);

	return ctrl;
}

void rig_set(struct rig *rig, u32 id, s32 value)
{
	KUNIT_ASSERT_EQ(rig->test, v4l2_ctrl_s_ctrl(rig_ctrl(rig, id), value), 0);
}

s32 rig_get(struct rig *rig, u32 id)
{
	return v4l2_ctrl_g_ctrl(rig_ctrl(rig, id));
}

struct v4l2_mbus_framefmt rig_format(struct rig *rig)
{
	struct v4l2_subdev_format format = { .which = V4L2_SUBDEV_FORMAT_ACTIVE };

	KUNIT_ASSERT_EQ(rig->test, v4l2_subdev_call(rig->sd, pad, get_fmt, NULL, &format), 0);

	return format.format;
}

struct v4l2_rect rig_crop(struct rig *rig)
{
	struct v4l2_subdev_selection sel = {
		.which = V4L2_SUBDEV_FORMAT_ACTIVE,
		.target = V4L2_SEL_TGT_CROP,
	};

	KUNIT_ASSERT_EQ(rig->test, v4l2_subdev_call(rig->sd, pad, get_selection, NULL, &sel), 0);

	return sel.r;
}

void rig_stream(struct rig *rig, bool on)
{
	KUNIT_ASSERT_EQ(rig->test, v4l2_subdev_call(rig->sd, video, s_stream, on), 0);
}

MODULE_DESCRIPTION("KUnit tests of the CAT9883C driver");
MODULE_LICENSE("GPL");
