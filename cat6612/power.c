// SPDX-License-Identifier: GPL-2.0
/* CAT6612 HDMI transmitter: the supplies and the reset line. */

#include <linux/delay.h>
#include <linux/device.h>
#include <linux/gpio/consumer.h>
#include <linux/regulator/consumer.h>

#include "io.h"

/* The datasheet gives no times. The drivers of related chips use pulses from 20 ms up. */
#define CAT6612_RESET_PULSE_MS		40
#define CAT6612_RESET_RECOVERY_MS	10

static const struct regulator_bulk_data cat6612_supplies[] = {
	{ .supply = "ivdd" },
	{ .supply = "ovdd" },
	{ .supply = "avcc" },
	{ .supply = "pvcc1" },
};

int cat6612_power_on(struct cat6612_chip *chip)
{
	int ret;

	if (chip->powered)
		return 0;

	ret = regulator_bulk_enable(ARRAY_SIZE(cat6612_supplies), chip->supplies);
	if (ret)
		return ret;

	if (chip->reset_gpio) {
		gpiod_set_value_cansleep(chip->reset_gpio, 1);
		msleep(CAT6612_RESET_PULSE_MS);
		gpiod_set_value_cansleep(chip->reset_gpio, 0);
	}

	msleep(CAT6612_RESET_RECOVERY_MS);
	chip->powered = true;

	return 0;
}

void cat6612_power_off(struct cat6612_chip *chip)
{
	if (!chip->powered)
		return;

	chip->powered = false;
	cat6612_invalidate(chip);
	gpiod_set_value_cansleep(chip->reset_gpio, 1);
	regulator_bulk_disable(ARRAY_SIZE(cat6612_supplies), chip->supplies);
}

static void cat6612_power_release(void *chip)
{
	cat6612_power_off(chip);
}

/* Powers the chip until the driver is unbound. */
int cat6612_power_init(struct cat6612_chip *chip)
{
	struct device *dev = chip->dev;
	int ret;

	ret = devm_regulator_bulk_get_const(dev, ARRAY_SIZE(cat6612_supplies), cat6612_supplies,
					    &chip->supplies);
	if (ret)
		return ret;

	chip->reset_gpio = devm_gpiod_get_optional(dev, "reset", GPIOD_OUT_HIGH);
	if (IS_ERR(chip->reset_gpio))
		return dev_err_probe(dev, PTR_ERR(chip->reset_gpio), "cannot get the reset GPIO\n");

	ret = cat6612_power_on(chip);
	if (ret)
		return dev_err_probe(dev, ret, "cannot enable the supplies\n");

	return devm_add_action_or_reset(dev, cat6612_power_release, chip);
}
