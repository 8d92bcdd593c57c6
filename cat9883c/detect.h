/* SPDX-License-Identifier: GPL-2.0 */
/* CAT9883C: the detector. The caller serialises, and provides power. */
#ifndef CAT9883C_DETECT_H
#define CAT9883C_DETECT_H

#include "hw.h"
#include "lines.h"
#include "modes.h"
#include "vsync.h"

/**
 * enum cat9883c_detect_state - what the detector is doing
 * @CAT9883C_DETECT_STARTING: waiting for the chip after its start-up writes
 * @CAT9883C_DETECT_MEASURING: sampling each field until the samples agree
 * @CAT9883C_DETECT_STABLE: polling for a change of the signal
 * @CAT9883C_DETECT_UNSTABLE: polling slowly until the input stops changing
 */
enum cat9883c_detect_state {
	CAT9883C_DETECT_STARTING,
	CAT9883C_DETECT_MEASURING,
	CAT9883C_DETECT_STABLE,
	CAT9883C_DETECT_UNSTABLE,
};

/* What the status register's Vsync polarity was found to show. */
enum cat9883c_polarity_bit {
	CAT9883C_BIT_UNTESTED,
	CAT9883C_BIT_FOLLOWS_INVERTER,
	CAT9883C_BIT_IGNORES_INVERTER,
};

/**
 * struct cat9883c_candidate - a run of samples that agree
 * @sample: the first one, with the polarity that Vsync has at the input
 * @since: its time
 * @lines: the counts
 * @first_pulse: the first Vsync pulse that belongs to it
 * @retries: how often @lines was cleared for being irregular
 * @has_pulses: the Vsync GPIO has had some
 * @use_pulses: they may time the samples, once they run
 * @per_field: Vsync pulses time the samples
 */
struct cat9883c_candidate {
	struct cat9883c_sample sample;
	ktime_t since;
	struct cat9883c_lines lines;
	unsigned int first_pulse;
	unsigned int retries;
	bool has_pulses;
	bool use_pulses;
	bool per_field;
};

/**
 * struct cat9883c_detect - follows the signal; only detect.c writes this
 * @input: result: what the registers must be set up for
 * @signal: result: the latest measurement
 * @match: result: the mode of the latest signal that was present
 * @results: counts the measurements
 * @sampled: when the chip was last sampled
 * @hw: the chip
 * @vsync: the Vsync timer
 * @state: the state
 * @due: when the next step is due
 * @candidate: being measured; while stable, the source of @signal
 * @reported: the measurement that @match was found for
 * @bounces: rises with each candidate that does not last
 * @thresholds: how many separator thresholds this measurement has tried
 * @repeats: polls in a row that gave the same count
 * @holdoff: until then, weak signs of a change are ignored
 * @hw_started: the chip's start-up that has been seen
 * @hw_inverted: the switch of its inverter that has been seen
 * @polarity_bit: how to read the Vsync polarity
 * @test_polarity_bit: the inverter has just been turned on
 * @count_alternates: this chip's count has shown interlace
 * @suspected: a weak sign of a change began this measurement
 */
struct cat9883c_detect {
	struct cat9883c_input input;
	struct cat9883c_signal signal;
	struct cat9883c_match match;
	unsigned int results;
	ktime_t sampled;

	struct cat9883c_hw *hw;
	struct cat9883c_vsync vsync;
	enum cat9883c_detect_state state;
	ktime_t due;
	struct cat9883c_candidate candidate;
	struct cat9883c_signal reported;
	unsigned int bounces;
	unsigned int thresholds;
	unsigned int repeats;
	ktime_t holdoff;
	ktime_t hw_started;
	ktime_t hw_inverted;
	enum cat9883c_polarity_bit polarity_bit;
	bool test_polarity_bit;
	bool count_alternates;
	bool suspected;
};

int cat9883c_detect_init(struct cat9883c_detect *det, struct cat9883c_hw *hw,
			 struct delayed_work *work);
void cat9883c_detect_start(struct cat9883c_detect *det);
void cat9883c_detect_stop(struct cat9883c_detect *det);
void cat9883c_detect_hw_updated(struct cat9883c_detect *det);
void cat9883c_detect_remeasure(struct cat9883c_detect *det);
void cat9883c_detect_reset(struct cat9883c_detect *det);
int cat9883c_detect_step(struct cat9883c_detect *det,
			 const struct cat9883c_settings *settings);
unsigned long cat9883c_detect_delay(const struct cat9883c_detect *det);

static inline bool cat9883c_detect_busy(const struct cat9883c_detect *det)
{
	return det->state == CAT9883C_DETECT_STARTING ||
	       det->state == CAT9883C_DETECT_MEASURING;
}

#endif
