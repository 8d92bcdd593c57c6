/* SPDX-License-Identifier: GPL-2.0 */
/* The display host: one plane, one CRTC, and a parallel output to whatever bridge follows. */
#ifndef CATSIM_DISPLAY_H
#define CATSIM_DISPLAY_H

#include <drm/drm_crtc.h>
#include <drm/drm_device.h>
#include <drm/drm_encoder.h>
#include <drm/drm_plane.h>

#include "catsim-tx.h"
#include "compat.h"

/**
 * struct display - the host
 * @drm: its DRM device
 * @board: where its pins are
 * @plane: the primary plane
 * @crtc: the CRTC
 * @encoder: the parallel output
 * @pins: the output as the first link of the bridge chain, where it negotiates
 * @wiring: what the device tree fixes; the mode and the bus format are not used
 * @fixed_edge: the bridge has no say in the clock edge
 * @bus_format: an index into the bus formats; 0 takes any
 * @vblank: ends each frame or field
 * @vblank_on: somebody wants to hear of that
 * @started: when the first one began
 * @period_ns: how long each lasts
 */
struct display {
	struct drm_device drm;
	struct catsim_board *board;
	struct drm_plane plane;
	struct drm_crtc crtc;
	struct drm_encoder encoder;
	struct drm_bridge *pins;
	struct catsim_display wiring;
	bool fixed_edge;
	unsigned int bus_format;
	struct hrtimer vblank;
	bool vblank_on;
	ktime_t started;
	u32 period_ns;
};

static inline struct display *to_display(struct drm_device *drm)
{
	return container_of(drm, struct display, drm);
}

extern const struct attribute_group *display_groups[];

int display_crtc_init(struct display *display);
/* The first comes before the mode configuration, so that what it allocates outlasts that. */
int display_output_alloc(struct display *display);
int display_output_init(struct display *display);

#endif
