/* SPDX-License-Identifier: GPL-2.0 */
/* Kernel-version differences that the display host meets. */
#ifndef CATSIM_DISPLAY_COMPAT_H
#define CATSIM_DISPLAY_COMPAT_H

#include <drm/drm_atomic.h>
#include <drm/drm_atomic_state_helper.h>
#include <drm/drm_bridge.h>
#include <drm/drm_managed.h>

#include "catsim-compat.h"

#if LINUX_VERSION_CODE < KERNEL_VERSION(7, 2, 0)
#define display_commit drm_atomic_state
#else
#define display_commit drm_atomic_commit
#endif

#if LINUX_VERSION_CODE < KERNEL_VERSION(7, 3, 0)
#define DISPLAY_BRIDGE_NEW_STATE .atomic_reset = drm_atomic_helper_bridge_reset
#else
#define DISPLAY_BRIDGE_NEW_STATE .atomic_create_state = drm_atomic_helper_bridge_create_state
#endif

#if LINUX_VERSION_CODE < KERNEL_VERSION(6, 14, 0)
#define DISPLAY_DRIVER_DATE .date = "0",
#else
#define DISPLAY_DRIVER_DATE
#endif

/* Before bridges were counted, one had to live as long as its DRM device. */
#ifdef devm_drm_bridge_alloc
#define display_bridge_alloc(drm, type, bridge_funcs) \
	devm_drm_bridge_alloc((drm)->dev, type, bridge, bridge_funcs)
#else
#define display_bridge_alloc(drm, type, bridge_funcs) ({			\
	type *__new = drmm_kzalloc(drm, sizeof(type), GFP_KERNEL);		\
										\
	if (__new)								\
		__new->bridge.funcs = (bridge_funcs);				\
	__new ?: ERR_PTR(-ENOMEM);						\
})
#endif

#endif
