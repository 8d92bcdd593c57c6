/* SPDX-License-Identifier: GPL-2.0 */
/* Modes that graphics cards compute by VESA's formulas. No I/O. */
#ifndef TUNE_VESA_H
#define TUNE_VESA_H

#include "timings.h"

#define MAX_VESA_MODES	64

/* The CVT and GTF modes of the usual shapes that have the lines and rate of @signal. */
int vesa_modes(const struct signal *signal, struct v4l2_bt_timings modes[MAX_VESA_MODES]);

#endif
