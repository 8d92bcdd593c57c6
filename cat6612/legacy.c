// SPDX-License-Identifier: GPL-2.0
/*
 * CAT6612 HDMI transmitter: the connector for hosts that attach the bridge without
 * DRM_BRIDGE_ATTACH_NO_CONNECTOR.
 *
 * It is no drm_bridge_connector, because that is a managed object, and some of these
 * hosts (tilcdc) crash on one when they call drm_mode_config_cleanup() themselves.
 */

#include <drm/drm_atomic_state_helper.h>
#include <drm/drm_bridge.h>
#include <drm/drm_device.h>
#include <drm/drm_edid.h>
#include <drm/drm_modeset_helper_vtables.h>
#include <drm/drm_probe_helper.h>

#include "drm.h"
#include "compat.h"

static struct drm_bridge *cat6612_legacy_bridge(struct drm_connector *connector)
{
	return container_of(connector, struct cat6612_legacy, connector)->bridge;
}

static enum drm_connector_status cat6612_legacy_detect(struct drm_connector *connector, bool force)
{
	return drm_bridge_detect(cat6612_legacy_bridge(connector), connector);
}

/* The bridge learns from a detection that the connector is forced. */
static void cat6612_legacy_force(struct drm_connector *connector)
{
	cat6612_legacy_detect(connector, true);
}

static int cat6612_legacy_get_modes(struct drm_connector *connector)
{
	const struct drm_edid *drm_edid;

	drm_edid = drm_bridge_edid_read(cat6612_legacy_bridge(connector), connector);
	drm_edid_connector_update(connector, drm_edid);
	drm_edid_free(drm_edid);

	return drm_edid_connector_add_modes(connector);
}

static void cat6612_legacy_hotplug(void *data, enum drm_connector_status status)
{
	struct drm_connector *connector = data;

	scoped_guard(mutex, &connector->dev->mode_config.mutex)
		if (!connector->force)
			connector->status = status;

	drm_kms_helper_connector_hotplug_event(connector);
}

static void cat6612_legacy_enable_hpd(struct drm_connector *connector)
{
	drm_bridge_hpd_enable(cat6612_legacy_bridge(connector), cat6612_legacy_hotplug, connector);
}

static void cat6612_legacy_disable_hpd(struct drm_connector *connector)
{
	drm_bridge_hpd_disable(cat6612_legacy_bridge(connector));
}

static const struct drm_connector_funcs cat6612_legacy_funcs = {
	.detect = cat6612_legacy_detect,
	.force = cat6612_legacy_force,
	.fill_modes = drm_helper_probe_single_connector_modes,
	.destroy = drm_connector_cleanup,
	.reset = drm_atomic_helper_connector_reset,
	.atomic_duplicate_state = drm_atomic_helper_connector_duplicate_state,
	.atomic_destroy_state = drm_atomic_helper_connector_destroy_state,
};

static const struct drm_connector_helper_funcs cat6612_legacy_helpers = {
	.get_modes = cat6612_legacy_get_modes,
	.enable_hpd = cat6612_legacy_enable_hpd,
	.disable_hpd = cat6612_legacy_disable_hpd,
};

void cat6612_legacy_destroy(struct cat6612_legacy *legacy)
{
	if (legacy->connector.dev)
		drm_connector_cleanup(&legacy->connector);
}

/* @last describes the socket. */
int cat6612_legacy_create(struct cat6612_legacy *legacy, struct drm_bridge *bridge,
			  const struct drm_bridge *last)
{
	struct drm_connector *connector = &legacy->connector;
	int ret;

	legacy->bridge = bridge;

	ret = drm_connector_init_with_ddc(bridge->dev, connector, &cat6612_legacy_funcs,
					  last->type ?: bridge->type, last->ddc);
	if (ret) {
		memset(connector, 0, sizeof(*connector));
		return ret;
	}

	drm_connector_helper_add(connector, &cat6612_legacy_helpers);
	connector->polled = DRM_CONNECTOR_POLL_HPD;
	connector->interlace_allowed = bridge->interlace_allowed;

	ret = drm_connector_attach_encoder(connector, bridge->encoder);
	if (ret)
		cat6612_legacy_destroy(legacy);

	return ret;
}
