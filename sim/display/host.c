// SPDX-License-Identifier: GPL-2.0
/* The display host as a platform device and as a DRM device. */

#include <linux/mod_devicetable.h>
#include <linux/module.h>
#include <linux/platform_device.h>

#include <drm/drm_drv.h>
#include <drm/drm_gem_shmem_helper.h>
#include <drm/drm_modeset_helper.h>

#include "host.h"

DEFINE_DRM_GEM_FOPS(display_fops);

static const struct drm_driver display_drm_driver = {
	.driver_features = DRIVER_MODESET | DRIVER_ATOMIC | DRIVER_GEM,
	.name = "catsim",
	.desc = "Display host of the virtual board",
	DISPLAY_DRIVER_DATE
	.major = 1,
	.fops = &display_fops,
	DRM_GEM_SHMEM_DRIVER_OPS,
};

static void display_put_board(struct drm_device *drm, void *board)
{
	catsim_board_put(board);
}

static void display_scanout(struct display *display)
{
	catsim_display_show(to_host(&display->drm)->board, &display->picture);
}

static int display_probe(struct platform_device *pdev)
{
	struct device *dev = &pdev->dev;
	struct display_host *host;

	host = devm_drm_dev_alloc(dev, &display_drm_driver, struct display_host, display.drm);
	if (IS_ERR(host))
		return PTR_ERR(host);

	host->board = catsim_board_get(dev);
	if (IS_ERR(host->board))
		return dev_err_probe(dev, PTR_ERR(host->board), "no board\n");

	platform_set_drvdata(pdev, host);

	return drmm_add_action_or_reset(&host->display.drm, display_put_board, host->board) ?:
	       display_output_alloc(host) ?:
	       catsim_display_kms_init(&host->display, display_scanout) ?:
	       display_output_init(host) ?: catsim_display_kms_register(&host->display);
}

static void display_remove(struct platform_device *pdev)
{
	struct display_host *host = platform_get_drvdata(pdev);

	catsim_display_kms_unregister(&host->display);
}

static int display_suspend(struct device *dev)
{
	struct display_host *host = dev_get_drvdata(dev);

	return drm_mode_config_helper_suspend(&host->display.drm);
}

static int display_resume(struct device *dev)
{
	struct display_host *host = dev_get_drvdata(dev);

	return drm_mode_config_helper_resume(&host->display.drm);
}

static DEFINE_SIMPLE_DEV_PM_OPS(display_pm_ops, display_suspend, display_resume);

static const struct of_device_id display_of_match[] = {
	{ .compatible = "catsim,display" },
	{ }
};
MODULE_DEVICE_TABLE(of, display_of_match);

static struct platform_driver display_driver = {
	.driver = {
		.name = "catsim-display",
		.of_match_table = display_of_match,
		.dev_groups = display_groups,
		.pm = pm_sleep_ptr(&display_pm_ops),
	},
	.probe = display_probe,
	.remove = display_remove,
};
module_platform_driver(display_driver);

MODULE_DESCRIPTION("KMS display host of the virtual board");
MODULE_LICENSE("GPL");
