/* SPDX-License-Identifier: GPL-2.0 */
/* The analog source, as simctl and the KUnit tests describe it to the kernel. */
#ifndef CATSIM_ABI_H
#define CATSIM_ABI_H

#include <linux/types.h>

#define CATSIM_MAX_TOTAL		8192
#define CATSIM_MAX_PROTECTION		7
#define CATSIM_MAX_HEAD_SWITCH_NS	20000
#define CATSIM_MAX_WOBBLE		16

enum catsim_sync {
	CATSIM_SYNC_SEPARATE,
	CATSIM_SYNC_COMPOSITE,
	CATSIM_SYNC_GREEN,
};

/* The shape of sync on green. */
enum catsim_pulse {
	CATSIM_PULSE_USUAL,	/* tri-level for YPbPr of 720 or 1080 lines */
	CATSIM_PULSE_BI_LEVEL,
	CATSIM_PULSE_TRI_LEVEL,
};

/* The pulses around Vsync, on composite sync and on green. */
enum catsim_interval {
	CATSIM_INTERVAL_USUAL,		/* equalising if interlaced, else serrated */
	CATSIM_INTERVAL_EQUALISING,	/* two pulses a line before, in and after Vsync */
	CATSIM_INTERVAL_SERRATED,	/* one pulse a line throughout */
	CATSIM_INTERVAL_BROAD,		/* Vsync is one long pulse, with no Hsync in it */
};

#define CATSIM_MODE_HSYNC_HIGH	0x1
#define CATSIM_MODE_VSYNC_HIGH	0x2
#define CATSIM_MODE_INTERLACED	0x4

/* An X11 modeline: vertical positions count the lines of both fields. */
struct catsim_mode {
	__u32 clock_hz;
	__u32 hdisplay, hsync_start, hsync_end, htotal;
	__u32 vdisplay, vsync_start, vsync_end, vtotal;
	__u32 flags;
};

/**
 * struct catsim_signal - what a source sends, apart from the picture
 * @mode: the raster
 * @sync: an &enum catsim_sync
 * @pulse: an &enum catsim_pulse
 * @ypbpr: 1 for component video: BT.709 from 720 lines, BT.601 below
 * @delay: the pixels' lag behind Hsync, in 32nds of a pixel
 * @level_mv: white, above blanking; 0 stands for 700
 * @black_mv: black, above blanking
 * @noise: peak noise, in codes
 * @edge_ps: the time a step between pixels takes; 0 stands for half a pixel, 20 ns at most
 * @interval: an &enum catsim_interval
 * @protection: the false sync pulses on each line that carries copy protection
 * @head_switch_ns: the step in a tape's timing shortly before each Vsync
 * @wobble: each field has up to this many Hsync pulses too many or too few
 *
 * @interval, @protection and @head_switch_ns must be 0 with separate sync.
 */
struct catsim_signal {
	struct catsim_mode mode;
	__u32 sync;
	__u32 pulse;
	__u32 ypbpr;
	__u32 delay;
	__u32 level_mv;
	__u32 black_mv;
	__u32 noise;
	__u32 edge_ps;
	__u32 interval;
	__u32 protection;
	__u32 head_switch_ns;
	__u32 wobble;
};

#endif
