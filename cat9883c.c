// SPDX-License-Identifier: GPL-2.0
/* ITE CAT9883C video digitiser and its siblings: the parts, probe and power. */

#include <linux/delay.h>
#include <linux/i2c.h>
#include <linux/module.h>
#include <linux/pm_runtime.h>
#include <linux/property.h>
#include <linux/regulator/consumer.h>
#include <linux/units.h>
#include <media/v4l2-async.h>
#include <media/v4l2-fwnode.h>

#include "cat9883c/v4l2.h"

#define CAT9883C_MIN_PIXELCLOCK		(12 * HZ_PER_MHZ)
#define CAT9883C_MAX_PIPELINE_DELAY	64
/* No datasheet says how soon after power-on the chip listens. */
#define CAT9883C_POWER_ON_MS		20

/*
 * The PLL tables give every row of their datasheets. A limit within a VCO range
 * lies halfway between two rows.
 */
static const struct cat9883c_pll_band cat9883c_pll[] = {
	{ 110, 3, 6 }, { 101, 2, 6 }, { 82, 2, 5 }, { 70, 2, 4 }, { 64, 2, 5 },
	{  45, 1, 5 }, {  32, 1, 4 }, { 19, 0, 6 }, {  0, 0, 2 },
};

static const struct cat9883c_pll_band ad9985_pll[] = {
	{ 110, 3, 6 }, { 101, 2, 6 }, { 82, 2, 5 }, { 70, 2, 4 }, { 64, 2, 5 },
	{  45, 1, 5 }, {  32, 1, 4 }, { 19, 0, 6 }, {  0, 0, 3 },
};

/* The industrial AD9883A has these ranges too. Its own currents are unknown. */
static const struct cat9883c_pll_band ad9985b_pll[] = {
	{ 120, 3, 6 }, { 101, 2, 5 }, { 82, 2, 4 }, { 60, 2, 3 }, { 53, 1, 5 },
	{  45, 1, 4 }, {  38, 1, 3 }, { 30, 1, 2 }, {  0, 0, 3 },
};

#define CAT9883C_CHIP(id, label, table, feature, delay, rated, proven)	\
static const struct cat9883c_chip id = {				\
	.name = label, .pll = table, .flags = CAT9883C_CHIP_##feature,	\
	.pipeline_delay = delay, .rated_mhz = rated, .proven_mhz = proven, \
}

CAT9883C_CHIP(cat9883c, "CAT9883C", cat9883c_pll, EXTENDED, 4, 150, 162);
CAT9883C_CHIP(ad9883a_110, "AD9883A-110", cat9883c_pll, ODD_CLAMP, 4, 110, 0);
CAT9883C_CHIP(ad9883a_140, "AD9883A-140", cat9883c_pll, ODD_CLAMP, 4, 140, 0);
CAT9883C_CHIP(ad9883ab_110, "AD9883AB-110", ad9985b_pll, ODD_CLAMP, 4, 110, 0);
CAT9883C_CHIP(ad9883ab_140, "AD9883AB-140", ad9985b_pll, ODD_CLAMP, 4, 140, 0);
CAT9883C_CHIP(ad9985_110, "AD9985-110", ad9985_pll, AUTO_OFFSET, 4, 110, 0);
CAT9883C_CHIP(ad9985_140, "AD9985-140", ad9985_pll, AUTO_OFFSET, 4, 140, 0);
CAT9883C_CHIP(ad9985b_110, "AD9985B-110", ad9985b_pll, AUTO_OFFSET, 4, 110, 0);
/* The delay is inferred from the crop of the one known board. */
CAT9883C_CHIP(mst9883_110, "MST9883-110", cat9883c_pll, UNCONFIRMED, 6, 110, 0);
CAT9883C_CHIP(mst9883_140, "MST9883-140", cat9883c_pll, UNCONFIRMED, 6, 140, 0);

static const struct v4l2_dv_timings_cap cat9883c_cap = {
	.type = V4L2_DV_BT_656_1120,
	.bt = {
		.min_width = 16,
		.max_width = CAT9883C_MAX_DIVIDER,
		.min_height = 16,
		.max_height = 4096,
		.min_pixelclock = CAT9883C_MIN_PIXELCLOCK,
		.standards = V4L2_DV_BT_STD_CEA861 | V4L2_DV_BT_STD_DMT |
			     V4L2_DV_BT_STD_CVT | V4L2_DV_BT_STD_GTF,
		.capabilities = V4L2_DV_BT_CAP_PROGRESSIVE |
				V4L2_DV_BT_CAP_INTERLACED |
				V4L2_DV_BT_CAP_REDUCED_BLANKING |
				V4L2_DV_BT_CAP_CUSTOM,
	},
};

static const struct regulator_bulk_data cat9883c_supplies[] = {
	{ .supply = "vd" }, { .supply = "vdd" }, { .supply = "pvd" },
};

static int cat9883c_check_bus(struct device *dev,
			      const struct v4l2_mbus_config_parallel *bus)
{
	if (bus->bus_width != 16 && bus->bus_width != 24)
		return dev_err_probe(dev, -EINVAL,
				     "bus-width is %u, but must be 16 or 24\n",
				     bus->bus_width);
	if (!(bus->flags & V4L2_MBUS_PCLK_SAMPLE_RISING))
		return dev_err_probe(dev, -EINVAL,
				     "pclk-sample must be 1: data is valid on the rising edge\n");
	if (bus->flags & V4L2_MBUS_DATA_ACTIVE_LOW)
		return dev_err_probe(dev, -EINVAL,
				     "data-active must be 1: data is not inverted\n");
	if (bus->flags & V4L2_MBUS_SLAVE)
		return dev_err_probe(dev, -EINVAL,
				     "slave-mode is wrong: the chip drives sync\n");

	return 0;
}

static int cat9883c_parse_endpoint(struct device *dev,
				   struct v4l2_mbus_config_parallel *bus)
{
	struct v4l2_fwnode_endpoint vep = {
		.bus_type = V4L2_MBUS_PARALLEL,
		.bus.parallel.bus_width = 24,
		.bus.parallel.flags = V4L2_MBUS_HSYNC_ACTIVE_HIGH |
				      V4L2_MBUS_VSYNC_ACTIVE_HIGH |
				      V4L2_MBUS_PCLK_SAMPLE_RISING |
				      V4L2_MBUS_DATA_ACTIVE_HIGH,
	};
	struct fwnode_handle *endpoint;
	int ret;

	endpoint = fwnode_graph_get_next_endpoint(dev_fwnode(dev), NULL);
	if (!endpoint)
		return dev_err_probe(dev, -EINVAL,
				     "no endpoint: the output needs a port\n");

	ret = v4l2_fwnode_endpoint_parse(endpoint, &vep);
	fwnode_handle_put(endpoint);
	if (ret)
		return dev_err_probe(dev, ret,
				     "the endpoint's bus-type must be parallel\n");

	*bus = vep.bus.parallel;

	return cat9883c_check_bus(dev, bus);
}

/* Leaves @value alone if the property is absent. */
static int cat9883c_parse_number(struct device *dev, const char *name, u32 min,
				 u32 max, u32 *value)
{
	if (device_property_present(dev, name) &&
	    (device_property_read_u32(dev, name, value) || *value < min ||
	     *value > max))
		return dev_err_probe(dev, -EINVAL,
				     "%s must be a number from %u to %u\n",
				     name, min, max);

	return 0;
}

static int cat9883c_parse_pin(struct device *dev, const char *name,
			      enum cat9883c_pin *pin)
{
	u32 level = U32_MAX;
	int ret;

	ret = cat9883c_parse_number(dev, name, 0, 1, &level);
	if (level != U32_MAX)
		*pin = level ? CAT9883C_PIN_ACTIVE_HIGH :
			       CAT9883C_PIN_ACTIVE_LOW;

	return ret;
}

static int cat9883c_parse_limits(struct device *dev,
				 struct cat9883c_board *board)
{
	const struct cat9883c_chip *chip = board->chip;
	u32 limit = (chip->proven_mhz ?: chip->rated_mhz) * HZ_PER_MHZ;
	u32 hz = chip->rated_mhz * HZ_PER_MHZ;
	int ret;

	/* The timings that are set at probe need 25.175 MHz. */
	ret = cat9883c_parse_number(dev, "ite,max-pixel-clock-hz",
				    27 * HZ_PER_MHZ, limit, &hz);
	if (ret)
		return ret;

	board->cap = cat9883c_cap;
	board->cap.bt.max_pixelclock = hz;

	if (!cat9883c_is_extended(board) &&
	    device_property_present(dev, "ite,drive-strength"))
		return dev_err_probe(dev, -EINVAL,
				     "ite,drive-strength: the %s has no such setting\n",
				     chip->name);

	board->drive = CAT9883C_DRIVE_NORMAL;

	return cat9883c_parse_number(dev, "ite,drive-strength",
				     CAT9883C_DRIVE_LOW, CAT9883C_DRIVE_HIGH,
				     &board->drive);
}

static int cat9883c_parse_board(struct i2c_client *client,
				struct cat9883c_board *board)
{
	struct device *dev = &client->dev;
	u32 hz;

	board->chip = i2c_get_match_data(client);
	if (!board->chip)
		return dev_err_probe(dev, -ENODEV,
				     "the compatible names no known chip\n");

	if (!device_property_read_u32(&client->adapter->dev, "clock-frequency",
				      &hz) && hz > I2C_MAX_STANDARD_MODE_FREQ)
		dev_warn(dev,
			 "the bus's clock-frequency is %u Hz; the chip allows 100 kHz\n",
			 hz);

	board->pipeline_delay = board->chip->pipeline_delay;
	board->follow_polarity =
		device_property_present(dev, "ite,follow-sync-polarity");
	board->hsout_gates =
		device_property_present(dev, "ite,hsout-gates-line");
	board->vsout_gates =
		device_property_present(dev, "ite,vsout-gates-frame");
	if (board->vsout_gates && !board->hsout_gates)
		return dev_err_probe(dev, -EINVAL,
				     "ite,vsout-gates-frame needs ite,hsout-gates-line\n");

	return cat9883c_parse_endpoint(dev, &board->bus) ?:
	       cat9883c_parse_pin(dev, "ite,clamp-active", &board->clamp) ?:
	       cat9883c_parse_pin(dev, "ite,coast-active", &board->coast) ?:
	       cat9883c_parse_limits(dev, board) ?:
	       cat9883c_parse_number(dev, "ite,pipeline-delay", 0,
				     CAT9883C_MAX_PIPELINE_DELAY,
				     &board->pipeline_delay);
}

static struct cat9883c *cat9883c_from_dev(struct device *dev)
{
	return to_cat9883c(dev_get_drvdata(dev));
}

static int cat9883c_runtime_suspend(struct device *dev)
{
	return regulator_bulk_disable(ARRAY_SIZE(cat9883c_supplies),
				      cat9883c_from_dev(dev)->supplies);
}

static int cat9883c_runtime_resume(struct device *dev)
{
	int ret;

	ret = regulator_bulk_enable(ARRAY_SIZE(cat9883c_supplies),
				    cat9883c_from_dev(dev)->supplies);
	if (ret)
		return ret;

	msleep(CAT9883C_POWER_ON_MS);

	return 0;
}

static int cat9883c_resume(struct device *dev)
{
	int ret = pm_runtime_force_resume(dev);

	cat9883c_core_resume(&cat9883c_from_dev(dev)->core);

	return ret;
}

static int cat9883c_suspend(struct device *dev)
{
	struct cat9883c_core *core = &cat9883c_from_dev(dev)->core;
	int ret;

	cat9883c_core_suspend(core);
	ret = pm_runtime_force_suspend(dev);
	if (ret)
		cat9883c_core_resume(core);

	return ret;
}

static void cat9883c_shutdown(struct i2c_client *client)
{
	struct device *dev = &client->dev;

	cat9883c_core_stop(&cat9883c_from_dev(dev)->core);

	pm_runtime_disable(dev);
	if (!pm_runtime_status_suspended(dev))
		cat9883c_runtime_suspend(dev);
	pm_runtime_set_suspended(dev);
}

static int cat9883c_register(struct cat9883c *adc, struct device *dev)
{
	int ret;

	ret = cat9883c_core_start(&adc->core, &adc->sd, adc->power_present);
	if (ret)
		return ret;

	ret = v4l2_async_register_subdev(&adc->sd);
	if (ret)
		return dev_err_probe(dev, ret,
				     "cannot register the sub-device\n");

	return 0;
}

static int cat9883c_probe(struct i2c_client *client)
{
	struct cat9883c_board board = {};
	struct device *dev = &client->dev;
	struct regulator_bulk_data *supplies;
	struct cat9883c *adc;
	int ret;

	ret = cat9883c_parse_board(client, &board);
	if (ret)
		return ret;

	/* This names the supply that it cannot get. */
	ret = devm_regulator_bulk_get_const(dev, ARRAY_SIZE(cat9883c_supplies),
					    cat9883c_supplies, &supplies);
	if (ret)
		return ret;

	adc = cat9883c_create(dev, &board);
	if (IS_ERR(adc))
		return PTR_ERR(adc);

	adc->supplies = supplies;
	ret = cat9883c_runtime_resume(dev);
	if (ret)
		return dev_err_probe(dev, ret, "cannot turn the supplies on\n");

	pm_runtime_set_active(dev);
	pm_runtime_get_noresume(dev);
	pm_runtime_enable(dev);

	ret = cat9883c_register(adc, dev);
	if (ret)
		cat9883c_shutdown(client);

	pm_runtime_put_noidle(dev);

	return ret;
}

static void cat9883c_remove(struct i2c_client *client)
{
	v4l2_async_unregister_subdev(i2c_get_clientdata(client));
	cat9883c_shutdown(client);
}

static const struct dev_pm_ops cat9883c_pm_ops = {
	SYSTEM_SLEEP_PM_OPS(cat9883c_suspend, cat9883c_resume)
	RUNTIME_PM_OPS(cat9883c_runtime_suspend, cat9883c_runtime_resume, NULL)
};

static const struct of_device_id cat9883c_of_ids[] = {
	{ .compatible = "adi,ad9883a-110", .data = &ad9883a_110 },
	{ .compatible = "adi,ad9883a-140", .data = &ad9883a_140 },
	{ .compatible = "adi,ad9883ab-110", .data = &ad9883ab_110 },
	{ .compatible = "adi,ad9883ab-140", .data = &ad9883ab_140 },
	{ .compatible = "adi,ad9985-110", .data = &ad9985_110 },
	{ .compatible = "adi,ad9985-140", .data = &ad9985_140 },
	{ .compatible = "adi,ad9985a-110", .data = &ad9985_110 },
	{ .compatible = "adi,ad9985a-140", .data = &ad9985_140 },
	{ .compatible = "adi,ad9985ab-110", .data = &ad9985b_110 },
	{ .compatible = "adi,ad9985b-110", .data = &ad9985b_110 },
	{ .compatible = "ite,cat9883c", .data = &cat9883c },
	{ .compatible = "mstar,mst9883-110", .data = &mst9883_110 },
	{ .compatible = "mstar,mst9883-140", .data = &mst9883_140 },
	{ }
};
MODULE_DEVICE_TABLE(of, cat9883c_of_ids);

#define CAT9883C_ID(id, chip) \
	{ .name = id, .driver_data = (kernel_ulong_t)&(chip) }

static const struct i2c_device_id cat9883c_i2c_ids[] = {
	CAT9883C_ID("ad9883a-110", ad9883a_110),
	CAT9883C_ID("ad9883a-140", ad9883a_140),
	CAT9883C_ID("ad9883ab-110", ad9883ab_110),
	CAT9883C_ID("ad9883ab-140", ad9883ab_140),
	CAT9883C_ID("ad9985-110", ad9985_110),
	CAT9883C_ID("ad9985-140", ad9985_140),
	CAT9883C_ID("ad9985a-110", ad9985_110),
	CAT9883C_ID("ad9985a-140", ad9985_140),
	CAT9883C_ID("ad9985ab-110", ad9985b_110),
	CAT9883C_ID("ad9985b-110", ad9985b_110),
	CAT9883C_ID("cat9883c", cat9883c),
	CAT9883C_ID("mst9883-110", mst9883_110),
	CAT9883C_ID("mst9883-140", mst9883_140),
	{ }
};
MODULE_DEVICE_TABLE(i2c, cat9883c_i2c_ids);

static struct i2c_driver cat9883c_driver = {
	.driver = {
		.name = "cat9883c",
		.of_match_table = cat9883c_of_ids,
		.pm = pm_ptr(&cat9883c_pm_ops),
	},
	.probe = cat9883c_probe,
	.remove = cat9883c_remove,
	.shutdown = cat9883c_shutdown,
	.id_table = cat9883c_i2c_ids,
};
module_i2c_driver(cat9883c_driver);

MODULE_ALIAS("cat9883c");
MODULE_DESCRIPTION("ITE CAT9883C and Analog Devices AD9883A video digitiser driver");
MODULE_LICENSE("GPL");
