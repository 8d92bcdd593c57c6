// SPDX-License-Identifier: GPL-2.0
/*
 * A fake of Renesas R-Car VIN's parallel input, Gen2 and Gen3, for the kernel's
 * rcar-vin. HSOUT drives both its Hsync and its clock enable pin, and its field
 * pin is not connected. Documentation/boards.rst lists what is assumed.
 */

#include <linux/bitfield.h>
#include <linux/mod_devicetable.h>
#include <linux/module.h>
#include <linux/platform_device.h>
#include <linux/property.h>

#include "port.h"
#include "vin-pixels.h"

#define VIN_MC			0x00
#define  MC_ENABLE		BIT(0)
#define  MC_BYPASS		BIT(1)
#define  MC_FIELDS		GENMASK(4, 3)
#define  MC_INPUT		GENMASK(18, 16)
#define  MC_LUMA_LOW		BIT(19)
#define  MC_EVEN_ON_TOP		BIT(21)
#define  MC_GEN3_SCALE		BIT(26)
#define  MC_GEN3_PARALLEL	BIT(27)
#define VIN_MS			0x04
#define  MS_ACTIVE		BIT(0)
#define  MS_EVEN		BIT(2)
#define  MS_SLOT		GENMASK(4, 3)
#define VIN_FC			0x08
#define  FC_CONTINUOUS		BIT(1)
#define VIN_PRE_TOP		0x0c
#define VIN_PRE_BOTTOM		0x10
#define VIN_PRE_LEFT		0x14
#define VIN_PRE_RIGHT		0x18
#define  CLIP_POSITION		GENMASK(11, 0)
#define VIN_GEN2_POST_TOP	0x1c
#define VIN_GEN2_POST_BOTTOM	0x20
#define VIN_GEN2_POST_LEFT	0x24
#define VIN_GEN2_POST_RIGHT	0x28
#define VIN_STRIDE		0x2c
#define VIN_BASE(slot)		(0x30 + 4 * (slot))
#define VIN_IE			0x40
#define VIN_INTS		0x44
#define  INT_FRAME		BIT(1)
#define  INT_FIELD		BIT(4)
#define VIN_GEN2_Y_SCALE	0x50
#define VIN_GEN2_X_SCALE	0x54
#define VIN_DMR			0x58
#define  DMR_MODE		GENMASK(1, 0)
#define  DMR_ALPHA_BIT		BIT(2)
#define  DMR_SWAP_BYTES		BIT(4)
#define  DMR_RGB32		BIT(8)
#define  DMR_LUMA_ONLY		BIT(12)
#define  DMR_ALPHA		GENMASK(31, 24)
#define VIN_DMR2		0x5c
#define  DMR2_TOGGLE_FIELD	BIT(17)
#define  DMR2_ENABLE_LOW	BIT(28)
#define  DMR2_HSYNC_HIGH	BIT(29)
#define  DMR2_VSYNC_HIGH	BIT(30)
#define VIN_CHROMA_OFFSET	0x60
#define VIN_GEN3_SCALE		0x84
#define VIN_GEN3_CLIP		0xa4
#define  GEN3_X			GENMASK(31, 16)
#define  GEN3_Y			GENMASK(15, 0)

#define VIN_SLOTS		3
#define VIN_MAX_WIDTH		4096

enum { FIELDS_ODD, FIELDS_EACH, FIELDS_EVEN, FIELDS_WOVEN };
enum { INPUT_YCBCR16 = 5, INPUT_RGB24 = 6 };
enum { MODE_PLAIN, MODE_ARGB, MODE_PLANES_422, MODE_PLANES_420 };

struct vin {
	struct catsim_port port;
	bool gen3;
	unsigned int slot;
	bool even;
	u32 scratch[VIN_MAX_WIDTH];
};

static_assert(sizeof(struct vin_pixels) <= sizeof_field(struct catsim_port_setup, pixels));

static struct vin *to_vin(struct catsim_port *port)
{
	return container_of(port, struct vin, port);
}

static struct vin_pixels *vin_pixels(struct catsim_port *port)
{
	return (struct vin_pixels *)port->setup.pixels;
}

static u32 vin_reg(struct vin *vin, u32 offset)
{
	return catsim_soc_reg(&vin->port.soc, offset);
}

static u32 vin_span(struct vin *vin, u32 first_reg, u32 last_reg)
{
	u32 first = vin_reg(vin, first_reg) & CLIP_POSITION;
	u32 last = vin_reg(vin, last_reg) & CLIP_POSITION;

	return last < first ? 0 : last - first + 1;
}

static void vin_decode_size(struct vin *vin, struct vin_pixels *p)
{
	u32 max_width = VIN_MAX_WIDTH;

	p->left = vin_reg(vin, VIN_PRE_LEFT) & CLIP_POSITION;
	p->top = vin_reg(vin, VIN_PRE_TOP) & CLIP_POSITION;
	p->width = vin_span(vin, VIN_PRE_LEFT, VIN_PRE_RIGHT);
	p->height = vin_span(vin, VIN_PRE_TOP, VIN_PRE_BOTTOM);
	p->out_height = p->height;

	if (!vin->gen3) {
		p->x_scale = (u16)vin_reg(vin, VIN_GEN2_X_SCALE);
		p->y_scale = (u16)vin_reg(vin, VIN_GEN2_Y_SCALE);
		max_width = vin_span(vin, VIN_GEN2_POST_LEFT, VIN_GEN2_POST_RIGHT);
		p->out_height = vin_span(vin, VIN_GEN2_POST_TOP, VIN_GEN2_POST_BOTTOM);
	} else if (vin_reg(vin, VIN_MC) & MC_GEN3_SCALE) {
		p->x_scale = FIELD_GET(GEN3_X, vin_reg(vin, VIN_GEN3_SCALE));
		p->y_scale = FIELD_GET(GEN3_Y, vin_reg(vin, VIN_GEN3_SCALE));
		max_width = min_t(u32, max_width, FIELD_GET(GEN3_X, vin_reg(vin, VIN_GEN3_CLIP)));
		p->out_height = FIELD_GET(GEN3_Y, vin_reg(vin, VIN_GEN3_CLIP));
	}

	p->x_scale = p->x_scale ?: VIN_SCALE_ONE;
	p->y_scale = p->y_scale ?: VIN_SCALE_ONE;
	p->out_width = min(max_width, p->width * VIN_SCALE_ONE / p->x_scale);
}

static void vin_decode_format(struct vin *vin, struct vin_pixels *p)
{
	u32 mc = vin_reg(vin, VIN_MC), dmr = vin_reg(vin, VIN_DMR);
	unsigned int mode = FIELD_GET(DMR_MODE, dmr);

	if (FIELD_GET(MC_INPUT, mc) == INPUT_RGB24)
		p->input = VIN_IN_RGB;
	else
		p->input = mc & MC_LUMA_LOW ? VIN_IN_LUMA_LOW : VIN_IN_LUMA_HIGH;
	p->convert = !(mc & MC_BYPASS);

	if (p->input == VIN_IN_RGB ? p->convert : !p->convert) {
		if (mode >= MODE_PLANES_422)
			p->output = VIN_OUT_PLANES;
		else
			p->output = dmr & DMR_SWAP_BYTES ? VIN_OUT_YUYV : VIN_OUT_UYVY;
		p->half_chroma = mode == MODE_PLANES_420;
	} else if (dmr & DMR_RGB32) {
		p->output = VIN_OUT_ARGB32;
		p->alpha = mode == MODE_ARGB ? FIELD_GET(DMR_ALPHA, dmr) : 0;
	} else {
		p->output = mode == MODE_ARGB ? VIN_OUT_ARGB1555 : VIN_OUT_RGB565;
		p->alpha = !!(dmr & DMR_ALPHA_BIT);
	}
}

static void vin_decode_memory(struct vin *vin, const struct vin_pixels *p)
{
	u32 bytes = p->output == VIN_OUT_ARGB32 ? 4 : p->output == VIN_OUT_PLANES ? 1 : 2;
	bool luma_only = vin_reg(vin, VIN_DMR) & DMR_LUMA_ONLY;
	unsigned int planes = p->output == VIN_OUT_PLANES && !luma_only ? 2 : 1;
	u32 stride = vin_reg(vin, VIN_STRIDE) * (luma_only ? 2 : bytes);
	dma_addr_t address = vin_reg(vin, VIN_BASE(vin->slot));
	u32 mc = vin_reg(vin, VIN_MC);

	if (FIELD_GET(MC_FIELDS, mc) == FIELDS_WOVEN) {
		if (vin->even != !!(mc & MC_EVEN_ON_TOP))
			address += stride;
		stride *= 2;
	}

	for (unsigned int i = 0; i < planes; i++) {
		vin->port.setup.row_bytes[i] = p->out_width * bytes;
		vin->port.address[i] = address + i * vin_reg(vin, VIN_CHROMA_OFFSET);
		vin->port.stride[i] = stride;
	}
}

static bool vin_start(struct catsim_port *port)
{
	struct vin *vin = to_vin(port);
	u32 mc = vin_reg(vin, VIN_MC), dmr2 = vin_reg(vin, VIN_DMR2);
	unsigned int fields = FIELD_GET(MC_FIELDS, mc), input = FIELD_GET(MC_INPUT, mc);

	/* Capture follows the field signal, and without a pin only this makes one. */
	if (!(dmr2 & DMR2_TOGGLE_FIELD) || (vin->gen3 && !(mc & MC_GEN3_PARALLEL)))
		return false;

	vin->even = !vin->even;
	if (fields == (vin->even ? FIELDS_ODD : FIELDS_EVEN))
		return false;

	if (input != INPUT_RGB24 && input != INPUT_YCBCR16) {
		catsim_soc_violation(&port->soc, "host-input",
				     "the digitiser does not send VIN's input format %u", input);
		return false;
	}

	port->setup.hsync_high = dmr2 & DMR2_HSYNC_HIGH;
	port->setup.vsync_high = dmr2 & DMR2_VSYNC_HIGH;
	/* A clock counts while Hsync is inactive and the enable is active; they are one wire. */
	port->setup.no_clocks = port->setup.hsync_high != !!(dmr2 & DMR2_ENABLE_LOW);
	vin_decode_size(vin, vin_pixels(port));
	vin_decode_format(vin, vin_pixels(port));
	vin_decode_memory(vin, vin_pixels(port));

	return true;
}

static u32 vin_rows(struct catsim_port *port, unsigned int plane, u32 lines)
{
	const struct vin_pixels *p = vin_pixels(port);
	u32 taken = min(p->height, lines - min(lines, p->top));
	u32 rows = min(p->out_height, taken * VIN_SCALE_ONE / p->y_scale);

	return plane && p->half_chroma ? rows / 2 : rows;
}

static void vin_render(struct catsim_port *port, u32 y, u8 *out[CATSIM_PORT_PLANES])
{
	const struct vin_pixels *p = vin_pixels(port);

	catsim_port_read(port, p->top + y * p->y_scale / VIN_SCALE_ONE, p->left, p->width,
			 port->words);
	vin_pixels_row(p, port->words, to_vin(port)->scratch, out[0], out[1]);
}

static void vin_end(struct catsim_port *port)
{
	struct vin *vin = to_vin(port);
	struct catsim_soc *soc = &port->soc;

	catsim_soc_reg(soc, VIN_INTS) |= INT_FIELD;
	if (FIELD_GET(MC_FIELDS, vin_reg(vin, VIN_MC)) == FIELDS_WOVEN && !vin->even)
		return;

	catsim_soc_reg(soc, VIN_INTS) |= INT_FRAME;
	catsim_soc_reg(soc, VIN_MS) = MS_ACTIVE | FIELD_PREP(MS_EVEN, vin->even) |
				      FIELD_PREP(MS_SLOT, vin->slot);
	vin->slot = (vin->slot + 1) % VIN_SLOTS;
}

static const struct catsim_port_ops vin_port_ops = {
	.start = vin_start,
	.rows = vin_rows,
	.render = vin_render,
	.end = vin_end,
};

static void vin_write(struct catsim_soc *soc, u32 offset, u32 value)
{
	struct vin *vin = container_of(soc, struct vin, port.soc);
	bool on;

	if (offset == VIN_INTS)
		catsim_soc_reg(soc, offset) &= ~value;
	else if (offset != VIN_MS)
		catsim_soc_reg(soc, offset) = value;

	on = vin_reg(vin, VIN_MC) & MC_ENABLE && vin_reg(vin, VIN_FC) & FC_CONTINUOUS;
	if (on == !!(vin_reg(vin, VIN_MS) & MS_ACTIVE))
		return;

	/* The slot field has all its bits set until a frame is complete. */
	catsim_soc_reg(soc, VIN_MS) = MS_SLOT | FIELD_PREP(MS_ACTIVE, on);
	vin->slot = 0;
	vin->even = true;
	catsim_port_enable(&vin->port, on);
}

static bool vin_irq(struct catsim_soc *soc)
{
	return catsim_soc_reg(soc, VIN_INTS) & catsim_soc_reg(soc, VIN_IE);
}

static const struct catsim_soc_ops vin_soc_ops = {
	.write = vin_write,
	.irq = vin_irq,
	.run = catsim_port_run,
};

static int vin_probe(struct platform_device *pdev)
{
	struct vin *vin = devm_kzalloc(&pdev->dev, sizeof(*vin), GFP_KERNEL);

	if (!vin)
		return -ENOMEM;

	vin->gen3 = device_is_compatible(&pdev->dev, "catsim,vin-gen3");

	return devm_catsim_port_register(pdev, &vin->port, &vin_soc_ops, &vin_port_ops);
}

static const struct of_device_id vin_of_match[] = {
	{ .compatible = "catsim,vin-gen2" },
	{ .compatible = "catsim,vin-gen3" },
	{ }
};
MODULE_DEVICE_TABLE(of, vin_of_match);

static struct platform_driver vin_driver = {
	.driver = {
		.name = "catsim-vin",
		.of_match_table = vin_of_match,
	},
	.probe = vin_probe,
};
module_platform_driver(vin_driver);

MODULE_DESCRIPTION("Fake of the R-Car VIN capture controller");
MODULE_LICENSE("GPL");
