/* SPDX-License-Identifier: GPL-2.0 */
/* What the sources leave open about the digitisers. The manual has the meanings. */
#ifndef CATSIM_ADC_READINGS_H
#define CATSIM_ADC_READINGS_H

#include "catsim-readings.h"

enum adc_reading {
	ADC_VSYNC_POLARITY,
	ADC_COAST_POLARITY,
	ADC_POLARITY_LAG,
	ADC_SEPARATOR_POLARITY,
	ADC_SEPARATOR_NS,
	ADC_SLICER_SCALE,
	ADC_SLICER_NS,
	ADC_GREEN_ACTIVITY,
	ADC_GREEN_SETUP,
	ADC_COUNT_INTERLACE,
	ADC_COUNT_OFFSET,
	ADC_COUNT_EXTRA,
	ADC_COUNT_LATCH,
	ADC_COUNT_NEEDS,
	ADC_COUNT_ASLEEP,
	ADC_COUNT_HOLD_MS,
	ADC_LEFTOVERS,
	ADC_LOCK_MS,
	ADC_POWER_ON_MS,
	ADC_OVERCLOCK,
	ADC_SEEK_CLOCK,
	ADC_ASLEEP_VSOUT,
	ADC_ASLEEP_OUTPUTS,
	ADC_FLOAT,
	ADC_PIPELINE,
	ADC_CHROMA_ORDER,
	ADC_LEVEL_ERRORS,
	ADC_CALIBRATION_EFFECT,
	ADC_CLAMP_PLACEMENT,
	ADC_REVISION,
	ADC_UNMAPPED,
	ADC_MST9883_STATUS,
	ADC_READINGS
};

extern const struct catsim_reading adc_readings[ADC_READINGS];

/* Whether @value is in force. It warns of a value that the reading does not have. */
bool adc_reading_is(const struct catsim_readings *readings, enum adc_reading reading,
		    const char *value);
/* The value in force, for a reading whose values are numbers. */
u32 adc_reading_number(const struct catsim_readings *readings, enum adc_reading reading);

#endif
