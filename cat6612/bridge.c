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
#include <linux/slab.h>

#include <drm/display/drm_hdcp_helper.h>
#include <drm/drm_atomic.h>
#include <drm/drm_atomic_state_helper.h>
#include <drm/drm_bridge.h>
#include <drm/drm_bridge_connector.h>
#include <drm/drm_drv.h>
#include <drm/drm_edid.h>
#include <drm/drm_print.h>
#include <drm/drm_sysfs.h>

#include "cat6612.h"
#define COMPAT_DRM_BRIDGE
#include "compat.h"

#define CAT6612_HD_LINES	720
#define CAT6612_CLOCK_SLACK	200	/* the half percent that CTA-861 allows */
#define CAT6612_SETUP_PS	1500
#define CAT6612_HOLD_PS		700

/**
 * struct cat6612_drm - the front end; DRM may keep it after the device is gone
 * @bridge: the bridge
 * @timings: its input's
 * @tx: the chip; like @dev, valid only between drm_bridge_enter() and drm_bridge_exit()
 * @dev: its device
 * @bus: its input
 * @next: the connector's bridge, or NULL
 * @lock: guards @connector against detaching
 * @connector: the one whose "Content Protection" has been used, or NULL
 * @protection_work: matches that property and the chip with each other
 * @told_enabled: what that work has last told user space
 */
struct cat6612_drm {
	struct drm_bridge bridge;
	struct drm_bridge_timings timings;
	struct cat6612 *tx;
	struct device *dev;
	struct cat6612_bus bus;
	struct drm_bridge *next;
	struct mutex lock; /* see above */
	struct drm_connector *connector;
	struct work_struct protection_work;
	bool told_enabled;
};

#define to_cat6612_drm(b) container_of(b, struct cat6612_drm, bridge)

/* In the order of preference. Dual-edge YCbCr has no code, and borrows the wide one. */
static const struct cat6612_bus_format {
	u32 code;
	u8 width;
	enum hdmi_colorspace format;
} cat6612_bus_formats[] = {
	{ MEDIA_BUS_FMT_RGB888_1X24, 24, HDMI_COLORSPACE_RGB },
	{ MEDIA_BUS_FMT_YUV8_1X24, 24, HDMI_COLORSPACE_YUV444 },
	{ MEDIA_BUS_FMT_UYVY12_1X24, 24, HDMI_COLORSPACE_YUV422 },
	{ MEDIA_BUS_FMT_UYVY10_1X20, 20, HDMI_COLORSPACE_YUV422 },
	{ MEDIA_BUS_FMT_RGB666_1X18, 18, HDMI_COLORSPACE_RGB },
	{ MEDIA_BUS_FMT_RGB565_1X16, 16, HDMI_COLORSPACE_RGB },
	{ MEDIA_BUS_FMT_UYVY8_1X16, 16, HDMI_COLORSPACE_YUV422 },
	{ MEDIA_BUS_FMT_RGB888_2X12_LE, 12, HDMI_COLORSPACE_RGB },
	{ MEDIA_BUS_FMT_YUV8_1X24, 12, HDMI_COLORSPACE_YUV444 },
	{ MEDIA_BUS_FMT_UYVY12_2X12, 12, HDMI_COLORSPACE_YUV422 },
	{ MEDIA_BUS_FMT_UYVY10_2X10, 10, HDMI_COLORSPACE_YUV422 },
	{ MEDIA_BUS_FMT_UYVY8_2X8, 8, HDMI_COLORSPACE_YUV422 },
};

/* Returns the format after @f that the wiring allows, or the first for NULL. */
static const struct cat6612_bus_format *cat6612_next_format(const struct cat6612_bus *bus,
							    const struct cat6612_bus_format *f)
{
	const struct cat6612_bus_format *first = cat6612_bus_formats;

	for (f = f ? f + 1 : first; f < first + ARRAY_SIZE(cat6612_bus_formats); f++)
		if (f->width == bus->width && bus->formats & BIT(f->format))
			return f;

	return NULL;
}

static enum hdmi_colorspace cat6612_code_to_format(const struct cat6612_bus *bus, u32 code)
{
	const struct cat6612_bus_format *f = NULL;

	while ((f = cat6612_next_format(bus, f)))
		if (f->code == code)
			return f->format;

	return cat6612_next_format(bus, NULL)->format;
}

static void cat6612_mode_to_timing(const struct drm_display_mode *mode, bool repeat,
				   struct cat6612_timing *t)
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
		.repeat = repeat,
	};
}

static enum cat6612_refusal cat6612_check_mode(struct cat6612_drm *cd,
					       const struct drm_display_mode *mode, bool repeat,
					       enum hdmi_colorspace format, bool hdmi)
{
	struct cat6612_timing timing;

	cat6612_mode_to_timing(mode, repeat, &timing);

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
	};
	struct cat6612_drm *cd = to_cat6612_drm(bridge);

	if (mode->flags & DRM_MODE_FLAG_DBLSCAN)
		return MODE_NO_DBLESCAN;

	/* No format of a bus takes a mode that its preferred one does not. */
	return statuses[cat6612_check_mode(cd, mode, mode->flags & DRM_MODE_FLAG_DBLCLK,
					   cat6612_next_format(&cd->bus, NULL)->format,
					   info->is_hdmi)];
}

static u32 *cat6612_get_input_bus_fmts(struct drm_bridge *bridge,
				       struct drm_bridge_state *bridge_state,
				       struct drm_crtc_state *crtc_state,
				       struct drm_connector_state *conn_state,
				       u32 output_fmt, unsigned int *count)
{
	u32 *codes = kcalloc(ARRAY_SIZE(cat6612_bus_formats), sizeof(*codes), GFP_KERNEL);
	struct cat6612_drm *cd = to_cat6612_drm(bridge);
	const struct drm_display_mode *mode = &crtc_state->mode;
	const struct cat6612_bus_format *f = NULL;

	*count = 0;
	if (!codes)
		return NULL;

	/* The preferred one always, so that atomic_check gets to say what is wrong. */
	while ((f = cat6612_next_format(&cd->bus, f)))
		if (!*count || !cat6612_check_mode(cd, mode, mode->flags & DRM_MODE_FLAG_DBLCLK,
						   f->format, true))
			codes[(*count)++] = f->code;

	return codes;
}

static void cat6612_match_protection(struct cat6612_drm *cd, struct drm_connector *connector)
{
	struct drm_mode_config *config = &connector->dev->mode_config;
	struct drm_connector_state *state;
	struct cat6612_status status;
	bool asked, wanted, enabled;

	drm_modeset_lock(&config->connection_mutex, NULL);

	/* Type 1 content needs HDCP 2.2. */
	state = connector->state;
	asked = state->content_protection != DRM_MODE_CONTENT_PROTECTION_UNDESIRED;
	wanted = asked && state->hdcp_content_type == DRM_MODE_HDCP_CONTENT_TYPE0;
	cat6612_hdcp_request(cd->tx, wanted);

	cat6612_get_status(cd->tx, &status);
	enabled = wanted && status.encrypted;

	/* The check of a modeset has lowered the value already, but can send no uevent. */
	if (cd->told_enabled && !enabled &&
	    state->content_protection == DRM_MODE_CONTENT_PROTECTION_DESIRED)
		drm_sysfs_connector_property_event(connector, config->content_protection_property);
	else if (asked)
		drm_hdcp_update_content_protection(connector, enabled ?
						   DRM_MODE_CONTENT_PROTECTION_ENABLED :
						   DRM_MODE_CONTENT_PROTECTION_DESIRED);
	cd->told_enabled = enabled;

	drm_modeset_unlock(&config->connection_mutex);
}

/*
 * A commit that changes only the property calls no bridge hook but the check. So
 * the check starts this work, which gets the modeset lock once the commit is in
 * or has been dropped, and goes by the state that is current then.
 */
static void cat6612_protection_work(struct work_struct *work)
{
	struct cat6612_drm *cd = container_of(work, struct cat6612_drm, protection_work);
	struct drm_connector *connector;
	struct drm_device *drm = NULL;

	mutex_lock(&cd->lock);

	/* A device that is being released frees its connectors before it detaches bridges. */
	connector = READ_ONCE(cd->connector);
	if (IS_ENABLED(CONFIG_CAT6612_HDCP) && connector &&
	    kref_get_unless_zero(&cd->bridge.dev->ref)) {
		drm = cd->bridge.dev;
		cat6612_match_protection(cd, connector);
	}

	mutex_unlock(&cd->lock);
	drm_dev_put(drm);
}

static void cat6612_check_protection(struct cat6612_drm *cd, struct drm_crtc_state *crtc_state,
				     struct drm_connector_state *conn_state)
{
	if (conn_state->content_protection == DRM_MODE_CONTENT_PROTECTION_UNDESIRED &&
	    !cd->connector)
		return;

	if (conn_state->content_protection == DRM_MODE_CONTENT_PROTECTION_ENABLED &&
	    drm_atomic_crtc_needs_modeset(crtc_state))
		conn_state->content_protection = DRM_MODE_CONTENT_PROTECTION_DESIRED;

	WRITE_ONCE(cd->connector, conn_state->connector);
	queue_work(system_freezable_wq, &cd->protection_work);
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

	format = cat6612_code_to_format(&cd->bus, bridge_state->input_bus_cfg.format);
	refusal = cat6612_check_mode(cd, &crtc_state->mode,
				     crtc_state->mode.flags & DRM_MODE_FLAG_DBLCLK, format, true);
	if (refusal) {
		drm_dbg_kms(bridge->dev, "%s\n", cat6612_refusal_text(refusal));
		return -EINVAL;
	}

	cat6612_check_protection(cd, crtc_state, conn_state);

	return 0;
}

static void cat6612_describe_video(struct cat6612_drm *cd, struct drm_atomic_commit *state,
				   struct cat6612_video *video)
{
	struct drm_bridge *bridge = &cd->bridge;
	struct drm_connector *connector =
		drm_atomic_get_new_connector_for_encoder(state, bridge->encoder);
	struct drm_crtc *crtc = drm_atomic_get_new_connector_state(state, connector)->crtc;
	const struct drm_crtc_state *crtc_state = drm_atomic_get_new_crtc_state(state, crtc);
	u32 code = drm_atomic_get_new_bridge_state(state, bridge)->input_bus_cfg.format;
	const struct drm_display_mode *mode = &crtc_state->mode;
	struct hdmi_avi_infoframe avi;

	*video = (struct cat6612_video) {
		.color.format = cat6612_code_to_format(&cd->bus, code),
		.color.bt709 = mode->vdisplay >= CAT6612_HD_LINES,
	};
	video->color.full_range = video->color.format == HDMI_COLORSPACE_RGB;

	cat6612_mode_to_timing(&crtc_state->adjusted_mode, mode->flags & DRM_MODE_FLAG_DBLCLK,
			       &video->timing);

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
	bool forced = connector && connector->force >= DRM_FORCE_ON;
	struct cat6612_drm *cd = to_cat6612_drm(bridge);
	bool connected;
	int idx;

	if (!drm_bridge_enter(bridge, &idx))
		return connector_status_disconnected;

	/* The bridge connector asks before it reads the EDID, even when it is forced on. */
	cat6612_force(cd->tx, forced);
	connected = cat6612_detect(cd->tx) || forced;
	drm_bridge_exit(idx);

	return connected ? connector_status_connected : connector_status_disconnected;
}

struct cat6612_edid_reader {
	struct cat6612 *tx;
	bool used;
};

static int cat6612_edid_block(void *context, u8 *buf, unsigned int block, size_t len)
{
	struct cat6612_edid_reader *reader = context;

	/* After a read that fails, the link goes on by the last EDID, and so should DRM. */
	if (!reader->used) {
		reader->used = true;
		if (cat6612_edid_refresh(reader->tx) == -ENOLINK)
			return -ENOLINK;
	}

	if (cat6612_edid_get(reader->tx, buf, block, 1) && cat6612_edid_block_valid(buf, block))
		return 0;
	if (!block)
		return -EIO;

	/* DRM drops an extension with no tag and a bad checksum, as the chip functions have. */
	memset(buf, 0, len);
	buf[len - 1] = 1;

	return 0;
}

static const struct drm_edid *cat6612_edid_read(struct drm_bridge *bridge,
						struct drm_connector *connector)
{
	struct cat6612_edid_reader reader = { .tx = to_cat6612_drm(bridge)->tx };
	const struct drm_edid *drm_edid;
	const struct edid *override;
	int idx;

	if (!drm_bridge_enter(bridge, &idx))
		return NULL;

	/* An EDID that DRM has without reading is the user's, and is to rule the link too. */
	drm_edid = drm_edid_read_custom(connector, cat6612_edid_block, &reader);
	override = reader.used ? NULL : drm_edid_raw(drm_edid);
	cat6612_edid_override(reader.tx, (const u8 *)override,
			      override ? 1 + override->extensions : 0);
	drm_bridge_exit(idx);

	return drm_edid;
}

static int cat6612_create_connector(struct cat6612_drm *cd, struct drm_encoder *encoder)
{
	u32 code = cat6612_next_format(&cd->bus, NULL)->code;
	struct drm_connector *connector;

	connector = compat_drm_bridge_connector_init(encoder, IS_ENABLED(CONFIG_CAT6612_HDCP));
	if (IS_ERR(connector))
		return dev_err_probe(cd->dev, PTR_ERR(connector), "cannot create the connector\n");

	/* Hosts that ask for a connector tend to look here, not at the bridge's state. */
	connector->display_info.bus_flags = cd->timings.input_bus_flags;

	return drm_display_info_set_bus_formats(&connector->display_info, &code, 1);
}

static int cat6612_attach(struct drm_bridge *bridge, struct drm_encoder *encoder,
			  enum drm_bridge_attach_flags flags)
{
	struct cat6612_drm *cd = to_cat6612_drm(bridge);
	int ret = 0;

	if (cd->next)
		ret = drm_bridge_attach(encoder, cd->next, bridge,
					flags | DRM_BRIDGE_ATTACH_NO_CONNECTOR);
	if (!ret && !(flags & DRM_BRIDGE_ATTACH_NO_CONNECTOR))
		ret = cat6612_create_connector(cd, encoder);
	if (ret)
		return ret;

	/*
	 * DRM cannot take a bridge out of a pipeline. The link has the host go before
	 * this device, and orders their suspend and resume. If the link is new, it
	 * also brings the host back.
	 */
	if (!device_link_add(bridge->dev->dev, cd->dev, DL_FLAG_AUTOPROBE_CONSUMER))
		dev_dbg(cd->dev, "no device link to %s\n", dev_name(bridge->dev->dev));

	/* An open DRM node can keep the pipeline, and calls to these hooks, even longer. */
	__module_get(THIS_MODULE);

	return 0;
}

static void cat6612_detach(struct drm_bridge *bridge)
{
	struct cat6612_drm *cd = to_cat6612_drm(bridge);
	int idx;

	scoped_guard(mutex, &cd->lock)
		WRITE_ONCE(cd->connector, NULL);

	if (drm_bridge_enter(bridge, &idx)) {
		if (IS_ENABLED(CONFIG_CAT6612_HDCP))
			cat6612_hdcp_request(cd->tx, false);
		cat6612_video_disable(cd->tx);
		drm_bridge_exit(idx);
	}

	module_put(THIS_MODULE);
}

static const struct drm_bridge_funcs cat6612_bridge_funcs = {
	.attach = compat_cat6612_attach,
	.detach = cat6612_detach,
	.mode_valid = cat6612_mode_valid,
	.atomic_create_state = drm_atomic_helper_bridge_create_state,
	.atomic_duplicate_state = drm_atomic_helper_bridge_duplicate_state,
	.atomic_destroy_state = drm_atomic_helper_bridge_destroy_state,
	.atomic_get_input_bus_fmts = cat6612_get_input_bus_fmts,
	.atomic_check = cat6612_atomic_check,
	.atomic_enable = compat_cat6612_atomic_enable,
	.atomic_disable = compat_cat6612_atomic_disable,
	.detect = compat_cat6612_bridge_detect,
	.edid_read = cat6612_edid_read,
};

static void cat6612_sink_changed(void *data)
{
	struct cat6612_drm *cd = data;
	struct cat6612_status status;

	cat6612_get_status(cd->tx, &status);
	drm_bridge_hpd_notify(&cd->bridge, status.connected || status.forced ?
			      connector_status_connected : connector_status_disconnected);
}

static void cat6612_status_changed(void *data)
{
	struct cat6612_drm *cd = data;

	queue_work(system_freezable_wq, &cd->protection_work);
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

	disable_work_sync(&cd->protection_work);
	if (IS_ENABLED(CONFIG_CAT6612_HDCP))
		cat6612_hdcp_request(cd->tx, false);
	cat6612_set_front(cd->tx, NULL, NULL);
	drm_bridge_unplug(&cd->bridge);
}

int cat6612_drm_probe(struct cat6612 *tx, struct device *dev, const struct cat6612_bus *bus)
{
	struct cat6612_drm *cd;

	cd = devm_drm_bridge_alloc(dev, struct cat6612_drm, bridge, &cat6612_bridge_funcs);
	if (IS_ERR(cd))
		return PTR_ERR(cd);

	cd->tx = tx;
	cd->dev = dev;
	cd->bus = *bus;
	mutex_init(&cd->lock);
	INIT_WORK(&cd->protection_work, cat6612_protection_work);

	cd->next = compat_drm_bridge_find_next(&cd->bridge, dev->of_node, CAT6612_PORT_HDMI);
	if (IS_ERR(cd->next))
		return dev_err_probe(dev, PTR_ERR(cd->next),
				     "the connector at port@1 has no driver\n");

	cd->timings.setup_time_ps = CAT6612_SETUP_PS;
	cd->timings.hold_time_ps = CAT6612_HOLD_PS;
	cd->timings.input_bus_flags = DRM_BUS_FLAG_DE_HIGH | (bus->sample_falling ?
		DRM_BUS_FLAG_PIXDATA_SAMPLE_NEGEDGE | DRM_BUS_FLAG_SYNC_SAMPLE_NEGEDGE :
		DRM_BUS_FLAG_PIXDATA_SAMPLE_POSEDGE | DRM_BUS_FLAG_SYNC_SAMPLE_POSEDGE);

	cd->bridge.of_node = dev->of_node;
	cd->bridge.timings = &cd->timings;
	cd->bridge.type = DRM_MODE_CONNECTOR_HDMIA;
	cd->bridge.ops = DRM_BRIDGE_OP_DETECT | DRM_BRIDGE_OP_EDID | DRM_BRIDGE_OP_HPD;
	cd->bridge.interlace_allowed = true;
	compat_drm_bridge_support_hdcp(&cd->bridge, IS_ENABLED(CONFIG_CAT6612_HDCP));

	drm_bridge_add(&cd->bridge);
	cat6612_set_front(tx, &cat6612_drm_ops, cd);

	return devm_add_action_or_reset(dev, cat6612_drm_remove, cd);
}
