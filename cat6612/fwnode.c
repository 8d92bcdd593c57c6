// SPDX-License-Identifier: GPL-2.0
/* CAT6612 HDMI transmitter: the board, as the firmware describes it. */

#include <linux/bitfield.h>
#include <linux/device.h>
#include <linux/i2c.h>
#include <linux/irq.h>
#include <linux/property.h>
#include <linux/string.h>

#include <dt-bindings/media/video-interfaces.h>

#include "core.h"

#define CAT6612_DATA_LINES	24
#define CAT6612_YUV422		BIT(HDMI_COLORSPACE_YUV422)

static const char * const cat6612_format_names[] = {
	[HDMI_COLORSPACE_RGB] = "rgb",
	[HDMI_COLORSPACE_YUV422] = "yuv422",
	[HDMI_COLORSPACE_YUV444] = "yuv444",
};

/* Leaves *@val alone if the property is absent. */
static int cat6612_read_property(struct device *dev, const struct fwnode_handle *node,
				 const char *name, u32 min, u32 max, u32 *val)
{
	if (!fwnode_property_present(node, name))
		return 0;

	if (fwnode_property_read_u32(node, name, val))
		return dev_err_probe(dev, -EINVAL, "%s must be a number\n", name);

	if (*val < min || *val > max)
		return dev_err_probe(dev, -EINVAL, "%s is %u, but must be from %u to %u\n",
				     name, *val, min, max);

	return 0;
}

static int cat6612_refuse_width(struct device *dev, u32 width)
{
	unsigned long widths = 0;

	for (unsigned int i = 0; i <= CAT6612_DATA_LINES; i++)
		__assign_bit(i, &widths, cat6612_formats_of_width(i));

	return dev_err_probe(dev, -EINVAL, "bus-width is %u, but must be one of %*pbl\n", width,
			     CAT6612_DATA_LINES + 1, &widths);
}

static int cat6612_parse_width(struct device *dev, const struct fwnode_handle *ep,
			       struct cat6612_bus *bus)
{
	int ret;

	bus->width = CAT6612_DATA_LINES;
	ret = cat6612_read_property(dev, ep, "bus-width", 0, U32_MAX, &bus->width);
	if (ret)
		return ret;

	bus->formats = cat6612_formats_of_width(bus->width);
	if (!bus->formats)
		return cat6612_refuse_width(dev, bus->width);

	/* RGB565 has to be asked for. */
	if (bus->width == 16 && !fwnode_property_present(ep, "ite,input-format"))
		bus->formats &= ~BIT(HDMI_COLORSPACE_RGB);

	return 0;
}

static int cat6612_parse_format(struct device *dev, const struct fwnode_handle *ep,
				struct cat6612_bus *bus)
{
	int format;

	if (!fwnode_property_present(ep, "ite,input-format"))
		return 0;

	format = fwnode_property_match_property_string(ep, "ite,input-format", cat6612_format_names,
						       ARRAY_SIZE(cat6612_format_names));
	if (format < 0)
		return dev_err_probe(dev, -EINVAL,
				     "ite,input-format must be rgb, yuv444 or yuv422\n");

	bus->formats &= BIT(format);
	if (!bus->formats)
		return dev_err_probe(dev, -EINVAL,
				     "ite,input-format %s does not fit a bus-width of %u\n",
				     cat6612_format_names[format], bus->width);

	return 0;
}

static int cat6612_parse_sync(struct device *dev, const struct fwnode_handle *ep,
			      struct cat6612_bus *bus)
{
	u32 type = MEDIA_BUS_TYPE_PARALLEL, de_active = 1;
	int ret;

	ret = cat6612_read_property(dev, ep, "bus-type", MEDIA_BUS_TYPE_PARALLEL,
				    MEDIA_BUS_TYPE_BT656, &type);
	if (ret)
		return ret;

	if (type == MEDIA_BUS_TYPE_BT656) {
		bus->sync = CAT6612_SYNC_EMBEDDED;
		bus->formats &= CAT6612_YUV422;
		if (!bus->formats)
			return dev_err_probe(dev, -EINVAL,
					     "embedded syncs (bus-type 6) need yuv422\n");
	} else if (fwnode_property_present(ep, "ite,no-data-enable")) {
		bus->sync = CAT6612_SYNC_NO_DE;
		/* Nobody knows how the generator counts with two clock edges. */
		if (bus->width == 12 && bus->formats != CAT6612_YUV422)
			return dev_err_probe(dev, -EINVAL,
					     "ite,no-data-enable does not work on a dual-edge bus\n");
	} else {
		bus->sync = CAT6612_SYNC_DE;
		fwnode_property_read_u32(ep, "data-enable-active", &de_active);
		if (de_active != 1)
			return dev_err_probe(dev, -EINVAL,
					     "data-enable-active must be 1; ite,no-data-enable ignores the pin\n");
	}

	return 0;
}

static int cat6612_parse_endpoint(struct device *dev, struct cat6612_bus *bus)
{
	struct fwnode_handle *ep __free(fwnode_handle) =
		fwnode_graph_get_endpoint_by_id(dev_fwnode(dev), CAT6612_PORT_VIDEO, 0,
						FWNODE_GRAPH_ENDPOINT_NEXT |
						FWNODE_GRAPH_DEVICE_DISABLED);
	u32 rising = 1;
	int ret;

	if (!ep)
		return dev_err_probe(dev, -EINVAL,
				     "port@0 has no endpoint for the video input\n");

	ret = cat6612_parse_width(dev, ep, bus);
	if (ret)
		return ret;

	ret = cat6612_parse_format(dev, ep, bus);
	if (ret)
		return ret;

	ret = cat6612_parse_sync(dev, ep, bus);
	if (ret)
		return ret;

	ret = cat6612_read_property(dev, ep, "pclk-sample", 0, 1, &rising);
	bus->sample_falling = !rising;
	bus->no_interlace = fwnode_property_present(ep, "ite,no-interlace");

	return ret;
}

static u8 cat6612_parse_int_pin(struct device *dev)
{
	int irq = to_i2c_client(dev)->irq;
	u8 pin = 0;

	if (irq > 0 && irq_get_trigger_type(irq) & (IRQ_TYPE_LEVEL_HIGH | IRQ_TYPE_EDGE_RISING))
		pin |= CAT6612_INT_ACTIVE_HIGH;
	if (device_property_present(dev, "drive-open-drain"))
		pin |= CAT6612_INT_OPEN_DRAIN;

	return pin;
}

/* Fills in all of @config but its variant, which has to be set. */
int cat6612_parse_fwnode(struct device *dev, struct cat6612_config *config)
{
	int ret;

	ret = cat6612_parse_endpoint(dev, &config->bus);
	if (ret)
		return ret;

	config->direct = device_property_present(dev, "ite,direct-input");
	config->int_pin = cat6612_parse_int_pin(dev);

	config->spdif_mclk = device_property_present(dev, "ite,spdif-mclk");
	if (config->spdif_mclk && !config->variant->audio_mclk)
		return dev_err_probe(dev, -EINVAL, "the %s cannot use ite,spdif-mclk\n",
				     config->variant->name);

	return cat6612_read_property(dev, dev_fwnode(dev), "ite,tmds-swing-level", 0,
				     FIELD_MAX(CAT6612_SWING_LEVEL), &config->swing);
}
