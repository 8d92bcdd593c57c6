// SPDX-License-Identifier: GPL-2.0
/*
 * The virtual board on a machine without a device tree. It describes a CAT9883C
 * and the capture host with software nodes, as the driver of a capture card would.
 */

#include <linux/i2c.h>
#include <linux/module.h>
#include <linux/platform_device.h>
#include <linux/property.h>

#include "catsim.h"

#define CARD_DIGITISER_ADDRESS	0x4c

static const struct software_node card_board, card_digitiser_out, card_capture_in;

static const struct property_entry card_board_properties[] = {
	PROPERTY_ENTRY_STRING("catsim,digitisers", "cat9883c"),
	PROPERTY_ENTRY_U32("catsim,digitiser-addresses", CARD_DIGITISER_ADDRESS),
	PROPERTY_ENTRY_BOOL("catsim,vsync-gpio"),
	{ }
};

static const struct property_entry card_capture_properties[] = {
	PROPERTY_ENTRY_REF("catsim,board", &card_board),
	{ }
};

static const struct property_entry card_digitiser_out_properties[] = {
	PROPERTY_ENTRY_REF("remote-endpoint", &card_capture_in),
	PROPERTY_ENTRY_U32("bus-width", 24),
	PROPERTY_ENTRY_U32("hsync-active", 1),
	PROPERTY_ENTRY_U32("vsync-active", 1),
	PROPERTY_ENTRY_U32("pclk-sample", 1),
	{ }
};

static const struct property_entry card_capture_in_properties[] = {
	PROPERTY_ENTRY_REF("remote-endpoint", &card_digitiser_out),
	PROPERTY_ENTRY_U32("bus-width", 24),
	PROPERTY_ENTRY_U32("hsync-active", 1),
	PROPERTY_ENTRY_U32("vsync-active", 1),
	PROPERTY_ENTRY_U32("pclk-sample", 1),
	{ }
};

static const struct software_node card_board = {
	.name = "catsim-board",
	.properties = card_board_properties,
};

static const struct software_node card_digitiser = {
	.name = "catsim-digitiser",
};

static const struct software_node card_digitiser_port = {
	.name = "port@0",
	.parent = &card_digitiser,
};

static const struct software_node card_digitiser_out = {
	.name = "endpoint@0",
	.parent = &card_digitiser_port,
	.properties = card_digitiser_out_properties,
};

static const struct software_node card_capture = {
	.name = "catsim-capture",
	.properties = card_capture_properties,
};

static const struct software_node card_capture_port = {
	.name = "port@0",
	.parent = &card_capture,
};

static const struct software_node card_capture_in = {
	.name = "endpoint@0",
	.parent = &card_capture_port,
	.properties = card_capture_in_properties,
};

static const struct software_node *card_nodes[] = {
	&card_board,
	&card_digitiser, &card_digitiser_port, &card_digitiser_out,
	&card_capture, &card_capture_port, &card_capture_in,
	NULL
};

static struct platform_device *card_board_device, *card_capture_device;
static struct i2c_client *card_client;

/* Each node is named after the driver that takes it. */
static struct platform_device *card_add_device(const struct software_node *node)
{
	const struct platform_device_info info = {
		.name = node->name,
		.id = PLATFORM_DEVID_NONE,
		.fwnode = software_node_fwnode(node),
	};

	return platform_device_register_full(&info);
}

static int card_add_digitiser(void)
{
	const struct i2c_board_info info = {
		I2C_BOARD_INFO("cat9883c", CARD_DIGITISER_ADDRESS),
		.swnode = &card_digitiser,
	};
	struct catsim_board *board = catsim_board_get(&card_capture_device->dev);

	/* The board's driver is loaded before this module, so it has had its turn. */
	if (IS_ERR(board))
		return -ENODEV;

	card_client = i2c_new_client_device(board->adapter, &info);
	catsim_board_put(board);

	return PTR_ERR_OR_ZERO(card_client);
}

/* These all accept a device that was never made. */
static void card_remove(void)
{
	i2c_unregister_device(card_client);
	platform_device_unregister(card_capture_device);
	platform_device_unregister(card_board_device);
	software_node_unregister_node_group(card_nodes);
}

static int card_populate(void)
{
	card_board_device = card_add_device(&card_board);
	if (IS_ERR(card_board_device))
		return PTR_ERR(card_board_device);

	card_capture_device = card_add_device(&card_capture);
	if (IS_ERR(card_capture_device))
		return PTR_ERR(card_capture_device);

	return card_add_digitiser();
}

static int __init card_init(void)
{
	int ret;

	ret = software_node_register_node_group(card_nodes);
	if (ret)
		return ret;

	ret = card_populate();
	if (ret)
		card_remove();

	return ret;
}
module_init(card_init);
module_exit(card_remove);

MODULE_DESCRIPTION("Virtual capture card, described by software nodes");
MODULE_LICENSE("GPL");
