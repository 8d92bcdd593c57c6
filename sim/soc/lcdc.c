// SPDX-License-Identifier: GPL-2.0
/*
 * The raster engine of the AM335x LCD controller, with its pins LCD_DATA0 to 15.
 * Documentation/display-hosts.rst lists what is assumed about it.
 */

#include <linux/bitfield.h>
#include <linux/cleanup.h>
#include <linux/clk.h>
#include <linux/math64.h>
#include <linux/module.h>
#include <linux/of.h>
#include <linux/platform_device.h>

#include "output.h"
#include "soc.h"

#define LCDC_ID			0x00
#define  ID_AM335X		0x4f201000
#define LCDC_CONTROL		0x04
#define  CONTROL_DIVISOR	GENMASK(15, 8)
#define  CONTROL_RASTER		BIT(0)
#define LCDC_RASTER		0x28
#define  RASTER_UNPACKED	BIT(26)
#define  RASTER_24_BITS		BIT(25)
#define  RASTER_ALTERNATE_PINS	BIT(23)
#define  RASTER_LOAD		GENMASK(21, 20)
#define   LOAD_PALETTE		1
#define   LOAD_PIXELS		2
#define  RASTER_REVERSED	BIT(8)
#define  RASTER_TFT		BIT(7)
#define  RASTER_MONOCHROME	BIT(1)
#define  RASTER_ON		BIT(0)
#define LCDC_HORIZONTAL		0x2c
#define LCDC_VERTICAL		0x30
#define  BACK_PORCH		GENMASK(31, 24)
#define  FRONT_PORCH		GENMASK(23, 16)
#define  SYNC_WIDTH		GENMASK(15, 10)
#define  HORIZONTAL_SIZE	GENMASK(9, 4)
#define  HORIZONTAL_SIZE_HIGH	BIT(3)
#define  VERTICAL_SIZE		GENMASK(9, 0)
#define LCDC_SIGNALS		0x34
#define  HSYNC_WIDTH_HIGH	GENMASK(30, 27)
#define  VERTICAL_SIZE_HIGH	BIT(26)
#define  SYNCS_OWN_EDGE		BIT(25)
#define  SYNCS_ON_FALLING	BIT(24)
#define  DATA_ON_FALLING	BIT(22)
#define  HSYNC_LOW		BIT(21)
#define  VSYNC_LOW		BIT(20)
#define  HBACK_PORCH_HIGH	GENMASK(5, 4)
#define  HFRONT_PORCH_HIGH	GENMASK(1, 0)
#define LCDC_DMA		0x40
#define  DMA_TWO_BUFFERS	BIT(0)
#define LCDC_BASE		0x44
#define LCDC_CEILING		0x48
#define LCDC_EVENTS		0x58
#define  EVENT_END_OF_FRAME	BIT(8)
#define  EVENT_PALETTE		BIT(6)
#define  EVENT_STOPPED		BIT(0)
#define LCDC_PENDING		0x5c
#define LCDC_ENABLE		0x60
#define LCDC_DISABLE		0x64
#define LCDC_CLOCKS		0x6c
#define  CLOCKS_DMA_AND_CORE	(BIT(2) | BIT(0))
#define LCDC_RESET		0x70
#define  RESET_ALL		BIT(3)

#define LCDC_PALETTE_BYTES	32
#define LCDC_MIN_DIVISOR	2

/**
 * struct lcdc - the controller
 * @soc: its registers, whose lock also guards @palette_loaded and @frame_end
 * @output: its pins
 * @palette_loaded: since the raster was last switched on
 * @frame_end: when the frame on the pins is over, or 0 without one
 * @sent: that frame; only the thread uses it
 */
struct lcdc {
	struct catsim_soc soc;
	struct catsim_output *output;
	bool palette_loaded;
	ktime_t frame_end;
	struct catsim_scanout sent;
};

static struct lcdc *to_lcdc(struct catsim_soc *soc)
{
	return container_of(soc, struct lcdc, soc);
}

static void lcdc_reset(struct catsim_soc *soc)
{
	memset(soc->regs, 0, LCDC_RESET);
	catsim_soc_reg(soc, LCDC_ID) = ID_AM335X;
	to_lcdc(soc)->frame_end = 0;
}

static u32 lcdc_read(struct catsim_soc *soc, u32 offset)
{
	if (offset == LCDC_PENDING)
		return catsim_soc_reg(soc, LCDC_EVENTS) & catsim_soc_reg(soc, LCDC_ENABLE);

	return catsim_soc_reg(soc, offset == LCDC_DISABLE ? LCDC_ENABLE : offset);
}

static void lcdc_write(struct catsim_soc *soc, u32 offset, u32 value)
{
	switch (offset) {
	case LCDC_ID:
		return;
	case LCDC_PENDING:
		catsim_soc_reg(soc, LCDC_EVENTS) &= ~value;
		return;
	case LCDC_EVENTS:
	case LCDC_ENABLE:
		catsim_soc_reg(soc, offset) |= value;
		return;
	case LCDC_DISABLE:
		catsim_soc_reg(soc, LCDC_ENABLE) &= ~value;
		return;
	case LCDC_RESET:
		if (value & RESET_ALL)
			lcdc_reset(soc);
		catsim_soc_wake(soc);
		break;
	case LCDC_RASTER:
		if (!(value & RASTER_ON))
			to_lcdc(soc)->palette_loaded = false;
		catsim_soc_wake(soc);
		break;
	}

	catsim_soc_reg(soc, offset) = value;
}

static bool lcdc_irq(struct catsim_soc *soc)
{
	return lcdc_read(soc, LCDC_PENDING);
}

/* With 24 bits per pixel, the first and the last colour change places on the pins. */
static u32 lcdc_pins(u32 pixel, u32 raster)
{
	if (!(raster & RASTER_24_BITS))
		return pixel & GENMASK(15, 0);

	return FIELD_GET(GENMASK(7, 3), pixel) << 11 | FIELD_GET(GENMASK(15, 10), pixel) << 5 |
	       FIELD_GET(GENMASK(23, 19), pixel);
}

/* Sizes and pulses count from 1, as do the porches of a line but not those of a frame. */
static void lcdc_timing(struct catsim_soc *soc, struct catsim_video_timing *t)
{
	u32 h = catsim_soc_reg(soc, LCDC_HORIZONTAL), v = catsim_soc_reg(soc, LCDC_VERTICAL);
	u32 signals = catsim_soc_reg(soc, LCDC_SIGNALS);

	t->hsync = (FIELD_GET(HSYNC_WIDTH_HIGH, signals) << 6 | FIELD_GET(SYNC_WIDTH, h)) + 1;
	t->de_start = t->hsync +
		      (FIELD_GET(HBACK_PORCH_HIGH, signals) << 8 | FIELD_GET(BACK_PORCH, h)) + 1;
	t->de_width = 16 * ((FIELD_GET(HORIZONTAL_SIZE_HIGH, h) << 6 |
			     FIELD_GET(HORIZONTAL_SIZE, h)) + 1);
	t->htotal = t->de_start + t->de_width +
		    (FIELD_GET(HFRONT_PORCH_HIGH, signals) << 8 | FIELD_GET(FRONT_PORCH, h)) + 1;

	t->vsync = FIELD_GET(SYNC_WIDTH, v) + 1;
	t->de_line[0] = t->vsync + FIELD_GET(BACK_PORCH, v);
	t->de_lines = (FIELD_GET(VERTICAL_SIZE_HIGH, signals) << 10 |
		       FIELD_GET(VERTICAL_SIZE, v)) + 1;
	t->vtotal = t->de_line[0] + t->de_lines + FIELD_GET(FRONT_PORCH, v);

	t->hsync_high = !(signals & HSYNC_LOW);
	t->vsync_high = !(signals & VSYNC_LOW);
	t->sample_falling = !(signals & DATA_ON_FALLING);

	/* No clock edge suits both the data and syncs that change on the other edge. */
	t->unstable = !(signals & SYNCS_OWN_EDGE) ||
		      !(signals & SYNCS_ON_FALLING) != !(signals & DATA_ON_FALLING);
}

static const u8 *lcdc_fetch(struct catsim_soc *soc, u32 bytes)
{
	u32 base = catsim_soc_reg(soc, LCDC_BASE), ceiling = catsim_soc_reg(soc, LCDC_CEILING);

	/* The ceiling may name the last word, or the one after it. */
	if (ceiling - base - (bytes - sizeof(u32)) > sizeof(u32)) {
		catsim_soc_violation(soc, "host-dma", "the window %#x to %#x is not of %u bytes",
				     base, ceiling, bytes);
		return NULL;
	}

	return catsim_soc_dma(soc, base, bytes);
}

/* The pixel clock, or 0 while the raster engine stands still. */
static u32 lcdc_clock(struct catsim_soc *soc)
{
	u32 control = catsim_soc_reg(soc, LCDC_CONTROL);
	u32 divisor = FIELD_GET(CONTROL_DIVISOR, control);

	if (!(catsim_soc_reg(soc, LCDC_RASTER) & RASTER_ON) || !(control & CONTROL_RASTER) ||
	    ~catsim_soc_reg(soc, LCDC_CLOCKS) & CLOCKS_DMA_AND_CORE ||
	    catsim_soc_reg(soc, LCDC_RESET) & RESET_ALL || divisor < LCDC_MIN_DIVISOR)
		return 0;

	return catsim_soc_clock_rate(soc, 0) / divisor;
}

/* Takes the settings for the next frame, and returns whether there is one. */
static bool lcdc_start_frame(struct lcdc *lcdc, struct catsim_scanout *frame)
{
	struct catsim_soc *soc = &lcdc->soc;
	u32 raster = catsim_soc_reg(soc, LCDC_RASTER), clock = lcdc_clock(soc);

	if (!clock)
		return false;

	if (FIELD_GET(RASTER_LOAD, raster) == LOAD_PALETTE) {
		if (!lcdc->palette_loaded && lcdc_fetch(soc, LCDC_PALETTE_BYTES))
			catsim_soc_reg(soc, LCDC_EVENTS) |= EVENT_PALETTE;
		lcdc->palette_loaded = true;
		return false;
	}

	if (FIELD_GET(RASTER_LOAD, raster) != LOAD_PIXELS || !(raster & RASTER_TFT) ||
	    raster & (RASTER_ALTERNATE_PINS | RASTER_REVERSED | RASTER_MONOCHROME) ||
	    catsim_soc_reg(soc, LCDC_DMA) & DMA_TWO_BUFFERS) {
		catsim_soc_violation(soc, "host-setting", "raster control %#x is not modelled",
				     raster);
		return false;
	}

	lcdc_timing(soc, &frame->timing);
	frame->timing.clock_hz = clock;
	frame->width = frame->timing.de_width;
	frame->height = frame->timing.de_lines;
	frame->depth = !(raster & RASTER_24_BITS) ? 2 : raster & RASTER_UNPACKED ? 4 : 3;
	frame->pitch = frame->width * frame->depth;
	frame->pixels = lcdc_fetch(soc, frame->pitch * frame->height);
	frame->pins = lcdc_pins;
	frame->format = raster;

	return true;
}

/* A frame that has begun is sent to its end, whatever the driver writes meanwhile. */
static ktime_t lcdc_run(struct catsim_soc *soc)
{
	struct lcdc *lcdc = to_lcdc(soc);
	ktime_t now = ktime_get(), next = KTIME_MAX;
	struct catsim_scanout frame;
	u32 events = 0;

	/* The padding takes part in the comparison. */
	memset(&frame, 0, sizeof(frame));

	scoped_guard(spinlock_irqsave, &soc->lock) {
		const struct catsim_video_timing *t = &frame.timing;

		if (lcdc->frame_end > now)
			return lcdc->frame_end;

		if (lcdc_start_frame(lcdc, &frame)) {
			u64 ns = div_u64((u64)t->htotal * t->vtotal * NSEC_PER_SEC, t->clock_hz);

			next = (now - lcdc->frame_end < ns ? lcdc->frame_end : now) + ns;
		}
		if (lcdc->frame_end)
			events = EVENT_END_OF_FRAME | (t->clock_hz ? 0 : EVENT_STOPPED);
		lcdc->frame_end = t->clock_hz ? next : 0;
	}

	if (memcmp(&frame, &lcdc->sent, sizeof(frame))) {
		memcpy(&lcdc->sent, &frame, sizeof(frame));
		catsim_output_drive(lcdc->output, frame.timing.clock_hz ? &frame : NULL);
	}

	guard(spinlock_irqsave)(&soc->lock);
	catsim_soc_reg(soc, LCDC_EVENTS) |= events;
	catsim_soc_update_irq(soc);

	return next;
}

static const struct catsim_soc_ops lcdc_ops = {
	.reset = lcdc_reset,
	.read = lcdc_read,
	.write = lcdc_write,
	.irq = lcdc_irq,
	.run = lcdc_run,
};

static void lcdc_stop_clock(void *clk)
{
	clk_disable_unprepare(clk);
	clk_put(clk);
}

/* The driver only sets the clock's rate. On the SoC, the interconnect opens its gate. */
static int lcdc_start_clock(struct device *dev)
{
	struct of_phandle_args spec = { .np = dev->of_node, .args_count = 1 };
	struct clk *clk = of_clk_get_from_provider(&spec);
	int ret;

	if (IS_ERR(clk))
		return PTR_ERR(clk);

	ret = clk_prepare_enable(clk);
	if (ret) {
		clk_put(clk);
		return ret;
	}

	return devm_add_action_or_reset(dev, lcdc_stop_clock, clk);
}

static int lcdc_probe(struct platform_device *pdev)
{
	struct lcdc *lcdc = devm_kzalloc(&pdev->dev, sizeof(*lcdc), GFP_KERNEL);

	if (!lcdc)
		return -ENOMEM;

	lcdc->output = devm_catsim_output_create(&pdev->dev);

	return PTR_ERR_OR_ZERO(lcdc->output) ?:
	       devm_catsim_soc_register(pdev, &lcdc->soc, &lcdc_ops) ?:
	       lcdc_start_clock(&pdev->dev);
}

static const struct of_device_id lcdc_of_match[] = {
	{ .compatible = "catsim,lcdc" },
	{ }
};
MODULE_DEVICE_TABLE(of, lcdc_of_match);

static struct platform_driver lcdc_driver = {
	.driver = {
		.name = "catsim-lcdc",
		.of_match_table = lcdc_of_match,
	},
	.probe = lcdc_probe,
};
module_platform_driver(lcdc_driver);

MODULE_DESCRIPTION("Fake of the AM335x LCD controller");
MODULE_LICENSE("GPL");
