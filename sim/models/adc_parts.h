/* SPDX-License-Identifier: GPL-2.0 */
/* How the digitisers differ. */
#ifndef CATSIM_ADC_PARTS_H
#define CATSIM_ADC_PARTS_H

#include "catsim.h"

/* The charge pump that a datasheet gives for clocks below @below_mhz. 255 ends a table. */
struct adc_pump {
	u8 below_mhz;
	u8 pump;
};

/* @range_mhz has the lowest clock of each VCO range, then the highest of the last. */
struct adc_vco {
	u8 range_mhz[5];
	struct adc_pump pumps[10];
};

/**
 * struct adc_family - what the grades of a part have in common
 * @pipeline: clocks from a sample to its data
 * @cat_registers: it has the registers from 0x80, and bit 0 of 0x15 stays set
 * @auto_offset: it has the registers 0x19 to 0x1e
 * @format_optional: a board runs it without ever writing 0x15
 * @status_unconfirmed: no source shows that it has 0x14
 * @has_rev_0: revision 0 of the AD9883A's datasheet covers it
 */
struct adc_family {
	u8 pipeline;
	bool cat_registers;
	bool auto_offset;
	bool format_optional;
	bool status_unconfirmed;
	bool has_rev_0;
};

/**
 * struct adc_part - one part in one grade
 * @name: as a board's "catsim,digitisers" has it
 * @family: its registers
 * @vco: its PLL settings
 * @rated_mhz: its highest clock by the datasheet
 * @proven_mhz: a higher one that a board has run it at, or 0
 */
struct adc_part {
	const char *name;
	const struct adc_family *family;
	const struct adc_vco *vco;
	u8 rated_mhz;
	u8 proven_mhz;
};

extern const struct adc_part adc_parts[CATSIM_ADC_CHIPS];

#endif
