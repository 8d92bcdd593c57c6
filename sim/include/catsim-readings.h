/* SPDX-License-Identifier: GPL-2.0 */
/* What the sources leave open about a chip, and the ways that its model can take it. */
#ifndef CATSIM_READINGS_H
#define CATSIM_READINGS_H

#include <linux/list.h>
#include <linux/types.h>

struct catsim_board;

#define CATSIM_READING_VALUES	8
#define CATSIM_CHIP_READINGS	48

/**
 * struct catsim_reading - one open question
 * @name: as simctl takes it; it starts with the chip, "adc-" or "tx-"
 * @values: the possible answers, the default first
 */
struct catsim_reading {
	const char *name;
	const char *values[CATSIM_READING_VALUES + 1];
};

/**
 * struct catsim_readings - the readings of one chip, embedded in its model
 * @value: for each row of @table, the index of the value in force
 * @changed: optional; runs under the board's lock after @value[@index] has changed.
 *	     The chip may have power by then, so it must load reset values again
 * @table: private
 * @count: private
 * @node: private
 */
struct catsim_readings {
	u8 value[CATSIM_CHIP_READINGS];
	void (*changed)(struct catsim_readings *readings, unsigned int index);
	const struct catsim_reading *table;
	unsigned int count;
	struct list_head node;
};

/* For a model, only while it is being created. */
void catsim_readings_add(struct catsim_board *board, struct catsim_readings *readings,
			 const struct catsim_reading *table, unsigned int count);

/* For tests. These take the board's lock themselves. */

/* Returns -ENOENT for an unknown name, and -EINVAL for an unknown value. */
int catsim_reading_set(struct catsim_board *board, const char *name, const char *value);
/* The value in force, or NULL for an unknown name. */
const char *catsim_reading_get(struct catsim_board *board, const char *name);
/* Lists the board's readings, each name once. Returns NULL past the last. */
const struct catsim_reading *catsim_reading_at(struct catsim_board *board, unsigned int index);

static inline unsigned int catsim_reading_count(const struct catsim_reading *reading)
{
	unsigned int count = 0;

	while (reading->values[count])
		count++;

	return count;
}

#endif
