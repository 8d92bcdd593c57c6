// SPDX-License-Identifier: GPL-2.0
/* The digitiser's sync processor: slicer, separator, multiplexers and coast. */

#include <linux/bitfield.h>
#include <linux/minmax.h>

#include "adc.h"

static int adc_slicer_mv(const struct adc *adc)
{
	int steps = FIELD_GET(ADC_SLICER_LEVEL, adc->regs[ADC_SLICER]);

	if (adc_is(adc, ADC_SLICER_SCALE, "rising"))
		return 10 + 10 * steps;

	return (adc_is(adc, ADC_SLICER_SCALE, "high") ? 380 : 330) - 10 * steps;
}

/* The slicer works from the lowest level on green, sync tip or not. */
static bool adc_green_active(const struct adc *adc, const struct catsim_source *source)
{
	int mv = source->signal.sync == CATSIM_SYNC_GREEN ? CATSIM_SYNC_MV : 0;

	if (adc_is(adc, ADC_GREEN_ACTIVITY, "picture"))
		mv += catsim_source_microvolts(source, CATSIM_GREEN, source->green_peak) / 1000;

	return mv > adc_slicer_mv(adc);
}

static void adc_select_hsync(const struct adc *adc, struct adc_sync *sync)
{
	const struct catsim_source *source = adc_source(adc);
	u8 select = adc->regs[ADC_SYNC];
	bool green = source && source->signal.sync == CATSIM_SYNC_GREEN;
	bool pin = source && !green;
	bool sog = source && adc_green_active(adc, source);
	bool high = false, use_sog;

	use_sog = select & ADC_SYNC_FORCE_HSOURCE || pin == sog ?
		  select & ADC_SYNC_HSOURCE_SOG : sog;

	if (use_sog && sog) {
		sync->hsync = green && adc_slicer_mv(adc) < CATSIM_SYNC_MV ? ADC_PULSES_GOOD :
									     ADC_PULSES_JUNK;
	} else if (!use_sog && pin) {
		sync->hsync = ADC_PULSES_GOOD;
		high = source->signal.mode.flags & CATSIM_MODE_HSYNC_HIGH;
	}

	sync->status |= (pin ? ADC_STATUS_HSYNC : 0) | (sog ? ADC_STATUS_SOG : 0) |
			(use_sog ? ADC_STATUS_USES_SOG : 0) | (high ? ADC_STATUS_HSYNC_HIGH : 0);
	if (!source)
		return;

	sync->lead = catsim_source_sync_lead(source);
	if (use_sog)
		sync->lead += catsim_source_pixels(source, adc_number(adc, ADC_SLICER_NS));
	sync->trail = sync->lead + catsim_source_hsync(source);

	/* With the wrong polarity, the gap between two pulses is the pulse. */
	if (select & ADC_SYNC_FORCE_HPOL && high != !!(select & ADC_SYNC_HPOL_HIGH)) {
		swap(sync->lead, sync->trail);
		sync->trail += source->signal.mode.htotal;
	}
}

static enum adc_pulses adc_separate(const struct adc *adc, const struct adc_sync *sync)
{
	const struct catsim_source *source = adc_source(adc);
	u32 threshold = adc->regs[ADC_SEPARATOR] * adc_number(adc, ADC_SEPARATOR_NS);

	if (sync->hsync != ADC_PULSES_GOOD)
		return sync->hsync;

	/* Too low a threshold lets every Hsync through, and too high a one not even Vsync. */
	if (threshold <= catsim_source_ns(source, catsim_source_hsync(source)))
		return ADC_PULSES_JUNK;
	if (source->signal.sync == CATSIM_SYNC_SEPARATE ||
	    threshold >= catsim_source_vsync_excess_ns(source))
		return ADC_PULSES_NONE;

	return ADC_PULSES_GOOD;
}

static bool adc_separator_high(const struct adc *adc, const struct adc_sync *sync)
{
	if (adc_fault(adc, ADC_FAULT_SEPARATOR_LOW))
		return false;
	if (adc_is(adc, ADC_SEPARATOR_POLARITY, "as-input"))
		return sync->status & ADC_STATUS_HSYNC_HIGH;

	return adc_is(adc, ADC_SEPARATOR_POLARITY, "high");
}

/* Returns whether the selected Vsync is active high. */
static bool adc_select_vsync(const struct adc *adc, struct adc_sync *sync)
{
	const struct catsim_source *source = adc_source(adc);
	bool pin = source && source->signal.sync == CATSIM_SYNC_SEPARATE;
	u8 select = adc->regs[ADC_SYNC];
	bool high = false;

	if (select & ADC_SYNC_FORCE_VSOURCE ? select & ADC_SYNC_VSOURCE_SEPARATOR : !pin) {
		sync->status |= ADC_STATUS_USES_SEPARATOR;
		sync->vsync = adc_separate(adc, sync);
		high = adc_separator_high(adc, sync);
	} else if (pin) {
		sync->vsync = ADC_PULSES_GOOD;
		high = source->signal.mode.flags & CATSIM_MODE_VSYNC_HIGH;
	}

	sync->vsout_high = high == !!(select & ADC_SYNC_VSOUT_AS_INPUT);

	if (pin)
		sync->status |= ADC_STATUS_VSYNC;
	if ((adc_is(adc, ADC_VSYNC_POLARITY, "output") && sync->vsout_high) ||
	    (adc_is(adc, ADC_VSYNC_POLARITY, "input") && high) ||
	    adc_is(adc, ADC_VSYNC_POLARITY, "stuck-high"))
		sync->status |= ADC_STATUS_VSOUT_HIGH;

	return high;
}

static void adc_select_coast(const struct adc *adc, struct adc_sync *sync, bool vsync_high)
{
	const struct catsim_source *source = adc_source(adc);
	u8 control = adc->regs[ADC_CONTROL];
	bool on_vsync = control & ADC_CONTROL_COAST_VSYNC;
	bool high = !on_vsync || vsync_high;
	int from, to;

	/* The bit may show the COAST pin, which is tied off, whatever is selected. */
	if (adc_is(adc, ADC_COAST_POLARITY, "vsync") ? high :
						       adc_is(adc, ADC_COAST_POLARITY, "high"))
		sync->status |= ADC_STATUS_COAST_HIGH;
	sync->coast_inverted = control & ADC_CONTROL_FORCE_COAST_POL &&
			       high != !!(control & ADC_CONTROL_COAST_HIGH);
	if (!source || source->signal.sync == CATSIM_SYNC_SEPARATE)
		return;

	from = -(int)catsim_source_pre_coast(source);
	to = catsim_source_vsync(source) + catsim_source_post_coast(source);

	if (on_vsync && sync->vsync == ADC_PULSES_GOOD) {
		sync->coast_from = -adc->regs[ADC_PRE_COAST];
		sync->coast_to = catsim_source_vsync(source) + adc->regs[ADC_POST_COAST];
	} else if (!on_vsync && adc->chip.board->config.adc[adc->index].coast_pin) {
		sync->coast_from = from;
		sync->coast_to = to;
	}

	sync->tears = sync->coast_from > from || sync->coast_to < to;
}

struct adc_sync adc_sync_next(const struct adc *adc)
{
	u8 control = adc->regs[ADC_CONTROL];
	struct adc_sync sync = {};

	adc_select_hsync(adc, &sync);
	adc_select_coast(adc, &sync, adc_select_vsync(adc, &sync));

	sync.awake = adc->chip.powered && control & ADC_CONTROL_RUN &&
		     (!(control & ADC_CONTROL_SEEK) ||
		      sync.status & (ADC_STATUS_HSYNC | ADC_STATUS_VSYNC | ADC_STATUS_SOG));

	return sync;
}
