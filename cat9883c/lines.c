// SPDX-License-Identifier: GPL-2.0
/*
 * CAT9883C: statistics of the line count.
 *
 * The two fields of interlaced video have 262 and 263 lines, or the like. Stray
 * pulses move single counts either way, but leave the extremes of the even
 * fields one line apart from those of the odd fields.
 */

#include <linux/math.h>
#include <linux/minmax.h>

#include "lines.h"

void cat9883c_lines_add(struct cat9883c_lines *lines, u16 count,
			unsigned int field)
{
	unsigned int odd = field % 2;

	lines->min[odd] = min_not_zero(lines->min[odd], count);
	lines->max[odd] = max(lines->max[odd], count);
	lines->changes += lines->samples && count != lines->last;
	lines->last = count;
	lines->samples++;
}

static u32 cat9883c_lines_min(const struct cat9883c_lines *lines)
{
	return min_not_zero(lines->min[0], lines->min[1]);
}

static u32 cat9883c_lines_max(const struct cat9883c_lines *lines)
{
	return max(lines->max[0], lines->max[1]);
}

/* The middle of the counts' range, in half lines. */
u32 cat9883c_lines_halves(const struct cat9883c_lines *lines)
{
	return cat9883c_lines_min(lines) + cat9883c_lines_max(lines);
}

/* The range of the counts, or 0 if they are steady or only alternate. */
u32 cat9883c_lines_wobble(const struct cat9883c_lines *lines)
{
	u32 range = cat9883c_lines_max(lines) - cat9883c_lines_min(lines);

	if (range == 1 && lines->min[0] == lines->max[0] &&
	    lines->min[1] == lines->max[1] &&
	    lines->changes >= lines->samples / 3)
		return 0;

	return range;
}

/*
 * The half lines by which the two fields differ: 0 for a count that does not
 * alternate, 2 or more for one that does, and 1 where it is too early to say.
 */
u32 cat9883c_lines_alternation(const struct cat9883c_lines *lines)
{
	if (!lines->max[0] || !lines->max[1])
		return 0;

	return abs(lines->min[0] + lines->max[0] -
		   lines->min[1] - lines->max[1]);
}

/* Whether both extremes of one field are a line above those of the other. */
bool cat9883c_lines_one_apart(const struct cat9883c_lines *lines)
{
	int low = lines->min[0] - lines->min[1];

	return abs(low) == 1 && lines->max[0] - lines->max[1] == low;
}
