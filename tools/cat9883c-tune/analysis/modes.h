/* SPDX-License-Identifier: GPL-2.0 */
/* The known modes that a signal may be, and how likely each is. No I/O. */
#ifndef TUNE_MODES_H
#define TUNE_MODES_H

#include "machines.h"

#define MAX_MODES	96
/* No picture starts fewer lines after Vsync. */
#define SURVEY_TOP	3

enum mode_origin {
	MODE_STANDARD,		/* in the driver's list */
	MODE_FORMULA,		/* CVT or GTF */
	MODE_MACHINE,
	MODE_UNPLACED,		/* a machine's, with a size but no position */
};

/* A cost says how unlikely something is. Modes that are 1 apart are clearly different. */
struct mode {
	struct v4l2_bt_timings bt;	/* as sampled */
	int oversampling;
	enum mode_origin origin;
	const struct machine *machine;	/* or NULL */
	double cost;			/* by the syncs alone */
};

/* The modes that fit a signal, the likeliest first. */
struct modes {
	struct mode mode[MAX_MODES];
	int count;
};

/* Each adds what fits @signal and is new. Polarities rank a mode, and never rule it out. */
void modes_add(struct modes *modes, const struct v4l2_bt_timings *bt, const struct signal *signal,
	       double min_clock);
void modes_add_formulas(struct modes *modes, const struct signal *signal, double min_clock);
void modes_add_machine(struct modes *modes, const struct machine *machine,
		       const struct signal *signal, double min_clock);
void modes_add_machines(struct modes *modes, const struct machines *machines,
			const struct signal *signal, double min_clock);

void modes_keep_scan(struct modes *modes, bool interlaced);

/* Whether there are modes, and all have the same clock and size. */
bool modes_agree(const struct modes *modes);

/* The likeliest mode with @htotal clocks per line, or NULL. */
const struct mode *modes_with_total(const struct modes *modes, int htotal);

/* The fewest samples for a pixel among those modes, or 1 without any. */
int modes_oversampling(const struct modes *modes, int htotal);

/* The source's pixels in a line, which need not be a whole number. */
double mode_dots(const struct mode *mode);

#endif
