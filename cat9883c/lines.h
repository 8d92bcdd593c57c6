/* SPDX-License-Identifier: GPL-2.0 */
/* CAT9883C: statistics of the line count over some fields. No I/O. */
#ifndef CAT9883C_LINES_H
#define CAT9883C_LINES_H

#include <linux/types.h>

/**
 * struct cat9883c_lines - the counts so far; all zeros when there are none
 * @min: the lowest count in the even fields and in the odd ones, or 0
 * @max: the highest in each
 * @last: the latest count
 * @changes: how often a count differed from the one before
 * @samples: how many counts there are
 */
struct cat9883c_lines {
	u16 min[2];
	u16 max[2];
	u16 last;
	u16 changes;
	u16 samples;
};

void cat9883c_lines_add(struct cat9883c_lines *lines, u16 count,
			unsigned int field);
u32 cat9883c_lines_halves(const struct cat9883c_lines *lines);
u32 cat9883c_lines_wobble(const struct cat9883c_lines *lines);
u32 cat9883c_lines_alternation(const struct cat9883c_lines *lines);
bool cat9883c_lines_one_apart(const struct cat9883c_lines *lines);

#endif
