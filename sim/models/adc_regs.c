// SPDX-License-Identifier: GPL-2.0
/* The digitiser's I2C port and register file. */

#include <linux/bitmap.h>
#include <linux/string.h>

#include "adc.h"

/* Registers 0x00 to 0x15 after power-on. */
static const u8 adc_reset_values[] = {
	0x00, 0x69, 0xd0, 0x48, 0x80, 0x80, 0x80, 0x20, 0x80, 0x80, 0x80,
	0x80, 0x80, 0x80, 0x40, 0x4e, 0xb8, 0x20, 0x00, 0x00, 0x00, 0xff,
};

/* Nobody knows the other bits of this register; some are set to see them kept. */
#define ADC_OUTPUT_RESET	(ADC_OUTPUT_DRIVE | 0x15)

/*
 * The CAT9883C's extra registers, with every value that its datasheet allows or
 * a real board is known to use. @start_up marks those that all such boards
 * leave at a value of their own before they count lines.
 */
static const struct adc_extra {
	u8 reg;
	bool start_up;
	u8 count;
	u8 values[7];
} adc_extras[] = {
	{ ADC_CALIBRATION, false, 6, { 0x00, 0x03, 0x07, 0x0b, 0x0c, 0x0f } },
	{ ADC_OUTPUT, false, 2, { ADC_OUTPUT_RESET, ADC_OUTPUT_RESET & ~ADC_OUTPUT_DRIVE } },
	{ 0x86, true, 3, { 0x0f, 0x28, 0x29 } },
	{ 0x87, true, 2, { 0x69, 0xe9 } },
	{ 0x8d, true, 1, { 0x80 } },
	{ 0x8e, false, 1, { 0x00 } },
	{ ADC_COUNT_TRIGGER, true, 1, { 0x68 } },
	{ ADC_GREEN, true, 2, { 0x30, 0x70 } },
	{ ADC_PLL_TUNING, false, 7, { 0x31, 0x41, 0x51, 0x55, 0x59, 0x81, 0xf1 } },
	{ ADC_PLL_OPTION, true, 4, { 0x22, 0x25, 0x29, 0x2a } },
	{ 0x98, true, 1, { 0x19 } },
	{ 0x99, true, 1, { 0x08 } },
};

static const struct adc_extra *adc_find_extra(u8 reg)
{
	for (unsigned int i = 0; i < ARRAY_SIZE(adc_extras); i++)
		if (adc_extras[i].reg == reg)
			return &adc_extras[i];

	return NULL;
}

static bool adc_start_up_done(const struct adc *adc)
{
	for (unsigned int i = 0; i < ARRAY_SIZE(adc_extras); i++)
		if (adc_extras[i].start_up && !adc->regs[adc_extras[i].reg])
			return false;

	return true;
}

static void adc_load_divider(struct adc *adc)
{
	adc->divider = (adc->regs[ADC_DIVIDER_HIGH] << 4 | adc->regs[ADC_DIVIDER_LOW] >> 4) + 1;
}

static void adc_leave_junk(struct adc *adc, u32 seed)
{
	for (unsigned int reg = ADC_DIVIDER_HIGH; reg < ADC_STATUS; reg++)
		adc->regs[reg] = (seed + reg) * 2654435761U >> 24;

	/* No software is known to write this register on a part that does without. */
	if (!adc->part->family->format_optional)
		adc->regs[ADC_FORMAT] &= ~ADC_FORMAT_444;

	if (adc->part->family->cat_registers) {
		adc->regs[ADC_CALIBRATION] = ADC_CALIBRATION_AGC;
		adc->regs[ADC_PLL_OPTION] = 0x25;
	}
}

/* What earlier software may have left in a chip that kept its power. */
static void adc_leave_leftovers(struct adc *adc)
{
	static const struct {
		const char *reading;
		u8 tuning;
		u8 option;
	} loops[] = {
		{ "internal-pll", 0x59, 0x25 },
		{ "green-pll", 0x41, 0x22 },
		{ "sd-pll", 0x81, 0x2a },
		{ "junk", 0x59, 0x25 },
	};
	u32 seed = adc_fault(adc, ADC_FAULT_LEFTOVER) ?: adc_is(adc, ADC_LEFTOVERS, "junk");

	if (seed)
		adc_leave_junk(adc, seed);

	if (adc->part->family->auto_offset && (seed || !adc_is(adc, ADC_LEFTOVERS, "none"))) {
		adc->regs[ADC_AUTO] |= ADC_AUTO_ON;
		adc->regs[ADC_TARGET(CATSIM_RED)] = 128;
		adc->regs[ADC_TARGET(CATSIM_BLUE)] = 128;
	}

	for (unsigned int i = 0; i < ARRAY_SIZE(loops); i++) {
		if (adc->part->family->cat_registers &&
		    adc_is(adc, ADC_LEFTOVERS, loops[i].reading)) {
			adc->regs[ADC_PLL_TUNING] = loops[i].tuning;
			adc->regs[ADC_PLL_OPTION] = loops[i].option;
		}
	}
}

void adc_regs_reset(struct adc *adc)
{
	memset(adc->regs, 0, sizeof(adc->regs));
	memcpy(adc->regs, adc_reset_values, sizeof(adc_reset_values));
	adc->ready_time = ktime_add_ms(ktime_get(), adc_number(adc, ADC_POWER_ON_MS));
	adc->start_up_done = false;
	adc->calibrations = 0;
	adc->calibrated = false;

	if (adc->part->family->cat_registers) {
		adc->regs[ADC_CALIBRATION] = ADC_CALIBRATION_OFF;
		adc->regs[ADC_OUTPUT] = ADC_OUTPUT_RESET;
	}

	if (adc->part->family->auto_offset) {
		memset(&adc->regs[ADC_TARGET(0)], 1, CATSIM_CHANNELS);
		adc->regs[ADC_AUTO_FIXED_1] = ADC_AUTO_FIXED_1_VALUE;
		adc->regs[ADC_AUTO] = ADC_AUTO_RESERVED_VALUE;
	}

	adc_leave_leftovers(adc);
	adc_load_divider(adc);
	adc_counter_reset(adc);
}

static bool adc_has_register(const struct adc *adc, u8 reg)
{
	const struct adc_family *family = adc->part->family;

	return family->cat_registers || reg <= ADC_LAST_TEST ||
	       (family->auto_offset && reg <= ADC_AUTO_FIXED_2);
}

static bool adc_write_allowed(const struct adc *adc, u8 reg, u8 value)
{
	const struct adc_extra *extra = adc_find_extra(reg);
	const struct adc_family *family = adc->part->family;

	switch (reg) {
	case ADC_DIVIDER_HIGH ... ADC_POST_COAST:
		return true;
	case ADC_FORMAT:
		return (value | ADC_FORMAT_444) == (family->cat_registers ? 0xff : 0xfe);
	case ADC_TARGET(CATSIM_RED) ... ADC_TARGET(CATSIM_BLUE):
		return family->auto_offset && value != 0x00 && value != 0xff;
	case ADC_AUTO_FIXED_1:
	case ADC_AUTO_FIXED_2:
		return family->auto_offset && value == adc->regs[reg];
	case ADC_AUTO:
		return family->auto_offset && (value & ADC_AUTO_RATE) != ADC_AUTO_RATE &&
		       (value & ADC_AUTO_RESERVED) == ADC_AUTO_RESERVED_VALUE;
	}

	/* The reset values are unknown, so only software that has read one can put it back. */
	return extra && (memchr(extra->values, value, extra->count) ||
			 (!value && test_bit(reg, adc->reset_read)));
}

static void adc_write_calibration(struct adc *adc, u8 value)
{
	bool starts = !adc->regs[ADC_CALIBRATION] && value == ADC_CALIBRATION_VENDOR;

	adc->calibrations += starts;
	adc->calibrated = starts || (adc->calibrated && value == ADC_CALIBRATION_VENDOR);
}

static void adc_write_register(struct adc *adc, u8 reg, u8 value)
{
	/* A working board tells an AD9883A from an AD9985 by a write that has no effect. */
	if (!adc_has_register(adc, reg) && reg == ADC_TARGET(CATSIM_GREEN))
		return;

	if (!adc_has_register(adc, reg) || !adc_write_allowed(adc, reg, value)) {
		catsim_violation(adc->chip.board, "adc-bad-write",
				 "nothing allows 0x%02x in register 0x%02x", value, reg);
		return;
	}

	/* This write may be the one that the counter waits for. */
	if (!adc_counter_enabled(adc))
		adc_counter_restart(adc);

	if (reg == ADC_CALIBRATION)
		adc_write_calibration(adc, value);

	adc->dirty |= adc->regs[reg] != value || reg == ADC_DIVIDER_LOW;
	adc->regs[reg] = value;
	adc->start_up_done = adc_start_up_done(adc);

	if (reg == ADC_DIVIDER_LOW)
		adc_load_divider(adc);
	if (reg == ADC_COUNT_TRIGGER)
		adc_counter_triggered(adc);
}

u8 adc_regs_peek(const struct adc *adc, u8 reg)
{
	if (!adc_has_register(adc, reg))
		return 0;

	switch (reg) {
	case ADC_SILICON_REVISION:
		return adc_is(adc, ADC_REVISION, "zero") ? 0 : 2;
	case ADC_STATUS:
		return adc_status_register(adc);
	case ADC_COUNT_LOW:
		return adc->counter.visible;
	case ADC_COUNT_HIGH:
		/* The low nibble has no known meaning, so it holds junk. */
		return (adc->counter.visible >> 4 & 0xf0) | (ktime_get_ns() >> 20 & 0x0f);
	default:
		return adc->regs[reg];
	}
}

/* The pointer sticks at the status register, and does not move above it. */
static u8 adc_next_register(struct adc *adc)
{
	u8 reg = adc->pointer;

	if (reg < ADC_STATUS)
		adc->pointer++;
	else if (reg > ADC_STATUS && adc->burst)
		catsim_violation(adc->chip.board, "adc-high-burst",
				 "auto-increment is not assured at register 0x%02x", reg);
	adc->burst++;

	return reg;
}

bool adc_i2c_start(struct catsim_chip *chip, bool read)
{
	struct adc *adc = to_adc(chip);

	adc_i2c_stop(chip);
	adc->addressed = false;
	adc->burst = 0;

	return !ktime_before(ktime_get(), adc->ready_time);
}

bool adc_i2c_write(struct catsim_chip *chip, u8 byte)
{
	struct adc *adc = to_adc(chip);

	if (adc->addressed) {
		adc_write_register(adc, adc_next_register(adc), byte);
		return true;
	}

	if (!adc_has_register(adc, byte)) {
		if (byte >= ADC_FIRST_CAT_ONLY)
			catsim_violation(chip->board, "adc-no-such-register",
					 "the %s has no register 0x%02x", adc->part->name, byte);
		if (adc_is(adc, ADC_UNMAPPED, "nack"))
			return false;
	}

	adc->pointer = byte;
	adc->addressed = true;

	return true;
}

u8 adc_i2c_read(struct catsim_chip *chip)
{
	struct adc *adc = to_adc(chip);
	u8 reg = adc_next_register(adc);
	u8 value = adc_regs_peek(adc, reg);

	if (!value)
		__set_bit(reg, adc->reset_read);
	if (reg == ADC_COUNT_LOW || reg == ADC_COUNT_HIGH)
		adc_counter_was_read(adc);

	return value;
}

void adc_i2c_stop(struct catsim_chip *chip)
{
	struct adc *adc = to_adc(chip);

	if (adc->dirty)
		adc_update(adc);
	adc->dirty = false;
}
