// SPDX-License-Identifier: GPL-2.0
/*
 * CAT6612 HDMI transmitter: the input formats, and how each is clocked. The table decides
 * which widths a device tree may give, and which bus codes a display host is offered.
 */

#include <linux/array_size.h>
#include <linux/media-bus-format.h>

#include "calc.h"

/* In the order of preference. Dual-edge YCbCr has no code, and borrows the wide one. */
static const struct cat6612_bus_format cat6612_bus_formats[] = {
	{ MEDIA_BUS_FMT_RGB888_1X24, 24, HDMI_COLORSPACE_RGB },
	{ MEDIA_BUS_FMT_YUV8_1X24, 24, HDMI_COLORSPACE_YUV444 },
	{ MEDIA_BUS_FMT_UYVY12_1X24, 24, HDMI_COLORSPACE_YUV422, true },
	{ MEDIA_BUS_FMT_UYVY10_1X20, 20, HDMI_COLORSPACE_YUV422, true },
	{ MEDIA_BUS_FMT_RGB666_1X18, 18, HDMI_COLORSPACE_RGB },
	{ MEDIA_BUS_FMT_RGB565_1X16, 16, HDMI_COLORSPACE_RGB },
	{ MEDIA_BUS_FMT_UYVY8_1X16, 16, HDMI_COLORSPACE_YUV422 },
	{ MEDIA_BUS_FMT_RGB888_2X12_LE, 12, HDMI_COLORSPACE_RGB },
	{ MEDIA_BUS_FMT_YUV8_1X24, 12, HDMI_COLORSPACE_YUV444 },
	{ MEDIA_BUS_FMT_UYVY12_2X12, 12, HDMI_COLORSPACE_YUV422, true },
	{ MEDIA_BUS_FMT_UYVY10_2X10, 10, HDMI_COLORSPACE_YUV422, true },
	{ MEDIA_BUS_FMT_UYVY8_2X8, 8, HDMI_COLORSPACE_YUV422 },
};

unsigned int cat6612_format_count(void)
{
	return ARRAY_SIZE(cat6612_bus_formats);
}

/* Gives a BIT() for each &enum hdmi_colorspace that @width data lines can carry. */
unsigned int cat6612_formats_of_width(u32 width)
{
	unsigned int formats = 0;

	for (unsigned int i = 0; i < ARRAY_SIZE(cat6612_bus_formats); i++)
		if (cat6612_bus_formats[i].width == width)
			formats |= BIT(cat6612_bus_formats[i].format);

	return formats;
}

/* Returns the format after @f that the wiring allows, or the first for NULL. */
const struct cat6612_bus_format *cat6612_next_format(const struct cat6612_bus *bus,
						     const struct cat6612_bus_format *f)
{
	const struct cat6612_bus_format *first = cat6612_bus_formats;

	for (f = f ? f + 1 : first; f < first + ARRAY_SIZE(cat6612_bus_formats); f++)
		if (f->width == bus->width && bus->formats & BIT(f->format))
			return f;

	return NULL;
}

/* Falls back on the first format that the wiring allows. */
const struct cat6612_bus_format *cat6612_find_format(const struct cat6612_bus *bus, u32 code)
{
	const struct cat6612_bus_format *f = NULL;

	while ((f = cat6612_next_format(bus, f)))
		if (f->code == code)
			return f;

	return cat6612_next_format(bus, NULL);
}

bool cat6612_bus_is_2x(const struct cat6612_bus *bus, enum hdmi_colorspace format)
{
	return bus->width <= 12 && format == HDMI_COLORSPACE_YUV422;
}

bool cat6612_bus_is_dual_edge(const struct cat6612_bus *bus, enum hdmi_colorspace format)
{
	return bus->width == 12 && format != HDMI_COLORSPACE_YUV422;
}
