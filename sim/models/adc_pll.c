// SPDX-License-Identifier: GPL-2.0
/* The digitiser's PLL. It locks on the datasheet's settings, and on those of working boards. */

#include <linux/bitfield.h>
#include <linux/math64.h>
#include <linux/minmax.h>
#include <linux/units.h>

#include "adc.h"

#define ADC_MIN_DIVIDER		222
#define ADC_MIN_LINE_HZ		15000
#define ADC_MAX_LINE_HZ		110000
/* Real boards run this many steps away from the datasheet's pump current. */
#define ADC_PUMP_MARGIN		2

/*
 * Nobody knows the fields of the CAT9883C's two loop registers, so they count as a
 * pair. Boards use these pairs with settings near the datasheet's. Both registers
 * are 0 after a reset, and on the parts that lack them.
 */
static const struct {
	u8 tuning;
	u8 option;
	u32 max_line_hz;
} adc_datasheet_loops[] = {
	{ 0x00, 0x00, ADC_MAX_LINE_HZ },
	{ 0x00, 0x22, ADC_MAX_LINE_HZ },
	{ 0x55, 0x22, ADC_MAX_LINE_HZ },
	{ 0x59, 0x25, ADC_MAX_LINE_HZ },
	{ 0x81, 0x22, ADC_MAX_LINE_HZ },
	{ 0x81, 0x2a, 20000 },
};

/*
 * What boards run beyond that. A setting is taken to hold for all the clocks that
 * share the datasheet's setting with the board's mode.
 */
static const struct {
	u8 tuning;
	u8 option;
	u8 pll;
	u8 from_mhz;
	u8 below_mhz;
} adc_board_settings[] = {
	/* ChromiumOS's Chameleon */
	{ 0x00, 0x22, 0x68, 19, 32 },
	{ 0x00, 0x22, 0x70, 19, 32 },
	{ 0x00, 0x22, 0x90, 82, 101 },
	/* Star-Net's driver */
	{ 0x81, 0x22, 0xf0, 19, 110 },
	/* ITE's sample on separate sync */
	{ 0x59, 0x25, 0x68, 19, 32 },
	{ 0x59, 0x25, 0x70, 19, 32 },
	{ 0x59, 0x25, 0x90, 82, 101 },
	/* ITE's sample on green, with the external PLL and with the internal one */
	{ 0x41, 0x22, 0xa8, 19, 32 },
	{ 0x31, 0x22, 0xb8, 70, 82 },
	{ 0xf1, 0x29, 0x08, 12, 19 },
	{ 0x31, 0x29, 0x28, 19, 32 },
	{ 0x31, 0x29, 0xa0, 70, 82 },
	{ 0x51, 0x29, 0x88, 70, 82 },
	{ 0x51, 0x29, 0xe8, 110, 150 },
};

static bool adc_loop_is(const struct adc *adc, u8 tuning, u8 option)
{
	return adc->regs[ADC_PLL_TUNING] == tuning && adc->regs[ADC_PLL_OPTION] == option;
}

static bool adc_datasheet_applies(const struct adc *adc, u32 line_hz)
{
	for (unsigned int i = 0; i < ARRAY_SIZE(adc_datasheet_loops); i++)
		if (adc_loop_is(adc, adc_datasheet_loops[i].tuning, adc_datasheet_loops[i].option))
			return line_hz <= adc_datasheet_loops[i].max_line_hz;

	return false;
}

static bool adc_board_runs(const struct adc *adc, u64 clock_hz)
{
	u8 pll = adc->regs[ADC_PLL] & (ADC_PLL_RANGE | ADC_PLL_PUMP);

	for (unsigned int i = 0; i < ARRAY_SIZE(adc_board_settings); i++)
		if (adc_loop_is(adc, adc_board_settings[i].tuning, adc_board_settings[i].option) &&
		    pll == adc_board_settings[i].pll &&
		    clock_hz >= adc_board_settings[i].from_mhz * HZ_PER_MHZ &&
		    clock_hz < adc_board_settings[i].below_mhz * HZ_PER_MHZ)
			return true;

	return false;
}

static bool adc_pump_suits(const struct adc *adc, u32 clock_hz)
{
	const struct adc_pump *row = adc->part->vco->pumps;
	int pump = FIELD_GET(ADC_PLL_PUMP, adc->regs[ADC_PLL]);

	while (clock_hz / HZ_PER_MHZ >= row->below_mhz)
		row++;

	return abs(pump - row->pump) <= ADC_PUMP_MARGIN;
}

/* The nearest clock in the VCO range. The ranges overlap by an unstated amount; 1% is granted. */
static u32 adc_vco_clock(const struct adc *adc, u64 wanted_hz)
{
	const struct adc_part *part = adc->part;
	const u8 *mhz = &part->vco->range_mhz[FIELD_GET(ADC_PLL_RANGE, adc->regs[ADC_PLL])];
	u8 top = part->proven_mhz && adc_is(adc, ADC_OVERCLOCK, "works") ? part->proven_mhz :
									    part->rated_mhz;

	return min_t(u64, max_t(u64, wanted_hz, mhz[0] * 990000), min(mhz[1], top) * 1010000);
}

/* Analog Devices promises nothing until the test bit is cleared. */
static bool adc_in_test_mode(const struct adc *adc)
{
	const struct adc_family *family = adc->part->family;

	return !family->cat_registers && !family->format_optional &&
	       adc->regs[ADC_FORMAT] & ADC_FORMAT_TEST;
}

/* Every board that takes sync from green sets this bit, but only after it has counted lines. */
static bool adc_lacks_green_setup(const struct adc *adc)
{
	return adc->part->family->cat_registers && adc_is(adc, ADC_GREEN_SETUP, "needed") &&
	       adc->sync.status & ADC_STATUS_USES_SOG && !(adc->regs[ADC_GREEN] & ADC_GREEN_IN_USE);
}

static void adc_pll_follow(const struct adc *adc, const struct catsim_mode *m, struct adc_pll *pll)
{
	u64 wanted_hz = div_u64((u64)m->clock_hz * adc->divider, m->htotal);
	u32 line_hz = m->clock_hz / m->htotal;

	if (adc_board_runs(adc, wanted_hz)) {
		pll->clock_hz = wanted_hz;
		pll->can_lock = true;
	} else {
		pll->clock_hz = adc_vco_clock(adc, wanted_hz);
		pll->can_lock = pll->clock_hz == wanted_hz && adc_pump_suits(adc, wanted_hz) &&
				adc_datasheet_applies(adc, line_hz);
	}

	pll->can_lock &= adc->sync.awake && !adc->sync.coast_inverted && !adc_in_test_mode(adc) &&
			 !adc_lacks_green_setup(adc) && adc->divider >= ADC_MIN_DIVIDER &&
			 line_hz >= ADC_MIN_LINE_HZ && line_hz <= ADC_MAX_LINE_HZ;
}

struct adc_pll adc_pll_next(const struct adc *adc)
{
	const struct adc_pll *old = &adc->pll;
	struct adc_pll pll = {
		.loop = adc->regs[ADC_PLL] << 16 | adc->regs[ADC_PLL_TUNING] << 8 |
			adc->regs[ADC_PLL_OPTION],
		.lock_time = old->lock_time,
	};
	ktime_t now = ktime_get();

	if (adc->sync.hsync == ADC_PULSES_GOOD)
		adc_pll_follow(adc, &adc_source(adc)->signal.mode, &pll);
	else
		pll.clock_hz = adc_vco_clock(adc, 0);

	if (!old->can_lock || pll.clock_hz != old->clock_hz || pll.loop != old->loop)
		pll.lock_time = ktime_add_ms(now, adc_number(adc, ADC_LOCK_MS));
	pll.locked = pll.can_lock && !ktime_before(now, pll.lock_time);

	return pll;
}
