// SPDX-License-Identifier: GPL-2.0
/* Source change events, the cost of polling, and signals that misbehave. */

#include <linux/kthread.h>

#include "cat9883c_rig.h"

/* 2% of a 100 kHz bus, on which a byte takes 90 us. */
#define BYTES_PER_SECOND	222

static void expect_one_event(struct rig *rig, unsigned int step)
{
	KUNIT_EXPECT_EQ_MSG(rig->test, rig_events(rig, 1000), 1, "step %u", step);
}

static const struct board_row {
	const char *name;
	struct rig_options options;
} board_rows[] = {
	{ "cat9883c" },
	{ "cat9883c without a gpio", { .no_gpio = true } },
	{ "ad9883a", { .chip = CATSIM_AD9883A_140 } },
};

KUNIT_ARRAY_PARAM_DESC(board, board_rows, name);

static void one_event_per_return_change_and_loss(struct kunit *test)
{
	const struct v4l2_dv_timings *modes[] = {
		VGA, SXGA, NULL, SXGA, DOS_720X400, NULL,
	};
	const struct board_row *row = test->param_value;
	struct rig *rig = rig_new(test, &row->options);

	KUNIT_EXPECT_EQ(test, rig_events(rig, 1000), 0);

	for (unsigned int i = 0; i < ARRAY_SIZE(modes); i++) {
		if (modes[i])
			rig_plug(rig, modes[i]);
		else
			rig_unplug(rig);

		expect_one_event(rig, i);
	}
}

static void queries_cause_no_events(struct kunit *test)
{
	struct rig *rig = rig_new(test, NULL);

	rig_plug(rig, XGA);
	for (unsigned int i = 0; i < 5; i++)
		rig_expect_mode(rig, XGA);

	expect_one_event(rig, 0);
}

static void a_query_just_after_an_event_sees_a_newer_source(struct kunit *test)
{
	struct rig *rig = rig_new(test, NULL);

	rig_plug(rig, VGA);
	KUNIT_ASSERT_EQ(test, rig_await_event(rig, 1000), 1);
	rig_plug(rig, XGA);
	rig_expect_mode(rig, XGA);
}

static void a_change_of_rate_alone_is_an_event(struct kunit *test)
{
	const struct v4l2_dv_timings *modes[] = {
		PRESET(CEA_1280X720P60), PRESET(CEA_1280X720P50), PRESET(CEA_1280X720P25),
		PRESET(CEA_1280X720P24), PRESET(CEA_1280X720P60),
	};
	struct rig *rig = rig_new(test, NULL);

	rig_stream(rig, true);

	for (unsigned int i = 0; i < ARRAY_SIZE(modes); i++) {
		rig_plug(rig, modes[i]);
		expect_one_event(rig, i);
	}
}

static void two_lines_are_an_event_if_they_make_another_mode(struct kunit *test)
{
	struct rig *rig = rig_new(test, NULL);

	rig_plug(rig, PRESET(DMT_1366X768P60));
	expect_one_event(rig, 0);
	rig_plug(rig, PRESET(DMT_1366X768P60_RB));
	expect_one_event(rig, 1);
}

static void a_wobbling_count_is_no_event(struct kunit *test)
{
	struct rig *rig = rig_new(test, NULL);

	rig_fault(rig, "count-wobble", 1);
	rig_plug(rig, XGA);
	expect_one_event(rig, 0);

	for (unsigned int i = 0; i < 10; i++) {
		KUNIT_EXPECT_EQ(test, rig_events(rig, 500), 0);
		rig_expect_mode(rig, XGA);
	}
}

static void expect_thrift(struct rig *rig, unsigned int seconds)
{
	catsim_bus_reset(rig->board);
	msleep(seconds * MSEC_PER_SEC);
	KUNIT_EXPECT_LE(rig->test, rig_traffic(rig).bytes, seconds * BYTES_PER_SECOND);
}

static void polling_takes_under_2_percent_of_the_bus(struct kunit *test)
{
	struct rig *rig = rig_new(test, NULL);

	expect_thrift(rig, 3);

	rig_plug(rig, VGA);
	rig_stream(rig, true);
	msleep(RIG_SETTLE_MS);
	expect_thrift(rig, 3);
}

static const unsigned int flicker_rows[] = { 3, 10, 25, 50 };

static void flicker_describe(const unsigned int *ms, char *text)
{
	snprintf(text, KUNIT_PARAM_DESC_SIZE, "%u ms", *ms);
}

KUNIT_ARRAY_PARAM(flicker, flicker_rows, flicker_describe);

static void a_flickering_sync_is_enolck_and_floods_nothing(struct kunit *test)
{
	struct rig *rig = rig_new(test, NULL);

	rig_plug(rig, VGA);
	expect_one_event(rig, 0);
	rig_logged(rig, "");

	rig_fault(rig, "sync-flicker", *(const unsigned int *)test->param_value);
	KUNIT_EXPECT_LE(test, rig_events(rig, 6000), 4);
	expect_thrift(rig, 30);
	KUNIT_EXPECT_EQ(test, rig_events(rig, 0), 0);
	KUNIT_EXPECT_EQ(test, rig_query(rig), -ENOLCK);
	KUNIT_EXPECT_EQ(test, rig_logged(rig, "cat9883c"), 0);

	rig_fault(rig, "sync-flicker", 0);
	KUNIT_EXPECT_GE(test, rig_events(rig, 1500), 1);
	rig_expect_mode(rig, VGA);
}

/* Each half of this is a real loss or return, and costs writes on top of the polling. */
static void a_slow_flicker_takes_under_3_percent_of_the_bus(struct kunit *test)
{
	struct rig *rig = rig_new(test, NULL);

	rig_plug(rig, VGA);
	rig_fault(rig, "sync-flicker", 250);
	msleep(5000);
	catsim_bus_reset(rig->board);
	msleep(4000);

	KUNIT_EXPECT_LE(test, rig_traffic(rig).bytes, 4 * BYTES_PER_SECOND * 3 / 2);
}

static void a_stuck_vsync_gpio_leaves_the_line_count(struct kunit *test)
{
	struct rig *rig = rig_new(test, NULL);

	rig_fault(rig, "vsync-stuck", 1);
	rig_plug(rig, PRESET(CEA_1280X720P50));
	rig_expect_mode(rig, PRESET(CEA_1280X720P60));
	KUNIT_EXPECT_EQ(test, rig_get(rig, CID(MEASURED_VSYNC_PERIOD)), 0);
	KUNIT_EXPECT_FALSE(test, rig_reg(rig, 0x85) & BIT(6));
	expect_one_event(rig, 0);
	expect_thrift(rig, 2);

	rig_fault(rig, "vsync-stuck", 0);
	rig_stream(rig, true);
	expect_one_event(rig, 1);
	rig_expect_mode(rig, PRESET(CEA_1280X720P50));
}

/**
 * struct pulser - stands in for VSOUT at the GPIO
 * @rig: the board
 * @period_us: between pulses
 * @jitter_us: each pulse is up to this late, and every seventh ten times that
 */
struct pulser {
	struct rig *rig;
	unsigned int period_us;
	unsigned int jitter_us;
};

static int pulser_run(void *data)
{
	struct pulser *pulser = data;
	struct catsim_board *board = pulser->rig->board;
	ktime_t due = ktime_get();
	struct rnd_state random;

	prandom_seed_state(&random, 50);

	for (unsigned int i = 0; !kthread_should_stop(); i++) {
		u32 late = rig_random(&random, 0, pulser->jitter_us) * (i % 7 ? 1 : 10);
		ktime_t edge;

		due = ktime_add_us(due, pulser->period_us);
		edge = ktime_add_us(due, late);
		set_current_state(TASK_UNINTERRUPTIBLE);
		schedule_hrtimeout(&edge, HRTIMER_MODE_ABS);

		catsim_pin_drive(board, CATSIM_PIN_VSYNC0, false);
		catsim_pin_drive(board, CATSIM_PIN_VSYNC0, true);
	}

	return 0;
}

KUNIT_DEFINE_ACTION_WRAPPER(pulser_stop, kthread_stop, struct task_struct *);

static struct rig *rig_with_pulser(struct kunit *test, struct pulser settings)
{
	struct pulser *pulser = kunit_kmalloc(test, sizeof(*pulser), GFP_KERNEL);
	struct task_struct *task;

	KUNIT_ASSERT_NOT_NULL(test, pulser);
	*pulser = settings;
	pulser->rig = rig_new(test, NULL);
	rig_fault(pulser->rig, "vsync-stuck", 1);
	rig_plug(pulser->rig, PRESET(CEA_1280X720P50));

	task = kthread_run(pulser_run, pulser, "cat9883c-pulser");
	KUNIT_ASSERT_NOT_ERR_OR_NULL(test, task);
	KUNIT_ASSERT_EQ(test, kunit_add_action_or_reset(test, pulser_stop, task), 0);

	return pulser->rig;
}

static void late_interrupts_change_neither_mode_nor_events(struct kunit *test)
{
	struct rig *rig = rig_with_pulser(test, (struct pulser) { NULL, 20000, 400 });

	expect_one_event(rig, 0);

	for (unsigned int i = 0; i < 10; i++) {
		rig_expect_mode(rig, PRESET(CEA_1280X720P50));
		KUNIT_EXPECT_EQ(test, rig_events(rig, 500), 0);
	}
}

/* A field of 288p would be 32 us shorter. */
static void late_interrupts_do_not_make_576i_progressive(struct kunit *test)
{
	struct rig *rig = rig_with_pulser(test, (struct pulser) { NULL, 20000, 120 });

	rig_send(rig, PRESET(CEA_720X576I50), CATSIM_SYNC_COMPOSITE, false);
	msleep(2 * RIG_SETTLE_MS);

	for (unsigned int i = 0; i < 30; i++)
		rig_expect_mode(rig, PRESET(CEA_720X576I50));
}

static void noise_on_the_gpio_is_no_rate(struct kunit *test)
{
	struct rig *rig = rig_with_pulser(test, (struct pulser) { NULL, 1000 });

	rig_expect_mode(rig, PRESET(CEA_1280X720P60));
	KUNIT_EXPECT_EQ(test, rig_get(rig, CID(MEASURED_VSYNC_PERIOD)), 0);
}

static void rate_is_found_even_if_vsout_floats_with_the_data(struct kunit *test)
{
	struct rig *rig = rig_new(test, NULL);

	rig_fault(rig, "float-syncs", 1);
	rig_plug(rig, PRESET(CEA_1280X720P50));
	rig_expect_mode(rig, PRESET(CEA_1280X720P50));
	expect_one_event(rig, 0);

	for (unsigned int i = 0; i < 50; i++) {
		KUNIT_ASSERT_FALSE(test, rig_reg(rig, 0x85) & BIT(6));
		KUNIT_ASSERT_EQ(test, rig_events(rig, 20), 0);
	}

	rig_plug(rig, PRESET(CEA_1280X720P60));
	rig_expect_mode(rig, PRESET(CEA_1280X720P60));
}

static struct kunit_case cat9883c_events_cases[] = {
	KUNIT_CASE_PARAM(one_event_per_return_change_and_loss, board_gen_params),
	KUNIT_CASE(queries_cause_no_events),
	KUNIT_CASE(a_query_just_after_an_event_sees_a_newer_source),
	KUNIT_CASE(a_change_of_rate_alone_is_an_event),
	KUNIT_CASE(two_lines_are_an_event_if_they_make_another_mode),
	KUNIT_CASE(a_wobbling_count_is_no_event),
	KUNIT_CASE(polling_takes_under_2_percent_of_the_bus),
	KUNIT_CASE_PARAM(a_flickering_sync_is_enolck_and_floods_nothing, flicker_gen_params),
	KUNIT_CASE(a_slow_flicker_takes_under_3_percent_of_the_bus),
	KUNIT_CASE(a_stuck_vsync_gpio_leaves_the_line_count),
	KUNIT_CASE(late_interrupts_change_neither_mode_nor_events),
	KUNIT_CASE(late_interrupts_do_not_make_576i_progressive),
	KUNIT_CASE(noise_on_the_gpio_is_no_rate),
	KUNIT_CASE(rate_is_found_even_if_vsout_floats_with_the_data),
	{}
};

static struct kunit_suite cat9883c_events_suite = {
	.name = "cat9883c-events",
	.test_cases = cat9883c_events_cases,
	.attr.speed = KUNIT_SPEED_SLOW,
};

kunit_test_suite(cat9883c_events_suite);
