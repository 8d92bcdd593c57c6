/* SPDX-License-Identifier: GPL-2.0 */
/* A DRM device with one plane and one CRTC, for a host to add its output to. */
#ifndef CATSIM_DISPLAY_H
#define CATSIM_DISPLAY_H

#include <drm/drm_crtc.h>
#include <drm/drm_device.h>
#include <drm/drm_encoder.h>
#include <drm/drm_plane.h>

#include "catsim-tx.h"
#include "compat.h"

/**
 * struct display - the device
 * @drm: its DRM device
 * @plane: the primary plane
 * @crtc: the CRTC
 * @running: the CRTC is on
 * @mode: its raster then
 * @picture: what the plane shows
 * @scanout: called after any of those three has changed
 * @vblank: ends each frame or field
 * @vblank_on: somebody wants to hear of that
 * @started: when the first one began
 * @period_ns: how long each lasts
 */
struct display {
	struct drm_device drm;
	struct drm_plane plane;
	struct drm_crtc crtc;
	bool running;
	struct drm_display_mode mode;
	struct catsim_picture picture;
	void (*scanout)(struct display *display);
	struct hrtimer vblank;
	bool vblank_on;
	ktime_t started;
	u32 period_ns;
};

static inline struct display *to_display(struct drm_device *drm)
{
	return container_of(drm, struct display, drm);
}

/* The host adds its encoder between the first two. */
int catsim_display_kms_init(struct display *display, void (*scanout)(struct display *display));
int catsim_display_kms_register(struct display *display);
void catsim_display_kms_unregister(struct display *display);

#endif
