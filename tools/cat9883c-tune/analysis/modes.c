// SPDX-License-Identifier: GPL-2.0
/* Collecting and ranking the modes that look alike at the syncs. */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "modes.h"
#include "vesa.h"

/* Crystals, and clocks that are listed to four digits, agree this well. */
#define USUAL_RATE_ERROR	0.002

#define COST_LINE_OFF	0.7
#define COST_RATE_OFF	0.15	/* for each USUAL_RATE_ERROR */
#define COST_ROUGH_RATE	5.0	/* for twice the rate */
#define COST_POLARITY	0.7
#define COST_LATER	0.001	/* for each place in the driver's list */
#define COST_USERS	(-0.75)

static const double origin_costs[] = {
	[MODE_STANDARD] = 0, [MODE_FORMULA] = 0.4, [MODE_MACHINE] = 0.5, [MODE_UNPLACED] = 1,
};

static double sync_cost(const struct v4l2_bt_timings *bt, const struct signal *signal)
{
	double cost = 0;

	if (signal->lines)
		cost += COST_LINE_OFF * floor(fabs(timings_lines(bt) - signal->lines));
	if (signal->rate)
		cost += COST_RATE_OFF *
			floor(fabs(timings_rate(bt) / signal->rate - 1) / USUAL_RATE_ERROR);
	return cost;
}

static double polarity_cost(unsigned int polarities, const struct signal *signal)
{
	return signal->sync == SYNC_SEPARATE && polarities != signal->polarities ? COST_POLARITY :
										   0;
}

/* Keeps the list in order. A full one loses its least likely mode. */
static void insert(struct modes *modes, struct mode mode, const struct signal *signal)
{
	int at = modes->count;

	mode.cost += origin_costs[mode.origin] + sync_cost(&mode.bt, signal);
	while (at && modes->mode[at - 1].cost > mode.cost)
		at--;
	if (at == MAX_MODES)
		return;
	modes->count = imin(modes->count + 1, MAX_MODES);
	memmove(&modes->mode[at + 1], &modes->mode[at], (modes->count - at - 1) * sizeof(mode));
	modes->mode[at] = mode;
}

static void add_timings(struct modes *modes, struct mode mode, const struct signal *signal,
			double min_clock)
{
	struct signal any_polarity = { .lines = signal->lines, .rate = signal->rate };

	if (!mode.bt.pixelclock || !timings_fit(&mode.bt, &any_polarity))
		return;
	mode.cost += polarity_cost(mode.bt.polarities, signal);
	if (signal->sync == SYNC_SEPARATE)
		mode.bt.polarities = signal->polarities;
	mode.oversampling = timings_oversample(&mode.bt, min_clock);
	for (int i = 0; i < modes->count; i++)
		if (timings_equal(&modes->mode[i].bt, &mode.bt))
			return;
	insert(modes, mode, signal);
}

void modes_add(struct modes *modes, const struct v4l2_bt_timings *bt, const struct signal *signal,
	       double min_clock)
{
	struct mode mode = { .bt = *bt, .cost = COST_LATER * modes->count };

	add_timings(modes, mode, signal, min_clock);
}

void modes_add_formulas(struct modes *modes, const struct signal *signal, double min_clock)
{
	struct v4l2_bt_timings bt[MAX_VESA_MODES];
	int count = signal->lines && signal->rate ? vesa_modes(signal, bt) : 0;

	for (int i = 0; i < count; i++)
		if (bt[i].pixelclock >= min_clock)
			add_timings(modes, (struct mode){ .bt = bt[i], .origin = MODE_FORMULA },
				    signal, min_clock);
}

void modes_add_machine(struct modes *modes, const struct machine *machine,
		       const struct signal *signal, double min_clock)
{
	struct mode mode = {
		.origin = machine->hsync ? MODE_MACHINE : MODE_UNPLACED,
		.machine = machine,
		.cost = machine->users ? COST_USERS : 0,
	};

	if (!machine_fits(machine, signal))
		return;
	if (!machine->clock && signal->rate)
		mode.cost += COST_ROUGH_RATE * fabs(machine->rate / signal->rate - 1);
	if (machine->has_polarities)
		mode.cost += polarity_cost(machine->polarities, signal);
	mode.oversampling = machine_timings(machine, signal, min_clock, &mode.bt);
	insert(modes, mode, signal);
}

void modes_add_machines(struct modes *modes, const struct machines *machines,
			const struct signal *signal, double min_clock)
{
	for (int i = 0; machines && i < machines->count; i++)
		modes_add_machine(modes, &machines->mode[i], signal, min_clock);
}

void modes_keep_scan(struct modes *modes, bool interlaced)
{
	int kept = 0;

	for (int i = 0; i < modes->count; i++)
		if (!!modes->mode[i].bt.interlaced == interlaced)
			modes->mode[kept++] = modes->mode[i];
	modes->count = kept;
}

bool modes_agree(const struct modes *modes)
{
	const struct v4l2_bt_timings *first = &modes->mode[0].bt;

	for (int i = 1; i < modes->count; i++) {
		const struct v4l2_bt_timings *bt = &modes->mode[i].bt;

		if (timings_htotal(bt) != timings_htotal(first) || bt->width != first->width ||
		    bt->height != first->height)
			return false;
	}
	return modes->count;
}

const struct mode *modes_with_total(const struct modes *modes, int htotal)
{
	for (int i = 0; i < modes->count; i++)
		if (timings_htotal(&modes->mode[i].bt) == htotal)
			return &modes->mode[i];
	return NULL;
}

int modes_oversampling(const struct modes *modes, int htotal)
{
	int fewest = 0;

	for (const struct mode *mode = modes->mode; mode < modes->mode + modes->count; mode++)
		if (timings_htotal(&mode->bt) == htotal && (!fewest || mode->oversampling < fewest))
			fewest = mode->oversampling;
	return fewest ?: 1;
}

double mode_dots(const struct mode *mode)
{
	return (double)timings_htotal(&mode->bt) / mode->oversampling;
}
