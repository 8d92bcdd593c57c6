// SPDX-License-Identifier: GPL-2.0
/* The display host's parallel output. It knows the bridge behind it only through DRM. */

#include <linux/i2c.h>
#include <linux/media-bus-format.h>
#include <linux/of_graph.h>
#include <linux/property.h>

#include <drm/drm_bridge_connector.h>
#include <drm/drm_modeset_helper_vtables.h>

#include "host.h"

#define BUS_TYPE_BT656	6

struct display_pins {
	struct drm_bridge bridge;
};

static const struct {
	const char *name;
	u32 code;
} display_bus_formats[] = {
	{ "any" },
	{ "rgb888-1x24", MEDIA_BUS_FMT_RGB888_1X24 },
	{ "rgb888-2x12", MEDIA_BUS_FMT_RGB888_2X12_LE },
	{ "yuv8-1x24", MEDIA_BUS_FMT_YUV8_1X24 },
	{ "uyvy8-1x16", MEDIA_BUS_FMT_UYVY8_1X16 },
	{ "uyvy10-1x20", MEDIA_BUS_FMT_UYVY10_1X20 },
	{ "uyvy12-1x24", MEDIA_BUS_FMT_UYVY12_1X24 },
	{ "uyvy8-2x8", MEDIA_BUS_FMT_UYVY8_2X8 },
	{ "uyvy10-2x10", MEDIA_BUS_FMT_UYVY10_2X10 },
	{ "uyvy12-2x12", MEDIA_BUS_FMT_UYVY12_2X12 },
};

static int display_choose_bus_format(struct display_host *host, const char *name)
{
	for (unsigned int i = 0; i < ARRAY_SIZE(display_bus_formats); i++) {
		if (sysfs_streq(name, display_bus_formats[i].name)) {
			WRITE_ONCE(host->bus_format, i);
			return 0;
		}
	}

	return -EINVAL;
}

static ssize_t bus_format_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct display_host *host = dev_get_drvdata(dev);

	return sysfs_emit(buf, "%s\n", display_bus_formats[READ_ONCE(host->bus_format)].name);
}

/* Takes effect at the next modeset. */
static ssize_t bus_format_store(struct device *dev, struct device_attribute *attr, const char *buf,
				size_t count)
{
	return display_choose_bus_format(dev_get_drvdata(dev), buf) ?: count;
}
static DEVICE_ATTR_RW(bus_format);

static struct attribute *display_attrs[] = { &dev_attr_bus_format.attr, NULL };
static const struct attribute_group display_group = { .attrs = display_attrs };
const struct attribute_group *display_groups[] = { &display_group, NULL };

/* Giving no format makes DRM try the next one that the bridge has offered. */
static u32 *display_pins_formats(struct drm_bridge *bridge, struct drm_bridge_state *state,
				 struct drm_crtc_state *crtc, struct drm_connector_state *connector,
				 u32 output, unsigned int *count)
{
	u32 only = display_bus_formats[READ_ONCE(to_host(bridge->dev)->bus_format)].code;
	u32 *formats;

	*count = 0;
	if (output == MEDIA_BUS_FMT_FIXED)
		output = only ?: MEDIA_BUS_FMT_RGB888_1X24;
	if (only && output != only)
		return NULL;

	/* With a count but no list, DRM reports that memory is short. */
	*count = 1;
	formats = kmalloc(sizeof(*formats), GFP_KERNEL);
	if (formats)
		*formats = output;

	return formats;
}

static const struct drm_bridge_funcs display_pins_funcs = {
	DISPLAY_BRIDGE_NEW_STATE,
	.atomic_duplicate_state = drm_atomic_helper_bridge_duplicate_state,
	.atomic_destroy_state = drm_atomic_helper_bridge_destroy_state,
	.atomic_get_input_bus_fmts = display_pins_formats,
};

static struct catsim_display display_signal(struct display_host *host,
					    struct display_commit *commit)
{
	const struct drm_bridge_state *bus = drm_atomic_get_new_bridge_state(commit, host->pins);
	const struct drm_display_mode *m =
		&drm_atomic_get_new_crtc_state(commit, &host->display.crtc)->adjusted_mode;
	struct catsim_display signal = host->wiring;
	u32 flags = bus->output_bus_cfg.flags;

	signal.mode = (struct catsim_mode){
		m->clock * 1000U,
		m->hdisplay, m->hsync_start, m->hsync_end, m->htotal,
		m->vdisplay, m->vsync_start, m->vsync_end, m->vtotal,
		(m->flags & DRM_MODE_FLAG_PHSYNC ? CATSIM_MODE_HSYNC_HIGH : 0) |
		(m->flags & DRM_MODE_FLAG_PVSYNC ? CATSIM_MODE_VSYNC_HIGH : 0) |
		(m->flags & DRM_MODE_FLAG_INTERLACE ? CATSIM_MODE_INTERLACED : 0)
	};
	signal.bus_format = bus->input_bus_cfg.format;
	signal.dual_edge &= signal.bus_format == MEDIA_BUS_FMT_YUV8_1X24;
	signal.de_low = flags & DRM_BUS_FLAG_DE_LOW;
	if (!host->fixed_edge)
		signal.sample_falling = flags & DRM_BUS_FLAG_PIXDATA_SAMPLE_NEGEDGE;

	return signal;
}

static int display_encoder_check(struct drm_encoder *encoder, struct drm_crtc_state *crtc,
				 struct drm_connector_state *connector)
{
	struct catsim_display signal = display_signal(to_host(encoder->dev), crtc->state);

	return catsim_display_check(&signal);
}

/* As on many hosts, the clock runs only between the bridge's pre-enable and post-disable. */
static void display_encoder_enable(struct drm_encoder *encoder, struct display_commit *commit)
{
	struct display_host *host = to_host(encoder->dev);
	struct catsim_display signal = display_signal(host, commit);

	catsim_display_set(host->board, &signal);
}

static void display_encoder_disable(struct drm_encoder *encoder, struct display_commit *commit)
{
	catsim_display_set(to_host(encoder->dev)->board, NULL);
}

static const struct drm_encoder_helper_funcs display_encoder_helpers = {
	.atomic_check = display_encoder_check,
	.atomic_enable = display_encoder_enable,
	.atomic_disable = display_encoder_disable,
};

static int display_parse_wiring(struct display_host *host)
{
	struct device *dev = host->display.drm.dev;
	struct fwnode_handle *endpoint __free(fwnode_handle) =
		fwnode_graph_get_next_endpoint(dev_fwnode(dev), NULL);
	u32 width = 24, type = 0, rising = 1;
	const char *format = "any";

	fwnode_property_read_u32(endpoint, "bus-width", &width);
	fwnode_property_read_u32(endpoint, "bus-type", &type);
	fwnode_property_read_string(endpoint, "catsim,bus-format", &format);
	host->fixed_edge = !fwnode_property_read_u32(endpoint, "pclk-sample", &rising);
	host->wiring.sample_falling = !rising;
	host->wiring.dual_edge = width == 12;
	host->wiring.embedded_sync = type == BUS_TYPE_BT656;
	host->wiring.no_de = fwnode_property_present(endpoint, "catsim,no-data-enable");

	if (display_choose_bus_format(host, format))
		return dev_err_probe(dev, -EINVAL, "no bus format is called %s\n", format);

	return 0;
}

/* The link unbinds the host before its bridge, and binds it again afterwards. */
static int display_follow_bridge(struct device *dev)
{
	struct device_node *node __free(device_node) = of_graph_get_remote_node(dev->of_node, 0, 0);
	struct i2c_client *client = of_find_i2c_device_by_node(node);
	struct device_link *link;

	if (!client)
		return 0;

	link = device_link_add(dev, &client->dev, DL_FLAG_AUTOPROBE_CONSUMER);
	put_device(&client->dev);

	return link ? 0 : -EINVAL;
}

int display_output_alloc(struct display_host *host)
{
	struct display_pins *pins;

	pins = display_bridge_alloc(&host->display.drm, struct display_pins, &display_pins_funcs);
	if (IS_ERR(pins))
		return PTR_ERR(pins);

	host->pins = &pins->bridge;
	host->pins->interlace_allowed = true;

	return devm_drm_bridge_add(host->display.drm.dev, host->pins);
}

static int display_attach(struct display_host *host, struct drm_bridge *bridge)
{
	struct drm_encoder *encoder = &host->encoder;
	enum drm_bridge_attach_flags flags = DRM_BRIDGE_ATTACH_NO_CONNECTOR;
	struct drm_connector *connector;
	int ret;

	if (device_property_present(host->display.drm.dev, "catsim,bridge-makes-connector"))
		flags = 0;

	ret = drm_bridge_attach(encoder, host->pins, NULL, flags) ?:
	      drm_bridge_attach(encoder, bridge, host->pins, flags);
	if (ret || !flags)
		return ret;

	connector = drm_bridge_connector_init(&host->display.drm, encoder);

	return PTR_ERR_OR_ZERO(connector) ?: drm_connector_attach_encoder(connector, encoder);
}

int display_output_init(struct display_host *host)
{
	struct device *dev = host->display.drm.dev;
	struct drm_bridge *bridge;
	int ret;

	bridge = devm_drm_of_get_bridge(dev, dev->of_node, 0, 0);
	if (IS_ERR(bridge))
		return dev_err_probe(dev, PTR_ERR(bridge), "no bridge\n");

	ret = display_parse_wiring(host) ?: display_follow_bridge(dev) ?:
	      drmm_encoder_init(&host->display.drm, &host->encoder, NULL, DRM_MODE_ENCODER_DPI,
				NULL);
	if (ret)
		return ret;

	host->encoder.possible_crtcs = drm_crtc_mask(&host->display.crtc);
	drm_encoder_helper_add(&host->encoder, &display_encoder_helpers);

	ret = display_attach(host, bridge);

	return ret ? dev_err_probe(dev, ret, "the bridge did not attach\n") : 0;
}
