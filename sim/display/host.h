/* SPDX-License-Identifier: GPL-2.0 */
/* The virtual board's own display host: a parallel output to whatever bridge follows. */
#ifndef CATSIM_DISPLAY_HOST_H
#define CATSIM_DISPLAY_HOST_H

#include "display.h"

/**
 * struct display_host - the host
 * @display: its DRM device, plane and CRTC
 * @board: where its pins are
 * @encoder: the parallel output
 * @pins: the output as the first link of the bridge chain, where it negotiates
 * @wiring: what the device tree fixes; the mode and the bus format are not used
 * @fixed_edge: the bridge has no say in the clock edge
 * @bus_format: an index into the bus formats; 0 takes any
 */
struct display_host {
	struct display display;
	struct catsim_board *board;
	struct drm_encoder encoder;
	struct drm_bridge *pins;
	struct catsim_display wiring;
	bool fixed_edge;
	unsigned int bus_format;
};

static inline struct display_host *to_host(struct drm_device *drm)
{
	return container_of(drm, struct display_host, display.drm);
}

extern const struct attribute_group *display_groups[];

/* The first comes before the mode configuration, so that what it allocates outlasts that. */
int display_output_alloc(struct display_host *host);
int display_output_init(struct display_host *host);

#endif
