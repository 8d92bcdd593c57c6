// SPDX-License-Identifier: GPL-2.0
/* The system bus: the driver's accesses to a fake's registers, and the fake's to memory. */

#include <linux/cleanup.h>
#include <linux/clk.h>
#include <linux/io.h>
#include <linux/mm.h>
#include <linux/of.h>
#include <linux/of_platform.h>
#include <linux/platform_device.h>
#include <linux/regmap.h>

#include "soc-bus.h"
#include "soc.h"

static struct catsim_soc *soc_at(const void __iomem *address)
{
	return (struct catsim_soc *)page_private(virt_to_page((const void __force *)address));
}

void __iomem *catsim_soc_ioremap(struct platform_device *pdev, unsigned int index)
{
	struct device_node *node __free(device_node) =
		of_parse_phandle(pdev->dev.of_node, "catsim,registers", index);
	struct catsim_soc *soc = NULL;
	struct platform_device *fake;

	if (!node)
		return IOMEM_ERR_PTR(dev_err_probe(&pdev->dev, -EINVAL, "no catsim,registers\n"));

	fake = of_find_device_by_node(node);
	if (!fake)
		return IOMEM_ERR_PTR(-EPROBE_DEFER);

	if (READ_ONCE(fake->dev.links.status) == DL_DEV_DRIVER_BOUND &&
	    device_link_add(&pdev->dev, &fake->dev, DL_FLAG_AUTOPROBE_CONSUMER))
		soc = platform_get_drvdata(fake);
	platform_device_put(fake);

	return soc ? (void __force __iomem *)soc->regs : IOMEM_ERR_PTR(-EPROBE_DEFER);
}
EXPORT_SYMBOL_GPL(catsim_soc_ioremap);

u32 catsim_soc_readl(const void __iomem *address)
{
	struct catsim_soc *soc = soc_at(address);
	u32 offset = offset_in_page(address);

	guard(spinlock_irqsave)(&soc->lock);

	return soc->ops->read ? soc->ops->read(soc, offset) : catsim_soc_reg(soc, offset);
}
EXPORT_SYMBOL_GPL(catsim_soc_readl);

void catsim_soc_writel(u32 value, void __iomem *address)
{
	struct catsim_soc *soc = soc_at(address);
	u32 offset = offset_in_page(address);

	guard(spinlock_irqsave)(&soc->lock);

	if (soc->in_reset)
		return;

	if (soc->ops->write)
		soc->ops->write(soc, offset, value);
	else
		catsim_soc_reg(soc, offset) = value;
	catsim_soc_update_irq(soc);
}
EXPORT_SYMBOL_GPL(catsim_soc_writel);

static int soc_regmap_read(void *base, unsigned int offset, unsigned int *value)
{
	*value = catsim_soc_readl((void __force __iomem *)base + offset);

	return 0;
}

static int soc_regmap_write(void *base, unsigned int offset, unsigned int value)
{
	catsim_soc_writel(value, (void __force __iomem *)base + offset);

	return 0;
}

static const struct regmap_bus soc_regmap_bus = {
	.fast_io = true,
	.reg_read = soc_regmap_read,
	.reg_write = soc_regmap_write,
};

struct regmap *catsim_soc_regmap(struct device *dev, const char *clock, void __iomem *base,
				 const struct regmap_config *config)
{
	struct clk *clk = clock ? devm_clk_get_enabled(dev, clock) : NULL;

	if (IS_ERR(clk))
		return ERR_CAST(clk);

	return devm_regmap_init(dev, &soc_regmap_bus, (void __force *)base, config);
}
EXPORT_SYMBOL_GPL(catsim_soc_regmap);

/* A page from the contiguous allocator is in use, but by no file, process or slab. */
static bool soc_is_dma_page(unsigned long pfn)
{
	struct page *page;

	if (!pfn_valid(pfn))
		return false;

	page = pfn_to_page(pfn);

	return page_count(page) && !page->mapping && !PageReserved(page) && !PageSlab(page);
}

void *catsim_soc_dma(struct catsim_soc *soc, dma_addr_t address, size_t size)
{
	for (unsigned long pfn = PHYS_PFN(address); pfn < PFN_UP(address + size); pfn++) {
		if (!soc_is_dma_page(pfn)) {
			catsim_soc_violation(soc, "host-dma", "%zu bytes at %pad are in no buffer",
					     size, &address);
			return NULL;
		}
	}

	return phys_to_virt(address);
}
EXPORT_SYMBOL_GPL(catsim_soc_dma);
