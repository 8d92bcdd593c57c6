// SPDX-License-Identifier: GPL-2.0
/* CAT6612 HDMI transmitter: the table of chips, probe, sleep, and the choice of front end. */

#include <linux/bitfield.h>
#include <linux/i2c.h>
#include <linux/module.h>
#include <linux/pm.h>
#include <linux/unaligned.h>

#include "cat6612/core.h"

enum {
	CAT6611,
	CAT6612,
};

static const struct cat6612_variant cat6612_variants[] = {
	[CAT6611] = {
		.name = "CAT6611",
		.compatible = "ite,cat6611",
		.audio_straight = CAT6612_AUDIO_SWAP,
	},
	[CAT6612] = {
		.name = "CAT6612",
		.compatible = "ite,cat6612",
		.int_flag = CAT6612_INT_IS_CAT6612,
		.tx_pll = CAT6612_TX_PLL_BYPASS,
		.audio_mclk = CAT6612_AUDIO_CLOCK_MCLK,
	},
};

/* This only reads: a digitiser answers at the same addresses, and would take any write. */
static int cat6612_identify(struct cat6612_chip *chip)
{
	const struct cat6612_variant *expected = chip->config.variant, *found;
	unsigned int address = chip->client->addr;
	u8 regs[CAT6612_REG_INT + 1], flag;
	u32 id, device;
	int err = 0;

	if (cat6612_read(chip, CAT6612_REG_ID, regs, sizeof(regs), &err))
		return dev_err_probe(chip->dev, err,
				     "no chip answers at 0x%02x; check the supplies, SYSRSTN and PCADR\n",
				     address);

	id = get_unaligned_le32(regs);
	device = FIELD_GET(CAT6612_ID_DEVICE, id);
	if (FIELD_GET(CAT6612_ID_VENDOR, id) != CAT6612_VENDOR ||
	    (device != CAT6612_DEVICE && device != CAT6612_DEVICE_BY_NAME))
		return dev_err_probe(chip->dev, -ENXIO,
				     "the chip at 0x%02x is not a %s (ID %4ph); are the addresses of transmitter and digitiser swapped?\n",
				     address, expected->name, regs);

	flag = regs[CAT6612_REG_INT] & CAT6612_INT_IS_CAT6612;
	found = &cat6612_variants[flag ? CAT6612 : CAT6611];
	if (flag != expected->int_flag)
		return dev_err_probe(chip->dev, -ENXIO,
				     "the chip at 0x%02x is a %s, not a %s; its compatible is %s\n",
				     address, found->name, expected->name, found->compatible);

	dev_dbg(chip->dev, "revision %lu\n", FIELD_GET(CAT6612_ID_REVISION, id));

	return 0;
}

static int cat6612_probe_chip(struct cat6612_chip *chip, struct i2c_client *client)
{
	struct cat6612_config *config = &chip->config;
	struct device *dev = &client->dev;
	int ret;

	chip->dev = dev;
	config->variant = i2c_get_match_data(client);
	if (!config->variant)
		return -ENODEV;

	ret = cat6612_parse_fwnode(dev, config);
	if (ret)
		return ret;

	if (config->direct && !IS_ENABLED(CONFIG_CAT6612_DIRECT))
		return dev_err_probe(dev, -EOPNOTSUPP,
				     "ite,direct-input needs a driver built with CONFIG_CAT6612_DIRECT\n");
	if (!config->direct && !IS_ENABLED(CONFIG_CAT6612_DRM))
		return dev_err_probe(dev, -EOPNOTSUPP,
				     "without ite,direct-input, the driver needs CONFIG_CAT6612_DRM\n");

	ret = cat6612_io_init(chip, client);
	if (ret)
		return ret;

	ret = cat6612_power_init(chip);
	if (ret)
		return ret;

	return cat6612_identify(chip);
}

static int cat6612_probe(struct i2c_client *client)
{
	struct device *dev = &client->dev;
	struct cat6612 *tx;
	int ret;

	tx = devm_kzalloc(dev, sizeof(*tx), GFP_KERNEL);
	if (!tx)
		return -ENOMEM;

	i2c_set_clientdata(client, tx);

	ret = cat6612_probe_chip(&tx->chip, client);
	if (ret)
		return ret;

	ret = cat6612_service_init(tx, client->irq);
	if (ret)
		return ret;

	/* This logs the cause of a failure. */
	ret = cat6612_start(tx);
	if (ret)
		return ret;

	if (IS_ENABLED(CONFIG_CAT6612_DIRECT) && tx->chip.config.direct)
		ret = cat6612_direct_probe(tx, dev, &tx->chip.config.bus);
	else if (IS_ENABLED(CONFIG_CAT6612_DRM))
		ret = cat6612_drm_probe(tx, dev, &tx->chip.config.bus);
	if (ret)
		return ret;

	/* Last, as a new device ahead of a deferral would retrigger probing without end. */
	return IS_ENABLED(CONFIG_CAT6612_AUDIO) ? cat6612_codec_probe(tx, dev) : 0;
}

static void cat6612_shutdown(struct i2c_client *client)
{
	cat6612_stop(i2c_get_clientdata(client));
}

static int cat6612_suspend(struct device *dev)
{
	struct cat6612 *tx = dev_get_drvdata(dev);

	cat6612_stop(tx);
	cat6612_power_off(&tx->chip);

	return 0;
}

static int cat6612_resume(struct device *dev)
{
	/* This powers the chip, and after an error keeps trying by itself. */
	cat6612_start(dev_get_drvdata(dev));

	return 0;
}

static DEFINE_SIMPLE_DEV_PM_OPS(cat6612_pm_ops, cat6612_suspend, cat6612_resume);

static const struct of_device_id cat6612_of_ids[] = {
	{ .compatible = "ite,cat6611", .data = &cat6612_variants[CAT6611] },
	{ .compatible = "ite,cat6612", .data = &cat6612_variants[CAT6612] },
	{ }
};
MODULE_DEVICE_TABLE(of, cat6612_of_ids);

static const struct i2c_device_id cat6612_i2c_ids[] = {
	{ .name = "cat6611", .driver_data = (kernel_ulong_t)&cat6612_variants[CAT6611] },
	{ .name = "cat6612", .driver_data = (kernel_ulong_t)&cat6612_variants[CAT6612] },
	{ }
};
MODULE_DEVICE_TABLE(i2c, cat6612_i2c_ids);

static struct i2c_driver cat6612_driver = {
	.driver = {
		.name = "cat6612",
		.of_match_table = cat6612_of_ids,
		.pm = pm_sleep_ptr(&cat6612_pm_ops),
	},
	.probe = cat6612_probe,
	.shutdown = cat6612_shutdown,
	.id_table = cat6612_i2c_ids,
};
module_i2c_driver(cat6612_driver);

MODULE_ALIAS("cat6612");
MODULE_DESCRIPTION("CAT6611 and CAT6612 HDMI transmitters");
MODULE_LICENSE("GPL");
