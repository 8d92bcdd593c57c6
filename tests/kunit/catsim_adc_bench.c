// SPDX-License-Identifier: GPL-2.0

#include <kunit/device.h>
#include <linux/cleanup.h>
#include <linux/module.h>

#include "catsim-readings.h"
#include "catsim_adc_bench.h"

#define BENCH_ADDRESS	0x4c

static void bench_remove(void *data)
{
	struct bench *bench = data;
	struct device *dev = bench->board->dev;

	KUNIT_EXPECT_EQ(bench->test, catsim_violations(bench->board), 0);
	regulator_bulk_disable(ARRAY_SIZE(bench->supplies), bench->supplies);
	regulator_bulk_free(ARRAY_SIZE(bench->supplies), bench->supplies);
	i2c_unregister_device(bench->client);
	catsim_board_destroy(bench->board);
	kunit_device_unregister(bench->test, dev);
}

struct bench *bench_new(struct kunit *test, enum catsim_adc_chip chip)
{
	const struct catsim_config config = { .adc[0] = { chip, BENCH_ADDRESS } };
	struct bench *bench = kunit_kzalloc(test, sizeof(*bench), GFP_KERNEL);
	struct device *dev;

	KUNIT_ASSERT_NOT_NULL(test, bench);
	if (test->priv)
		kunit_release_action(test, bench_remove, test->priv);

	dev = kunit_device_register(test, "catsim-bench");
	KUNIT_ASSERT_NOT_ERR_OR_NULL(test, dev);
	*bench = (struct bench){ test, .supplies = { { "vd" }, { "vdd" }, { "pvd" } } };
	bench->board = catsim_board_create(dev, &config);
	KUNIT_ASSERT_NOT_ERR_OR_NULL(test, bench->board);
	bench->client = i2c_new_dummy_device(bench->board->adapter, BENCH_ADDRESS);
	KUNIT_ASSERT_NOT_ERR_OR_NULL(test, bench->client);
	KUNIT_ASSERT_EQ(test, 0, regulator_bulk_get(&bench->client->dev,
						    ARRAY_SIZE(bench->supplies), bench->supplies));
	KUNIT_ASSERT_EQ(test, 0, regulator_bulk_enable(ARRAY_SIZE(bench->supplies),
						       bench->supplies));
	KUNIT_ASSERT_EQ(test, kunit_add_action_or_reset(test, bench_remove, bench), 0);
	test->priv = bench;

	return bench;
}

int bench_init(struct kunit *test)
{
	test->priv = NULL;
	bench_new(test, CATSIM_CAT9883C);

	return 0;
}

void bench_power_cycle(struct bench *bench)
{
	KUNIT_ASSERT_EQ(bench->test, catsim_fault_set(bench->board, "adc-brownout", 1), 0);
}

void bench_reading(struct bench *bench, const char *name, const char *value)
{
	KUNIT_ASSERT_EQ_MSG(bench->test, catsim_reading_set(bench->board, name, value), 0,
			    "%s=%s", name, value);
}

void bench_plug(struct bench *bench, const struct catsim_signal *signal)
{
	if (signal)
		bench->signal = *signal;
	KUNIT_ASSERT_EQ(bench->test, catsim_source_set(bench->board, 0, signal, NULL), 0);
}

void bench_write_pairs(struct bench *bench, const u8 *pairs, size_t size)
{
	for (size_t i = 0; i < size; i += 2)
		KUNIT_ASSERT_EQ(bench->test, 0,
				i2c_smbus_write_byte_data(bench->client, pairs[i], pairs[i + 1]));
}

int bench_read(struct bench *bench, u8 reg)
{
	return i2c_smbus_read_byte_data(bench->client, reg);
}

void bench_start_up(struct bench *bench)
{
	bench_write(bench, 0x8f, 0x68, 0x86, 0x29, 0x8d, 0x80, 0x87, 0x69, 0x91, 0x30, 0x96, 0x22,
		    0x98, 0x19, 0x99, 0x08);
}

void bench_set_pll(struct bench *bench, u8 pll)
{
	u32 divider = bench->signal.mode.htotal - 1;

	bench_write(bench, 0x01, divider >> 4, 0x02, divider << 4, 0x03, pll);
}

void bench_set_mode(struct bench *bench, u8 pll)
{
	bench_set_pll(bench, pll);
	bench_write(bench, 0x05, 9, 0x06, 20, 0x0f, 0x6e);
}

bool bench_locked(struct bench *bench)
{
	return catsim_adc_state(bench->board, 0).locked;
}

bool bench_tears(struct bench *bench)
{
	return catsim_adc_state(bench->board, 0).tears;
}

u32 bench_count(struct bench *bench)
{
	int low;

	bench_write(bench, 0x8f, 0x68);
	low = bench_read(bench, 0xab);

	return (bench_read(bench, 0xac) & 0xf0) << 4 | low;
}

void bench_counts(struct bench *bench, unsigned int fields, u32 *low, u32 *high)
{
	*low = U32_MAX;
	*high = 0;
	msleep(45);

	for (unsigned int i = 0; i < 2 * fields; i++) {
		u32 count = bench_count(bench);

		*low = min(*low, count);
		*high = max(*high, count);
		fsleep(8000);
	}
}

u32 bench_word(struct bench *bench, u32 line, u32 clock)
{
	u32 word;

	guard(mutex)(&bench->board->lock);
	catsim_video_read(&bench->board->adc_out[0], line, clock, 1, &word);

	return word;
}

static u32 bench_first_line(const struct bench *bench)
{
	const struct catsim_mode *m = &bench->signal.mode;

	return (m->vtotal - m->vsync_start) / (m->flags & CATSIM_MODE_INTERLACED ? 2 : 1);
}

int bench_left_edge(struct bench *bench, u32 row)
{
	for (u32 clock = 0; clock < bench->signal.mode.htotal; clock++)
		if ((bench_word(bench, bench_first_line(bench) + row, clock) >> 8 & 0xff) > 64)
			return clock;

	return -1;
}

u32 bench_pixel(struct bench *bench)
{
	return bench_word(bench, bench_first_line(bench), bench->signal.mode.htotal / 4 * 2);
}

MODULE_DESCRIPTION("Tests of the virtual board's models");
MODULE_LICENSE("GPL");
