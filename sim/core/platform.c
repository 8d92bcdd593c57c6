// SPDX-License-Identifier: GPL-2.0
/* The module, and the driver that builds a board from its firmware node. */

#include <linux/debugfs.h>
#include <linux/mod_devicetable.h>
#include <linux/module.h>
#include <linux/platform_device.h>
#include <linux/property.h>

#include "core.h"

static int catsim_parse_adcs(struct device *dev, struct catsim_config *config)
{
	const char *names[CATSIM_MAX_ADCS];
	u32 addresses[CATSIM_MAX_ADCS];
	int count;

	count = device_property_read_string_array(dev, "catsim,digitisers", names,
						  ARRAY_SIZE(names));
	if (count <= 0)
		return 0;

	if (device_property_read_u32_array(dev, "catsim,digitiser-addresses", addresses, count))
		return dev_err_probe(dev, -EINVAL, "each digitiser needs an address\n");

	for (int i = 0; i < count; i++) {
		int chip = catsim_adc_chip_by_name(names[i]);

		if (chip < 0)
			return dev_err_probe(dev, chip, "no model of a %s\n", names[i]);

		config->adc[i].chip = chip;
		config->adc[i].address = addresses[i];
		config->adc[i].vsync_gpio = device_property_present(dev, "catsim,vsync-gpio");
		config->adc[i].clamp_pin = device_property_present(dev, "catsim,clamp-pin");
		config->adc[i].coast_pin = device_property_present(dev, "catsim,coast-pin");
	}

	return 0;
}

static int catsim_probe(struct platform_device *pdev)
{
	struct device *dev = &pdev->dev;
	struct catsim_config config = {};
	struct catsim_board *board;
	u32 address = 0;
	int ret;

	if (READ_ONCE(catsim_overlay_applying))
		return -EPROBE_DEFER;

	ret = catsim_parse_adcs(dev, &config);
	if (ret)
		return ret;

	device_property_read_u32(dev, "catsim,transmitter", &address);
	config.tx_address = address;
	if (device_property_present(dev, "catsim,cat6611"))
		config.tx_chip = CATSIM_CAT6611;
	config.direct = device_property_present(dev, "catsim,direct");

	board = catsim_board_create(dev, &config);
	if (IS_ERR(board))
		return PTR_ERR(board);

	platform_set_drvdata(pdev, board);

	return 0;
}

static void catsim_remove(struct platform_device *pdev)
{
	struct catsim_board *board = platform_get_drvdata(pdev);

	/* Nobody can ask for them afterwards, and they must not go unseen. */
	kref_get(&board->ref);
	catsim_board_destroy(board);
	WARN(catsim_violations(board), "board removed with violations\n");
	catsim_board_put(board);
}

static const struct of_device_id catsim_of_match[] = {
	{ .compatible = "catsim,board" },
	{ }
};
MODULE_DEVICE_TABLE(of, catsim_of_match);

static struct platform_driver catsim_driver = {
	.driver = {
		.name = "catsim-board",
		.of_match_table = catsim_of_match,
	},
	.probe = catsim_probe,
	.remove = catsim_remove,
};

static int __init catsim_init(void)
{
	int ret;

	catsim_debugfs = debugfs_create_dir("catsim", NULL);

	ret = platform_driver_register(&catsim_driver);
	if (ret) {
		debugfs_remove(catsim_debugfs);
		return ret;
	}

	catsim_overlay_init(&catsim_driver.driver);

	return 0;
}
module_init(catsim_init);

static void __exit catsim_exit(void)
{
	catsim_overlay_exit();
	platform_driver_unregister(&catsim_driver);
	debugfs_remove(catsim_debugfs);
}
module_exit(catsim_exit);

MODULE_ALIAS("platform:catsim-board");
MODULE_DESCRIPTION("Virtual board with models of the CAT9883C, the CAT6612 and their siblings");
MODULE_LICENSE("GPL");
