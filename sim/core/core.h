/* SPDX-License-Identifier: GPL-2.0 */
/* The parts of a board, as board.c puts them together. */
#ifndef CATSIM_CORE_H
#define CATSIM_CORE_H

#include "catsim.h"

/* The digitisers, then the transmitter. */
#define CATSIM_CHIPS	(CATSIM_MAX_ADCS + 1)

static inline struct catsim_chip *catsim_chip(struct catsim_board *board, unsigned int index)
{
	return index < CATSIM_MAX_ADCS ? board->adc[index] : board->tx;
}

#define CATSIM_VIOLATION_KINDS	64

struct catsim_violation {
	const char *name;
	unsigned int count;
	bool expected;
	char first[120];
};

/* What the models report, and what they offer to be set. */
struct catsim_journal {
	struct catsim_violation kinds[CATSIM_VIOLATION_KINDS];
	unsigned int num_kinds;
	struct list_head faults;
	struct list_head readings;
};

extern struct dentry *catsim_debugfs;
extern bool catsim_overlay_applying;

/* Each "remove" copes with a part that was never, or only partly, set up. */
int catsim_journal_init(struct catsim_board *board);
void catsim_journal_status(struct catsim_board *board, struct seq_file *s);

void catsim_readings_init(struct catsim_board *board);

int catsim_bus_init(struct catsim_board *board);
void catsim_bus_remove(struct catsim_board *board);

int catsim_pins_init(struct catsim_board *board);
int catsim_pins_wire(struct catsim_board *board);
void catsim_pins_remove(struct catsim_board *board);

int catsim_rails_init(struct catsim_board *board);
void catsim_rails_remove(struct catsim_board *board);

/* @driver is offered the board of each overlay, once all of it is applied. */
void catsim_overlay_init(struct device_driver *driver);
void catsim_overlay_exit(void);

#endif
