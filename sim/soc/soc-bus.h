/* SPDX-License-Identifier: GPL-2.0 */
/* A fake controller's registers, as its driver reaches them. */
#ifndef CATSIM_SOC_BUS_H
#define CATSIM_SOC_BUS_H

#include <linux/regmap.h>
#include <linux/types.h>

struct platform_device;

/*
 * The registers of the fake that entry @index of the device's "catsim,registers"
 * property names, or an error pointer. The device is unbound before the fake is.
 */
void __iomem *catsim_soc_ioremap(struct platform_device *pdev, unsigned int index);
u32 catsim_soc_readl(const void __iomem *address);
void catsim_soc_writel(u32 value, void __iomem *address);
struct regmap *catsim_soc_regmap(struct device *dev, const char *clock, void __iomem *base,
				 const struct regmap_config *config);

#endif
