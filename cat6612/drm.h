/* SPDX-License-Identifier: GPL-2.0 */
/* CAT6612 HDMI transmitter: what the files of the DRM front end share. */
#ifndef CAT6612_DRM_H
#define CAT6612_DRM_H

#include <linux/workqueue.h>

#include <drm/drm_connector.h>

#include "cat6612.h"

struct drm_bridge;

/**
 * struct cat6612_connector - keeps the chip and the pipeline's connector in step
 * @tx: the chip
 * @bridge: its bridge
 * @bus_format: the preferred one of its input
 * @connector: the host's connector or our own, or NULL while none is known
 * @work: follows @connector, and is disabled without one
 * @edid_serial: of the EDID that DRM has parsed last; under the mode configuration's mutex
 * @notified_enabled: user space was last notified that the content is protected
 */
struct cat6612_connector {
	struct cat6612 *tx;
	struct drm_bridge *bridge;
	u32 bus_format;
	struct drm_connector *connector;
	struct work_struct work;
	unsigned int edid_serial;
	bool notified_enabled;
};

/* connector.c */
void cat6612_connector_init(struct cat6612_connector *cc, struct cat6612 *tx,
			    struct drm_bridge *bridge, u32 bus_format);
void cat6612_connector_cleanup(struct cat6612_connector *cc);
void cat6612_connector_attach(struct cat6612_connector *cc);
void cat6612_connector_detach(struct cat6612_connector *cc);
void cat6612_connector_update(struct cat6612_connector *cc);
const struct drm_edid *cat6612_connector_read_edid(struct cat6612_connector *cc,
						   struct drm_connector *connector);
enum hdmi_quantization_range cat6612_connector_rgb_range(const struct drm_connector_state *state);

/**
 * struct cat6612_legacy - the connector for a host that does not make its own
 * @connector: all zeros while it does not exist
 * @bridge: the transmitter's
 */
struct cat6612_legacy {
	struct drm_connector connector;
	struct drm_bridge *bridge;
};

/* legacy.c */
int cat6612_legacy_create(struct cat6612_legacy *legacy, struct drm_bridge *bridge,
			  const struct drm_bridge *last);
void cat6612_legacy_destroy(struct cat6612_legacy *legacy);

#endif
