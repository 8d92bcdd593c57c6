// SPDX-License-Identifier: GPL-2.0
/* From a machine's name to timings and back, without a picture. */
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "modes.h"

#define CHIP_MIN_CLOCK	12e6

/* Whether @name is one of the alternatives in "Dreamcast, PS2 or GameCube". */
static bool is_alternative(const char *names, const char *name, size_t length)
{
	for (const char *at = names; *at; at++) {
		bool starts = at == names || (at - names > 2 && !strncmp(at - 2, ", ", 2)) ||
			      (at - names > 4 && !strncmp(at - 4, " or ", 4));

		if (starts && !strncasecmp(at, name, length) &&
		    (!at[length] || at[length] == ',' || !strncmp(at + length, " or ", 4)))
			return true;
	}
	return false;
}

/* @name may end in the mode's size, after a comma or a space. */
static bool is_named(const struct machine *machine, const char *name)
{
	char label[MACHINE_LABEL_SIZE];
	const char *size = strrchr(machine_label(machine, label), ' ') + 1;
	size_t length = strlen(name);

	if (length > strlen(size) && !strcasecmp(name + length - strlen(size), size)) {
		length -= strlen(size);
		while (length && strchr(", ", name[length - 1]))
			length--;
	}
	return length && is_alternative(machine->name, name, length);
}

static void describe_mode(const struct mode *mode, struct source_info *source)
{
	source->oversampling = source->oversampling ?: mode->oversampling;
	if (!source->pixel_aspect.numerator)
		source->pixel_aspect = mode->machine->aspect;
}

int machines_timings(const struct machines *machines, const char *name, const struct signal *signal,
		     double min_clock, struct v4l2_bt_timings *bt, struct source_info *source,
		     struct error *error)
{
	struct signal known = signal ? *signal : (struct signal){ 0 };
	const struct mode *best;
	struct modes modes = { 0 };
	bool named = false;

	for (int i = 0; i < machines->count; i++) {
		if (!is_named(&machines->mode[i], name))
			continue;
		named = true;
		modes_add_machine(&modes, &machines->mode[i], &known, min_clock);
	}
	if (!named)
		return fail(error, ERR_USAGE, "no machine is called '%s'; see --list", name);
	if (!modes.count)
		return fail(error, ERR_NO_SECTION,
			    "no mode of '%s' has this source's %d lines at %.2f Hz", name,
			    known.lines, known.rate);

	best = modes.mode;
	*bt = best->bt;
	*source = (struct source_info){ .uncertain = UNCERTAIN_PHASE | UNCERTAIN_WINDOW };
	for (int i = 1; i < modes.count; i++)
		if (modes.mode[i].cost == best->cost &&
		    mode_dots(&modes.mode[i]) != mode_dots(best))
			source->uncertain |= UNCERTAIN_CLOCK;
	machine_add_label(best->machine, source->machine);
	describe_mode(best, source);
	source_describe(NULL, bt, source);
	return OK;
}

void source_describe(const struct machines *machines, const struct v4l2_bt_timings *bt,
		     struct source_info *source)
{
	struct signal signal = { .lines = timings_lines(bt), .rate = timings_rate(bt) };
	const struct mode *best = NULL;
	struct modes modes = { 0 };
	bool named = *source->machine;

	modes_add_machines(&modes, machines, &signal, CHIP_MIN_CLOCK);
	for (const struct mode *mode = modes.mode; mode < modes.mode + modes.count; mode++) {
		if (timings_htotal(&mode->bt) != timings_htotal(bt) ||
		    timings_vtotal(&mode->bt) != timings_vtotal(bt) ||
		    mode->bt.width != bt->width || mode->bt.height != bt->height ||
		    (source->oversampling && source->oversampling != mode->oversampling))
			continue;
		best = best ?: mode;
		describe_mode(best, source);
		if (!named && mode->cost == best->cost)
			machine_add_label(mode->machine, source->machine);
	}
	source->oversampling = source->oversampling ?: 1;
	if (!source->pixel_aspect.numerator)
		source->pixel_aspect = source_pixel_aspect(bt, source->oversampling);
}
