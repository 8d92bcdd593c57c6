/* SPDX-License-Identifier: GPL-2.0 */
/* What passes between the kernel's vc4_dpi.c and the rest of its driver. */
#ifndef CATSIM_VC4_H
#define CATSIM_VC4_H

#include <linux/platform_device.h>

struct debugfs_regset32;
struct drm_device;

extern struct platform_driver vc4_dpi_driver;

void __iomem *vc4_ioremap_regs(struct platform_device *pdev, int index);
void vc4_debugfs_add_regset32(struct drm_device *drm, const char *name,
			      struct debugfs_regset32 *registers);

#endif
