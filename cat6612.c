// SPDX-License-Identifier: GPL-2.0
/* CAT6612 HDMI transmitter: probe and power. */

#include <linux/bitfield.h>
#include <linux/delay.h>
#include <linux/gpio/consumer.h>
#include <linux/i2c.h>
#include <linux/module.h>
#include <linux/pm.h>
#include <linux/regulator/consumer.h>
#include <linux/slab.h>
#include <linux/unaligned.h>

#include "cat6612/chip.h"

/* The datasheet gives no times. These are the longest that any known driver uses. */
#define CAT6612_RESET_PULSE_MS		30
#define CAT6612_RESET_RECOVERY_MS	10
#define CAT6612_SOFT_RESET_MS		10
#define CAT6612_SETUP_MS		100

static const struct regulator_bulk_data cat6612_supplies[] = {
	{ .supply = "ivdd" },
	{ .supply = "ovdd" },
	{ .supply = "avcc" },
	{ .supply = "pvcc1" },
};

static void cat6612_hard_reset(struct cat6612 *tx)
{
	if (tx->reset_gpio) {
		gpiod_set_value_cansleep(tx->reset_gpio, 1);
		msleep(CAT6612_RESET_PULSE_MS);
		gpiod_set_value_cansleep(tx->reset_gpio, 0);
	}

	msleep(CAT6612_RESET_RECOVERY_MS);
}

static int cat6612_power_on(struct cat6612 *tx)
{
	int ret;

	if (tx->powered)
		return 0;

	ret = regulator_bulk_enable(ARRAY_SIZE(cat6612_supplies), tx->supplies);
	if (ret)
		return ret;

	cat6612_hard_reset(tx);
	tx->powered = true;

	return 0;
}

static void cat6612_power_off(void *data)
{
	struct cat6612 *tx = data;

	if (!tx->powered)
		return;

	tx->powered = false;
	tx->lost = true;
	gpiod_set_value_cansleep(tx->reset_gpio, 1);
	regulator_bulk_disable(ARRAY_SIZE(cat6612_supplies), tx->supplies);
}

/* Takes the chip from any state to its idle one, which detects monitors and no more. */
int cat6612_setup(struct cat6612 *tx)
{
	int err;

	tx->link = CAT6612_LINK_OFF;
	tx->audio.state = CAT6612_AUDIO_STATE_OFF;
	tx->hdcp.state = CAT6612_HDCP_STATE_OFF;
	tx->hdcp.due = jiffies;
	tx->resets = CAT6612_RESET_IDLE;

	err = cat6612_power_on(tx);
	if (err)
		return err;

	/* The soft reset may restore the registers' defaults, or not. */
	cat6612_drop_whole_cache(tx);
	if (cat6612_hold_reset(tx, CAT6612_RESET_CHIP, &err))
		return err;
	msleep(CAT6612_SOFT_RESET_MS);
	cat6612_release_reset(tx, CAT6612_RESET_CHIP, &err);

	cat6612_events_setup(tx, &err);
	cat6612_packets_setup(tx, &err);
	if (cat6612_video_setup(tx, &err))
		return err;
	msleep(CAT6612_SETUP_MS);

	tx->lost = false;

	return 0;
}

/*
 * The CAT9883C and AD9883A answer at the same addresses, and would take a bank
 * selection for a setting. So this only reads, and counts on bank 0, where a
 * reset and every sequence of this driver leave the chip.
 */
static int cat6612_identify(struct cat6612 *tx)
{
	u8 regs[CAT6612_REG_INT + 1];
	int err = 0;
	u32 id;

	tx->bank = 0;
	if (cat6612_read(tx, CAT6612_REG_ID, regs, sizeof(regs), &err))
		return dev_err_probe(tx->dev, err,
				     "no chip answers at 0x%02x; check the supplies, SYSRSTN and PCADR\n",
				     tx->client->addr);

	id = get_unaligned_le32(regs);
	if (FIELD_GET(CAT6612_ID_VENDOR, id) != CAT6612_VENDOR ||
	    FIELD_GET(CAT6612_ID_DEVICE, id) != CAT6612_DEVICE)
		return dev_err_probe(tx->dev, -ENXIO,
				     "the chip at 0x%02x is not a CAT6612 (ID %4ph); are the addresses of transmitter and digitiser swapped?\n",
				     tx->client->addr, regs);

	if (!(regs[CAT6612_REG_INT] & CAT6612_INT_IS_CAT6612))
		return dev_err_probe(tx->dev, -ENXIO,
				     "the chip at 0x%02x is a CAT6611, not a CAT6612\n",
				     tx->client->addr);

	dev_dbg(tx->dev, "revision %lu\n", FIELD_GET(CAT6612_ID_REVISION, id));

	return 0;
}

static int cat6612_get_resources(struct cat6612 *tx)
{
	struct device *dev = tx->dev;
	int ret;

	if (!i2c_check_functionality(tx->client->adapter,
				     I2C_FUNC_SMBUS_WRITE_BYTE_DATA | I2C_FUNC_SMBUS_I2C_BLOCK))
		return dev_err_probe(dev, -EOPNOTSUPP, "the I2C adapter has no block transfers\n");

	ret = devm_regulator_bulk_get_const(dev, ARRAY_SIZE(cat6612_supplies), cat6612_supplies,
					    &tx->supplies);
	if (ret)
		return ret;

	tx->reset_gpio = devm_gpiod_get_optional(dev, "reset", GPIOD_OUT_HIGH);
	if (IS_ERR(tx->reset_gpio))
		return dev_err_probe(dev, PTR_ERR(tx->reset_gpio), "cannot get the reset GPIO\n");

	ret = devm_mutex_init(dev, &tx->lock);
	if (ret)
		return ret;

	ret = devm_mutex_init(dev, &tx->audio.jack_lock);
	if (ret)
		return ret;

	return cat6612_regmap_init(tx);
}

static void cat6612_release(void *data)
{
	struct cat6612 *tx = data;

	cat6612_stop(tx);
	kfree(tx->edid.data);
	kfree(tx->override.data);
}

static int cat6612_bring_up(struct cat6612 *tx)
{
	struct device *dev = tx->dev;
	int ret;

	ret = cat6612_power_on(tx);
	if (ret)
		return dev_err_probe(dev, ret, "cannot enable the supplies\n");

	ret = devm_add_action_or_reset(dev, cat6612_power_off, tx);
	if (ret)
		return ret;

	ret = cat6612_identify(tx);
	if (ret)
		return ret;

	ret = cat6612_events_init(tx);
	if (ret)
		return ret;

	ret = devm_add_action_or_reset(dev, cat6612_release, tx);
	if (ret)
		return ret;

	/* It has logged the cause. */
	return cat6612_start(tx);
}

static int cat6612_probe(struct i2c_client *client)
{
	struct device *dev = &client->dev;
	struct cat6612 *tx;
	int ret;

	tx = devm_kzalloc(dev, sizeof(*tx), GFP_KERNEL);
	if (!tx)
		return -ENOMEM;

	tx->dev = dev;
	tx->client = client;
	tx->lost = true;
	i2c_set_clientdata(client, tx);

	ret = cat6612_parse_fwnode(tx);
	if (ret)
		return ret;

	if (tx->direct && !IS_ENABLED(CONFIG_CAT6612_DIRECT))
		return dev_err_probe(dev, -EOPNOTSUPP,
				     "ite,direct-input needs a driver built with CONFIG_CAT6612_DIRECT\n");
	if (!tx->direct && !IS_ENABLED(CONFIG_CAT6612_DRM))
		return dev_err_probe(dev, -EOPNOTSUPP,
				     "without ite,direct-input, the driver needs CONFIG_CAT6612_DRM\n");

	ret = cat6612_get_resources(tx);
	if (ret)
		return ret;

	ret = cat6612_bring_up(tx);
	if (ret)
		return ret;

	if (IS_ENABLED(CONFIG_CAT6612_DIRECT) && tx->direct)
		ret = cat6612_direct_probe(tx, dev, &tx->bus);
	else if (IS_ENABLED(CONFIG_CAT6612_DRM))
		ret = cat6612_drm_probe(tx, dev, &tx->bus);
	if (ret)
		return ret;

	/* Last, as a new device ahead of a deferral would retrigger probing without end. */
	return cat6612_codec_register(tx);
}

static void cat6612_shutdown(struct i2c_client *client)
{
	cat6612_stop(i2c_get_clientdata(client));
}

static int cat6612_suspend(struct device *dev)
{
	struct cat6612 *tx = dev_get_drvdata(dev);

	cat6612_stop(tx);
	cat6612_power_off(tx);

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
	{ .compatible = "ite,cat6612" },
	{ }
};
MODULE_DEVICE_TABLE(of, cat6612_of_ids);

static const struct i2c_device_id cat6612_i2c_ids[] = {
	{ .name = "cat6612" },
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
MODULE_DESCRIPTION("CAT6612 HDMI transmitter");
MODULE_LICENSE("GPL");
