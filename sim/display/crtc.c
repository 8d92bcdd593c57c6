// SPDX-License-Identifier: GPL-2.0
/* A DRM device with one plane and one CRTC. No pixel moves until a screenshot. */

#include <linux/dma-mapping.h>
#include <linux/export.h>
#include <linux/math64.h>

#include <drm/drm_atomic_helper.h>
#include <drm/drm_blend.h>
#include <drm/drm_drv.h>
#include <drm/drm_fourcc.h>
#include <drm/drm_framebuffer.h>
#include <drm/drm_gem_atomic_helper.h>
#include <drm/drm_gem_framebuffer_helper.h>
#include <drm/drm_modeset_helper_vtables.h>
#include <drm/drm_probe_helper.h>
#include <drm/drm_vblank.h>

#include "display.h"

#define DISPLAY_MAX_SIZE	4096

static const u32 display_formats[] = { DRM_FORMAT_XRGB8888, DRM_FORMAT_ARGB8888 };

/* The buffer stays mapped for as long as it is shown. */
static int display_plane_prepare(struct drm_plane *plane, struct drm_plane_state *state)
{
	struct drm_shadow_plane_state *shadow = to_drm_shadow_plane_state(state);

	if (!state->fb)
		return 0;

	return drm_gem_plane_helper_prepare_fb(plane, state) ?:
	       drm_gem_fb_vmap(state->fb, shadow->map, shadow->data);
}

static void display_plane_cleanup(struct drm_plane *plane, struct drm_plane_state *state)
{
	if (state->fb)
		drm_gem_fb_vunmap(state->fb, to_drm_shadow_plane_state(state)->map);
}

static int display_plane_check(struct drm_plane *plane, struct display_commit *commit)
{
	struct drm_plane_state *state = drm_atomic_get_new_plane_state(commit, plane);
	struct drm_crtc_state *crtc = NULL;

	if (state->fb && (state->fb->pitches[0] | state->fb->offsets[0]) % sizeof(u32))
		return -EINVAL;
	if (state->crtc)
		crtc = drm_atomic_get_new_crtc_state(commit, state->crtc);

	return drm_atomic_helper_check_plane_state(state, crtc, DRM_PLANE_NO_SCALING,
						   DRM_PLANE_NO_SCALING, true, true);
}

static void display_plane_update(struct drm_plane *plane, struct display_commit *commit)
{
	struct drm_plane_state *state = drm_atomic_get_new_plane_state(commit, plane);
	const u32 *pixels = to_drm_shadow_plane_state(state)->data[0].vaddr;
	struct display *display = to_display(plane->dev);
	struct catsim_picture picture = {};

	if (state->fb && state->visible) {
		picture.pitch = state->fb->pitches[0] / sizeof(u32);
		picture.xrgb = pixels + (state->src.y1 >> 16) * picture.pitch +
			       (state->src.x1 >> 16);
		picture.left = state->dst.x1;
		picture.top = state->dst.y1;
		picture.width = drm_rect_width(&state->dst);
		picture.height = drm_rect_height(&state->dst);
	}

	display->picture = picture;
	display->scanout(display);
}

static const struct drm_plane_helper_funcs display_plane_helpers = {
	.prepare_fb = display_plane_prepare,
	.cleanup_fb = display_plane_cleanup,
	.atomic_check = display_plane_check,
	.atomic_update = display_plane_update,
};

static const struct drm_plane_funcs display_plane_funcs = {
	.update_plane = drm_atomic_helper_update_plane,
	.disable_plane = drm_atomic_helper_disable_plane,
	.destroy = drm_plane_cleanup,
	DRM_GEM_SHADOW_PLANE_FUNCS,
};

static void display_vblank_arm(struct display *display)
{
	u64 frames = div_u64(ktime_get() - display->started, display->period_ns) + 1;

	hrtimer_start(&display->vblank, ktime_add_ns(display->started, frames * display->period_ns),
		      HRTIMER_MODE_ABS);
}

static enum hrtimer_restart display_vblank(struct hrtimer *timer)
{
	struct display *display = container_of(timer, struct display, vblank);

	if (READ_ONCE(display->vblank_on)) {
		drm_crtc_handle_vblank(&display->crtc);
		display_vblank_arm(display);
	}

	return HRTIMER_NORESTART;
}

static int display_vblank_enable(struct drm_crtc *crtc)
{
	struct display *display = to_display(crtc->dev);

	if (!display->period_ns)
		return -EINVAL;

	WRITE_ONCE(display->vblank_on, true);
	display_vblank_arm(display);

	return 0;
}

/* This runs under a lock that the timer takes, so it must not wait for the timer. */
static void display_vblank_disable(struct drm_crtc *crtc)
{
	WRITE_ONCE(to_display(crtc->dev)->vblank_on, false);
}

static enum drm_mode_status display_crtc_mode_valid(struct drm_crtc *crtc,
						    const struct drm_display_mode *mode)
{
	int refresh = drm_mode_vrefresh(mode);

	if (mode->flags & DRM_MODE_FLAG_DBLSCAN)
		return MODE_NO_DBLESCAN;
	if (mode->htotal > CATSIM_MAX_TOTAL || mode->vtotal > CATSIM_MAX_TOTAL)
		return MODE_BAD;

	/* The helpers wait 100 ms for a vblank; and a fast timer would starve the guest. */
	return refresh < 15 || refresh > 1000 ? MODE_VSYNC : MODE_OK;
}

static void display_crtc_enable(struct drm_crtc *crtc, struct display_commit *commit)
{
	const struct drm_display_mode *mode =
		&drm_atomic_get_new_crtc_state(commit, crtc)->adjusted_mode;
	struct display *display = to_display(crtc->dev);
	u32 fields = mode->flags & DRM_MODE_FLAG_INTERLACE ? 2 : 1;

	display->started = ktime_get();
	display->period_ns = div_u64((u64)mode->htotal * mode->vtotal * USEC_PER_SEC,
				     mode->clock * fields);
	drm_mode_copy(&display->mode, mode);
	display->running = true;
	display->scanout(display);
	drm_crtc_vblank_on(crtc);
}

static void display_crtc_disable(struct drm_crtc *crtc, struct display_commit *commit)
{
	struct display *display = to_display(crtc->dev);

	drm_crtc_vblank_off(crtc);
	hrtimer_cancel(&display->vblank);
	display->running = false;
	display->scanout(display);
}

static void display_crtc_flush(struct drm_crtc *crtc, struct display_commit *commit)
{
	struct drm_crtc_state *state = drm_atomic_get_new_crtc_state(commit, crtc);

	if (!state->event)
		return;

	guard(spinlock_irq)(&crtc->dev->event_lock);
	if (drm_crtc_vblank_get(crtc))
		drm_crtc_send_vblank_event(crtc, state->event);
	else
		drm_crtc_arm_vblank_event(crtc, state->event);
	state->event = NULL;
}

static const struct drm_crtc_helper_funcs display_crtc_helpers = {
	.mode_valid = display_crtc_mode_valid,
	.atomic_enable = display_crtc_enable,
	.atomic_disable = display_crtc_disable,
	.atomic_flush = display_crtc_flush,
};

static const struct drm_crtc_funcs display_crtc_funcs = {
	.reset = drm_atomic_helper_crtc_reset,
	.destroy = drm_crtc_cleanup,
	.set_config = drm_atomic_helper_set_config,
	.page_flip = drm_atomic_helper_page_flip,
	.atomic_duplicate_state = drm_atomic_helper_crtc_duplicate_state,
	.atomic_destroy_state = drm_atomic_helper_crtc_destroy_state,
	.enable_vblank = display_vblank_enable,
	.disable_vblank = display_vblank_disable,
};

static int display_crtc_init(struct display *display)
{
	struct drm_device *drm = &display->drm;
	int ret;

	catsim_hrtimer_setup(&display->vblank, display_vblank, CLOCK_MONOTONIC, HRTIMER_MODE_ABS);
	drm_plane_helper_add(&display->plane, &display_plane_helpers);
	drm_crtc_helper_add(&display->crtc, &display_crtc_helpers);

	ret = drm_universal_plane_init(drm, &display->plane, 0, &display_plane_funcs,
				       display_formats, ARRAY_SIZE(display_formats), NULL,
				       DRM_PLANE_TYPE_PRIMARY, NULL);
	if (ret)
		return ret;

	/* Over black, that leaves a pixel as it is, whatever its alpha. */
	ret = drm_plane_create_blend_mode_property(&display->plane, BIT(DRM_MODE_BLEND_PREMULTI));
	if (ret)
		return ret;

	return drm_crtc_init_with_planes(drm, &display->crtc, &display->plane, NULL,
					 &display_crtc_funcs, NULL);
}

static const struct drm_mode_config_funcs display_config_funcs = {
	.fb_create = drm_gem_fb_create,
	.atomic_check = drm_atomic_helper_check,
	.atomic_commit = drm_atomic_helper_commit,
};

int catsim_display_kms_init(struct display *display, void (*scanout)(struct display *display))
{
	struct drm_device *drm = &display->drm;
	int ret;

	/* Nothing does DMA, but an imported buffer is mapped for it all the same. */
	ret = dma_coerce_mask_and_coherent(drm->dev, DMA_BIT_MASK(64)) ?:
	      drmm_mode_config_init(drm);
	if (ret)
		return ret;

	display->scanout = scanout;
	drm->mode_config.funcs = &display_config_funcs;
	drm->mode_config.min_width = 1;
	drm->mode_config.min_height = 1;
	drm->mode_config.max_width = DISPLAY_MAX_SIZE;
	drm->mode_config.max_height = DISPLAY_MAX_SIZE;
	drm->mode_config.preferred_depth = 24;

	return drm_vblank_init(drm, 1) ?: display_crtc_init(display);
}
EXPORT_SYMBOL_GPL(catsim_display_kms_init);

int catsim_display_kms_register(struct display *display)
{
	int ret;

	drm_mode_config_reset(&display->drm);
	drm_kms_helper_poll_init(&display->drm);

	ret = drm_dev_register(&display->drm, 0);
	if (ret)
		drm_kms_helper_poll_fini(&display->drm);

	return ret;
}
EXPORT_SYMBOL_GPL(catsim_display_kms_register);

void catsim_display_kms_unregister(struct display *display)
{
	drm_dev_unplug(&display->drm);
	drm_kms_helper_poll_fini(&display->drm);
	drm_atomic_helper_shutdown(&display->drm);
}
EXPORT_SYMBOL_GPL(catsim_display_kms_unregister);
