// SPDX-License-Identifier: GPL-2.0
/* The digitiser's sync processor, PLL, line counter and sync outputs. */

#include <linux/bitfield.h>
#include <linux/hash.h>
#include <linux/math64.h>
#include <linux/units.h>

#include "adc.h"
#include "catsim-compat.h"

#define ADC_MIN_DIVIDER		222
#define ADC_MIN_LINE_HZ		15000
#define ADC_MAX_LINE_HZ		110000
#define ADC_SEPARATOR_STEP_NS	200
/* How long the last count outlives the signal is unknown. */
#define ADC_STALE_COUNT_MS	100

static void adc_select_hsync(const struct adc *adc, struct adc_sync *sync)
{
	const struct catsim_source *source = adc_source(adc);
	int slicer_mv = 330 - 10 * FIELD_GET(ADC_SLICER_LEVEL, adc->regs[ADC_SLICER]);
	u8 select = adc->regs[ADC_SYNC];
	bool green = source && source->signal.sync == CATSIM_SYNC_GREEN;
	bool pin = source && !green;
	bool high = false, sog = false, use_sog;

	/* The slicer works from the lowest level on green, sync tip or not. */
	if (source)
		sog = catsim_source_microvolts(source, CATSIM_GREEN, source->green_peak) / 1000 +
		      (green ? CATSIM_SYNC_MV : 0) > slicer_mv;

	use_sog = select & ADC_SYNC_FORCE_HSOURCE || pin == sog ?
		  select & ADC_SYNC_HSOURCE_SOG : sog;

	if (use_sog && sog) {
		sync->hsync = green && slicer_mv < CATSIM_SYNC_MV ? ADC_PULSES_GOOD :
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

	if (sync->hsync != ADC_PULSES_GOOD)
		return sync->hsync;

	/* Too low a threshold lets every Hsync through. */
	if (adc->regs[ADC_SEPARATOR] * ADC_SEPARATOR_STEP_NS <=
	    catsim_source_ns(source, catsim_source_hsync(source)))
		return ADC_PULSES_JUNK;

	return source->signal.sync == CATSIM_SYNC_SEPARATE ? ADC_PULSES_NONE : ADC_PULSES_GOOD;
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
		high = !adc->faults[ADC_FAULT_SEPARATOR_LOW].value;
	} else if (pin) {
		sync->vsync = ADC_PULSES_GOOD;
		high = source->signal.mode.flags & CATSIM_MODE_VSYNC_HIGH;
	}

	if (pin)
		sync->status |= ADC_STATUS_VSYNC;
	if (high == !!(select & ADC_SYNC_VSOUT_AS_INPUT))
		sync->status |= ADC_STATUS_VSOUT_HIGH;

	return high;
}

/* Returns false if the PLL coasts through the picture instead of through Vsync. */
static bool adc_coast(const struct adc *adc, struct adc_sync *sync, bool vsync_high)
{
	const struct catsim_source *source = adc_source(adc);
	u8 control = adc->regs[ADC_CONTROL];
	bool high = true, covered;

	if (control & ADC_CONTROL_COAST_VSYNC) {
		high = vsync_high;
		covered = sync->vsync == ADC_PULSES_GOOD;
		/* Equalising pulses start up to three lines before Vsync. */
		if (source && catsim_source_interlaced(source)) {
			const struct catsim_mode *m = &source->signal.mode;

			covered &= adc->regs[ADC_PRE_COAST] >=
				   min((m->vsync_start - m->vdisplay) / 2, 3U);
		}
	} else {
		covered = adc->chip.board->config.adc[adc->index].coast_pin;
	}

	if (high)
		sync->status |= ADC_STATUS_COAST_HIGH;
	sync->tears = source && source->signal.sync != CATSIM_SYNC_SEPARATE && !covered;

	return !(control & ADC_CONTROL_FORCE_COAST_POL) ||
	       high == !!(control & ADC_CONTROL_COAST_HIGH);
}

/* Real boards run up to two steps away from the datasheet's current, and no further. */
static bool adc_pump_suits(u32 clock_hz, int pump)
{
	static const struct {
		u8 below_mhz;
		u8 pump;
	} rows[] = {
		{ 19, 2 }, { 32, 6 }, { 45, 4 }, { 70, 5 }, { 82, 4 }, { 101, 5 }, { 255, 6 },
	};
	unsigned int i = 0;

	while (clock_hz / HZ_PER_MHZ >= rows[i].below_mhz)
		i++;

	return abs(pump - rows[i].pump) <= 2;
}

static void adc_run_pll(const struct adc *adc, struct adc_sync *sync, bool coast_ok)
{
	static const u8 range_mhz[] = { 12, 32, 64, 110, 150 };
	static const u8 grade_mhz[] = {
		[CATSIM_CAT9883C] = 150, [CATSIM_AD9883A_110] = 110, [CATSIM_AD9883A_140] = 140,
	};
	unsigned int range = FIELD_GET(ADC_PLL_RANGE, adc->regs[ADC_PLL]);
	/* The ranges overlap by an unstated amount; one percent is granted. */
	u32 lowest = range_mhz[range] * 990000;
	u32 highest = min(range_mhz[range + 1], grade_mhz[adc->part]) * 1010000;
	const struct catsim_mode *m;
	u64 wanted;

	sync->clock_hz = lowest;
	if (sync->hsync != ADC_PULSES_GOOD)
		return;

	m = &adc_source(adc)->signal.mode;
	wanted = div_u64((u64)m->clock_hz * adc->divider, m->htotal);
	sync->clock_hz = clamp_t(u64, wanted, lowest, highest);
	sync->locked = sync->clock_hz == wanted && coast_ok && adc->divider >= ADC_MIN_DIVIDER &&
		       m->clock_hz / m->htotal >= ADC_MIN_LINE_HZ &&
		       m->clock_hz / m->htotal <= ADC_MAX_LINE_HZ &&
		       adc_pump_suits(wanted, FIELD_GET(ADC_PLL_PUMP, adc->regs[ADC_PLL]));

	/* The datasheet's settings are for the loop filter on the FILT pin. */
	if (adc->regs[ADC_PLL_OPTION] & ADC_PLL_OPTION_INTERNAL)
		sync->locked = false;

	/* The AD9883A promises nothing until its test bit is cleared. */
	if (adc->part != CATSIM_CAT9883C && adc->regs[ADC_FORMAT] & ADC_FORMAT_TEST)
		sync->locked = false;
}

static u64 adc_vsync_period(const struct catsim_source *source)
{
	const struct catsim_mode *m = &source->signal.mode;

	return catsim_source_ns(source, m->htotal * m->vtotal) >> catsim_source_interlaced(source);
}

u32 adc_counter_read(const struct adc *adc)
{
	const struct catsim_source *source = adc_source(adc);
	const struct adc_sync *sync = &adc->sync;
	u64 age = ktime_sub(ktime_get(), adc->counting_since);
	u32 wobble = adc->faults[ADC_FAULT_WOBBLE].value;
	u32 fields, count;

	/* Whether it counts asleep, or before the start-up writes, is unknown. */
	if (!sync->awake || !adc_regs_started(adc))
		return ADC_NO_COUNT;
	if (!source || sync->hsync == ADC_PULSES_NONE || sync->vsync == ADC_PULSES_NONE)
		return age < ADC_STALE_COUNT_MS * NSEC_PER_MSEC ? adc->stale_count : ADC_NO_COUNT;
	if (sync->hsync == ADC_PULSES_JUNK)
		return hash_64(age >> 20, 11);
	if (sync->vsync == ADC_PULSES_JUNK)
		return 1;

	/* The first Vsync ends a field that was only partly seen. */
	fields = div64_u64(age, adc_vsync_period(source));
	count = source->signal.mode.vtotal;
	if (catsim_source_interlaced(source))
		count = (count + fields % 2) / 2;
	if (fields < 2)
		return fields ? hash_64(adc->counting_since, 32) % count : adc->stale_count;

	count += adc->faults[ADC_FAULT_COUNT_OFFSET].value;
	if (catsim_source_interlaced(source) && source->signal.sync != CATSIM_SYNC_SEPARATE)
		count += adc->faults[ADC_FAULT_EQUALISING].value;
	count += hash_32(fields, 16) % (2 * wobble + 1) - wobble;

	return min(count, ADC_NO_COUNT);
}

void adc_counter_restart(struct adc *adc)
{
	adc->stale_count = adc_counter_read(adc);
	adc->counting_since = ktime_get();
}

static enum hrtimer_restart adc_vsout_edge(struct hrtimer *timer)
{
	struct adc *adc = container_of(timer, struct adc, vsout);

	adc->vsout_active = !adc->vsout_active;
	catsim_pin_drive(adc->chip.board, CATSIM_PIN_VSYNC0 + adc->index,
			 adc->vsout_active == adc->vsout_high);
	hrtimer_add_expires_ns(timer, adc->vsout_active ? adc->vsout_width :
				      adc->vsout_period - adc->vsout_width);

	return HRTIMER_RESTART;
}

static void adc_update_vsout(struct adc *adc, bool driven)
{
	const struct catsim_source *source = adc_source(adc);
	bool high = adc->sync.status & ADC_STATUS_VSOUT_HIGH;
	u64 period = 0, width = 0;

	if (driven && adc->sync.vsync == ADC_PULSES_GOOD &&
	    !adc->faults[ADC_FAULT_VSYNC_STUCK].value) {
		period = adc_vsync_period(source);
		width = catsim_source_ns(source,
					 source->signal.mode.htotal * catsim_source_vsync(source));
	}

	if (period == adc->vsout_period && width == adc->vsout_width && high == adc->vsout_high)
		return;

	hrtimer_cancel(&adc->vsout);
	adc->vsout_period = period;
	adc->vsout_width = width;
	adc->vsout_high = high;
	adc->vsout_active = false;
	catsim_pin_drive(adc->chip.board, CATSIM_PIN_VSYNC0 + adc->index, driven && !high);

	/* The source keeps its beat whatever is done to the chip. */
	if (period) {
		ktime_t now = ktime_get();

		hrtimer_start(&adc->vsout, (div64_u64(now, period) + 1) * period,
			      HRTIMER_MODE_ABS_HARD);
	}
}

static void adc_update_bus(struct adc *adc, bool driven)
{
	const struct catsim_source *source = adc_source(adc);
	const struct adc_sync *sync = &adc->sync;
	struct catsim_video_timing *t = &adc->out->timing;

	memset(t, 0, sizeof(*t));
	adc->out->noisy = source && source->signal.noise;
	adc->sampler.valid = false;

	if (driven) {
		t->clock_hz = sync->clock_hz;
		t->htotal = adc->divider;
		t->vtotal = source ? source->signal.mode.vtotal : 1;
		t->interlaced = source && catsim_source_interlaced(source);
		t->unstable = !sync->locked;
		t->hsync_high = !(adc->regs[ADC_SYNC] & ADC_SYNC_HSOUT_LOW);
		t->vsync_high = sync->status & ADC_STATUS_VSOUT_HIGH;
		if (sync->hsync != ADC_PULSES_NONE && adc->regs[ADC_HSOUT_WIDTH] < t->htotal)
			t->hsync = adc->regs[ADC_HSOUT_WIDTH];
		if (sync->vsync == ADC_PULSES_GOOD)
			t->vsync = catsim_source_vsync(source);
		if (t->vsync && t->unstable)
			t->vsync_ns = adc_vsync_period(source);
	}

	catsim_video_changed(adc->out);
}

void adc_update(struct adc *adc)
{
	u8 control = adc->regs[ADC_CONTROL];
	struct adc_sync sync = {};
	bool vsync_high, driven;

	lockdep_assert_held(&adc->chip.board->lock);

	adc_select_hsync(adc, &sync);
	vsync_high = adc_select_vsync(adc, &sync);
	adc_run_pll(adc, &sync, adc_coast(adc, &sync, vsync_high));

	sync.awake = adc->chip.powered && control & ADC_CONTROL_RUN &&
		     (!(control & ADC_CONTROL_SEEK) ||
		      sync.status & (ADC_STATUS_HSYNC | ADC_STATUS_VSYNC | ADC_STATUS_SOG));
	sync.locked &= sync.awake;

	if (sync.hsync != adc->sync.hsync || sync.vsync != adc->sync.vsync ||
	    sync.awake != adc->sync.awake)
		adc_counter_restart(adc);

	adc->sync = sync;
	adc->regs[ADC_STATUS] = sync.status;

	driven = sync.awake && (adc_drives_data(adc) || !adc->faults[ADC_FAULT_FLOAT_SYNCS].value);
	adc_update_vsout(adc, driven);
	adc_update_bus(adc, driven);
}

void adc_sync_init(struct adc *adc)
{
	adc->stale_count = ADC_NO_COUNT;
	catsim_hrtimer_setup(&adc->vsout, adc_vsout_edge, CLOCK_MONOTONIC, HRTIMER_MODE_ABS_HARD);
}
