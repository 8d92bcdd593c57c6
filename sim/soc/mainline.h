/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Forced into each of the kernel's own files, to send its register accesses to a
 * fake. Clocks, resets, interrupts and DMA memory go through the kernel as usual.
 */
#ifndef CATSIM_MAINLINE_H
#define CATSIM_MAINLINE_H

#include <linux/io.h>
#include <linux/platform_device.h>
#include <linux/regmap.h>

#include "soc-bus.h"

/* The controllers sit on 32-bit buses. */
static inline void catsim_soc_writeq(u64 value, const void __iomem *address)
{
	catsim_soc_writel(lower_32_bits(value), (void __iomem *)address);
	catsim_soc_writel(upper_32_bits(value), (void __iomem *)address + sizeof(u32));
}

#undef readl
#undef writel
#undef ioread32
#undef iowrite32
#undef iowrite64
#undef iowrite64_is_nonatomic
#undef devm_regmap_init_mmio_clk

#define readl				catsim_soc_readl
#define writel				catsim_soc_writel
#define ioread32			catsim_soc_readl
#define iowrite32			catsim_soc_writel
#define iowrite64			catsim_soc_writeq
#define devm_platform_ioremap_resource	catsim_soc_ioremap
#define devm_regmap_init_mmio_clk	catsim_soc_regmap

#endif
