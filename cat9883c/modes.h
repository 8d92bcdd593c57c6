/* SPDX-License-Identifier: GPL-2.0 */
/* CAT9883C: which mode a measured signal is. No I/O and no state. */
#ifndef CAT9883C_MODES_H
#define CAT9883C_MODES_H

#include <linux/limits.h>

#include "types.h"

/* The penalty of timings that the signal cannot have. An exact fit has 0. */
#define CAT9883C_NO_FIT		UINT_MAX

/**
 * struct cat9883c_match - the likeliest mode of a signal
 * @timings: the mode, with the signal's polarities
 * @penalty: for all that differs between the two
 * @wrong_polarities: how many of the mode's own polarities differ
 */
struct cat9883c_match {
	struct v4l2_dv_timings timings;
	unsigned int penalty;
	unsigned int wrong_polarities;
};

int cat9883c_mode_enum(const struct cat9883c_board *board, unsigned int index,
		       struct v4l2_dv_timings *timings);
void cat9883c_mode_find(const struct cat9883c_board *board,
			const struct cat9883c_signal *signal,
			struct cat9883c_match *match);
bool cat9883c_mode_fits(const struct v4l2_bt_timings *bt,
			const struct cat9883c_signal *signal);
bool cat9883c_mode_competes(const struct v4l2_bt_timings *bt,
			    const struct cat9883c_signal *signal,
			    const struct cat9883c_match *match);
bool cat9883c_mode_same(const struct v4l2_dv_timings *a,
			const struct v4l2_dv_timings *b);
unsigned int cat9883c_wrong_polarities(const struct v4l2_bt_timings *bt,
				       const struct cat9883c_signal *signal);
void cat9883c_take_polarities(struct v4l2_bt_timings *bt,
			      const struct cat9883c_signal *signal);
bool cat9883c_match_needs_rate(const struct cat9883c_match *match);
bool cat9883c_signal_is_sd(const struct cat9883c_signal *signal);
bool cat9883c_signal_is_interlaced(const struct cat9883c_signal *signal);

#endif
