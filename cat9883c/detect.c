// SPDX-License-Identifier: GPL-2.0
/*
 * CAT9883C: following the signal.
 *
 * The chip has no interrupt and no lock flag, so it is polled. A sample that
 * differs from the known signal, or a Vsync pulse that is out of step, starts a
 * measurement. That samples each field until enough samples agree.
 */

#include <linux/device.h>
#include <linux/jiffies.h>
#include <linux/minmax.h>
#include <linux/random.h>

#include "detect.h"

/* A poll is 19 bytes with a signal and 8 without: under 2% of the bus. */
#define CAT9883C_POLL_MS		100
#define CAT9883C_POLL_EMPTY_MS		50
/* With a period, the Vsync timer notices most changes first. */
#define CAT9883C_POLL_TIMED_MS		110
/* The wide range keeps these polls from falling into step with a flicker. */
#define CAT9883C_POLL_UNSTABLE_MIN_MS	70
#define CAT9883C_POLL_UNSTABLE_MAX_MS	170
/* With its jitter, this is less than a field of television. */
#define CAT9883C_SAMPLE_MS		10

/* ITE's sample code waits this long before it counts. No datasheet says. */
#define CAT9883C_START_UP_MS		100
/* The time allowed for the polarity bit to follow the inverter. */
#define CAT9883C_INVERTER_MS		100
/* The time allowed for a count after sync or a new separator threshold. */
#define CAT9883C_COUNT_MS		100

#define CAT9883C_DEBOUNCE_NONE_MS	55
#define CAT9883C_DEBOUNCE_LONG_MS	180
#define CAT9883C_DEBOUNCE_UNSTABLE_MS	1000
#define CAT9883C_MAX_BOUNCES		6
#define CAT9883C_HOLDOFF_MS		2000

/* The samples that a measurement takes, from the clearest case to the least. */
#define CAT9883C_SAMPLES_EXACT		2
#define CAT9883C_SAMPLES_NORMAL		6
#define CAT9883C_SAMPLES_UNUSUAL	12
#define CAT9883C_SAMPLES_PROOF		16
#define CAT9883C_SAMPLES_WOBBLE		32
#define CAT9883C_SAMPLES_MAX		64
#define CAT9883C_FIELD_MS		20
/* A change of source gives an old count, then a partial one. */
#define CAT9883C_MAX_RETRIES		2
#define CAT9883C_480I_HALF_LINES	525
#define CAT9883C_MAX_WOBBLE_LINES	32
/* Equal counts in a row that show the end of interlace, or of wobble. */
#define CAT9883C_REPEATS_INTERLACED	4U
#define CAT9883C_REPEATS_WOBBLE		8

/* 60 and 59.94 Hz are 1000 ppm apart, and 240p and 480i are 1900. */
#define CAT9883C_PRECISE_PPM		300
#define CAT9883C_SAME_RATE_PPM		700
#define CAT9883C_JITTER_PPM		1000
#define CAT9883C_OTHER_RATE_PPM		15000

#define CAT9883C_MAX_THRESHOLD_TRIES	4
/* This rejects a 9 us line pulse, and is still under half a line of 1080i. */
#define CAT9883C_WIDE_THRESHOLD		60

static const u8 cat9883c_thresholds[] = {
	8, 16, CAT9883C_SEPARATOR_RESET, CAT9883C_WIDE_THRESHOLD, 112,
};

static ktime_t cat9883c_in_ms(unsigned int ms)
{
	return ktime_add_ms(ktime_get(), ms);
}

static bool cat9883c_elapsed(ktime_t since, unsigned int ms)
{
	return ktime_ms_delta(ktime_get(), since) >= ms;
}

static bool cat9883c_is_present(const struct cat9883c_signal *signal)
{
	return signal->state == CAT9883C_SIGNAL_PRESENT;
}

static bool cat9883c_samples_agree(const struct cat9883c_sample *a,
				   const struct cat9883c_sample *b)
{
	return a->state == b->state && a->sync == b->sync &&
	       a->hsync_high == b->hsync_high &&
	       a->vsync_high == b->vsync_high &&
	       abs_diff(a->lines, b->lines) <= CAT9883C_MAX_WOBBLE_LINES;
}

/* Both signals must have a period. */
static bool cat9883c_same_rate(const struct cat9883c_signal *a,
			       const struct cat9883c_signal *b)
{
	u32 error = a->period_error_ns + b->period_error_ns;
	u32 difference = abs_diff(a->period_ns, b->period_ns);

	return cat9883c_near(a->period_ns, b->period_ns,
			     CAT9883C_OTHER_RATE_PPM) &&
	       cat9883c_near(b->period_ns + difference - min(error, difference),
			     b->period_ns, CAT9883C_SAME_RATE_PPM);
}

static bool cat9883c_error_within(const struct cat9883c_signal *signal, u32 ppm)
{
	return signal->period_ns &&
	       cat9883c_near(signal->period_ns + signal->period_error_ns,
			     signal->period_ns, ppm);
}

/* Whether @new repeats @old within the errors of measurement. */
static bool cat9883c_same_signal(const struct cat9883c_signal *old,
				 const struct cat9883c_signal *new)
{
	if (abs_diff(old->half_lines, new->half_lines) >
	    min(old->wobble, new->wobble))
		return false;
	if (old->vsync_lines && new->vsync_lines &&
	    old->vsync_lines != new->vsync_lines)
		return false;

	return !new->period_ns ||
	       (old->period_ns && cat9883c_same_rate(old, new));
}

/* Whether @now may settle 60 against 59.94 Hz anew for the reported mode. */
static bool cat9883c_must_check_rate(const struct cat9883c_detect *det,
				     const struct cat9883c_signal *now)
{
	if (!(det->match.timings.bt.flags & V4L2_DV_FL_CAN_REDUCE_FPS) ||
	    !cat9883c_error_within(now, CAT9883C_PRECISE_PPM))
		return false;

	return cat9883c_match_needs_rate(&det->match) ||
	       !cat9883c_near(now->period_ns, det->reported.period_ns,
			      CAT9883C_PRECISE_PPM);
}

/* Whether the mode that has been reported is also the answer for @new. */
static bool cat9883c_same_mode(const struct cat9883c_detect *det,
			       const struct cat9883c_signal *new,
			       const struct cat9883c_match *match)
{
	const struct v4l2_dv_timings *known = &det->match.timings;
	const struct cat9883c_signal *old = &det->reported;
	bool same_count = abs_diff(old->half_lines, new->half_lines) <=
			  4 + old->wobble + new->wobble;
	bool other_rate;

	if (old->sync != new->sync ||
	    (old->polarities ^ new->polarities) & old->known_polarities &
	    new->known_polarities)
		return false;
	if (cat9883c_same_signal(old, new) &&
	    !(cat9883c_must_check_rate(det, new) &&
	      cat9883c_mode_same(known, &match->timings)))
		return true;

	other_rate = old->period_ns && new->period_ns &&
		     !cat9883c_near(new->period_ns, old->period_ns,
				    CAT9883C_OTHER_RATE_PPM);

	if (det->match.penalty == CAT9883C_NO_FIT)
		return match->penalty == CAT9883C_NO_FIT && !other_rate &&
		       same_count;

	/* A tape's rate wanders, so it keeps whatever mode still fits. */
	if (new->wobble && same_count && cat9883c_mode_fits(&known->bt, new))
		return true;

	if (!cat9883c_mode_same(known, &match->timings))
		return false;

	return !((known->bt.flags ^ match->timings.bt.flags) &
		 V4L2_DV_FL_REDUCED_FPS) ||
	       !(match->timings.bt.flags & V4L2_DV_FL_CAN_DETECT_REDUCED_FPS);
}

/* Makes @signal the result. Returns whether that is a change of source. */
static bool cat9883c_report(struct cat9883c_detect *det,
			    const struct cat9883c_signal *signal,
			    const struct cat9883c_match *match)
{
	bool was_present = cat9883c_is_present(&det->reported);

	det->signal = *signal;
	det->results++;

	if (!cat9883c_is_present(signal)) {
		det->reported = *signal;
		return was_present;
	}

	if (was_present && cat9883c_same_mode(det, signal, match)) {
		/* A precise rate that confirms the mode is the reference. */
		if (cat9883c_must_check_rate(det, signal) &&
		    cat9883c_mode_same(&det->match.timings, &match->timings)) {
			det->reported = *signal;
			det->match = *match;
		}

		return false;
	}

	det->reported = *signal;
	det->match = *match;

	return true;
}

static void cat9883c_restart_candidate(struct cat9883c_detect *det)
{
	det->candidate.since = 0;
}

static void cat9883c_begin_measuring(struct cat9883c_detect *det)
{
	det->state = CAT9883C_DETECT_MEASURING;
	det->thresholds = 0;
	det->suspected = false;
	cat9883c_restart_candidate(det);
}

/* A valid count takes two fields, so the last three pulses are the signal's. */
static void cat9883c_clear_counts(struct cat9883c_candidate *candidate,
				  const struct cat9883c_vsync_status *vsync)
{
	candidate->lines = (struct cat9883c_lines) {};
	candidate->since = ktime_get();
	candidate->first_pulse = vsync->pulses - 2;
}

static void cat9883c_new_candidate(struct cat9883c_detect *det,
				   const struct cat9883c_sample *sample,
				   const struct cat9883c_vsync_status *vsync)
{
	/* Samples that only follow the pulses would miss a flicker's gaps. */
	bool use_pulses = sample->state == CAT9883C_SIGNAL_PRESENT &&
			  det->bounces < CAT9883C_MAX_BOUNCES - 2;

	det->candidate = (struct cat9883c_candidate) {
		.sample = *sample,
		.use_pulses = use_pulses,
		.per_field = use_pulses && vsync->running,
	};
	cat9883c_clear_counts(&det->candidate, vsync);
}

static void cat9883c_count_field(struct cat9883c_candidate *candidate,
				 u32 count,
				 const struct cat9883c_vsync_status *vsync)
{
	/* Without pulses to number the fields, the count's parity stands in. */
	cat9883c_lines_add(&candidate->lines, count,
			   candidate->per_field ? vsync->pulses : count);
}

static void cat9883c_add_count(struct cat9883c_candidate *candidate, u32 count,
			       const struct cat9883c_vsync_status *vsync)
{
	cat9883c_count_field(candidate, count, vsync);
	if (!cat9883c_lines_wobble(&candidate->lines) ||
	    candidate->retries == CAT9883C_MAX_RETRIES)
		return;

	/* Through wobble, only numbered fields show interlace. */
	candidate->per_field = candidate->use_pulses && vsync->running;
	candidate->retries++;
	cat9883c_clear_counts(candidate, vsync);
	cat9883c_count_field(candidate, count, vsync);
}

static enum cat9883c_scan cat9883c_scan(const struct cat9883c_detect *det,
					const struct cat9883c_signal *signal)
{
	const struct cat9883c_candidate *candidate = &det->candidate;
	bool sd = cat9883c_signal_is_sd(signal);

	/* Through wobble, only a long run of numbered fields shows it. */
	if (signal->wobble && !(candidate->per_field && signal->period_ns))
		return CAT9883C_SCAN_UNKNOWN;
	/* A wrong answer would rule a computer's mode out. */
	if (signal->wobble && !sd &&
	    !cat9883c_lines_one_apart(&candidate->lines))
		return CAT9883C_SCAN_UNKNOWN;
	if (cat9883c_lines_alternation(&candidate->lines))
		return CAT9883C_SCAN_INTERLACED;
	if (det->count_alternates && (candidate->per_field || sd))
		return CAT9883C_SCAN_PROGRESSIVE;

	return CAT9883C_SCAN_UNKNOWN;
}

/* Gives 0 unless most pulses are within a third of a line of a whole width. */
static u32 cat9883c_vsync_lines(const struct cat9883c_signal *signal,
				const struct cat9883c_vsync_timing *timing)
{
	u32 line_ns, lines;

	/* The separator's output is no copy of the source's pulse. */
	if (signal->sync != V4L2_CAT9883C_SYNC_SEPARATE ||
	    !signal->half_lines || !timing->period_ns)
		return 0;

	line_ns = 2 * timing->period_ns / signal->half_lines;
	lines = DIV_ROUND_CLOSEST(timing->max_width_ns, line_ns);
	if (abs_diff(timing->min_width_ns, lines * line_ns) > line_ns / 3 ||
	    abs_diff(timing->max_width_ns, lines * line_ns) > line_ns / 3)
		return 0;

	return lines;
}

/*
 * Unless the polarity bit is known to follow the inverter, it may be stuck.
 * VSOUT's level on the GPIO then decides. Without pulses there, the bit counts
 * only if the polarity of the coast, which is Vsync too, agrees with it.
 */
static enum cat9883c_vsync_input
cat9883c_vsync_polarity(struct cat9883c_detect *det, s32 control, u32 period_ns)
{
	const struct cat9883c_sample *sample = &det->candidate.sample;
	bool has_coast = det->hw->board->coast == CAT9883C_PIN_UNUSED;
	bool high = sample->vsync_high;
	int idle;

	if (control != V4L2_CAT9883C_POLARITY_AUTO) {
		high = control == V4L2_CAT9883C_POLARITY_POSITIVE;
	} else if (det->polarity_bit != CAT9883C_BIT_FOLLOWS_INVERTER) {
		idle = period_ns ? cat9883c_vsync_idle_level(&det->vsync) :
				   -ENODATA;
		if (idle >= 0)
			high = idle == cat9883c_hw_inverts_vsync(det->hw);
		else if (det->hw->no_status ||
			 (has_coast && sample->coast_high != high))
			return CAT9883C_VSYNC_UNKNOWN;
	}

	return high ? CAT9883C_VSYNC_POSITIVE : CAT9883C_VSYNC_NEGATIVE;
}

static void cat9883c_measure(struct cat9883c_detect *det, s32 polarity_control,
			     struct cat9883c_signal *signal)
{
	const struct cat9883c_candidate *candidate = &det->candidate;
	struct cat9883c_vsync_timing timing;
	enum cat9883c_vsync_input vsync;

	timing = cat9883c_vsync_measure(&det->vsync, candidate->first_pulse);
	signal->half_lines = cat9883c_lines_halves(&candidate->lines);
	signal->wobble = cat9883c_lines_wobble(&candidate->lines);
	signal->period_ns = timing.period_ns;
	signal->period_error_ns = timing.error_ns;
	signal->vsync_lines = cat9883c_vsync_lines(signal, &timing);
	signal->scan = cat9883c_scan(det, signal);

	if (!det->hw->no_status)
		signal->known_polarities |= V4L2_DV_HSYNC_POS_POL;
	if (candidate->sample.hsync_high)
		signal->polarities |= V4L2_DV_HSYNC_POS_POL;

	vsync = cat9883c_vsync_polarity(det, polarity_control,
					signal->period_ns);
	if (vsync != CAT9883C_VSYNC_UNKNOWN)
		signal->known_polarities |= V4L2_DV_VSYNC_POS_POL;
	if (vsync == CAT9883C_VSYNC_POSITIVE)
		signal->polarities |= V4L2_DV_VSYNC_POS_POL;
}

/* Whether a few steady counts could be the @known signal's wobble. */
static bool cat9883c_may_be_wobble(const struct cat9883c_signal *known,
				   const struct cat9883c_signal *signal)
{
	u32 off = abs_diff(known->half_lines, signal->half_lines);

	if (known->wobble)
		return off <= known->wobble;

	return off && off <= 4 && !cat9883c_signal_is_sd(signal);
}

static u32 cat9883c_samples_needed(const struct cat9883c_detect *det,
				   const struct cat9883c_signal *signal,
				   const struct cat9883c_match *match)
{
	const struct cat9883c_candidate *candidate = &det->candidate;
	u32 alternation = cat9883c_lines_alternation(&candidate->lines);
	bool sd = cat9883c_signal_is_sd(signal);

	if (signal->wobble) {
		if (det->signal.wobble &&
		    cat9883c_same_signal(&det->signal, signal))
			return CAT9883C_SAMPLES_NORMAL;

		/* Above standard definition, interlace needs more proof. */
		if (candidate->per_field &&
		    (alternation == 1 || (alternation && !sd)))
			return CAT9883C_SAMPLES_MAX;

		return CAT9883C_SAMPLES_WOBBLE;
	}

	if (candidate->retries == CAT9883C_MAX_RETRIES ||
	    cat9883c_may_be_wobble(&det->signal, signal) ||
	    (signal->half_lines && match->penalty == CAT9883C_NO_FIT) ||
	    (alternation && !candidate->per_field) ||
	    (candidate->has_pulses &&
	     (cat9883c_match_needs_rate(match) ||
	      !cat9883c_error_within(signal, CAT9883C_JITTER_PPM))))
		return CAT9883C_SAMPLES_UNUSUAL;

	if (match->penalty || sd || alternation || candidate->retries ||
	    !candidate->per_field ||
	    !cat9883c_error_within(signal, CAT9883C_PRECISE_PPM))
		return CAT9883C_SAMPLES_NORMAL;

	return CAT9883C_SAMPLES_EXACT;
}

/* Below 50 Hz, the time that the samples would take at 50 Hz is enough. */
static bool cat9883c_has_samples(const struct cat9883c_candidate *candidate,
				 unsigned int needed)
{
	return candidate->lines.samples >= needed ||
	       (candidate->lines.samples > needed / 2 &&
		cat9883c_elapsed(candidate->since,
				 (needed + 1) * CAT9883C_FIELD_MS));
}

/* Moves the separator's threshold a step in @direction, while tries remain. */
static bool cat9883c_try_threshold(struct cat9883c_detect *det,
				   const struct cat9883c_settings *settings,
				   int direction)
{
	int now = det->hw->regs.at[CAT9883C_REG_SEPARATOR];
	int last = ARRAY_SIZE(cat9883c_thresholds) - 1;
	int next = CAT9883C_WIDE_THRESHOLD;

	if (det->candidate.sample.sync == V4L2_CAT9883C_SYNC_SEPARATE ||
	    !settings->ctrl[CAT9883C_CTRL_SEPARATOR_AUTO])
		return false;

	if (det->thresholds == CAT9883C_MAX_THRESHOLD_TRIES) {
		det->input.separator = 0;
		return false;
	}

	/* Beyond either end of the list, the likeliest value is next. */
	for (int i = 0; i <= last; i++) {
		int value = cat9883c_thresholds[direction > 0 ? last - i : i];

		if ((value - now) * direction > 0)
			next = value;
	}

	det->thresholds++;
	det->input.separator = next;
	cat9883c_restart_candidate(det);

	return true;
}

/* Returns whether there is another setting to try for a silent GPIO. */
static bool cat9883c_seek_pulses(struct cat9883c_detect *det,
				 const struct cat9883c_settings *settings)
{
	/* It is not known whether VSOUT floats with the data pins. */
	if (cat9883c_hw_floats_outputs(det->hw)) {
		det->input.drive = true;
		cat9883c_restart_candidate(det);
		return true;
	}

	/* Without a count, only the GPIO shows a threshold that is too low. */
	return !cat9883c_is_extended(det->hw->board) && !settings->streaming &&
	       cat9883c_try_threshold(det, settings, 1);
}

static void cat9883c_update_input(struct cat9883c_detect *det,
				  const struct cat9883c_signal *signal)
{
	struct cat9883c_input *input = &det->input;

	input->drive = false;
	input->run = det->candidate.sample.state != CAT9883C_SIGNAL_NONE;
	if (signal->state == CAT9883C_SIGNAL_NONE)
		input->separator = 0;
	if (!cat9883c_is_present(signal))
		return;

	input->sync = signal->sync;
	if (!(signal->known_polarities & V4L2_DV_VSYNC_POS_POL))
		input->vsync = CAT9883C_VSYNC_UNKNOWN;
	else if (signal->polarities & V4L2_DV_VSYNC_POS_POL)
		input->vsync = CAT9883C_VSYNC_POSITIVE;
	else
		input->vsync = CAT9883C_VSYNC_NEGATIVE;
}

/* Ends the measurement. Returns as cat9883c_detect_step() does. */
static int cat9883c_accept(struct cat9883c_detect *det,
			   const struct cat9883c_signal *signal,
			   const struct cat9883c_match *match)
{
	bool changed;
	int ret;

	/* A chip that has lost its registers measures nonsense. */
	if (signal->state != CAT9883C_SIGNAL_NONE) {
		ret = cat9883c_hw_verify(det->hw);
		if (ret || det->hw->stale)
			return ret;
	}

	changed = cat9883c_report(det, signal, match);
	dev_dbg(det->hw->dev,
		"state %d, sync %d, %u half lines, wobble %u, %u ns, %u samples\n",
		signal->state, signal->sync, signal->half_lines, signal->wobble,
		signal->period_ns, det->candidate.lines.samples);

	/* False alarms would load the bus. Floating VSOUT would cause one. */
	if ((det->suspected && !changed) || det->input.drive)
		det->holdoff = cat9883c_in_ms(CAT9883C_HOLDOFF_MS);
	else if (changed)
		det->holdoff = 0;

	cat9883c_update_input(det, signal);
	det->state = CAT9883C_DETECT_STABLE;
	det->bounces /= 2;
	det->repeats = 0;

	return changed;
}

/* A bit that follows the inverter outweighs whatever contradicts it. */
static bool cat9883c_must_test_polarity(const struct cat9883c_detect *det,
					const struct cat9883c_signal *signal)
{
	bool positive = signal->polarities & V4L2_DV_VSYNC_POS_POL;

	return det->polarity_bit == CAT9883C_BIT_UNTESTED &&
	       !det->hw->no_status && !cat9883c_hw_inverts_vsync(det->hw) &&
	       (!(signal->known_polarities & V4L2_DV_VSYNC_POS_POL) ||
		positive != det->candidate.sample.vsync_high);
}

static int cat9883c_try_accept_present(struct cat9883c_detect *det,
				       const struct cat9883c_settings *settings,
				       struct cat9883c_signal *signal)
{
	struct cat9883c_match match;

	if (det->candidate.lines.samples < CAT9883C_SAMPLES_EXACT ||
	    !cat9883c_elapsed(det->hw_inverted, CAT9883C_INVERTER_MS))
		return 0;

	cat9883c_measure(det, settings->ctrl[CAT9883C_CTRL_VSYNC_POLARITY],
			 signal);
	cat9883c_mode_find(det->hw->board, signal, &match);
	if (!cat9883c_has_samples(&det->candidate,
				  cat9883c_samples_needed(det, signal, &match)))
		return 0;

	if (det->vsync.gpio && !signal->period_ns) {
		if (cat9883c_seek_pulses(det, settings))
			return 0;
		if (det->hw->no_status)
			*signal = (struct cat9883c_signal) {};
	}

	if (cat9883c_must_test_polarity(det, signal)) {
		det->input.vsync = CAT9883C_VSYNC_TESTING;
		return 0;
	}

	/* A few samples can confirm a count that wobbles, but not refine it. */
	if (signal->wobble && det->signal.wobble &&
	    cat9883c_same_signal(&det->signal, signal)) {
		signal->half_lines = det->signal.half_lines;
		signal->wobble = max(signal->wobble, det->signal.wobble);
		signal->scan = det->signal.scan;
		cat9883c_mode_find(det->hw->board, signal, &match);
	}

	return cat9883c_accept(det, signal, &match);
}

/* How long the candidate must last, however many samples it has. */
static unsigned int cat9883c_debounce_ms(const struct cat9883c_detect *det)
{
	enum cat9883c_signal_state state = det->candidate.sample.state;

	/* One burst or gap of a flicker must not pass for its end. */
	if (state == CAT9883C_SIGNAL_UNSTABLE ||
	    det->signal.state == CAT9883C_SIGNAL_UNSTABLE)
		return CAT9883C_DEBOUNCE_LONG_MS;

	return state == CAT9883C_SIGNAL_NONE ? CAT9883C_DEBOUNCE_NONE_MS : 0;
}

static int cat9883c_try_accept(struct cat9883c_detect *det,
			       const struct cat9883c_settings *settings)
{
	const struct cat9883c_candidate *candidate = &det->candidate;
	struct cat9883c_signal signal = {
		.state = candidate->sample.state,
		.sync = candidate->sample.sync,
	};
	/* A low threshold passes Hsync, and a high one nothing. */
	int direction = det->hw->lines == CAT9883C_LINES_NONE ? -1 : 1;

	if (signal.state == CAT9883C_SIGNAL_UNSTABLE &&
	    cat9883c_elapsed(candidate->since, CAT9883C_COUNT_MS) &&
	    cat9883c_try_threshold(det, settings, direction))
		return 0;

	if (!cat9883c_elapsed(candidate->since, cat9883c_debounce_ms(det)))
		return 0;

	if (signal.state == CAT9883C_SIGNAL_PRESENT)
		return cat9883c_try_accept_present(det, settings, &signal);

	return cat9883c_accept(det, &signal, NULL);
}

static int cat9883c_step_measuring(struct cat9883c_detect *det,
				   const struct cat9883c_settings *settings,
				   const struct cat9883c_sample *sample,
				   const struct cat9883c_vsync_status *vsync)
{
	static const struct cat9883c_signal unstable = {
		.state = CAT9883C_SIGNAL_UNSTABLE,
	};
	struct cat9883c_candidate *candidate = &det->candidate;
	bool at_pulse = candidate->since && candidate->per_field &&
			vsync->triggered;

	if (candidate->since &&
	    !cat9883c_samples_agree(sample, &candidate->sample)) {
		/* A count that becomes valid is progress, not a bounce. */
		if (candidate->sample.state != CAT9883C_SIGNAL_UNSTABLE ||
		    sample->state != CAT9883C_SIGNAL_PRESENT)
			det->bounces++;

		cat9883c_restart_candidate(det);
	}

	if (!candidate->since) {
		cat9883c_new_candidate(det, sample, vsync);
	} else if (candidate->per_field && !vsync->running) {
		/* Pulses that have stopped once may keep stopping. */
		cat9883c_new_candidate(det, sample, vsync);
		candidate->use_pulses = false;
	}

	if (det->bounces >= CAT9883C_MAX_BOUNCES) {
		det->state = CAT9883C_DETECT_UNSTABLE;
		det->input.drive = false;
		return cat9883c_report(det, &unstable, NULL);
	}

	candidate->has_pulses |= vsync->running;
	if (at_pulse || !candidate->per_field)
		cat9883c_add_count(candidate, sample->lines, vsync);

	return cat9883c_try_accept(det, settings);
}

static void cat9883c_step_unstable(struct cat9883c_detect *det,
				   const struct cat9883c_sample *sample,
				   const struct cat9883c_vsync_status *vsync)
{
	if (!cat9883c_samples_agree(sample, &det->candidate.sample))
		cat9883c_new_candidate(det, sample, vsync);
	else if (cat9883c_elapsed(det->candidate.since,
				  CAT9883C_DEBOUNCE_UNSTABLE_MS))
		cat9883c_detect_reset(det);
}

/* Whether @now, one count and the recent pulses, cannot be the known signal. */
static bool cat9883c_has_changed(const struct cat9883c_detect *det,
				 const struct cat9883c_signal *now,
				 const struct cat9883c_vsync_status *vsync)
{
	const struct cat9883c_signal *known = &det->signal;

	if (abs_diff(now->half_lines, known->half_lines) >
	    5 + 2 * known->wobble)
		return true;
	if (now->period_ns)
		return !cat9883c_near(now->period_ns, known->period_ns,
				      CAT9883C_OTHER_RATE_PPM);

	return known->period_ns && !vsync->running &&
	       !cat9883c_hw_floats_outputs(det->hw);
}

/* Whether it shows something that noise or latency could also explain. */
static bool cat9883c_may_have_changed(const struct cat9883c_detect *det,
				      const struct cat9883c_signal *now,
				      const struct cat9883c_vsync_status *vsync)
{
	const struct cat9883c_signal *known = &det->signal;

	if (vsync->triggered)
		return true;
	if (known->wobble)
		return det->repeats >= CAT9883C_REPEATS_WOBBLE;
	if (cat9883c_must_check_rate(det, now))
		return true;
	if (known->half_lines % 2 &&
	    det->repeats >= CAT9883C_REPEATS_INTERLACED)
		return true;

	return abs_diff(now->half_lines, known->half_lines) > 1 ||
	       (now->period_ns && !cat9883c_same_rate(known, now));
}

/*
 * A tape can imitate a few fields of alternation, but not this many. Where the
 * fields are not numbered it can, but not with a count below the steady 263.
 */
static void cat9883c_watch_count(struct cat9883c_detect *det, u32 count,
				 const struct cat9883c_vsync_status *vsync)
{
	struct cat9883c_lines *lines = &det->candidate.lines;

	cat9883c_count_field(&det->candidate, count, vsync);
	if (lines->samples == CAT9883C_SAMPLES_PROOF &&
	    cat9883c_lines_alternation(lines) &&
	    !cat9883c_lines_wobble(lines) &&
	    (det->candidate.per_field ||
	     cat9883c_lines_halves(lines) == CAT9883C_480I_HALF_LINES))
		det->count_alternates = true;
}

/* Returns whether a measurement has begun. */
static bool cat9883c_step_stable(struct cat9883c_detect *det,
				 const struct cat9883c_sample *sample,
				 const struct cat9883c_vsync_status *vsync)
{
	struct cat9883c_candidate *accepted = &det->candidate;
	struct cat9883c_signal now = { .half_lines = 2 * sample->lines };
	struct cat9883c_vsync_timing timing;
	bool changed = !cat9883c_samples_agree(sample, &accepted->sample);

	if (!changed && sample->state == CAT9883C_SIGNAL_PRESENT) {
		timing = cat9883c_vsync_measure(&det->vsync,
						accepted->first_pulse);
		now.period_ns = timing.period_ns;
		now.period_error_ns = timing.error_ns;
		det->repeats = sample->lines == accepted->lines.last ?
			       det->repeats + 1 : 0;
		cat9883c_watch_count(det, sample->lines, vsync);

		changed = cat9883c_has_changed(det, &now, vsync);
		if (!changed && ktime_after(ktime_get(), det->holdoff) &&
		    cat9883c_may_have_changed(det, &now, vsync)) {
			cat9883c_begin_measuring(det);
			det->suspected = true;
			return true;
		}
	}

	if (changed)
		cat9883c_begin_measuring(det);
	else if (det->bounces)
		det->bounces--;

	return changed;
}

/*
 * The sources disagree on whether the polarity bit is taken ahead of VSOUT's
 * inverter or behind it. Each time the inverter is turned on, the bit shows it.
 */
static void cat9883c_undo_inverter(struct cat9883c_detect *det,
				   struct cat9883c_sample *sample)
{
	const struct cat9883c_sample *before = &det->candidate.sample;
	bool bit = sample->vsync_high;

	if (sample->state != CAT9883C_SIGNAL_PRESENT || det->hw->no_status)
		return;

	sample->vsync_high = before->vsync_high;
	if (!cat9883c_elapsed(det->hw_inverted, CAT9883C_INVERTER_MS))
		return;

	if (det->test_polarity_bit && cat9883c_samples_agree(sample, before) &&
	    sample->coast_high == before->coast_high)
		det->polarity_bit = bit == before->vsync_high ?
				    CAT9883C_BIT_IGNORES_INVERTER :
				    CAT9883C_BIT_FOLLOWS_INVERTER;

	det->test_polarity_bit = false;
	sample->vsync_high = bit;
	if (det->polarity_bit != CAT9883C_BIT_IGNORES_INVERTER)
		sample->vsync_high ^= cat9883c_hw_inverts_vsync(det->hw);
}

static int cat9883c_sample(struct cat9883c_detect *det,
			   const struct cat9883c_settings *settings)
{
	struct cat9883c_vsync_status vsync;
	struct cat9883c_sample sample;
	int ret;

	if (det->state != CAT9883C_DETECT_MEASURING) {
		ret = cat9883c_hw_verify(det->hw);
		if (ret || det->hw->stale)
			return ret;
	}

	vsync = cat9883c_vsync_ack(&det->vsync);
	ret = cat9883c_hw_sample(det->hw,
				 settings->ctrl[CAT9883C_CTRL_SYNC_SOURCE],
				 &sample);
	if (ret)
		return ret;

	det->sampled = ktime_get();
	cat9883c_undo_inverter(det, &sample);
	if (sample.state != CAT9883C_SIGNAL_NONE)
		det->input.run = true;

	switch (det->state) {
	case CAT9883C_DETECT_STARTING:
		cat9883c_begin_measuring(det);
		break;
	case CAT9883C_DETECT_MEASURING:
		break;
	case CAT9883C_DETECT_STABLE:
		if (!cat9883c_step_stable(det, &sample, &vsync))
			return 0;
		break;
	case CAT9883C_DETECT_UNSTABLE:
		cat9883c_step_unstable(det, &sample, &vsync);
		return 0;
	}

	return cat9883c_step_measuring(det, settings, &sample, &vsync);
}

static unsigned int cat9883c_stable_poll_ms(const struct cat9883c_detect *det)
{
	if (det->candidate.sample.state == CAT9883C_SIGNAL_NONE)
		return CAT9883C_POLL_EMPTY_MS;
	if (!(det->signal.half_lines % 2))
		return det->signal.period_ns ? CAT9883C_POLL_TIMED_MS :
					       CAT9883C_POLL_MS;

	/* At even intervals, the polls could all hit the same field. */
	return CAT9883C_POLL_MS +
	       min(det->repeats, CAT9883C_REPEATS_INTERLACED) *
	       CAT9883C_SAMPLE_MS / 2;
}

/* Sets the Vsync timer up for the state. */
static void cat9883c_update_timer(struct cat9883c_detect *det)
{
	enum cat9883c_vsync_trigger trigger = CAT9883C_TRIGGER_NEVER;
	const struct cat9883c_candidate *candidate = &det->candidate;

	if (det->state == CAT9883C_DETECT_UNSTABLE || !det->input.run) {
		cat9883c_vsync_stop(&det->vsync);
		return;
	}

	if (det->state == CAT9883C_DETECT_MEASURING && candidate->per_field)
		trigger = CAT9883C_TRIGGER_ON_PULSE;
	if (det->state == CAT9883C_DETECT_STABLE && det->signal.period_ns &&
	    ktime_after(ktime_get(), det->holdoff))
		trigger = CAT9883C_TRIGGER_ON_CHANGE;

	cat9883c_vsync_set_trigger(&det->vsync, trigger, det->signal.period_ns);
	cat9883c_vsync_start(&det->vsync);
}

static ktime_t cat9883c_next_unstable_step(const struct cat9883c_detect *det)
{
	u32 ms = get_random_u32_inclusive(CAT9883C_POLL_UNSTABLE_MIN_MS,
					  CAT9883C_POLL_UNSTABLE_MAX_MS);
	ktime_t steady = ktime_add_ms(det->candidate.since,
				      CAT9883C_DEBOUNCE_UNSTABLE_MS);

	return min(cat9883c_in_ms(ms), steady);
}

static ktime_t cat9883c_next_step(const struct cat9883c_detect *det)
{
	/* At even intervals, a flicker could pass for a steady signal. */
	u32 jitter_ms = get_random_u32_below(CAT9883C_FIELD_MS);

	switch (det->state) {
	case CAT9883C_DETECT_STARTING:
		return ktime_add_ms(det->hw_started, CAT9883C_START_UP_MS);
	case CAT9883C_DETECT_MEASURING:
		if (det->candidate.since && det->candidate.per_field)
			return ktime_add_ns(ktime_get(),
					    CAT9883C_MAX_PERIOD_NS);

		return cat9883c_in_ms(CAT9883C_SAMPLE_MS + jitter_ms / 3);
	case CAT9883C_DETECT_STABLE:
		return cat9883c_in_ms(cat9883c_stable_poll_ms(det));
	default:
		return cat9883c_next_unstable_step(det);
	}
}

/*
 * Samples the chip once. Returns 1 for a change of source, else 0 or an error.
 * Afterwards the caller must apply the input if that has changed, and set the
 * chip up again if it is stale.
 */
int cat9883c_detect_step(struct cat9883c_detect *det,
			 const struct cat9883c_settings *settings)
{
	int ret;

	if (det->state == CAT9883C_DETECT_STARTING &&
	    cat9883c_detect_delay(det))
		return 0;

	ret = cat9883c_sample(det, settings);
	if (ret < 0) {
		cat9883c_vsync_set_trigger(&det->vsync, CAT9883C_TRIGGER_NEVER,
					   0);
		det->due = cat9883c_in_ms(CAT9883C_POLL_MS);
		return ret;
	}

	cat9883c_update_timer(det);
	det->due = cat9883c_next_step(det);

	return ret;
}

/* The jiffies until the next step. The Vsync timer can end them early. */
unsigned long cat9883c_detect_delay(const struct cat9883c_detect *det)
{
	s64 us = ktime_us_delta(det->due, ktime_get());

	if (us <= 0 || cat9883c_vsync_triggered(&det->vsync))
		return 0;

	return usecs_to_jiffies(us);
}

/* Call this after writing registers, some of which disturb the measurement. */
void cat9883c_detect_hw_updated(struct cat9883c_detect *det)
{
	const struct cat9883c_hw *hw = det->hw;

	if (det->hw_started == hw->started && det->hw_inverted == hw->inverted)
		return;

	if (det->hw_started != hw->started) {
		det->hw_started = hw->started;
		det->state = CAT9883C_DETECT_STARTING;
		det->due = cat9883c_next_step(det);
	}

	if (det->hw_inverted != hw->inverted) {
		det->hw_inverted = hw->inverted;
		det->test_polarity_bit = cat9883c_hw_inverts_vsync(hw);
	}

	cat9883c_vsync_stop(&det->vsync);
	cat9883c_update_timer(det);
}

/* Measures from now on, even if nothing seems to have changed. */
void cat9883c_detect_remeasure(struct cat9883c_detect *det)
{
	if (det->state == CAT9883C_DETECT_STABLE)
		cat9883c_begin_measuring(det);
	if (det->state != CAT9883C_DETECT_MEASURING)
		return;

	cat9883c_restart_candidate(det);
	det->due = 0;
}

/* The same, when the instability so far no longer counts. */
void cat9883c_detect_reset(struct cat9883c_detect *det)
{
	det->bounces = 0;
	if (det->state == CAT9883C_DETECT_STARTING)
		return;

	cat9883c_begin_measuring(det);
	det->due = 0;
}

/* A signal that is as it was before the stop is no change of source. */
void cat9883c_detect_start(struct cat9883c_detect *det)
{
	det->state = CAT9883C_DETECT_STARTING;
	det->input.run = true;
	det->bounces = 0;
	det->holdoff = 0;
	det->due = 0;
}

void cat9883c_detect_stop(struct cat9883c_detect *det)
{
	det->input.run = false;
	det->input.drive = false;
	cat9883c_vsync_stop(&det->vsync);
}

/* The Vsync timer queues @work when a step is due early. */
int cat9883c_detect_init(struct cat9883c_detect *det, struct cat9883c_hw *hw,
			 struct delayed_work *work)
{
	det->hw = hw;
	det->input.sync = V4L2_CAT9883C_SYNC_SEPARATE;
	det->match.penalty = CAT9883C_NO_FIT;

	return cat9883c_vsync_init(&det->vsync, hw->dev, work);
}
