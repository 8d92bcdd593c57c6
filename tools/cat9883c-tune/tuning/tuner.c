// SPDX-License-Identifier: GPL-2.0
/* What every step needs: frames, progress lines and notes. */
#include <math.h>
#include <stdarg.h>
#include <stdio.h>

#include "tuner.h"

/* A clock this far from the mode's is another crystal, not an error of measurement. */
#define CLOCK_TOLERANCE		0.005
/* Video lags its sync by up to a pixel. It leads by no more than this much of one. */
#define MAX_LEAD		(0.5 / PHASES)

void tuner_progress(struct tuner *tuner, const char *step, const char *format, ...)
{
	char text[256];
	va_list args;

	if (!tuner->options->progress)
		return;
	va_start(args, format);
	vsnprintf(text, sizeof(text), format, args);
	va_end(args);
	tuner->options->progress(step, text);
}

void tuner_uncertain(struct tuner *tuner, enum uncertainty what, const char *note)
{
	struct tune_result *result = tuner->result;

	result->source.uncertain |= what;
	for (int i = 0; i < result->notes; i++)
		if (result->note[i] == note)
			return;
	if (result->notes < MAX_NOTES)
		result->note[result->notes++] = note;
}

int tuner_capture(struct tuner *tuner, struct frame *frame)
{
	struct shot shot;
	int status = device_capture(tuner->device, PATIENCE, &shot);

	if (status)
		return status;
	*frame = shot.frame;
	tuner->channels = frame->channels;
	return OK;
}

/* Keeps a nominal clock that is about right, and otherwise takes the measured one. */
void tuner_set_clock(const struct tuner *tuner, struct v4l2_bt_timings *bt)
{
	const struct limits *limits = device_limits(tuner->device);
	double measured = tuner->signal.rate * timings_lines(bt) * timings_htotal(bt);

	if (fabs(bt->pixelclock / measured - 1) > CLOCK_TOLERANCE)
		bt->pixelclock = fmin(fmax(1000 * round(measured / 1000), limits->min_clock),
				      limits->max_clock);
}

bool tuner_guesses_encoding(const struct tuner *tuner)
{
	return tuner->signal.sync == SYNC_GREEN && !device_limits(tuner->device)->ypbpr_only &&
	       tuner->wanted.value[CTL_ENCODING] == ENCODING_AUTO;
}

int tuner_divider(const struct tuner *tuner)
{
	const struct settings *wanted = &tuner->wanted;

	return wanted->value[CTL_PLL_AUTO] ? timings_htotal(&wanted->bt) :
					     wanted->value[CTL_PLL_DIVIDER];
}

double tuner_dots(const struct tuner *tuner, int htotal)
{
	return (double)htotal / tuner->oversampling;
}

void tuner_align(struct tuner *tuner, double boundary, int first)
{
	tuner->lag = first - tuner->oversampling * floor(boundary / tuner->oversampling + MAX_LEAD);
}
