// SPDX-License-Identifier: GPL-2.0
/* The digitiser's gain and offset, with the datasheet's errors and what removes them. */

#include <linux/bitfield.h>
#include <linux/math64.h>

#include "adc.h"

/* The largest offset of a channel, and the largest difference between two channels' ranges. */
struct adc_errors {
	int offset_uv;
	int mismatch_permille;
};

/* The AD9883A's figures. The datasheets of the other parts give none, or were not at hand. */
static struct adc_errors adc_uncalibrated_errors(const struct adc *adc)
{
	if (adc_is(adc, ADC_LEVEL_ERRORS, "none"))
		return (struct adc_errors){};
	if (adc_is(adc, ADC_LEVEL_ERRORS, "typical"))
		return (struct adc_errors){ 7000, 15 };
	if (adc->part->rated_mhz == 110)
		return (struct adc_errors){ 50000, 60 };

	return (struct adc_errors){ 70000, 80 };
}

static bool adc_vendor_agc(const struct adc *adc)
{
	return adc->calibrated && adc_is(adc, ADC_CALIBRATION_EFFECT, "agc");
}

static struct adc_errors adc_errors(const struct adc *adc)
{
	struct adc_errors errors = adc_uncalibrated_errors(adc);
	u8 mode = adc->regs[ADC_CALIBRATION];

	if (adc_is(adc, ADC_CALIBRATION_EFFECT, "documented")) {
		if (mode == ADC_CALIBRATION_WHITE || mode == ADC_CALIBRATION_AGC)
			return (struct adc_errors){};
		if (mode == ADC_CALIBRATION_OFFSET)
			errors.offset_uv = 0;
	} else if (adc->calibrated && !adc_is(adc, ADC_CALIBRATION_EFFECT, "none")) {
		return (struct adc_errors){};
	}

	if (adc->regs[ADC_AUTO] & ADC_AUTO_ON)
		errors.offset_uv = 0;

	return errors;
}

static int adc_range_uv(u8 code)
{
	return 500000 + 500000 * code / 255;
}

/* The code for the voltage at the clamp. */
static int adc_zero(const struct adc *adc, unsigned int channel)
{
	u8 offset = adc->regs[ADC_OFFSET(channel)];

	/* How the offset register is coded then is unknown; this takes it as signed. */
	if (adc->regs[ADC_AUTO] & ADC_AUTO_ON)
		return adc->regs[ADC_TARGET(channel)] + (s8)offset / 2;

	return 64 - FIELD_GET(ADC_OFFSET_CODES, offset) +
	       (adc->regs[ADC_SLICER] & ADC_SLICER_MIDSCALE(channel) ? 128 : 0);
}

void adc_levels(const struct adc *adc, unsigned int channel, int clamped_uv, s32 *levels)
{
	/* Each channel's share of the errors, in halves. Both signs occur. */
	static const s8 offset_halves[CATSIM_CHANNELS] = { 2, -2, 1 };
	static const s8 range_halves[CATSIM_CHANNELS] = { -1, 1, 0 };
	struct adc_errors errors = adc_errors(adc);
	int range = adc_range_uv(adc->regs[ADC_RANGE(channel)]);
	int shift = errors.offset_uv * offset_halves[channel] / 2 - clamped_uv;
	int zero = adc_zero(adc, channel);

	range += range * errors.mismatch_permille * range_halves[channel] / 2000;
	/* The vendor's boards all leave the range at 0x80, so their AGC may make that 0.7 V. */
	if (adc_vendor_agc(adc))
		range = div_s64(range * 700000LL, adc_range_uv(0x80));

	for (unsigned int symbol = 0; symbol < CATSIM_SYMBOLS; symbol++) {
		s64 input = catsim_source_microvolts(adc->source, channel, symbol) + shift;

		/* The half code makes the later truncation round. */
		levels[symbol] = div_s64(input * 255 * 256, range) + zero * 256 + 128;
	}
}
