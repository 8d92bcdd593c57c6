// SPDX-License-Identifier: GPL-2.0
/* One regulator for each supply pin. A chip runs only while all of its own are on. */

#include <linux/cleanup.h>
#include <linux/regulator/driver.h>
#include <linux/regulator/machine.h>
#include <linux/slab.h>

#include "catsim-compat.h"
#include "core.h"

#define CATSIM_TX	CATSIM_MAX_ADCS

static const struct catsim_rail_info {
	const char *node;
	const char *pin;
	unsigned int chip;
	int microvolts;
} catsim_rail_info[] = {
	{ "adc0-vd", "vd", 0, 3300000 },
	{ "adc0-vdd", "vdd", 0, 3300000 },
	{ "adc0-pvd", "pvd", 0, 3300000 },
	{ "adc1-vd", "vd", 1, 3300000 },
	{ "adc1-vdd", "vdd", 1, 3300000 },
	{ "adc1-pvd", "pvd", 1, 3300000 },
	{ "tx-ivdd", "ivdd", CATSIM_TX, 1800000 },
	{ "tx-ovdd", "ovdd", CATSIM_TX, 3300000 },
	{ "tx-avcc", "avcc", CATSIM_TX, 3300000 },
	{ "tx-pvcc1", "pvcc1", CATSIM_TX, 3300000 },
};

#define CATSIM_RAILS	ARRAY_SIZE(catsim_rail_info)

struct catsim_rail {
	struct catsim_board *board;
	struct regulator_desc desc;
	struct regulator_init_data init;
	struct regulator_consumer_supply consumer;
	char client[16];
	struct regulator_dev *regulator;
	bool on;
};

struct catsim_rails {
	struct catsim_rail rail[CATSIM_RAILS];
	struct catsim_fault brownout[2];
	struct catsim_fault failure;
};

static void catsim_chip_power(struct catsim_chip *chip, bool on)
{
	if (!chip || chip->powered == on)
		return;

	chip->powered = on;
	chip->ops->power(chip, on);
}

static int catsim_rail_switch(struct regulator_dev *regulator, bool on)
{
	struct catsim_rail *rail = rdev_get_drvdata(regulator);
	unsigned int chip = catsim_rail_info[rail->desc.id].chip;
	struct catsim_board *board = rail->board;
	bool all = true;

	guard(mutex)(&board->lock);

	if (on && board->rails->failure.value)
		return -EIO;

	rail->on = on;
	for (unsigned int i = 0; i < CATSIM_RAILS; i++)
		if (catsim_rail_info[i].chip == chip)
			all &= board->rails->rail[i].on;

	catsim_chip_power(catsim_chip(board, chip), all);

	return 0;
}

static int catsim_rail_enable(struct regulator_dev *regulator)
{
	return catsim_rail_switch(regulator, true);
}

static int catsim_rail_disable(struct regulator_dev *regulator)
{
	return catsim_rail_switch(regulator, false);
}

static int catsim_rail_is_enabled(struct regulator_dev *regulator)
{
	struct catsim_rail *rail = rdev_get_drvdata(regulator);

	return rail->on;
}

static const struct regulator_ops catsim_rail_ops = {
	.enable = catsim_rail_enable,
	.disable = catsim_rail_disable,
	.is_enabled = catsim_rail_is_enabled,
};

static void catsim_brownout(struct catsim_fault *fault)
{
	struct catsim_board *board = fault->context;
	bool tx = fault == &board->rails->brownout[1];

	fault->value = 0;
	for (unsigned int i = tx ? CATSIM_TX : 0; i < (tx ? CATSIM_CHIPS : CATSIM_TX); i++) {
		struct catsim_chip *chip = catsim_chip(board, i);

		if (chip && chip->powered) {
			catsim_chip_power(chip, false);
			catsim_chip_power(chip, true);
		}
	}
}

static int catsim_rail_register(struct catsim_board *board, unsigned int index)
{
	const struct catsim_rail_info *info = &catsim_rail_info[index];
	struct catsim_chip *chip = catsim_chip(board, info->chip);
	struct catsim_rail *rail = &board->rails->rail[index];
	struct regulator_config config = { .dev = board->dev, .driver_data = rail };
	struct regulator_dev *regulator;

	rail->board = board;
	rail->desc = (struct regulator_desc){
		.name = info->node,
		.id = index,
		.ops = &catsim_rail_ops,
		.owner = THIS_MODULE,
		.n_voltages = 1,
		.fixed_uV = info->microvolts,
	};

	if (board->dev->of_node) {
		rail->desc.of_match = info->node;
		rail->desc.regulators_node = "regulators";
	} else if (chip) {
		snprintf(rail->client, sizeof(rail->client), "%d-%04x", board->adapter->nr,
			 chip->address);
		rail->consumer.dev_name = rail->client;
		rail->consumer.supply = info->pin;
		rail->init.constraints.valid_ops_mask = REGULATOR_CHANGE_STATUS;
		rail->init.num_consumer_supplies = 1;
		rail->init.consumer_supplies = &rail->consumer;
		config.init_data = &rail->init;
	} else {
		return 0;
	}

	regulator = regulator_register(board->dev, &rail->desc, &config);
	if (IS_ERR(regulator))
		return PTR_ERR(regulator);

	rail->regulator = regulator;

	return 0;
}

int catsim_rails_init(struct catsim_board *board)
{
	static const struct catsim_fault brownouts[] = {
		{ "adc-brownout", "the digitiser loses power, and its registers, for a moment" },
		{ "tx-brownout", "the transmitter loses power, and its registers, for a moment" },
	};
	int ret = 0;

	board->rails = kzalloc_obj(*board->rails);
	if (!board->rails)
		return -ENOMEM;

	for (unsigned int i = 0; i < ARRAY_SIZE(brownouts); i++) {
		struct catsim_fault *fault = &board->rails->brownout[i];

		*fault = brownouts[i];
		fault->changed = catsim_brownout;
		fault->context = board;
		catsim_fault_add(board, fault);
	}

	board->rails->failure = (struct catsim_fault){ "supply-fail", "no supply comes on" };
	catsim_fault_add(board, &board->rails->failure);

	for (unsigned int i = 0; i < CATSIM_RAILS && !ret; i++)
		ret = catsim_rail_register(board, i);

	return ret;
}

void catsim_rails_remove(struct catsim_board *board)
{
	for (unsigned int i = 0; board->rails && i < CATSIM_RAILS; i++)
		regulator_unregister(board->rails->rail[i].regulator);
}
