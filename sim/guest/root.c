// SPDX-License-Identifier: GPL-2.0
/*
 * Turns the memory that holds the guest's root into /dev/pmem0. The kernel would
 * do that for "memmap=1G!1G" by itself, but only as part of setting up PCI.
 */

#include <linux/ioport.h>
#include <linux/module.h>
#include <linux/platform_device.h>
#include <linux/sizes.h>

static struct resource catsim_root = {
	.name = "root",
	.start = SZ_1G,
	.end = SZ_2G - 1,
	.flags = IORESOURCE_MEM,
	.desc = IORES_DESC_PERSISTENT_MEMORY_LEGACY,
};

static int __init catsim_root_init(void)
{
	return insert_resource(&iomem_resource, &catsim_root) ?:
	       PTR_ERR_OR_ZERO(platform_device_register_simple("e820_pmem", PLATFORM_DEVID_NONE,
							       NULL, 0));
}
module_init(catsim_root_init);

MODULE_DESCRIPTION("Root device of the lab's guest");
MODULE_LICENSE("GPL");
