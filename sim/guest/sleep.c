// SPDX-License-Identifier: GPL-2.0
/*
 * Lets one program stay up while the guest sleeps, as the hand on a bench does.
 * It opens "catsim-sleep" in debugfs, which spares it from freezing. A read ends
 * once the devices are asleep, and closing the file wakes the guest.
 */

#include <linux/completion.h>
#include <linux/debugfs.h>
#include <linux/module.h>
#include <linux/platform_device.h>
#include <linux/sched.h>
#include <linux/suspend.h>
#include <linux/workqueue.h>

#define CATSIM_SLEEP_LIMIT	(30 * HZ)

static DECLARE_COMPLETION(catsim_asleep);

static void catsim_alarm_ring(struct work_struct *work)
{
	pr_warn("catsim: waking up, since nobody else has done it\n");
	pm_system_wakeup();
}

static DECLARE_DELAYED_WORK(catsim_alarm, catsim_alarm_ring);

static int catsim_sleep_open(struct inode *inode, struct file *file)
{
	reinit_completion(&catsim_asleep);
	current->flags |= PF_NOFREEZE;

	return 0;
}

static ssize_t catsim_sleep_read(struct file *file, char __user *data, size_t size, loff_t *pos)
{
	long left = wait_for_completion_killable_timeout(&catsim_asleep, CATSIM_SLEEP_LIMIT);

	return left ? min(left, 0) : -ETIMEDOUT;
}

static int catsim_sleep_release(struct inode *inode, struct file *file)
{
	pm_system_wakeup();

	return 0;
}

static const struct file_operations catsim_sleep_fops = {
	.owner = THIS_MODULE,
	.open = catsim_sleep_open,
	.read = catsim_sleep_read,
	.release = catsim_sleep_release,
};

static int catsim_sleep_suspend(struct device *dev)
{
	schedule_delayed_work(&catsim_alarm, CATSIM_SLEEP_LIMIT);
	complete(&catsim_asleep);

	return 0;
}

static int catsim_sleep_resume(struct device *dev)
{
	cancel_delayed_work_sync(&catsim_alarm);

	return 0;
}

static DEFINE_NOIRQ_DEV_PM_OPS(catsim_sleep_pm_ops, catsim_sleep_suspend, catsim_sleep_resume);

static struct platform_driver catsim_sleep_driver = {
	.driver = {
		.name = "catsim-sleep",
		.pm = pm_sleep_ptr(&catsim_sleep_pm_ops),
	},
};

/* The lines to the host: 9p does not outlast a suspend, nor do Linux 7.3's ports. */
static int catsim_keep_awake(struct device *dev, void *unused)
{
	if (str_has_prefix(dev_name(dev), "virtio-mmio"))
		dev_pm_syscore_device(dev, true);

	return 0;
}

static int __init catsim_sleep_init(void)
{
	struct platform_device *pdev;

	pdev = platform_create_bundle(&catsim_sleep_driver, NULL, NULL, 0, NULL, 0);
	if (IS_ERR(pdev))
		return PTR_ERR(pdev);

	debugfs_create_file("catsim-sleep", 0400, NULL, NULL, &catsim_sleep_fops);

	return bus_for_each_dev(&platform_bus_type, NULL, NULL, catsim_keep_awake);
}
module_init(catsim_sleep_init);

MODULE_DESCRIPTION("System sleep of the lab's guest");
MODULE_LICENSE("GPL");
