// SPDX-License-Identifier: GPL-2.0
/* Failed transfers, lost registers and system sleep. */

#include <linux/pm_runtime.h>

#include "cat9883c_rig.h"

#define HD	PRESET(CEA_1280X720P60)

/* Sync on green, so that the mode also decides the encoding and the most registers change. */
static struct rig *busy_rig(struct kunit *test)
{
	struct rig *rig = rig_new(test, NULL);

	rig_send(rig, HD, CATSIM_SYNC_GREEN, true);
	rig_set(rig, V4L2_CID_BRIGHTNESS, 5);
	rig_set(rig, CID(CALIBRATION), V4L2_CAT9883C_CALIBRATION_OFFSET);
	rig_expect_mode(rig, HD);
	rig_set_timings(rig, HD);
	rig_events(rig, RIG_SETTLE_MS);

	return rig;
}

static int change_timings(struct rig *rig, bool on)
{
	return rig_try_timings(rig, on ? VGA : HD);
}

static int change_phase(struct rig *rig, bool on)
{
	return v4l2_ctrl_s_ctrl(rig_ctrl(rig, CID(SAMPLING_PHASE)), on ? 3 : 16);
}

static int change_calibration(struct rig *rig, bool on)
{
	return v4l2_ctrl_s_ctrl(rig_ctrl(rig, CID(CALIBRATION)),
				on ? V4L2_CAT9883C_CALIBRATION_VENDOR :
				     V4L2_CAT9883C_CALIBRATION_OFFSET);
}

static int change_format(struct rig *rig, bool on)
{
	struct v4l2_subdev_format format = {
		.which = V4L2_SUBDEV_FORMAT_ACTIVE,
		.format.code = on ? MEDIA_BUS_FMT_UYVY8_1X16 : MEDIA_BUS_FMT_YUV8_1X24,
	};

	return v4l2_subdev_call(rig->sd, pad, set_fmt, NULL, &format);
}

static int change_stream(struct rig *rig, bool on)
{
	return v4l2_subdev_call(rig->sd, video, s_stream, on);
}

static const struct operation_row {
	const char *name;
	int (*change)(struct rig *rig, bool on);
} operation_rows[] = {
	{ "set timings", change_timings },
	{ "set a control", change_phase },
	{ "calibrate", change_calibration },
	{ "set the format", change_format },
	{ "stream on", change_stream },
};

KUNIT_ARRAY_PARAM_DESC(operation, operation_rows, name);

/* With a @burst of failures the way back fails too, and the poll has to finish it. */
static void fail_each_transfer(struct rig *rig, const struct operation_row *row, u32 burst)
{
	struct rig_snapshot before = rig_snapshot(rig);
	struct kunit *test = rig->test;
	struct rig_snapshot after;
	unsigned int transfers;

	rig_quiet(rig);
	KUNIT_ASSERT_EQ(test, row->change(rig, true), 0);
	transfers = rig_traffic(rig).transfers;
	after = rig_snapshot(rig);
	KUNIT_ASSERT_NE(test, memcmp(&before, &after, sizeof(after)), 0);

	for (unsigned int n = 1; n <= transfers; n++) {
		KUNIT_ASSERT_EQ(test, row->change(rig, false), 0);
		rig_quiet(rig);
		rig_fault(rig, "i2c-fail-count", burst);
		rig_fault(rig, "i2c-fail", n);
		KUNIT_ASSERT_LT_MSG(test, row->change(rig, true), 0, "transfer %u", n);

		if (burst > 1)
			msleep(2 * RIG_SETTLE_MS);
		rig_expect_snapshot(rig, &before);
		KUNIT_EXPECT_EQ(test, rig_format(rig).width, 1280);
		KUNIT_EXPECT_EQ(test, rig_format(rig).code, MEDIA_BUS_FMT_YUV8_1X24);
		KUNIT_EXPECT_EQ(test, rig_get(rig, CID(SAMPLING_PHASE)), 16);

		KUNIT_ASSERT_EQ_MSG(test, row->change(rig, true), 0, "transfer %u", n);
		rig_expect_snapshot(rig, &after);
	}

	KUNIT_ASSERT_EQ(test, row->change(rig, false), 0);
}

static void a_failed_transfer_changes_nothing(struct kunit *test)
{
	struct rig *rig = busy_rig(test);

	for (unsigned int late = 0; late < 2; late++) {
		rig_fault(rig, "i2c-fail-late", late);
		fail_each_transfer(rig, test->param_value, 1);
		fail_each_transfer(rig, test->param_value, 2);
	}

	KUNIT_EXPECT_EQ(test, rig_events(rig, RIG_SETTLE_MS), 0);
}

static void outputs_float_after_a_failed_stream_off(struct kunit *test)
{
	struct rig *rig = busy_rig(test);

	rig_stream(rig, true);
	rig_quiet(rig);
	rig_fault(rig, "i2c-fail", 1);
	rig_stream(rig, false);
	msleep(RIG_SETTLE_MS);

	KUNIT_EXPECT_FALSE(test, rig_reg(rig, 0x85) & BIT(6));
}

static void detection_survives_each_failed_transfer(struct kunit *test)
{
	struct rig *rig = rig_new(test, NULL);

	for (unsigned int n = 1; n <= 40; n++) {
		rig_quiet(rig);
		rig_fault(rig, "i2c-fail", n);
		rig_send(rig, SXGA, CATSIM_SYNC_GREEN, false);
		KUNIT_EXPECT_EQ_MSG(test, rig_events(rig, 800), 1, "transfer %u", n);
		KUNIT_EXPECT_EQ(test, rig_get(rig, CID(MEASURED_LINES)), 1066);
		KUNIT_EXPECT_EQ(test, rig_reg(rig, 0x91), 0x70);

		rig_fault(rig, "i2c-fail", 0);
		rig_unplug(rig);
		rig_events(rig, RIG_SETTLE_MS);
	}
}

static void a_dead_bus_is_an_error_and_one_message(struct kunit *test)
{
	struct rig *rig = busy_rig(test);

	rig_fault(rig, "i2c-fail-count", 1000);
	rig_fault(rig, "i2c-fail", 1);
	msleep(3000);

	KUNIT_EXPECT_LT(test, rig_query(rig), 0);
	KUNIT_EXPECT_LE(test, rig_logged(rig, "cannot reach the chip"), 1);
}

static void lost_registers_are_restored(struct kunit *test)
{
	struct rig *rig = busy_rig(test);
	struct rig_snapshot before;

	rig_stream(rig, true);
	before = rig_snapshot(rig);
	rig_fault(rig, "adc-brownout", 1);

	KUNIT_EXPECT_EQ(test, rig_events(rig, 1000), 0);
	rig_expect_snapshot(rig, &before);
}

static void a_mode_change_does_not_hide_lost_registers(struct kunit *test)
{
	struct rig *rig = busy_rig(test);
	struct rig_snapshot before = rig_snapshot(rig);

	rig_set_timings(rig, VGA);
	rig_quiet(rig);
	rig_fault(rig, "adc-brownout", 1);
	rig_set_timings(rig, HD);

	rig_expect_snapshot(rig, &before);
}

static void rig_suspend(struct rig *rig)
{
	struct device *dev = &rig->client->dev;

	/* The PM core holds a reference throughout system sleep. */
	pm_runtime_get_noresume(dev);
	KUNIT_ASSERT_EQ(rig->test, dev->driver->pm->suspend(dev), 0);
	KUNIT_EXPECT_FALSE(rig->test, rig->board->adc[0]->powered);
}

static void rig_resume(struct rig *rig)
{
	struct device *dev = &rig->client->dev;

	KUNIT_ASSERT_EQ(rig->test, dev->driver->pm->resume(dev), 0);
	pm_runtime_put(dev);
}

static void resume_restores_a_stream_despite_any_failed_transfer(struct kunit *test)
{
	struct rig *rig = busy_rig(test);
	struct rig_snapshot before;

	rig_stream(rig, true);
	before = rig_snapshot(rig);

	for (unsigned int n = 0; n <= 20; n++) {
		rig_suspend(rig);
		rig_fault(rig, "i2c-fail", n);
		rig_resume(rig);
		KUNIT_EXPECT_EQ_MSG(test, rig_events(rig, 600), 0, "transfer %u", n);
		rig_expect_snapshot(rig, &before);
	}
}

static void supplies_that_fail_on_resume_are_tried_again(struct kunit *test)
{
	struct rig *rig = busy_rig(test);

	rig_suspend(rig);
	rig_fault(rig, "supply-fail", 1);
	rig_resume(rig);
	KUNIT_EXPECT_EQ(test, rig_query(rig), -EIO);
	KUNIT_EXPECT_EQ(test, change_stream(rig, true), -EIO);

	rig_fault(rig, "supply-fail", 0);
	rig_expect_mode(rig, HD);
}

static void a_host_may_restart_its_stream_before_the_chip_resumes(struct kunit *test)
{
	struct rig *rig = busy_rig(test);

	rig_suspend(rig);
	rig_stream(rig, true);
	rig_resume(rig);

	KUNIT_EXPECT_TRUE(test, rig_reg(rig, 0x85) & BIT(6));
}

static void a_source_swapped_during_sleep_is_an_event(struct kunit *test)
{
	struct rig *rig = busy_rig(test);

	rig_suspend(rig);
	rig_send(rig, PRESET(CEA_1280X720P50), CATSIM_SYNC_GREEN, true);
	rig_resume(rig);

	KUNIT_EXPECT_EQ(test, rig_events(rig, 1000), 1);
	rig_expect_mode(rig, PRESET(CEA_1280X720P50));
}

static struct kunit_case cat9883c_faults_cases[] = {
	KUNIT_CASE_PARAM(a_failed_transfer_changes_nothing, operation_gen_params),
	KUNIT_CASE(outputs_float_after_a_failed_stream_off),
	KUNIT_CASE(detection_survives_each_failed_transfer),
	KUNIT_CASE(a_dead_bus_is_an_error_and_one_message),
	KUNIT_CASE(lost_registers_are_restored),
	KUNIT_CASE(a_mode_change_does_not_hide_lost_registers),
	KUNIT_CASE(resume_restores_a_stream_despite_any_failed_transfer),
	KUNIT_CASE(supplies_that_fail_on_resume_are_tried_again),
	KUNIT_CASE(a_host_may_restart_its_stream_before_the_chip_resumes),
	KUNIT_CASE(a_source_swapped_during_sleep_is_an_event),
	{}
};

static struct kunit_suite cat9883c_faults_suite = {
	.name = "cat9883c-faults",
	.test_cases = cat9883c_faults_cases,
	.attr.speed = KUNIT_SPEED_SLOW,
};

kunit_test_suite(cat9883c_faults_suite);
