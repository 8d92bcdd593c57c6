// SPDX-License-Identifier: GPL-2.0
/* A machine's mode as a name and as timings. */
#include <math.h>
#include <string.h>

#include "machines.h"

/* A machine that is listed at 60 Hz may run at 55. */
#define ROUGH_RATE_TOLERANCE	0.1
#define USUAL_VSYNC		3
#define BETWEEN			" or "
#define OTHERS			" or others"

char *machine_label(const struct machine *machine, char text[MACHINE_LABEL_SIZE])
{
	snprintf(text, MACHINE_LABEL_SIZE, "%s, %dx%d%s", machine->name, machine->width,
		 machine->height, machine->interlaced ? "i" : "");
	return text;
}

void machine_add_label(const struct machine *machine, char text[MACHINE_TEXT_SIZE])
{
	char label[MACHINE_LABEL_SIZE];
	size_t used = strlen(text);

	if (strstr(text, machine_label(machine, label)) || strstr(text, OTHERS))
		return;
	if (used + strlen(BETWEEN) + strlen(label) + sizeof(OTHERS) > MACHINE_TEXT_SIZE)
		snprintf(text + used, MACHINE_TEXT_SIZE - used, OTHERS);
	else
		snprintf(text + used, MACHINE_TEXT_SIZE - used, "%s%s", used ? BETWEEN : "", label);
}

static double field_lines(const struct machine *machine)
{
	return machine->lines / (machine->interlaced ? 2.0 : 1.0);
}

bool machine_fits(const struct machine *machine, const struct signal *signal)
{
	double tolerance = machine->clock ? MODE_RATE_TOLERANCE : ROUGH_RATE_TOLERANCE;

	if (signal->lines && fabs(field_lines(machine) - signal->lines) > LINES_TOLERANCE)
		return false;
	return !signal->rate || fabs(machine->rate / signal->rate - 1) <= tolerance;
}

/* In clocks and lines of a field. An unknown position is the middle of what a screen shows. */
static struct window machine_window(const struct machine *machine, int htotal, int oversampling)
{
	int fields = machine->interlaced ? 2 : 1;
	struct window window = {
		.left = (machine->hsync + machine->hback) * oversampling,
		.top = machine->vsync + machine->vback,
		.width = machine->width * oversampling,
		.height = machine->height / fields,
	};

	if (!machine->hsync) {
		window.left = imax((htotal - window.width) * 7 / 10, 2);
		window.top = imax((machine->lines / fields - window.height) * 2 / 3, 1);
	}
	return window;
}

int machine_timings(const struct machine *machine, const struct signal *signal, double min_clock,
		    struct v4l2_bt_timings *bt)
{
	double rate = machine->clock || !signal->rate ? machine->rate : signal->rate;
	double clock = rate * field_lines(machine) * machine->clocks;
	int factor = clock_multiple(clock, min_clock);
	int htotal = machine->clocks * factor, oversampling = machine->dot_clocks * factor;
	struct window window = machine_window(machine, htotal, oversampling);

	*bt = (struct v4l2_bt_timings){
		.interlaced = machine->interlaced,
		.polarities = machine->polarities,
		.hsync = machine->hsync ? machine->hsync * oversampling : window.left / 2,
		.vsync = machine->vsync ?: imin(USUAL_VSYNC, window.top),
	};
	/* With no picture yet, the front porches make up the totals. */
	bt->hfrontporch = htotal - bt->hsync;
	bt->vfrontporch = machine->lines - bt->vsync;
	timings_set_field(bt, &window);
	bt->flags = machine->interlaced ? V4L2_DV_FL_HALF_LINE : 0;
	if (signal->sync == SYNC_SEPARATE)
		bt->polarities = signal->polarities;
	bt->pixelclock = fmax(1000 * round(clock * factor / 1000), min_clock);
	return oversampling;
}

void machines_print(FILE *out, const struct machines *machines)
{
	char label[MACHINE_LABEL_SIZE], line[2 * MACHINE_LABEL_SIZE], last[sizeof(line)] = "";

	for (int i = 0; i < machines->count; i++) {
		const struct machine *machine = &machines->mode[i];

		snprintf(line, sizeof(line), "  %-40s %7.6g dots, %4d lines, %.0f Hz\n",
			 machine_label(machine, label),
			 (double)machine->clocks / machine->dot_clocks, machine->lines,
			 machine->rate);
		if (strcmp(line, last))
			fputs(line, out);
		memcpy(last, line, sizeof(last));
	}
}
