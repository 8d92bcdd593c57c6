// SPDX-License-Identifier: GPL-2.0
/* Brings the digitiser's state up to date, and shows it on the pins and in the status register. */

#include <linux/cleanup.h>
#include <linux/math64.h>

#include "adc.h"
#include "catsim-compat.h"

#define ADC_STATUS_POLARITIES \
	(ADC_STATUS_HSYNC_HIGH | ADC_STATUS_VSOUT_HIGH | ADC_STATUS_COAST_HIGH)

u8 adc_status_register(const struct adc *adc)
{
	if (adc->part->family->status_unconfirmed && adc_is(adc, ADC_MST9883_STATUS, "absent"))
		return 0;
	if (!ktime_before(ktime_get(), adc->status_time))
		return adc->sync.status;

	return (adc->sync.status & ~ADC_STATUS_POLARITIES) |
	       (adc->old_status & ADC_STATUS_POLARITIES);
}

static void adc_set_sync(struct adc *adc, const struct adc_sync *sync)
{
	const struct catsim_source *source = adc_source(adc);

	if (sync->hsync != adc->sync.hsync || sync->vsync != adc->sync.vsync ||
	    (sync->awake != adc->sync.awake && !adc_is(adc, ADC_COUNT_ASLEEP, "runs")))
		adc_counter_restart(adc);

	if (source && (sync->status ^ adc->sync.status) & ADC_STATUS_POLARITIES &&
	    adc_is(adc, ADC_POLARITY_LAG, "two-fields")) {
		adc->old_status = adc_status_register(adc);
		adc->status_time = ktime_add_ns(ktime_get(), 2 * catsim_source_field_ns(source));
	}

	adc->sync = *sync;
}

/* The source keeps its beat whatever is done to the chip. */
static ktime_t adc_vsout_next_edge(const struct adc_vsout *vsout)
{
	return vsout->field * vsout->period + (vsout->field & 1 ? vsout->skew : 0) +
	       (vsout->active ? vsout->width : 0);
}

static enum hrtimer_restart adc_vsout_edge(struct hrtimer *timer)
{
	struct adc *adc = container_of(timer, struct adc, vsout.timer);
	struct adc_vsout *vsout = &adc->vsout;

	vsout->field += vsout->active;
	vsout->active = !vsout->active;
	catsim_pin_drive(adc->chip.board, CATSIM_PIN_VSYNC0 + adc->index,
			 vsout->active == vsout->high);
	hrtimer_set_expires(timer, adc_vsout_next_edge(vsout));

	return HRTIMER_RESTART;
}

static bool adc_drives_syncs(const struct adc *adc)
{
	if (!adc->chip.powered)
		return false;
	if (!adc->part->family->cat_registers || adc_drives_data(adc))
		return true;

	return !adc_fault(adc, ADC_FAULT_FLOAT_SYNCS) && adc_is(adc, ADC_FLOAT, "data");
}

static void adc_update_vsout(struct adc *adc)
{
	const struct catsim_source *source = adc_source(adc);
	bool driven = adc_drives_syncs(adc) &&
		      (adc->sync.awake || adc_is(adc, ADC_ASLEEP_VSOUT, "runs"));
	struct adc_vsout *vsout = &adc->vsout;
	bool high = adc->sync.vsout_high;
	u64 period = 0, width = 0;
	u32 skew = 0;

	if (driven && adc->sync.vsync == ADC_PULSES_GOOD &&
	    !adc_fault(adc, ADC_FAULT_VSYNC_STUCK)) {
		period = catsim_source_field_ns(source);
		width = catsim_source_ns(source,
					 source->signal.mode.htotal * catsim_source_vsync(source));
		skew = source->signal.head_switch_ns;
	}

	if (period == vsout->period && width == vsout->width && skew == vsout->skew &&
	    high == vsout->high)
		return;

	hrtimer_cancel(&vsout->timer);
	vsout->period = period;
	vsout->width = width;
	vsout->skew = skew;
	vsout->high = high;
	vsout->active = false;
	catsim_pin_drive(adc->chip.board, CATSIM_PIN_VSYNC0 + adc->index, driven && !high);

	if (period) {
		vsout->field = div64_u64(ktime_get(), period) + 1;
		hrtimer_start(&vsout->timer, adc_vsout_next_edge(vsout), HRTIMER_MODE_ABS_HARD);
	}
}

static bool adc_clock_runs(const struct adc *adc)
{
	return adc->sync.awake ||
	       (adc->regs[ADC_CONTROL] & ADC_CONTROL_RUN && adc_is(adc, ADC_SEEK_CLOCK, "runs"));
}

static void adc_update_bus(struct adc *adc)
{
	const struct catsim_source *source = adc_source(adc);
	const struct adc_sync *sync = &adc->sync;
	struct catsim_video_timing *t = &adc->out->timing;

	memset(t, 0, sizeof(*t));
	adc->out->noisy = source && source->signal.noise;

	if (adc_drives_syncs(adc) && adc_clock_runs(adc)) {
		t->clock_hz = adc->pll.clock_hz;
		t->htotal = adc->divider;
		t->vtotal = source ? source->signal.mode.vtotal : 1;
		t->interlaced = source && catsim_source_interlaced(source);
		t->unstable = !adc->pll.locked;
		t->hsync_high = !(adc->regs[ADC_SYNC] & ADC_SYNC_HSOUT_LOW);
		t->vsync_high = sync->vsout_high;
		if (sync->hsync != ADC_PULSES_NONE && adc->regs[ADC_HSOUT_WIDTH] < t->htotal)
			t->hsync = adc->regs[ADC_HSOUT_WIDTH];
		if (sync->vsync == ADC_PULSES_GOOD)
			t->vsync = catsim_source_vsync(source);
		if (t->vsync && t->unstable)
			t->vsync_ns = catsim_source_field_ns(source);
	}

	catsim_video_changed(adc->out);
}

static void adc_update_pll(struct adc *adc)
{
	s64 left_us;

	adc->pll = adc_pll_next(adc);
	if (!adc->pll.can_lock || adc->pll.locked)
		return;

	left_us = ktime_us_delta(adc->pll.lock_time, ktime_get());
	schedule_delayed_work(&adc->lock_work, usecs_to_jiffies(max(left_us, 1)));
}

void adc_update(struct adc *adc)
{
	struct adc_sync sync = adc_sync_next(adc);

	lockdep_assert_held(&adc->chip.board->lock);

	adc_set_sync(adc, &sync);
	adc_update_pll(adc);
	adc_update_vsout(adc);
	adc_update_bus(adc);
}

static void adc_lock_work(struct work_struct *work)
{
	struct adc *adc = container_of(work, struct adc, lock_work.work);

	guard(mutex)(&adc->chip.board->lock);

	adc_update(adc);
}

void adc_output_init(struct adc *adc)
{
	INIT_DELAYED_WORK(&adc->lock_work, adc_lock_work);
	catsim_hrtimer_setup(&adc->vsout.timer, adc_vsout_edge, CLOCK_MONOTONIC,
			     HRTIMER_MODE_ABS_HARD);
}

void adc_output_exit(struct adc *adc)
{
	disable_delayed_work_sync(&adc->lock_work);
	hrtimer_cancel(&adc->vsout.timer);
}
