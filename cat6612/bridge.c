// SPDX-License-Identifier: GPL-2.0
/*
 * CAT6612 HDMI transmitter: the DRM bridge.
 *
 * It does not set DRM_BRIDGE_OP_HDMI. The state helpers behind that flag would
 * pick limited-range RGB for TV modes, the one output that the chip has no proven
 * way to make, and could not follow a monitor that is swapped between commits.
 */

#include <linux/media-bus-format.h>
#include <linux/module.h>
#include <linux/of.h>
#include <linux/of_graph.h>
#include <linux/slab.h>

#include <drm/display/drm_hdcp_helper.h>
#include <drm/drm_atomic.h>
#include <drm/drm_atomic_state_helper.h>
#include <drm/drm_bridge.h>
#include <drm/drm_edid.h>
#include <drm/drm_print.h>

#include "drm.h"
#include "compat.h"

#define CAT6612_HD_LINES	720
#define CAT6612_CLOCK_SLACK	200	/* the half percent that CTA-861 allows */
#define CAT6612_SETUP_PS	1500
#define CAT6612_HOLD_PS		700

/**
 * struct cat6612_drm - the front end; DRM may keep it after the device is gone
 * @bridge: the bridge
 * @timings: those of its input
 * @tx: the chip; like @dev, valid only between drm_bridge_enter() and drm_bridge_exit()
 * @dev: its device
 * @bus: how its input is wired
 * @connector: follows the pipeline's connector
 * @legacy: is that connector if the host makes none
 */
struct cat6612_drm {
	struct drm_bridge bridge;
	struct drm_bridge_timings timings;
	struct cat6612 *tx;
	struct device *dev;
	struct cat6612_bus bus;
	struct cat6612_connector connector;
	struct cat6612_legacy legacy;
};

#define to_cat6612_drm(b) container_of(b, struct cat6612_drm, bridge)

static void cat6612_mode_to_timing(const struct drm_display_mode *mode, struct cat6612_timing *t)
{
	unsigned int fields = mode->flags & DRM_MODE_FLAG_INTERLACE ? 2 : 1;
	u32 vsync = (mode->vsync_end - mode->vsync_start) / fields;

	*t = (struct cat6612_timing) {
		.pixelclock = min_t(u32, mode->clock, U32_MAX / 1000) * 1000,
		.htotal = mode->htotal,
		.hsync = mode->hsync_end - mode->hsync_start,
		.hstart = mode->htotal - mode->hsync_start,
		.hactive = mode->hdisplay,
		.vtotal = mode->vtotal,
		.vsync = vsync,
		.vstart = vsync + (mode->vtotal - mode->vsync_end) / fields,
		.vactive = mode->vdisplay / fields,
		.interlaced = fields == 2,
		.hsync_positive = mode->flags & DRM_MODE_FLAG_PHSYNC,
		.vsync_positive = mode->flags & DRM_MODE_FLAG_PVSYNC,
		.repeat = mode->flags & DRM_MODE_FLAG_DBLCLK,
	};
}

static enum cat6612_refusal cat6612_check_mode(struct cat6612_drm *cd,
					       const struct drm_display_mode *mode,
					       enum hdmi_colorspace format, bool hdmi)
{
	struct cat6612_timing timing;

	cat6612_mode_to_timing(mode, &timing);

	return cat6612_video_check(&cd->bus, &timing, format, hdmi);
}

static enum drm_mode_status cat6612_mode_valid(struct drm_bridge *bridge,
					       const struct drm_display_info *info,
					       const struct drm_display_mode *mode)
{
	static const enum drm_mode_status statuses[] = {
		[CAT6612_ACCEPTED] = MODE_OK,
		[CAT6612_BAD_FORMAT] = MODE_BAD,
		[CAT6612_CLOCK_LOW] = MODE_CLOCK_LOW,
		[CAT6612_CLOCK_HIGH] = MODE_CLOCK_HIGH,
		[CAT6612_ODD_WIDTH] = MODE_BAD_WIDTH,
		[CAT6612_BAD_HORIZONTAL] = MODE_H_ILLEGAL,
		[CAT6612_BAD_VERTICAL] = MODE_V_ILLEGAL,
		[CAT6612_NO_SYNC_SETTING] = MODE_NOMODE,
		[CAT6612_REPEAT_ON_DVI] = MODE_CLOCK_LOW,
		[CAT6612_NO_INTERLACE] = MODE_NO_INTERLACE,
	};
	struct cat6612_drm *cd = to_cat6612_drm(bridge);

	if (mode->flags & DRM_MODE_FLAG_DBLSCAN)
		return MODE_NO_DBLESCAN;

	/* No format of a bus takes a mode that its preferred one does not. */
	return statuses[cat6612_check_mode(cd, mode, cat6612_next_format(&cd->bus, NULL)->format,
					   info->is_hdmi)];
}

static u32 *cat6612_get_input_bus_fmts(struct drm_bridge *bridge,
				       struct drm_bridge_state *bridge_state,
				       struct drm_crtc_state *crtc_state,
				       struct drm_connector_state *conn_state,
				       u32 output_fmt, unsigned int *count)
{
	u32 *codes = kcalloc(cat6612_format_count(), sizeof(*codes), GFP_KERNEL);
	struct cat6612_drm *cd = to_cat6612_drm(bridge);
	const struct drm_display_mode *mode = &crtc_state->mode;
	const struct cat6612_bus_format *f = NULL;

	*count = 0;
	if (!codes)
		return NULL;

	/* The preferred one always, so that atomic_check gets to say what is wrong. */
	while ((f = cat6612_next_format(&cd->bus, f)))
		if (!*count || !cat6612_check_mode(cd, mode, f->format, true))
			codes[(*count)++] = f->code;

	return codes;
}

static int cat6612_atomic_check(struct drm_bridge *bridge, struct drm_bridge_state *bridge_state,
				struct drm_crtc_state *crtc_state,
				struct drm_connector_state *conn_state)
{
	struct cat6612_drm *cd = to_cat6612_drm(bridge);
	enum hdmi_colorspace format;
	enum cat6612_refusal refusal;

	bridge_state->input_bus_cfg.flags = cd->timings.input_bus_flags;

	/* The chip repeats the pixels. A host that saw the flag might do so too. */
	crtc_state->adjusted_mode.flags &= ~DRM_MODE_FLAG_DBLCLK;

	format = cat6612_find_format(&cd->bus, bridge_state->input_bus_cfg.format)->format;
	refusal = cat6612_check_mode(cd, &crtc_state->mode, format, true);
	if (refusal) {
		drm_dbg_kms(bridge->dev, "%s\n", cat6612_refusal_text(refusal));
		return -EINVAL;
	}

	if (conn_state->content_protection == DRM_MODE_CONTENT_PROTECTION_ENABLED &&
	    drm_atomic_crtc_needs_modeset(crtc_state))
		conn_state->content_protection = DRM_MODE_CONTENT_PROTECTION_DESIRED;

	return 0;
}

/*
 * A commit that changes only a property of the connector calls no bridge hook but
 * this one: it ends by freeing the old state. A test or a failure frees the new one.
 */
static void cat6612_atomic_destroy_state(struct drm_bridge *bridge, struct drm_bridge_state *state)
{
	struct drm_atomic_commit *commit = state->base.state;

	if (commit && state == drm_atomic_get_old_bridge_state(commit, bridge))
		cat6612_connector_update(&to_cat6612_drm(bridge)->connector);

	drm_atomic_helper_bridge_destroy_state(bridge, state);
}

static void cat6612_describe_video(struct cat6612_drm *cd, struct drm_atomic_commit *state,
				   struct cat6612_video *video)
{
	struct drm_bridge *bridge = &cd->bridge;
	struct drm_connector *connector =
		drm_atomic_get_new_connector_for_encoder(state, bridge->encoder);
	const struct drm_connector_state *conn_state =
		drm_atomic_get_new_connector_state(state, connector);
	const struct drm_crtc_state *crtc_state =
		drm_atomic_get_new_crtc_state(state, conn_state->crtc);
	u32 code = drm_atomic_get_new_bridge_state(state, bridge)->input_bus_cfg.format;
	const struct cat6612_bus_format *f = cat6612_find_format(&cd->bus, code);
	const struct drm_display_mode *mode = &crtc_state->mode;
	struct hdmi_avi_infoframe avi;

	*video = (struct cat6612_video) {
		.color.format = f->format,
		.color.bt709 = mode->vdisplay >= CAT6612_HD_LINES,
		.color.full_range = f->format == HDMI_COLORSPACE_RGB,
		.color.deep = f->deep,
		.rgb_range = cat6612_connector_rgb_range(conn_state),
	};

	cat6612_mode_to_timing(&crtc_state->adjusted_mode, &video->timing);
	video->timing.repeat = mode->flags & DRM_MODE_FLAG_DBLCLK;

	/* Hosts put their real clock into the adjusted mode, which may be just beyond a limit. */
	if (abs(crtc_state->adjusted_mode.clock - mode->clock) <= mode->clock / CAT6612_CLOCK_SLACK)
		video->timing.pixelclock = mode->clock * 1000;

	if (!drm_hdmi_avi_infoframe_from_display_mode(&avi, connector, mode)) {
		video->vic = avi.video_code;
		video->aspect = avi.picture_aspect;
	}
}

static void cat6612_atomic_enable(struct drm_bridge *bridge, struct drm_atomic_commit *state)
{
	struct cat6612_drm *cd = to_cat6612_drm(bridge);
	struct cat6612_video video;
	int idx, ret;

	if (!drm_bridge_enter(bridge, &idx))
		return;

	cat6612_connector_attach(&cd->connector);
	cat6612_describe_video(cd, state, &video);

	ret = cat6612_video_enable(cd->tx, &video);
	if (ret == -ENOLINK)
		dev_warn(cd->dev, "no stable video at the input; check PCLK and the syncs\n");
	else if (ret == -EINVAL)
		dev_err(cd->dev, "the host has adjusted the mode beyond the chip's limits\n");

	drm_bridge_exit(idx);
}

static void cat6612_atomic_disable(struct drm_bridge *bridge, struct drm_atomic_commit *state)
{
	int idx;

	if (!drm_bridge_enter(bridge, &idx))
		return;

	cat6612_video_disable(to_cat6612_drm(bridge)->tx);
	drm_bridge_exit(idx);
}

static enum drm_connector_status cat6612_bridge_detect(struct drm_bridge *bridge,
						       struct drm_connector *connector)
{
	struct cat6612_drm *cd = to_cat6612_drm(bridge);
	bool connected;
	int idx;

	if (!drm_bridge_enter(bridge, &idx))
		return connector_status_disconnected;

	cat6612_connector_attach(&cd->connector);
	connector = connector ?: READ_ONCE(cd->connector.connector);

	/* The connector asks before it reads the EDID, even when it is forced on. */
	cat6612_force(cd->tx, connector && connector->force >= DRM_FORCE_ON);
	connected = cat6612_detect(cd->tx);
	drm_bridge_exit(idx);

	return connected ? connector_status_connected : connector_status_disconnected;
}

static const struct drm_edid *cat6612_edid_read(struct drm_bridge *bridge,
						struct drm_connector *connector)
{
	struct cat6612_drm *cd = to_cat6612_drm(bridge);
	const struct drm_edid *drm_edid;
	int idx;

	if (!drm_bridge_enter(bridge, &idx))
		return NULL;

	cat6612_edid_refresh(cd->tx);
	drm_edid = cat6612_connector_read_edid(&cd->connector, connector);
	drm_bridge_exit(idx);

	return drm_edid;
}

/* Most hosts get here before they register their device, which is in time for properties. */
static void cat6612_hpd_enable(struct drm_bridge *bridge)
{
	cat6612_connector_attach(&to_cat6612_drm(bridge)->connector);
}

static int cat6612_attach(struct drm_bridge *bridge, struct drm_encoder *encoder,
			  enum drm_bridge_attach_flags flags)
{
	struct cat6612_drm *cd = to_cat6612_drm(bridge);
	struct drm_bridge *next = bridge->next_bridge;
	int ret;

	if (next) {
		ret = drm_bridge_attach(encoder, next, bridge,
					flags | DRM_BRIDGE_ATTACH_NO_CONNECTOR);
		if (ret)
			return ret;
	}

	if (!(flags & DRM_BRIDGE_ATTACH_NO_CONNECTOR)) {
		ret = cat6612_legacy_create(&cd->legacy, bridge, next ?: bridge);
		if (ret)
			return ret;

		cat6612_connector_attach(&cd->connector);
	}

	/*
	 * DRM cannot take a bridge out of a pipeline. It calls these hooks until the host's
	 * last node is closed, which may be long after this driver has been unbound.
	 */
	__module_get(THIS_MODULE);

	return 0;
}

static void cat6612_detach(struct drm_bridge *bridge)
{
	struct cat6612_drm *cd = to_cat6612_drm(bridge);
	int idx;

	cat6612_connector_detach(&cd->connector);

	/* Not every host turns its output and hot-plug detection off. */
	if (drm_bridge_enter(bridge, &idx)) {
		drm_bridge_hpd_disable(bridge);
		cat6612_hdcp_request(cd->tx, false);
		cat6612_video_disable(cd->tx);
		cat6612_force(cd->tx, false);
		drm_bridge_exit(idx);
	}

	cat6612_legacy_destroy(&cd->legacy);
	module_put(THIS_MODULE);
}

static const struct drm_bridge_funcs cat6612_bridge_funcs = {
	.attach = cat6612_attach,
	.detach = cat6612_detach,
	.mode_valid = cat6612_mode_valid,
	.atomic_create_state = drm_atomic_helper_bridge_create_state,
	.atomic_duplicate_state = drm_atomic_helper_bridge_duplicate_state,
	.atomic_destroy_state = cat6612_atomic_destroy_state,
	.atomic_get_input_bus_fmts = cat6612_get_input_bus_fmts,
	.atomic_check = cat6612_atomic_check,
	.atomic_enable = cat6612_atomic_enable,
	.atomic_disable = cat6612_atomic_disable,
	.detect = cat6612_bridge_detect,
	.edid_read = cat6612_edid_read,
	.hpd_enable = cat6612_hpd_enable,
};

static void cat6612_sink_changed(void *data)
{
	struct cat6612_drm *cd = data;
	struct cat6612_status status;

	cat6612_connector_update(&cd->connector);
	cat6612_get_status(cd->tx, &status);
	drm_bridge_hpd_notify(&cd->bridge, status.connected ?
			      connector_status_connected : connector_status_disconnected);
}

static void cat6612_status_changed(void *data)
{
	struct cat6612_drm *cd = data;

	cat6612_connector_update(&cd->connector);
}

/* HDCP runs only while the bridge is attached. */
static int cat6612_ksvs_revoked(void *data, u8 *ksvs, unsigned int count)
{
	struct cat6612_drm *cd = data;

	if (!IS_ENABLED(CONFIG_CAT6612_HDCP))
		return -EOPNOTSUPP;

	return drm_hdcp_check_ksvs_revoked(cd->bridge.dev, ksvs, count);
}

static const struct cat6612_front_ops cat6612_drm_ops = {
	.sink_changed = cat6612_sink_changed,
	.status_changed = cat6612_status_changed,
	.ksvs_revoked = cat6612_ksvs_revoked,
};

static void cat6612_drm_remove(void *data)
{
	struct cat6612_drm *cd = data;

	cat6612_connector_cleanup(&cd->connector);
	cat6612_hdcp_request(cd->tx, false);
	cat6612_set_front(cd->tx, NULL, NULL);
	drm_bridge_unplug(&cd->bridge);
}

int cat6612_drm_probe(struct cat6612 *tx, struct device *dev, const struct cat6612_bus *bus)
{
	struct device_node *remote __free(device_node) =
		of_graph_get_remote_node(dev->of_node, CAT6612_PORT_HDMI, -1);
	struct cat6612_drm *cd;

	cd = devm_drm_bridge_alloc(dev, struct cat6612_drm, bridge, &cat6612_bridge_funcs);
	if (IS_ERR(cd))
		return PTR_ERR(cd);

	cd->tx = tx;
	cd->dev = dev;
	cd->bus = *bus;
	cat6612_connector_init(&cd->connector, tx, &cd->bridge,
			       cat6612_next_format(bus, NULL)->code);

	if (remote) {
		cd->bridge.next_bridge = of_drm_find_and_get_bridge(remote);
		if (!cd->bridge.next_bridge)
			return dev_err_probe(dev, -EPROBE_DEFER,
					     "the connector at port@1 has no driver\n");
	}

	cd->timings.setup_time_ps = CAT6612_SETUP_PS;
	cd->timings.hold_time_ps = CAT6612_HOLD_PS;
	cd->timings.input_bus_flags = DRM_BUS_FLAG_DE_HIGH | (bus->sample_falling ?
		DRM_BUS_FLAG_PIXDATA_SAMPLE_NEGEDGE | DRM_BUS_FLAG_SYNC_SAMPLE_NEGEDGE :
		DRM_BUS_FLAG_PIXDATA_SAMPLE_POSEDGE | DRM_BUS_FLAG_SYNC_SAMPLE_POSEDGE);

	cd->bridge.of_node = dev->of_node;
	cd->bridge.timings = &cd->timings;
	cd->bridge.type = DRM_MODE_CONNECTOR_HDMIA;
	cd->bridge.ops = DRM_BRIDGE_OP_DETECT | DRM_BRIDGE_OP_EDID | DRM_BRIDGE_OP_HPD;
	cd->bridge.interlace_allowed = !bus->no_interlace;
	if (IS_ENABLED(CONFIG_CAT6612_HDCP))
		cat6612_bridge_offer_hdcp(&cd->bridge);

	drm_bridge_add(&cd->bridge);
	cat6612_set_front(tx, &cat6612_drm_ops, cd);

	return devm_add_action_or_reset(dev, cat6612_drm_remove, cd);
}
