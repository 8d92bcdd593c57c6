// SPDX-License-Identifier: GPL-2.0
/*
 * An R-Car CSI-2 receiver with nothing behind it. On Gen3, rcar-vin registers
 * its media device only once the SoC's receivers have bound.
 */

#include <linux/mod_devicetable.h>
#include <linux/module.h>
#include <linux/platform_device.h>
#include <media/v4l2-async.h>
#include <media/v4l2-subdev.h>

/* A sink, and a source for each virtual channel. */
#define CSI2_PADS	5

struct csi2 {
	struct v4l2_subdev sd;
	struct media_pad pads[CSI2_PADS];
};

static const struct v4l2_subdev_ops csi2_ops;

static void csi2_unregister(void *sd)
{
	v4l2_async_unregister_subdev(sd);
}

static int csi2_probe(struct platform_device *pdev)
{
	struct csi2 *csi2 = devm_kzalloc(&pdev->dev, sizeof(*csi2), GFP_KERNEL);

	if (!csi2)
		return -ENOMEM;

	v4l2_subdev_init(&csi2->sd, &csi2_ops);
	strscpy(csi2->sd.name, "catsim-csi2");
	csi2->sd.dev = &pdev->dev;
	csi2->sd.entity.function = MEDIA_ENT_F_VID_IF_BRIDGE;
	for (unsigned int i = 0; i < CSI2_PADS; i++)
		csi2->pads[i].flags = i ? MEDIA_PAD_FL_SOURCE : MEDIA_PAD_FL_SINK;

	return media_entity_pads_init(&csi2->sd.entity, CSI2_PADS, csi2->pads) ?:
	       v4l2_async_register_subdev(&csi2->sd) ?:
	       devm_add_action_or_reset(&pdev->dev, csi2_unregister, &csi2->sd);
}

static const struct of_device_id csi2_of_match[] = {
	{ .compatible = "catsim,csi2-receiver" },
	{ }
};
MODULE_DEVICE_TABLE(of, csi2_of_match);

static struct platform_driver csi2_driver = {
	.driver = {
		.name = "catsim-csi2",
		.of_match_table = csi2_of_match,
	},
	.probe = csi2_probe,
};
module_platform_driver(csi2_driver);

MODULE_DESCRIPTION("Idle CSI-2 receiver for the R-Car Gen3 board");
MODULE_LICENSE("GPL");
