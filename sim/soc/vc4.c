// SPDX-License-Identifier: GPL-2.0
/*
 * The rest of vc4, as far as the kernel's vc4_dpi.c needs it: a DRM device to
 * bind to. The virtual board's plane and CRTC stand in for the Pi's compositor
 * and pixel valve, which have no dealings with a bridge.
 */

#include <linux/component.h>
#include <linux/module.h>
#include <linux/of.h>
#include <linux/of_platform.h>
#include <linux/platform_device.h>

#include <drm/drm_drv.h>
#include <drm/drm_gem_shmem_helper.h>

#include "../display/display.h"
#include "dpi.h"
#include "soc-bus.h"
#include "vc4.h"

struct vc4 {
	struct display display;
	struct device *fake;
};

void __iomem *vc4_ioremap_regs(struct platform_device *pdev, int index)
{
	return catsim_soc_ioremap(pdev, index);
}

/* The registers are not shown: debugfs would read them without the fake. */
void vc4_debugfs_add_regset32(struct drm_device *drm, const char *name,
			      struct debugfs_regset32 *registers)
{
}

DEFINE_DRM_GEM_FOPS(vc4_fops);

static const struct drm_driver vc4_drm_driver = {
	.driver_features = DRIVER_MODESET | DRIVER_ATOMIC | DRIVER_GEM,
	.name = "vc4",
	.desc = "The kernel's vc4_dpi on the virtual board",
	DISPLAY_DRIVER_DATE
	.fops = &vc4_fops,
	DRM_GEM_SHMEM_DRIVER_OPS,
};

static void vc4_scanout(struct display *display)
{
	struct vc4 *vc4 = container_of(display, struct vc4, display);

	if (vc4->fake)
		catsim_dpi_feed(vc4->fake, display->running ? &display->mode : NULL,
				&display->picture);
}

static void vc4_unbind_components(void *data)
{
	struct vc4 *vc4 = data;

	put_device(vc4->fake);
	vc4->fake = NULL;
	component_unbind_all(vc4->display.drm.dev, &vc4->display.drm);
}

/* The DPI driver goes before its fake, and takes this device with it. */
static struct device *vc4_get_fake(struct device *dev)
{
	struct device_node *dpi __free(device_node) =
		of_parse_phandle(dev->of_node, "catsim,dpi", 0);
	struct device_node *fake __free(device_node) = of_parse_phandle(dpi, "catsim,registers", 0);

	return bus_find_device_by_of_node(&platform_bus_type, fake);
}

static int vc4_bind(struct device *dev)
{
	struct drm_encoder *encoder;
	struct drm_device *drm;
	struct vc4 *vc4;
	int ret;

	vc4 = devm_drm_dev_alloc(dev, &vc4_drm_driver, struct vc4, display.drm);
	if (IS_ERR(vc4))
		return PTR_ERR(vc4);

	drm = &vc4->display.drm;
	dev_set_drvdata(dev, drm);

	ret = catsim_display_kms_init(&vc4->display, vc4_scanout) ?: component_bind_all(dev, drm);
	if (ret)
		return ret;

	vc4->fake = vc4_get_fake(dev);
	drm_for_each_encoder(encoder, drm)
		encoder->possible_crtcs = drm_crtc_mask(&vc4->display.crtc);

	return devm_add_action_or_reset(dev, vc4_unbind_components, vc4) ?:
	       catsim_display_kms_register(&vc4->display);
}

static void vc4_unbind(struct device *dev)
{
	catsim_display_kms_unregister(to_display(dev_get_drvdata(dev)));
}

static const struct component_master_ops vc4_master_ops = {
	.bind = vc4_bind,
	.unbind = vc4_unbind,
};

static int vc4_probe(struct platform_device *pdev)
{
	struct device_node *dpi = of_parse_phandle(pdev->dev.of_node, "catsim,dpi", 0);
	struct component_match *match = NULL;

	if (!dpi)
		return dev_err_probe(&pdev->dev, -EINVAL, "no catsim,dpi\n");

	component_match_add_release(&pdev->dev, &match, component_release_of,
				    component_compare_of, dpi);

	return component_master_add_with_match(&pdev->dev, &vc4_master_ops, match);
}

static void vc4_remove(struct platform_device *pdev)
{
	component_master_del(&pdev->dev, &vc4_master_ops);
}

static const struct of_device_id vc4_of_match[] = {
	{ .compatible = "catsim,vc4" },
	{ }
};
MODULE_DEVICE_TABLE(of, vc4_of_match);

static struct platform_driver vc4_driver = {
	.driver = {
		.name = "vc4-drm",
		.of_match_table = vc4_of_match,
	},
	.probe = vc4_probe,
	.remove = vc4_remove,
};

static struct platform_driver *const vc4_drivers[] = { &vc4_dpi_driver, &vc4_driver };

static int __init vc4_init(void)
{
	return platform_register_drivers(vc4_drivers, ARRAY_SIZE(vc4_drivers));
}
module_init(vc4_init);

static void __exit vc4_exit(void)
{
	platform_unregister_drivers(vc4_drivers, ARRAY_SIZE(vc4_drivers));
}
module_exit(vc4_exit);

MODULE_DESCRIPTION("The kernel's vc4_dpi, with a stand-in for the rest of vc4");
MODULE_LICENSE("GPL");
