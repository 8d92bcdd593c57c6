// SPDX-License-Identifier: GPL-2.0
/* The digitiser's I2C port and register file. */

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
	{ 0x91, true, 2, { 0x30, 0x70 } },
	{ 0x94, false, 7, { 0x31, 0x41, 0x51, 0x55, 0x59, 0x81, 0xf1 } },
	{ ADC_PLL_OPTION, true, 4, { 0x22, 0x25, 0x29, 0x2a } },
	{ 0x98, true, 1, { 0x19 } },
	{ 0x99, true, 1, { 0x08 } },
};

static void adc_load_divider(struct adc *adc)
{
	adc->divider = (adc->regs[ADC_DIVIDER_HIGH] << 4 | adc->regs[ADC_DIVIDER_LOW] >> 4) + 1;
}

static void adc_latch_count(struct adc *adc, u32 count)
{
	adc->regs[ADC_COUNT_LOW] = count;
	/* The low nibble has no known meaning, so it holds junk. */
	adc->regs[ADC_COUNT_HIGH] = (count >> 4 & 0xf0) | (ktime_get_ns() >> 20 & 0x0f);
}

/* What earlier software may have left in a chip that kept its power. */
static void adc_regs_litter(struct adc *adc, u32 seed)
{
	for (unsigned int reg = ADC_DIVIDER_HIGH; reg < ADC_STATUS; reg++)
		adc->regs[reg] = (seed + reg) * 2654435761U >> 24;
	adc->regs[ADC_FORMAT] &= ~ADC_FORMAT_444;

	if (adc->part == CATSIM_CAT9883C) {
		adc->regs[ADC_CALIBRATION] = 0x0f;
		adc->regs[ADC_PLL_OPTION] = 0x25;
	}
}

void adc_regs_reset(struct adc *adc)
{
	memset(adc->regs, 0, sizeof(adc->regs));
	memcpy(adc->regs, adc_reset_values, sizeof(adc_reset_values));
	adc->calibrations = 0;

	if (adc->part == CATSIM_CAT9883C) {
		adc->regs[ADC_CALIBRATION] = 0x03;
		adc->regs[ADC_OUTPUT] = ADC_OUTPUT_RESET;
		adc_latch_count(adc, ADC_NO_COUNT);
	}

	if (adc->faults[ADC_FAULT_LEFTOVER].value)
		adc_regs_litter(adc, adc->faults[ADC_FAULT_LEFTOVER].value);

	adc_load_divider(adc);
}

bool adc_regs_started(const struct adc *adc)
{
	/* Every known board does this, though the datasheet forbids both values. */
	if (adc->faults[ADC_FAULT_VENDOR_START_UP].value && !adc->calibrations)
		return false;

	for (unsigned int i = 0; i < ARRAY_SIZE(adc_extras); i++)
		if (adc_extras[i].start_up && !adc->regs[adc_extras[i].reg])
			return false;

	return true;
}

static bool adc_write_allowed(const struct adc *adc, u8 reg, u8 value)
{
	if (reg >= ADC_DIVIDER_HIGH && reg < ADC_STATUS)
		return true;

	if (reg == ADC_FORMAT)
		return (value | ADC_FORMAT_444) == (adc->part == CATSIM_CAT9883C ? 0xff : 0xfe);

	for (unsigned int i = 0; i < ARRAY_SIZE(adc_extras); i++)
		if (adc_extras[i].reg == reg)
			return memchr(adc_extras[i].values, value, adc_extras[i].count);

	return false;
}

static void adc_write_register(struct adc *adc, u8 reg, u8 value)
{
	bool started = adc_regs_started(adc);

	if (!adc_write_allowed(adc, reg, value)) {
		catsim_violation(adc->chip.board, "adc-bad-write",
				 "nothing allows 0x%02x in register 0x%02x", value, reg);
		return;
	}

	adc->calibrations += reg == ADC_CALIBRATION && !adc->regs[reg] && value == 0x0c;
	adc->dirty |= adc->regs[reg] != value || reg == ADC_DIVIDER_LOW;
	adc->regs[reg] = value;

	if (!started)
		adc_counter_restart(adc);
	if (reg == ADC_DIVIDER_LOW)
		adc_load_divider(adc);
	/* Of the things that this write might do, a latch asks most of a driver. */
	if (reg == ADC_COUNT_TRIGGER)
		adc_latch_count(adc, adc_counter_read(adc));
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

	return true;
}

bool adc_i2c_write(struct catsim_chip *chip, u8 byte)
{
	struct adc *adc = to_adc(chip);

	if (adc->addressed) {
		adc_write_register(adc, adc_next_register(adc), byte);
		return true;
	}

	if (adc->part != CATSIM_CAT9883C && byte > ADC_LAST_TEST) {
		if (byte >= ADC_FIRST_CAT_ONLY)
			catsim_violation(chip->board, "adc-no-such-register",
					 "an AD9883A has no register 0x%02x", byte);
		return false;
	}

	adc->pointer = byte;
	adc->addressed = true;

	return true;
}

u8 adc_i2c_read(struct catsim_chip *chip)
{
	struct adc *adc = to_adc(chip);

	return adc->regs[adc_next_register(adc)];
}

void adc_i2c_stop(struct catsim_chip *chip)
{
	struct adc *adc = to_adc(chip);

	if (adc->dirty)
		adc_update(adc);
	adc->dirty = false;
}
