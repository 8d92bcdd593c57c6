// SPDX-License-Identifier: GPL-2.0
/*
 * The DPI block of the Raspberry Pi, which formats a raster for 24 data pins.
 * Documentation/display-hosts.rst lists what is assumed about it.
 */

#include <linux/bitfield.h>
#include <linux/cleanup.h>
#include <linux/module.h>
#include <linux/of.h>
#include <linux/platform_device.h>

#include <drm/drm_modes.h>

#include "catsim-tx.h"
#include "output.h"
#include "dpi.h"
#include "soc.h"

#define DPI_CONTROL		0x00
#define  CONTROL_DE_NOT_CSYNC	BIT(16)
#define  CONTROL_ORDER		GENMASK(15, 14)
#define  CONTROL_FORMAT		GENMASK(13, 11)
#define  CONTROL_CLOCK_INVERTED	BIT(10)
#define  CONTROL_HSYNC_LOW	BIT(9)
#define  CONTROL_VSYNC_LOW	BIT(8)
#define  CONTROL_DE_LOW		BIT(7)
#define  CONTROL_OTHER_EDGE	GENMASK(6, 4)
#define  CONTROL_NO_HSYNC	BIT(3)
#define  CONTROL_NO_VSYNC	BIT(2)
#define  CONTROL_NO_DE		BIT(1)
#define  CONTROL_ON		BIT(0)

/* What every other address reads: "dpi". */
#define DPI_ID			0x00647069

enum { CLOCK_CORE, CLOCK_PIXEL };

/**
 * struct dpi - the block
 * @soc: its register
 * @output: its pins
 * @lock: guards @input, and keeps the updates of the pins in order
 * @input: the raster and the pixels from the CRTC; the total width is 0 without them
 */
struct dpi {
	struct catsim_soc soc;
	struct catsim_output *output;
	struct mutex lock; /* guards input */
	struct catsim_scanout input;
};

/* For each order, where the three colours lie in an XRGB pixel: RGB, BGR, GRB and BRG. */
static const u8 dpi_orders[4][3] = { { 16, 8, 0 }, { 0, 8, 16 }, { 8, 16, 0 }, { 0, 16, 8 } };

/* For each format, the lowest pin and the number of pins of each colour. 0 and 7 use none. */
static const struct {
	u8 pin;
	u8 bits;
} dpi_formats[8][3] = {
	[1] = { { 11, 5 }, { 5, 6 }, { 0, 5 } },
	[2] = { { 16, 5 }, { 8, 6 }, { 0, 5 } },
	[3] = { { 17, 5 }, { 8, 6 }, { 1, 5 } },
	[4] = { { 12, 6 }, { 6, 6 }, { 0, 6 } },
	[5] = { { 16, 6 }, { 8, 6 }, { 0, 6 } },
	[6] = { { 16, 8 }, { 8, 8 }, { 0, 8 } },
};

static u32 dpi_pins(u32 pixel, u32 control)
{
	u32 order = FIELD_GET(CONTROL_ORDER, control), format = FIELD_GET(CONTROL_FORMAT, control);
	u32 pins = 0;

	for (unsigned int i = 0; i < 3; i++) {
		u32 colour = pixel >> dpi_orders[order][i] & 0xff;

		pins |= colour >> (8 - dpi_formats[format][i].bits) << dpi_formats[format][i].pin;
	}

	return pins;
}

static void dpi_update(struct dpi *dpi)
{
	struct catsim_scanout out = dpi->input;
	struct catsim_video_timing *t = &out.timing;
	u32 control;

	scoped_guard(spinlock_irqsave, &dpi->soc.lock)
		control = catsim_soc_reg(&dpi->soc, DPI_CONTROL);

	t->clock_hz = catsim_soc_clock_rate(&dpi->soc, CLOCK_PIXEL);
	if (!t->clock_hz || !t->htotal || !(control & CONTROL_ON) ||
	    !catsim_soc_clock_rate(&dpi->soc, CLOCK_CORE)) {
		catsim_output_drive(dpi->output, NULL);
		return;
	}

	t->hsync_high = !(control & CONTROL_HSYNC_LOW);
	t->vsync_high = !(control & CONTROL_VSYNC_LOW);
	t->de_low = control & CONTROL_DE_LOW;
	t->sample_falling = !(control & CONTROL_CLOCK_INVERTED);
	/* No clock edge suits both the data and a signal that changes on the other edge. */
	t->unstable = control & CONTROL_OTHER_EDGE;
	if (control & CONTROL_NO_HSYNC)
		t->hsync = 0;
	if (control & CONTROL_NO_VSYNC)
		t->vsync = 0;
	if (control & CONTROL_NO_DE || !(control & CONTROL_DE_NOT_CSYNC))
		t->de_width = 0;

	out.pins = dpi_pins;
	out.format = control;
	catsim_output_drive(dpi->output, &out);
}

void catsim_dpi_feed(struct device *dev, const struct drm_display_mode *mode,
		     const struct catsim_picture *picture)
{
	struct dpi *dpi = container_of(dev_get_drvdata(dev), struct dpi, soc);

	guard(mutex)(&dpi->lock);

	dpi->input = !mode ? (struct catsim_scanout){} : (struct catsim_scanout){
		.timing = {
			.htotal = mode->htotal,
			.hsync = mode->hsync_end - mode->hsync_start,
			.de_start = mode->htotal - mode->hsync_start,
			.de_width = mode->hdisplay,
			.vtotal = mode->vtotal,
			.vsync = mode->vsync_end - mode->vsync_start,
			.de_line = { mode->vtotal - mode->vsync_start },
			.de_lines = mode->vdisplay,
		},
		.pixels = (const u8 *)picture->xrgb,
		.depth = sizeof(*picture->xrgb),
		.pitch = picture->pitch * sizeof(*picture->xrgb),
		.left = picture->left,
		.top = picture->top,
		.width = picture->width,
		.height = picture->height,
	};
	dpi_update(dpi);
}
EXPORT_SYMBOL_GPL(catsim_dpi_feed);

static u32 dpi_read(struct catsim_soc *soc, u32 offset)
{
	return offset == DPI_CONTROL ? catsim_soc_reg(soc, offset) : DPI_ID;
}

static void dpi_write(struct catsim_soc *soc, u32 offset, u32 value)
{
	catsim_soc_reg(soc, offset) = value;
	catsim_soc_wake(soc);
}

static ktime_t dpi_run(struct catsim_soc *soc)
{
	struct dpi *dpi = container_of(soc, struct dpi, soc);

	guard(mutex)(&dpi->lock);
	dpi_update(dpi);

	return KTIME_MAX;
}

static const struct catsim_soc_ops dpi_ops = {
	.read = dpi_read,
	.write = dpi_write,
	.run = dpi_run,
};

static int dpi_probe(struct platform_device *pdev)
{
	struct dpi *dpi = devm_kzalloc(&pdev->dev, sizeof(*dpi), GFP_KERNEL);

	if (!dpi)
		return -ENOMEM;

	dpi->output = devm_catsim_output_create(&pdev->dev);

	return PTR_ERR_OR_ZERO(dpi->output) ?: devm_mutex_init(&pdev->dev, &dpi->lock) ?:
	       devm_catsim_soc_register(pdev, &dpi->soc, &dpi_ops);
}

static const struct of_device_id dpi_of_match[] = {
	{ .compatible = "catsim,dpi" },
	{ }
};
MODULE_DEVICE_TABLE(of, dpi_of_match);

static struct platform_driver dpi_driver = {
	.driver = {
		.name = "catsim-dpi",
		.of_match_table = dpi_of_match,
	},
	.probe = dpi_probe,
};
module_platform_driver(dpi_driver);

MODULE_DESCRIPTION("Fake of the Raspberry Pi's DPI block");
MODULE_LICENSE("GPL");
