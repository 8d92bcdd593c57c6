// SPDX-License-Identifier: GPL-2.0
/* The names and values of the digitiser's readings, the default first. */

#include <linux/bug.h>
#include <linux/kstrtox.h>
#include <linux/string.h>

#include "adc_readings.h"

const struct catsim_reading adc_readings[ADC_READINGS] = {
	[ADC_VSYNC_POLARITY] = { "adc-vsync-polarity",
				 { "output", "input", "stuck-low", "stuck-high" } },
	[ADC_COAST_POLARITY] = { "adc-coast-polarity", { "vsync", "high", "low" } },
	[ADC_POLARITY_LAG] = { "adc-polarity-lag", { "none", "two-fields" } },
	[ADC_SEPARATOR_POLARITY] = { "adc-separator", { "high", "low", "as-input" } },
	[ADC_SEPARATOR_NS] = { "adc-separator-ns", { "200", "160", "240" } },
	[ADC_SLICER_SCALE] = { "adc-slicer-scale", { "falling", "high", "rising" } },
	[ADC_SLICER_NS] = { "adc-slicer-ns", { "0", "90" } },
	[ADC_GREEN_ACTIVITY] = { "adc-green-activity", { "picture", "sync" } },
	[ADC_GREEN_SETUP] = { "adc-green-setup", { "optional", "needed" } },
	[ADC_COUNT_INTERLACE] = { "adc-count-interlace", { "alternates", "steady" } },
	[ADC_COUNT_OFFSET] = { "adc-count-offset", { "exact", "high", "low" } },
	[ADC_COUNT_EXTRA] = { "adc-count-extra", { "ignored", "uncoasted", "counted" } },
	[ADC_COUNT_LATCH] = { "adc-count-latch", { "latched", "tears" } },
	[ADC_COUNT_NEEDS] = { "adc-count-needs", { "start-up", "nothing", "calibration" } },
	[ADC_COUNT_ASLEEP] = { "adc-count-asleep", { "stops", "runs", "holds" } },
	[ADC_COUNT_HOLD_MS] = { "adc-count-hold-ms", { "100", "0", "300" } },
	[ADC_LEFTOVERS] = { "adc-leftovers",
			    { "none", "internal-pll", "green-pll", "sd-pll", "junk" } },
	[ADC_LOCK_MS] = { "adc-lock-ms", { "0", "10", "50" } },
	[ADC_POWER_ON_MS] = { "adc-power-on-ms", { "0", "10" } },
	[ADC_OVERCLOCK] = { "adc-overclock", { "works", "fails" } },
	[ADC_SEEK_CLOCK] = { "adc-seek-clock", { "stops", "runs" } },
	[ADC_ASLEEP_VSOUT] = { "adc-asleep-vsout", { "stops", "runs" } },
	[ADC_ASLEEP_OUTPUTS] = { "adc-asleep-outputs", { "driven", "floating" } },
	[ADC_FLOAT] = { "adc-float", { "data", "all" } },
	[ADC_PIPELINE] = { "adc-pipeline", { "nominal", "short", "long" } },
	[ADC_CHROMA_ORDER] = { "adc-chroma-order", { "cb-first", "cr-first" } },
	[ADC_LEVEL_ERRORS] = { "adc-level-errors", { "none", "typical", "worst" } },
	[ADC_CALIBRATION_EFFECT] = { "adc-calibration", { "none", "vendor", "documented", "agc" } },
	[ADC_CLAMP_PLACEMENT] = { "adc-clamp-placement", { "any", "rev-0" } },
	[ADC_REVISION] = { "adc-revision", { "zero", "other" } },
	[ADC_UNMAPPED] = { "adc-unmapped", { "nack", "zero" } },
	[ADC_MST9883_STATUS] = { "adc-mst9883-status", { "works", "absent" } },
};

bool adc_reading_is(const struct catsim_readings *readings, enum adc_reading reading,
		    const char *value)
{
	int index = match_string(adc_readings[reading].values, -1, value);

	WARN_ONCE(index < 0, "%s has no value %s\n", adc_readings[reading].name, value);

	return index == readings->value[reading];
}

u32 adc_reading_number(const struct catsim_readings *readings, enum adc_reading reading)
{
	u32 number = 0;

	WARN_ON_ONCE(kstrtou32(adc_readings[reading].values[readings->value[reading]], 10,
			       &number));

	return number;
}
