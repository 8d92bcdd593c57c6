// SPDX-License-Identifier: GPL-2.0
/*
 * Applies a board's overlay at run time, as a boot loader would have. A blob
 * written to "overlay" is applied; a write of a single byte removes it again.
 * A read returns nothing, once no driver is in the middle of a probe.
 */

#include <linux/cleanup.h>
#include <linux/debugfs.h>
#include <linux/device.h>
#include <linux/of.h>
#include <linux/sizes.h>
#include <linux/slab.h>

#include "core.h"

static DEFINE_MUTEX(catsim_overlay_lock);
static struct dentry *catsim_overlay_file;
static struct device_driver *catsim_overlay_driver;
static int catsim_overlay_id;
bool catsim_overlay_applying;

static int catsim_overlay_remove(void)
{
	return catsim_overlay_id ? of_overlay_remove(&catsim_overlay_id) : 0;
}

static ssize_t catsim_overlay_write(struct file *file, const char __user *data, size_t size,
				    loff_t *pos)
{
	void *blob;
	int ret;

	guard(mutex)(&catsim_overlay_lock);

	if (size == 1)
		return catsim_overlay_remove() ?: size;
	if (size > SZ_256K)
		return -EFBIG;
	if (catsim_overlay_id)
		return -EBUSY;

	blob = memdup_user(data, size);
	if (IS_ERR(blob))
		return PTR_ERR(blob);

	/* A board that probed halfway through would take its own nodes for I2C clients. */
	WRITE_ONCE(catsim_overlay_applying, true);
	ret = of_overlay_fdt_apply(blob, size, &catsim_overlay_id, NULL);
	WRITE_ONCE(catsim_overlay_applying, false);
	kfree(blob);
	if (ret) {
		catsim_overlay_remove();
		return ret;
	}

	return driver_attach(catsim_overlay_driver) ?: size;
}

static ssize_t catsim_overlay_read(struct file *file, char __user *data, size_t size, loff_t *pos)
{
	wait_for_device_probe();

	return 0;
}

static const struct file_operations catsim_overlay_fops = {
	.owner = THIS_MODULE,
	.read = catsim_overlay_read,
	.write = catsim_overlay_write,
};

void catsim_overlay_init(struct device_driver *driver)
{
	catsim_overlay_driver = driver;
	catsim_overlay_file = debugfs_create_file("overlay", 0600, catsim_debugfs, NULL,
						  &catsim_overlay_fops);
}

void catsim_overlay_exit(void)
{
	debugfs_remove(catsim_overlay_file);
	catsim_overlay_remove();
}
