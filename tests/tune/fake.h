/* SPDX-License-Identifier: GPL-2.0 */
/* A source, a digitiser and a host in one, behind the tool's device.h. */
#ifndef TUNE_FAKE_H
#define TUNE_FAKE_H

#include "device.h"
#include "draw.h"

enum edge_shape {
	EDGE_SMOOTH,	/* symmetrical, over edge_ns */
	EDGE_SLOW,	/* an RC tail */
	EDGE_RINGING,	/* 25% overshoot */
};

struct source {
	struct v4l2_bt_timings bt;
	struct canvas picture;
	enum sync_type sync;
	int delay;			/* in 32nds of a pixel */
	int level_mv[MAX_CHANNELS];
	int black_mv;
	int noise;			/* peak, in codes */
	enum edge_shape shape;
	double edge;			/* in pixels; 0 for half of one, 20 ns at most */
	double skew;			/* of blue against red and green, in pixels */
	double jitter;			/* peak, in pixels */
	bool cursor;			/* blinks */
	bool scrolls;
	int still_rows;			/* at the top, which do not scroll */
};

struct device {
	struct source source;
	struct limits limits;
	const struct v4l2_dv_timings *presets;	/* up to one without a width */
	struct v4l2_bt_timings answer;	/* of the query, if it has a clock */
	int error_mv[MAX_CHANNELS];	/* of the chip's offset */
	bool no_counter, no_vsync_gpio, luma_only;
	bool runs_on;			/* the host ignores Vsync until the buffer is full */
	int count_error;
	int fail_at;			/* the call that fails, counted from 1 */
	struct settings settings;
	struct error *error;
	int calls, frames;
	bool changed;
	uint8_t *buffer;
	uint32_t seed;
};

/* A 700 mV source with one code of noise, and a digitiser as the driver starts it. */
void fake_init(struct device *device, const char *modeline, const char *picture, uint32_t seed,
	       struct error *error);
void fake_free(struct device *device);

/* NULL if clock, phase, position and PSNR are right, or else what is not. */
const char *fake_judge(struct device *device, int phase_tolerance, double min_psnr);

/* Of the middle sample of each pixel; 0 if the size is wrong. */
double fake_native_psnr(struct device *device);

#endif
