// SPDX-License-Identifier: GPL-2.0
/*
 * CAT6612 HDMI transmitter: following the DRM connector, whoever has made it. DRM
 * judges and parses the EDID; the core gets the result, and the user's properties.
 */

#include <drm/display/drm_hdcp_helper.h>
#include <drm/drm_bridge.h>
#include <drm/drm_device.h>
#include <drm/drm_edid.h>
#include <drm/drm_managed.h>
#include <drm/drm_print.h>
#include <drm/drm_sysfs.h>

#include "drm.h"
#include "compat.h"

static int cat6612_connector_read_block(void *tx, u8 *buf, unsigned int block, size_t len)
{
	if (cat6612_edid_get(tx, buf, block, 1))
		return 0;
	if (!block)
		return -EIO;

	/* DRM would drop the whole EDID for a missing extension, but only drops a damaged one. */
	memset(buf, 0, len);
	buf[len - 1] = 1;

	return 0;
}

static void cat6612_connector_get_sink(const struct drm_connector *connector,
				       struct cat6612_sink *sink)
{
	const struct drm_display_info *info = &connector->display_info;

	/* Sinks are compared with their padding. */
	memset(sink, 0, sizeof(*sink));

	/* DVI is RGB and nothing else, whatever a CTA block claims. */
	if (!info->is_hdmi)
		return;

	sink->hdmi = true;
	sink->rgb_range_selectable = info->rgb_quant_range_selectable;
	if (info->color_formats & BIT(DRM_OUTPUT_COLOR_FORMAT_YCBCR444))
		sink->formats |= BIT(HDMI_COLORSPACE_YUV444);
	if (info->color_formats & BIT(DRM_OUTPUT_COLOR_FORMAT_YCBCR422))
		sink->formats |= BIT(HDMI_COLORSPACE_YUV422);

	sink->audio = info->has_audio;
	if (sink->audio)
		memcpy(sink->eld, connector->eld, min(sizeof(sink->eld), sizeof(connector->eld)));
}

/*
 * Has DRM read the bytes that the core holds, or the user's override, and sets the link
 * by what DRM makes of them. The caller holds the mode configuration's mutex.
 */
const struct drm_edid *cat6612_connector_read_edid(struct cat6612_connector *cc,
						   struct drm_connector *connector)
{
	const struct drm_edid *drm_edid;
	struct cat6612_status status;

	cat6612_get_status(cc->tx, &status);

	/* Some boards take the socket's DDC lines to an I2C adapter. */
	if (connector->ddc)
		drm_edid = drm_edid_read(connector);
	else
		drm_edid = drm_edid_read_custom(connector, cat6612_connector_read_block, cc->tx);

	drm_edid_connector_update(connector, drm_edid);
	cat6612_connector_get_sink(connector, &status.sink);
	cat6612_set_sink(cc->tx, status.edid_serial, &status.sink);
	cc->edid_serial = status.edid_serial;

	return drm_edid;
}

/* A running picture has to follow a new monitor even if no program probes the connector. */
static void cat6612_connector_follow_edid(struct cat6612_connector *cc)
{
	struct cat6612_status status;

	guard(mutex)(&cc->connector->dev->mode_config.mutex);

	cat6612_get_status(cc->tx, &status);
	if (status.connected && status.edid_serial != cc->edid_serial)
		drm_edid_free(cat6612_connector_read_edid(cc, cc->connector));
}

static void cat6612_connector_follow_protection(struct cat6612_connector *cc)
{
	struct drm_connector *connector = cc->connector;
	const struct drm_connector_state *state = connector->state;
	struct drm_property *property = connector->dev->mode_config.content_protection_property;
	struct cat6612_status status;
	bool asked, wanted, enabled;

	/* Type 1 content needs HDCP 2.2. */
	asked = state->content_protection != DRM_MODE_CONTENT_PROTECTION_UNDESIRED;
	wanted = asked && state->hdcp_content_type == DRM_MODE_HDCP_CONTENT_TYPE0;
	cat6612_hdcp_request(cc->tx, wanted);

	cat6612_get_status(cc->tx, &status);
	enabled = wanted && status.encrypted;

	/* The check of a modeset has lowered the value already, but can send no uevent. */
	if (cc->notified_enabled && !enabled &&
	    state->content_protection == DRM_MODE_CONTENT_PROTECTION_DESIRED)
		drm_sysfs_connector_property_event(connector, property);
	else if (asked)
		drm_hdcp_update_content_protection(connector, enabled ?
						   DRM_MODE_CONTENT_PROTECTION_ENABLED :
						   DRM_MODE_CONTENT_PROTECTION_DESIRED);
	cc->notified_enabled = enabled;
}

enum hdmi_quantization_range cat6612_connector_rgb_range(const struct drm_connector_state *state)
{
	switch (state->hdmi.broadcast_rgb) {
	case DRM_HDMI_BROADCAST_RGB_FULL:
		return HDMI_QUANTIZATION_RANGE_FULL;
	case DRM_HDMI_BROADCAST_RGB_LIMITED:
		return HDMI_QUANTIZATION_RANGE_LIMITED;
	default:
		return HDMI_QUANTIZATION_RANGE_DEFAULT;
	}
}

static void cat6612_connector_work(struct work_struct *work)
{
	struct cat6612_connector *cc = container_of(work, struct cat6612_connector, work);
	struct drm_modeset_lock *lock = &cc->connector->dev->mode_config.connection_mutex;

	cat6612_connector_follow_edid(cc);

	drm_modeset_lock(lock, NULL);
	if (cc->connector->state) {
		cat6612_video_set_rgb_range(cc->tx,
					    cat6612_connector_rgb_range(cc->connector->state));
		if (IS_ENABLED(CONFIG_CAT6612_HDCP))
			cat6612_connector_follow_protection(cc);
	}
	drm_modeset_unlock(lock);
}

/* For any change of the chip's status or the connector's state. Returns at once. */
void cat6612_connector_update(struct cat6612_connector *cc)
{
	queue_work(system_freezable_wq, &cc->work);
}

static bool cat6612_connector_has(const struct drm_connector *connector,
				  const struct drm_property *property)
{
	for (int i = 0; i < connector->properties.count; i++)
		if (connector->properties.properties[i] == property)
			return true;

	return false;
}

static int cat6612_connector_describe(struct cat6612_connector *cc, struct drm_connector *connector)
{
	struct drm_display_info *info = &connector->display_info;
	struct drm_device *drm = connector->dev;
	int ret = 0;

	/* Some hosts take the bus format from the connector and not from the bridge. */
	if (!info->num_bus_formats) {
		info->bus_flags = cc->bridge->timings->input_bus_flags;
		ret = drm_display_info_set_bus_formats(info, &cc->bus_format, 1);
	}

	/* A device that user space can see takes no more properties. */
	if (ret || drm->registered)
		return ret;

	if (!connector->broadcast_rgb_property)
		ret = drm_connector_attach_broadcast_rgb_property(connector);
	if (!ret && IS_ENABLED(CONFIG_CAT6612_HDCP) &&
	    !cat6612_connector_has(connector, drm->mode_config.content_protection_property))
		ret = drm_connector_attach_content_protection_property(connector, false);

	return ret;
}

/* The connector of a bridge chain lasts as long as its device, so it needs no reference. */
static struct drm_connector *cat6612_connector_find(struct drm_bridge *bridge)
{
	struct drm_connector_list_iter iter;
	struct drm_connector *connector;

	drm_connector_list_iter_begin(bridge->dev, &iter);
	drm_for_each_connector_iter(connector, &iter)
		if (drm_connector_has_possible_encoder(connector, bridge->encoder))
			break;
	drm_connector_list_iter_end(&iter);

	return connector;
}

static void cat6612_connector_release(struct drm_device *drm, void *data)
{
	struct cat6612_connector *cc = data;

	disable_work_sync(&cc->work);
	cc->edid_serial = 0;
	cc->notified_enabled = false;
	WRITE_ONCE(cc->connector, NULL);
}

/*
 * A host makes its connector after it has attached the bridge, and does not say so.
 * Each hook that may be the first one after that calls this function.
 */
void cat6612_connector_attach(struct cat6612_connector *cc)
{
	struct drm_device *drm = cc->bridge->dev;
	struct drm_connector *connector;
	int ret;

	if (READ_ONCE(cc->connector) || !drm)
		return;

	connector = cat6612_connector_find(cc->bridge);
	if (!connector || cmpxchg(&cc->connector, NULL, connector))
		return;

	ret = cat6612_connector_describe(cc, connector);
	if (ret)
		drm_warn(drm, "cannot add to %s: %pe\n", connector->name, ERR_PTR(ret));

	/* A managed connector is freed before the bridge is detached, but after this action. */
	enable_work(&cc->work);
	if (!drmm_add_action_or_reset(drm, cat6612_connector_release, cc))
		cat6612_connector_update(cc);
}

void cat6612_connector_detach(struct cat6612_connector *cc)
{
	if (cc->connector)
		drmm_release_action(cc->bridge->dev, cat6612_connector_release, cc);
}

void cat6612_connector_init(struct cat6612_connector *cc, struct cat6612 *tx,
			    struct drm_bridge *bridge, u32 bus_format)
{
	cc->tx = tx;
	cc->bridge = bridge;
	cc->bus_format = bus_format;
	INIT_WORK(&cc->work, cat6612_connector_work);
	disable_work(&cc->work);
}

/* For when the chip goes. The connector may stay. */
void cat6612_connector_cleanup(struct cat6612_connector *cc)
{
	disable_work_sync(&cc->work);
}
