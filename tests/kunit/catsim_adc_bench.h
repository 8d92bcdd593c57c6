/* SPDX-License-Identifier: GPL-2.0 */
/* A digitiser model with power and an I2C master, and no driver. */
#ifndef CATSIM_ADC_BENCH_H
#define CATSIM_ADC_BENCH_H

#include <kunit/test.h>
#include <linux/delay.h>
#include <linux/regulator/consumer.h>
#include <linux/v4l2-dv-timings.h>

#include "catsim.h"
#include "catsim-dv.h"

#define PRESET(name)	(&(const struct v4l2_dv_timings)V4L2_DV_BT_##name)
/* sparse misreads PRESET() as the argument of an inline function. */
#define PRESET_MODE(name) ({						\
	static const struct v4l2_dv_timings preset = V4L2_DV_BT_##name;	\
									\
	catsim_mode_from_bt(&preset.bt);				\
})
/* The signal of a preset, followed by any other members. */
#define SIGNAL(name, ...)	(&(struct catsim_signal){ .mode = PRESET_MODE(name), __VA_ARGS__ })

/* The code for the default grey of 351 mV, in the range of 751 mV that a reset gives. */
#define BENCH_GREY	119

struct bench {
	struct kunit *test;
	struct catsim_board *board;
	struct i2c_client *client;
	struct regulator_bulk_data supplies[3];
	struct catsim_signal signal;
};

/* The board of a case, which starts with a powered CAT9883C. A second call replaces it. */
struct bench *bench_new(struct kunit *test, enum catsim_adc_chip chip);
int bench_init(struct kunit *test);
void bench_power_cycle(struct bench *bench);
void bench_reading(struct bench *bench, const char *name, const char *value);
/* A grey picture, or nothing if @signal is NULL. */
void bench_plug(struct bench *bench, const struct catsim_signal *signal);

void bench_write_pairs(struct bench *bench, const u8 *pairs, size_t size);
/* Takes registers and their values in turn. */
#define bench_write(bench, ...) \
	bench_write_pairs(bench, (const u8[]){ __VA_ARGS__ }, sizeof((const u8[]){ __VA_ARGS__ }))
int bench_read(struct bench *bench, u8 reg);

/* The start-up writes that the known drivers share, without those to 0x84. */
void bench_start_up(struct bench *bench);
/* The plugged signal's divider, with a value for 0x03. */
void bench_set_pll(struct bench *bench, u8 pll);
/* The same, with a clamp in the back porch and a coast on Vsync. */
void bench_set_mode(struct bench *bench, u8 pll);

bool bench_locked(struct bench *bench);
bool bench_tears(struct bench *bench);
u32 bench_count(struct bench *bench);
/* Waits for the counter to follow a change, and gives the extremes of @fields counts. */
void bench_counts(struct bench *bench, unsigned int fields, u32 *low, u32 *high);
u32 bench_word(struct bench *bench, u32 line, u32 clock);
/* The first clock with picture on a row of the first field. */
int bench_left_edge(struct bench *bench, u32 row);
/* The data in the middle of the first row. */
u32 bench_pixel(struct bench *bench);

#endif
