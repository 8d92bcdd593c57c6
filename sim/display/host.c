// SPDX-License-Identifier: GPL-2.0
/* The display host as a platform device and as a DRM device. */

#include <linux/dma-mapping.h>
#include <linux/mod_devicetable.h>
#include <linux/module.h>
#include <linux/platform_device.h>

#include <drm/drm_atomic_helper.h>
#include <drm/drm_drv.h>
#include <drm/drm_gem_framebuffer_helper.h>
#include <drm/drm_gem_shmem_helper.h>
#include <drm/drm_modeset_helper.h>
#include <drm/drm_probe_helper.h>
#include <drm/drm_vblank.h>

#include "display.h"

#define DISPLAY_MAX_SIZE	4096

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

static const struct drm_mode_config_funcs display_config_funcs = {
	.fb_create = drm_gem_fb_create,
	.atomic_check = drm_atomic_helper_check,
	.atomic_commit = drm_atomic_helper_commit,
};

static void display_put_board(struct drm_device *drm, void *board)
{
	catsim_board_put(board);
}

static int display_modeset_init(struct display *display)
{
	struct drm_device *drm = &display->drm;
	int ret;

	ret = display_output_alloc(display) ?: drmm_mode_config_init(drm);
	if (ret)
		return ret;

	drm->mode_config.funcs = &display_config_funcs;
	drm->mode_config.min_width = 1;
	drm->mode_config.min_height = 1;
	drm->mode_config.max_width = DISPLAY_MAX_SIZE;
	drm->mode_config.max_height = DISPLAY_MAX_SIZE;
	drm->mode_config.preferred_depth = 24;

	ret = drm_vblank_init(drm, 1) ?: display_crtc_init(display) ?: display_output_init(display);
	if (ret)
		return ret;

	drm_mode_config_reset(drm);

	return 0;
}

static int display_probe(struct platform_device *pdev)
{
	struct device *dev = &pdev->dev;
	struct display *display;
	int ret;

	display = devm_drm_dev_alloc(dev, &display_drm_driver, struct display, drm);
	if (IS_ERR(display))
		return PTR_ERR(display);

	display->board = catsim_board_get(dev);
	if (IS_ERR(display->board))
		return dev_err_probe(dev, PTR_ERR(display->board), "no board\n");

	/* Nothing does DMA, but an imported buffer is mapped for it all the same. */
	ret = drmm_add_action_or_reset(&display->drm, display_put_board, display->board) ?:
	      dma_coerce_mask_and_coherent(dev, DMA_BIT_MASK(64)) ?:
	      display_modeset_init(display);
	if (ret)
		return ret;

	platform_set_drvdata(pdev, display);
	drm_kms_helper_poll_init(&display->drm);

	ret = drm_dev_register(&display->drm, 0);
	if (ret)
		drm_kms_helper_poll_fini(&display->drm);

	return ret;
}

static void display_remove(struct platform_device *pdev)
{
	struct display *display = platform_get_drvdata(pdev);

	drm_dev_unplug(&display->drm);
	drm_kms_helper_poll_fini(&display->drm);
	drm_atomic_helper_shutdown(&display->drm);
}

static int display_suspend(struct device *dev)
{
	struct display *display = dev_get_drvdata(dev);

	return drm_mode_config_helper_suspend(&display->drm);
}

static int display_resume(struct device *dev)
{
	struct display *display = dev_get_drvdata(dev);

	return drm_mode_config_helper_resume(&display->drm);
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
