// SPDX-License-Identifier: GPL-2.0
/* ITE CAT9883C and Analog Devices AD9883A video digitisers: probe and power. */

#include <linux/cleanup.h>
#include <linux/delay.h>
#include <linux/i2c.h>
#include <linux/module.h>
#include <linux/pm_runtime.h>
#include <linux/property.h>
#include <linux/slab.h>
#include <linux/units.h>
#include <linux/v4l2-dv-timings.h>
#include <media/v4l2-async.h>
#include <media/v4l2-fwnode.h>

#include "cat9883c/cat9883c.h"
#include "compat.h"

#define CAT9883C_DEFAULT_PIPELINE_DELAY	4
#define CAT9883C_MAX_PIPELINE_DELAY	64
/* No datasheet says how soon after power-on the chip listens. */
#define CAT9883C_POWER_ON_MS		20
/* Long enough for a host that probes at about the same time. */
#define CAT9883C_AUTOSUSPEND_MS		1000

#define CAT9883C_CAP(max_mhz) {								\
	.type = V4L2_DV_BT_656_1120,							\
	V4L2_INIT_BT_TIMINGS(16, CAT9883C_MAX_DIVIDER, 16, 4096,			\
			     12 * HZ_PER_MHZ, (max_mhz) * HZ_PER_MHZ,			\
			     V4L2_DV_BT_STD_CEA861 | V4L2_DV_BT_STD_DMT |		\
			     V4L2_DV_BT_STD_CVT | V4L2_DV_BT_STD_GTF,			\
			     V4L2_DV_BT_CAP_PROGRESSIVE | V4L2_DV_BT_CAP_INTERLACED |	\
			     V4L2_DV_BT_CAP_REDUCED_BLANKING | V4L2_DV_BT_CAP_CUSTOM)	\
}

static const struct cat9883c_chip cat9883c_chip = {
	.name = "CAT9883C",
	.cap = CAT9883C_CAP(150),
	.extended = true,
};

static const struct cat9883c_chip ad9883a_110_chip = {
	.name = "AD9883A-110",
	.cap = CAT9883C_CAP(110),
};

static const struct cat9883c_chip ad9883a_140_chip = {
	.name = "AD9883A-140",
	.cap = CAT9883C_CAP(140),
};

static const char * const cat9883c_supply_names[CAT9883C_SUPPLIES] = { "vd", "vdd", "pvd" };

/*
 * V4L2 uses a sub-device until its node is closed, which may be long after
 * unbinding, and still writes to it after the release callback. So such a
 * device waits here until the core has cleared its pointer to the node.
 */
static LIST_HEAD(cat9883c_orphans);
static DEFINE_MUTEX(cat9883c_orphans_lock);

static int cat9883c_check_bus(struct device *dev, const struct v4l2_mbus_config_parallel *bus)
{
	if (bus->bus_width != 16 && bus->bus_width != 24)
		return dev_err_probe(dev, -EINVAL, "bus-width is %u, but must be 16 or 24\n",
				     bus->bus_width);
	if (!(bus->flags & V4L2_MBUS_PCLK_SAMPLE_RISING))
		return dev_err_probe(dev, -EINVAL,
				     "pclk-sample must be 1: data is valid on the rising edge\n");
	if (bus->flags & V4L2_MBUS_DATA_ACTIVE_LOW)
		return dev_err_probe(dev, -EINVAL, "data-active must be 1: data is not inverted\n");
	if (bus->flags & V4L2_MBUS_SLAVE)
		return dev_err_probe(dev, -EINVAL, "slave-mode is wrong: the chip drives sync\n");

	return 0;
}

static int cat9883c_parse_endpoint(struct device *dev, struct v4l2_mbus_config_parallel *bus)
{
	struct v4l2_fwnode_endpoint vep = {
		.bus_type = V4L2_MBUS_PARALLEL,
		.bus.parallel.bus_width = 24,
		.bus.parallel.flags = V4L2_MBUS_HSYNC_ACTIVE_HIGH | V4L2_MBUS_VSYNC_ACTIVE_HIGH |
				      V4L2_MBUS_PCLK_SAMPLE_RISING | V4L2_MBUS_DATA_ACTIVE_HIGH,
	};
	struct fwnode_handle *endpoint;
	int ret;

	endpoint = fwnode_graph_get_next_endpoint(dev_fwnode(dev), NULL);
	if (!endpoint)
		return dev_err_probe(dev, -EINVAL, "no endpoint: the output needs a port\n");

	ret = v4l2_fwnode_endpoint_parse(endpoint, &vep);
	fwnode_handle_put(endpoint);
	if (ret)
		return dev_err_probe(dev, ret, "the endpoint's bus-type must be parallel\n");

	*bus = vep.bus.parallel;

	return cat9883c_check_bus(dev, bus);
}

/* Leaves @value alone if the property is absent. */
static int cat9883c_parse_number(struct device *dev, const char *name, u32 max, u32 *value)
{
	if (device_property_present(dev, name) &&
	    (device_property_read_u32(dev, name, value) || *value > max))
		return dev_err_probe(dev, -EINVAL, "%s must be a number from 0 to %u\n", name, max);

	return 0;
}

static int cat9883c_parse_pin(struct device *dev, const char *name, enum cat9883c_pin *pin)
{
	u32 level = U32_MAX;
	int ret;

	ret = cat9883c_parse_number(dev, name, 1, &level);
	if (level != U32_MAX)
		*pin = level ? CAT9883C_PIN_ACTIVE_HIGH : CAT9883C_PIN_ACTIVE_LOW;

	return ret;
}

static int cat9883c_parse_wiring(struct i2c_client *client, struct cat9883c_wiring *wiring)
{
	struct device *dev = &client->dev;
	u32 hz;

	if (!device_property_read_u32(&client->adapter->dev, "clock-frequency", &hz) &&
	    hz > I2C_MAX_STANDARD_MODE_FREQ)
		dev_warn(dev, "the bus's clock-frequency is %u Hz; the chip allows 100 kHz\n", hz);

	wiring->pipeline_delay = CAT9883C_DEFAULT_PIPELINE_DELAY;
	wiring->follow_polarity = device_property_present(dev, "ite,follow-sync-polarity");
	wiring->hsout_gates = device_property_present(dev, "ite,hsout-gates-line");
	wiring->vsout_gates = device_property_present(dev, "ite,vsout-gates-frame");
	if (wiring->vsout_gates && !wiring->hsout_gates)
		return dev_err_probe(dev, -EINVAL,
				     "ite,vsout-gates-frame needs ite,hsout-gates-line\n");

	return cat9883c_parse_endpoint(dev, &wiring->bus) ?:
	       cat9883c_parse_pin(dev, "ite,clamp-active", &wiring->clamp) ?:
	       cat9883c_parse_pin(dev, "ite,coast-active", &wiring->coast) ?:
	       cat9883c_parse_number(dev, "ite,pipeline-delay", CAT9883C_MAX_PIPELINE_DELAY,
				     &wiring->pipeline_delay);
}

static int cat9883c_get_supplies(struct cat9883c *adc)
{
	for (unsigned int i = 0; i < CAT9883C_SUPPLIES; i++)
		adc->supplies[i].supply = cat9883c_supply_names[i];

	/* This names the supply that it cannot get. */
	return devm_regulator_bulk_get(adc->dev, CAT9883C_SUPPLIES, adc->supplies);
}

int cat9883c_supplies_on(struct cat9883c *adc)
{
	int ret;

	if (adc->supplied)
		return 0;

	ret = regulator_bulk_enable(CAT9883C_SUPPLIES, adc->supplies);
	if (ret)
		return ret;

	adc->supplied = true;
	msleep(CAT9883C_POWER_ON_MS);

	return 0;
}

static void cat9883c_supplies_off(struct cat9883c *adc)
{
	if (adc->supplied)
		regulator_bulk_disable(CAT9883C_SUPPLIES, adc->supplies);
	adc->supplied = false;
}

/* Sets the chip up and starts detection, which makes up for an error in the former. */
static int cat9883c_start(struct cat9883c *adc)
{
	int ret;

	guard(mutex)(&adc->lock);

	adc->powered = true;
	adc->stale = true;
	adc->input.awake = true;
	ret = cat9883c_hw_apply(adc, &adc->settings);
	cat9883c_detect_start(adc);

	return ret;
}

static void cat9883c_power_off(struct cat9883c *adc)
{
	scoped_guard(mutex, &adc->lock) {
		struct cat9883c_settings idle = adc->settings;

		/* The supplies may be shared, and stay on. */
		idle.streaming = false;
		adc->input.awake = false;
		adc->input.drive = false;
		cat9883c_hw_apply(adc, &idle);
		cat9883c_vsync_stop(&adc->vsync);
		adc->powered = false;
	}

	cancel_delayed_work_sync(&adc->detect.poll);
	cat9883c_supplies_off(adc);
}

static int cat9883c_runtime_suspend(struct device *dev)
{
	cat9883c_power_off(to_cat9883c(dev_get_drvdata(dev)));

	return 0;
}

static int cat9883c_runtime_resume(struct device *dev)
{
	struct cat9883c *adc = to_cat9883c(dev_get_drvdata(dev));

	/*
	 * To fail here would be final. The next query or stream tries the supplies
	 * again, and the poll sets the chip up once it answers.
	 */
	cat9883c_supplies_on(adc);
	cat9883c_start(adc);

	return 0;
}

static void cat9883c_free(struct cat9883c *adc)
{
	cat9883c_subdev_cleanup(adc);
	mutex_destroy(&adc->lock);
	put_device(adc->dev);
	kfree(adc);
}

static void cat9883c_free_orphans(void)
{
	struct cat9883c *adc, *next;

	guard(mutex)(&cat9883c_orphans_lock);

	list_for_each_entry_safe(adc, next, &cat9883c_orphans, orphan) {
		if (!READ_ONCE(adc->sd.devnode)) {
			list_del(&adc->orphan);
			cat9883c_free(adc);
		}
	}
}

static void cat9883c_release(void *data)
{
	struct cat9883c *adc = data;

	scoped_guard(mutex, &cat9883c_orphans_lock)
		list_add(&adc->orphan, &cat9883c_orphans);

	cat9883c_free_orphans();
}

static struct cat9883c *cat9883c_alloc(struct i2c_client *client)
{
	struct cat9883c *adc = kzalloc_obj(*adc);

	if (!adc)
		return NULL;

	adc->dev = get_device(&client->dev);
	adc->chip = i2c_get_match_data(client);
	mutex_init(&adc->lock);
	cat9883c_detect_init(adc);

	return devm_add_action_or_reset(adc->dev, cat9883c_release, adc) ? NULL : adc;
}

/* Leaves the chip running, or after an error without power. */
static int cat9883c_bring_up(struct cat9883c *adc)
{
	int ret;

	ret = cat9883c_supplies_on(adc);
	if (ret)
		return dev_err_probe(adc->dev, ret, "cannot turn the supplies on\n");

	ret = cat9883c_hw_identify(adc);
	if (ret) {
		cat9883c_supplies_off(adc);
		return ret;
	}

	ret = cat9883c_start(adc);
	if (ret) {
		cat9883c_power_off(adc);
		return dev_err_probe(adc->dev, ret, "cannot set the chip up\n");
	}

	return 0;
}

static void cat9883c_stop(struct cat9883c *adc)
{
	pm_runtime_disable(adc->dev);
	if (!pm_runtime_status_suspended(adc->dev))
		cat9883c_power_off(adc);

	pm_runtime_set_suspended(adc->dev);
	pm_runtime_dont_use_autosuspend(adc->dev);
}

static int cat9883c_register(struct cat9883c *adc)
{
	struct device *dev = adc->dev;
	int ret;

	pm_runtime_set_active(dev);
	pm_runtime_get_noresume(dev);
	pm_runtime_set_autosuspend_delay(dev, CAT9883C_AUTOSUSPEND_MS);
	pm_runtime_use_autosuspend(dev);
	pm_runtime_enable(dev);

	ret = v4l2_async_register_subdev(&adc->sd);
	if (ret) {
		cat9883c_stop(adc);
		pm_runtime_put_noidle(dev);
		return dev_err_probe(dev, ret, "cannot register the sub-device\n");
	}

	pm_runtime_mark_last_busy(dev);
	pm_runtime_put_autosuspend(dev);

	return 0;
}

static int cat9883c_probe(struct i2c_client *client)
{
	struct cat9883c *adc;
	int ret;

	adc = cat9883c_alloc(client);
	if (!adc)
		return -ENOMEM;
	if (!adc->chip)
		return dev_err_probe(adc->dev, -ENODEV, "the compatible names no known chip\n");

	ret = cat9883c_parse_wiring(client, &adc->wiring);
	if (ret)
		return ret;

	ret = cat9883c_get_supplies(adc);
	if (ret)
		return ret;

	ret = cat9883c_vsync_init(&adc->vsync, adc->dev);
	if (ret)
		return ret;

	ret = cat9883c_hw_init(adc);
	if (ret)
		return ret;

	ret = cat9883c_subdev_init(adc);
	if (ret)
		return dev_err_probe(adc->dev, ret, "cannot create the sub-device\n");

	ret = cat9883c_bring_up(adc);
	if (ret)
		return ret;

	return cat9883c_register(adc);
}

static void cat9883c_remove(struct i2c_client *client)
{
	struct cat9883c *adc = to_cat9883c(i2c_get_clientdata(client));

	v4l2_async_unregister_subdev(&adc->sd);
	cat9883c_stop(adc);
}

static void cat9883c_shutdown(struct i2c_client *client)
{
	cat9883c_stop(to_cat9883c(i2c_get_clientdata(client)));
}

static DEFINE_RUNTIME_DEV_PM_OPS(cat9883c_pm_ops, cat9883c_runtime_suspend,
				 cat9883c_runtime_resume, NULL);

static const struct of_device_id cat9883c_of_ids[] = {
	{ .compatible = "adi,ad9883a-110", .data = &ad9883a_110_chip },
	{ .compatible = "adi,ad9883a-140", .data = &ad9883a_140_chip },
	{ .compatible = "ite,cat9883c", .data = &cat9883c_chip },
	{ }
};
MODULE_DEVICE_TABLE(of, cat9883c_of_ids);

static const struct i2c_device_id cat9883c_i2c_ids[] = {
	{ .name = "ad9883a-110", .driver_data = (kernel_ulong_t)&ad9883a_110_chip },
	{ .name = "ad9883a-140", .driver_data = (kernel_ulong_t)&ad9883a_140_chip },
	{ .name = "cat9883c", .driver_data = (kernel_ulong_t)&cat9883c_chip },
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

static int __init cat9883c_init(void)
{
	return i2c_add_driver(&cat9883c_driver);
}
module_init(cat9883c_init);

static void __exit cat9883c_exit(void)
{
	i2c_del_driver(&cat9883c_driver);
	cat9883c_free_orphans();
}
module_exit(cat9883c_exit);

MODULE_ALIAS("cat9883c");
MODULE_DESCRIPTION("ITE CAT9883C and Analog Devices AD9883A video digitiser driver");
MODULE_LICENSE("GPL");
