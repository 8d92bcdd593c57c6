// SPDX-License-Identifier: GPL-2.0
/* The CAT9883C's line counter. */

#include <linux/hash.h>
#include <linux/math64.h>
#include <linux/minmax.h>

#include "adc.h"

bool adc_counter_enabled(const struct adc *adc)
{
	if (adc_fault(adc, ADC_FAULT_VENDOR_START_UP) ||
	    adc_is(adc, ADC_COUNT_NEEDS, "calibration"))
		return adc->start_up_done && adc->calibrations;

	return adc->start_up_done || adc_is(adc, ADC_COUNT_NEEDS, "nothing");
}

static u32 adc_field_lines(const struct adc *adc, const struct catsim_source *source, u64 field)
{
	int offset = adc_is(adc, ADC_COUNT_OFFSET, "high") - adc_is(adc, ADC_COUNT_OFFSET, "low");
	u32 total = source->signal.mode.vtotal;

	if (!catsim_source_interlaced(source))
		return total + offset;
	if (adc_is(adc, ADC_COUNT_INTERLACE, "alternates"))
		return (total + (field & 1)) / 2 + offset;

	/* What ITE's sample expects to read, any offset included: 263, 312 and 563. */
	return total == 625 ? total / 2 : (total + 1) / 2;
}

static int adc_extra_pulses(const struct adc *adc, const struct catsim_source *source)
{
	int pulses = catsim_source_extra_pulses(source, -CATSIM_MAX_TOTAL, CATSIM_MAX_TOTAL);

	if (adc_is(adc, ADC_COUNT_EXTRA, "ignored"))
		return 0;
	if (adc_is(adc, ADC_COUNT_EXTRA, "counted"))
		return pulses;

	return pulses - catsim_source_extra_pulses(source, adc->sync.coast_from,
						   adc->sync.coast_to);
}

static int adc_injected_pulses(const struct adc *adc, const struct catsim_source *source, u32 field)
{
	u32 wobble = min(adc_fault(adc, ADC_FAULT_WOBBLE), ADC_NO_COUNT);
	u32 pulses = adc_fault(adc, ADC_FAULT_COUNT_OFFSET);

	if (catsim_source_interlaced(source) && source->signal.sync != CATSIM_SYNC_SEPARATE)
		pulses += adc_fault(adc, ADC_FAULT_EQUALISING);

	return pulses + hash_32(field, 16) % (2 * wobble + 1) - wobble;
}

static u32 adc_count_source(const struct adc *adc, const struct catsim_source *source, ktime_t now)
{
	const struct adc_counter *counter = &adc->counter;
	u64 period = catsim_source_field_ns(source);
	u64 age = ktime_sub(now, counter->since);
	/* The count changes with Vsync. */
	u64 field = div64_u64(now, period);
	u32 seen = field - div64_u64(counter->since, period);
	u32 count = adc_field_lines(adc, source, field);

	/* The first Vsync ends a field that was only partly seen. */
	if (age < period)
		return counter->stale;
	if (age < 2 * period)
		return hash_64(counter->since, 32) % max(count, 1U);

	count += adc_extra_pulses(adc, source) + catsim_source_stray_pulses(source, seen) +
		 adc_injected_pulses(adc, source, seen);

	return min(count, ADC_NO_COUNT);
}

static u32 adc_count(const struct adc *adc)
{
	const struct catsim_source *source = adc_source(adc);
	const struct adc_sync *sync = &adc->sync;
	ktime_t now = ktime_get();
	s64 age_ms = ktime_ms_delta(now, adc->counter.since);

	if (!adc_counter_enabled(adc))
		return ADC_NO_COUNT;

	if (!sync->awake && !adc_is(adc, ADC_COUNT_ASLEEP, "runs")) {
		/* Boards that leave the chip to sleep by itself see that the signal is gone. */
		bool powered_down = !(adc->regs[ADC_CONTROL] & ADC_CONTROL_RUN);

		return powered_down && adc_is(adc, ADC_COUNT_ASLEEP, "holds") ? adc->counter.stale :
										ADC_NO_COUNT;
	}

	if (!source || sync->hsync == ADC_PULSES_NONE || sync->vsync == ADC_PULSES_NONE)
		return age_ms < adc_number(adc, ADC_COUNT_HOLD_MS) ? adc->counter.stale :
								     ADC_NO_COUNT;
	if (sync->hsync == ADC_PULSES_JUNK)
		return hash_64(age_ms, 11);
	if (sync->vsync == ADC_PULSES_JUNK)
		return 1;

	return adc_count_source(adc, source, now);
}

void adc_counter_reset(struct adc *adc)
{
	adc->counter = (struct adc_counter){ ktime_get(), ADC_NO_COUNT, ADC_NO_COUNT };
}

void adc_counter_restart(struct adc *adc)
{
	adc->counter.stale = adc_count(adc);
	adc->counter.since = ktime_get();
}

void adc_counter_triggered(struct adc *adc)
{
	if (adc_is(adc, ADC_COUNT_LATCH, "latched"))
		adc->counter.visible = adc_count(adc);
}

/* Without a latch the worst happens each time: a new count arrives between the two reads. */
void adc_counter_was_read(struct adc *adc)
{
	if (adc_is(adc, ADC_COUNT_LATCH, "tears"))
		adc->counter.visible = adc_count(adc);
}
