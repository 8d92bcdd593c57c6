// SPDX-License-Identifier: GPL-2.0
/* The digitisers that the model can be. */

#include <linux/export.h>
#include <linux/string.h>

#include "adc_parts.h"

/* Between the datasheets' modes, the limits of the pump rows are midpoints. */
static const struct adc_vco adc_vco_9883 = {
	{ 12, 32, 64, 110, 162 },
	{ { 19, 2 }, { 32, 6 }, { 45, 4 }, { 70, 5 }, { 82, 4 }, { 101, 5 }, { 255, 6 } },
};

static const struct adc_vco adc_vco_9985 = {
	{ 12, 32, 64, 110, 140 },
	{ { 19, 3 }, { 32, 6 }, { 45, 4 }, { 70, 5 }, { 82, 4 }, { 101, 5 }, { 255, 6 } },
};

/* The pumps are the AD9985's; the industrial AD9883A's own are unknown. */
static const struct adc_vco adc_vco_industrial = {
	{ 12, 30, 60, 120, 140 },
	{
		{ 30, 3 }, { 38, 2 }, { 45, 3 }, { 53, 4 }, { 60, 5 }, { 82, 3 }, { 101, 4 },
		{ 120, 5 }, { 255, 6 },
	},
};

static const struct adc_family adc_cat9883c = { .pipeline = 4, .cat_registers = true };
static const struct adc_family adc_ad9883a = { .pipeline = 4, .has_rev_0 = true };
static const struct adc_family adc_ad9985 = { .pipeline = 4, .auto_offset = true };

/* The pipeline is inferred from the crop of the one known board. */
static const struct adc_family adc_mst9883 = {
	.pipeline = 6,
	.format_optional = true,
	.status_unconfirmed = true,
};

const struct adc_part adc_parts[CATSIM_ADC_CHIPS] = {
	[CATSIM_ADC_NONE] = { "none" },
	[CATSIM_CAT9883C] = { "cat9883c", &adc_cat9883c, &adc_vco_9883, 150, 162 },
	[CATSIM_AD9883A_110] = { "ad9883a-110", &adc_ad9883a, &adc_vco_9883, 110 },
	[CATSIM_AD9883A_140] = { "ad9883a-140", &adc_ad9883a, &adc_vco_9883, 140 },
	[CATSIM_AD9883AB_110] = { "ad9883ab-110", &adc_ad9883a, &adc_vco_industrial, 110 },
	[CATSIM_AD9883AB_140] = { "ad9883ab-140", &adc_ad9883a, &adc_vco_industrial, 140 },
	[CATSIM_AD9985_110] = { "ad9985-110", &adc_ad9985, &adc_vco_9985, 110 },
	[CATSIM_AD9985_140] = { "ad9985-140", &adc_ad9985, &adc_vco_9985, 140 },
	[CATSIM_AD9985B_110] = { "ad9985b-110", &adc_ad9985, &adc_vco_industrial, 110 },
	[CATSIM_AD9985A_110] = { "ad9985a-110", &adc_ad9985, &adc_vco_9985, 110 },
	[CATSIM_AD9985A_140] = { "ad9985a-140", &adc_ad9985, &adc_vco_9985, 140 },
	[CATSIM_AD9985AB_110] = { "ad9985ab-110", &adc_ad9985, &adc_vco_industrial, 110 },
	[CATSIM_MST9883_110] = { "mst9883-110", &adc_mst9883, &adc_vco_9883, 110 },
	[CATSIM_MST9883_140] = { "mst9883-140", &adc_mst9883, &adc_vco_9883, 140 },
};

int catsim_adc_chip_by_name(const char *name)
{
	for (int chip = 0; chip < CATSIM_ADC_CHIPS; chip++)
		if (!strcmp(name, adc_parts[chip].name))
			return chip;

	return -EINVAL;
}
EXPORT_SYMBOL_GPL(catsim_adc_chip_by_name);
