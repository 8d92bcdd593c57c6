// SPDX-License-Identifier: GPL-2.0
/*
 * A fake of the Allwinner A31 CSI's parallel input with a 16-bit bus, for the
 * kernel's sun6i-csi. Documentation/boards.rst lists what is assumed.
 */

#include <linux/bitfield.h>
#include <linux/mod_devicetable.h>
#include <linux/module.h>
#include <linux/platform_device.h>

#include "port.h"

#define CSI_EN			0x00
#define  EN_ON			BIT(0)
#define CSI_IF			0x04
#define  IF_KIND		GENMASK(7, 0)
#define  IF_WIDTH		GENMASK(10, 8)
#define  IF_SAMPLE_RISING	BIT(16)
#define  IF_HSYNC_LOW		BIT(17)
#define  IF_VSYNC_LOW		BIT(18)
#define  IF_INTERLACED		BIT(21)
#define CSI_CAP			0x08
#define  CAP_VIDEO		BIT(1)
#define CSI_CFG			0x44
#define  CFG_SEQUENCE		GENMASK(9, 8)
#define  CFG_OUTPUT		GENMASK(19, 16)
#define  CFG_INPUT		GENMASK(23, 20)
#define CSI_ADDRESS(plane)	(0x50 + 8 * (plane))
#define CSI_INT_EN		0x70
#define CSI_INT_STA		0x74
#define  INT_FRAME_DONE		BIT(1)
#define  INT_VSYNC		BIT(7)
#define CSI_HSIZE		0x80
#define CSI_VSIZE		0x84
#define  SIZE_START		GENMASK(12, 0)
#define  SIZE_LENGTH		GENMASK(28, 16)
#define CSI_STRIDE		0x88
#define  STRIDE_LUMA		GENMASK(13, 0)
#define  STRIDE_CHROMA		GENMASK(29, 16)

/* An address register counts words. */
#define CSI_ADDRESS_SHIFT	2

enum { CLOCK_BUS, CLOCK_MODULE, CLOCK_RAM };
enum { KIND_16_BITS = 1 };
enum { INPUT_RAW = 0, INPUT_YUV422 = 3 };
enum { OUTPUT_RAW = 0 };
enum { OUTPUT_422_PLANES = 0, OUTPUT_420_PLANES = 1, OUTPUT_422_PAIRS = 4, OUTPUT_420_PAIRS = 5 };

/* The sequences are YUYV, YVYU, UYVY and VYUY. */
#define SEQUENCE_CR_FIRST	BIT(0)
#define SEQUENCE_CHROMA_FIRST	BIT(1)

/* The window is in clocks and lines. */
struct csi_pixels {
	u32 left;
	u32 top;
	u32 width;
	u32 height;
	unsigned int planes;
	unsigned int sequence;
	bool half_chroma;
};

static_assert(sizeof(struct csi_pixels) <= sizeof_field(struct catsim_port_setup, pixels));

static struct csi_pixels *csi_pixels(struct catsim_port *port)
{
	return (struct csi_pixels *)port->setup.pixels;
}

/* How many planes the format has, or 0 if the fake does not know it. */
static unsigned int csi_planes(u32 cfg)
{
	if (FIELD_GET(CFG_INPUT, cfg) == INPUT_RAW)
		return FIELD_GET(CFG_OUTPUT, cfg) == OUTPUT_RAW;
	if (FIELD_GET(CFG_INPUT, cfg) != INPUT_YUV422)
		return 0;

	switch (FIELD_GET(CFG_OUTPUT, cfg)) {
	case OUTPUT_422_PAIRS:
	case OUTPUT_420_PAIRS:
		return 2;
	case OUTPUT_422_PLANES:
	case OUTPUT_420_PLANES:
		return 3;
	default:
		return 0;
	}
}

static void csi_decode_format(struct catsim_port *port)
{
	struct catsim_soc *soc = &port->soc;
	u32 cfg = catsim_soc_reg(soc, CSI_CFG), stride = catsim_soc_reg(soc, CSI_STRIDE);
	unsigned int output = FIELD_GET(CFG_OUTPUT, cfg);
	struct csi_pixels *p = csi_pixels(port);
	/* Raw input is counted in bytes, of which a clock brings two. */
	unsigned int unit = csi_planes(cfg) == 1 ? 2 : 1;

	p->planes = csi_planes(cfg);
	p->sequence = FIELD_GET(CFG_SEQUENCE, cfg);
	p->half_chroma = output == OUTPUT_420_PLANES || output == OUTPUT_420_PAIRS;
	p->left = FIELD_GET(SIZE_START, catsim_soc_reg(soc, CSI_HSIZE)) / unit;
	p->width = round_down(FIELD_GET(SIZE_LENGTH, catsim_soc_reg(soc, CSI_HSIZE)) / unit, 2);
	p->top = FIELD_GET(SIZE_START, catsim_soc_reg(soc, CSI_VSIZE));
	p->height = FIELD_GET(SIZE_LENGTH, catsim_soc_reg(soc, CSI_VSIZE));

	for (unsigned int i = 0; i < p->planes; i++) {
		port->setup.row_bytes[i] = i ? p->width / (p->planes - 1) : p->width * unit;
		port->stride[i] = i ? FIELD_GET(STRIDE_CHROMA, stride) :
				      FIELD_GET(STRIDE_LUMA, stride);
		port->address[i] = (dma_addr_t)catsim_soc_reg(soc, CSI_ADDRESS(i)) <<
				   CSI_ADDRESS_SHIFT;
	}
}

static bool csi_start(struct catsim_port *port)
{
	struct catsim_soc *soc = &port->soc;
	u32 interface = catsim_soc_reg(soc, CSI_IF), cfg = catsim_soc_reg(soc, CSI_CFG);

	if (!catsim_soc_clock_rate(soc, CLOCK_MODULE) || !catsim_soc_clock_rate(soc, CLOCK_RAM))
		return false;

	if ((interface & (IF_KIND | IF_WIDTH | IF_INTERLACED)) != KIND_16_BITS ||
	    !csi_planes(cfg)) {
		catsim_soc_violation(soc, "host-input", "no fake of interface %#x with format %#x",
				     interface, cfg);
		return false;
	}

	port->setup.hsync_high = !(interface & IF_HSYNC_LOW);
	port->setup.vsync_high = !(interface & IF_VSYNC_LOW);
	port->setup.vsync_gates = true;
	port->setup.sample_falling = !(interface & IF_SAMPLE_RISING);
	csi_decode_format(port);
	catsim_soc_reg(soc, CSI_INT_STA) |= INT_VSYNC;

	return true;
}

static u32 csi_rows(struct catsim_port *port, unsigned int plane, u32 lines)
{
	const struct csi_pixels *p = csi_pixels(port);
	u32 rows = min(p->height, lines - min(lines, p->top));

	return plane && p->half_chroma ? rows / 2 : rows;
}

/* D15:8 of a clock comes before its D7:0 in the sequence of bytes. */
static void csi_render(struct catsim_port *port, u32 y, u8 *out[CATSIM_PORT_PLANES])
{
	const struct csi_pixels *p = csi_pixels(port);
	unsigned int luma = p->sequence & SEQUENCE_CHROMA_FIRST ? 0 : 8, chroma = 8 - luma;
	unsigned int cb = p->sequence & SEQUENCE_CR_FIRST;
	u32 *words = port->words, width = p->width;

	catsim_port_read(port, p->top + y, p->left, width, words);

	if (p->planes == 1) {
		for (u32 x = 0; x < width; x++)
			((__be16 *)out[0])[x] = cpu_to_be16(words[x]);
		return;
	}

	for (u32 x = 0; x < width; x++)
		out[0][x] = words[x] >> luma;

	for (u32 x = 0; out[1] && x < width; x += 2) {
		*(out[2] ? &out[1][x / 2] : &out[1][x]) = words[x + cb] >> chroma;
		*(out[2] ? &out[2][x / 2] : &out[1][x + 1]) = words[x + !cb] >> chroma;
	}
}

static void csi_end(struct catsim_port *port)
{
	catsim_soc_reg(&port->soc, CSI_INT_STA) |= INT_FRAME_DONE;
}

static const struct catsim_port_ops csi_port_ops = {
	.start = csi_start,
	.rows = csi_rows,
	.render = csi_render,
	.end = csi_end,
};

static void csi_update(struct catsim_soc *soc)
{
	catsim_port_enable(container_of(soc, struct catsim_port, soc),
			   catsim_soc_reg(soc, CSI_EN) & EN_ON &&
			   catsim_soc_reg(soc, CSI_CAP) & CAP_VIDEO);
}

static void csi_write(struct catsim_soc *soc, u32 offset, u32 value)
{
	if (offset == CSI_INT_STA)
		catsim_soc_reg(soc, offset) &= ~value;
	else
		catsim_soc_reg(soc, offset) = value;

	csi_update(soc);
}

static bool csi_irq(struct catsim_soc *soc)
{
	return catsim_soc_reg(soc, CSI_INT_STA) & catsim_soc_reg(soc, CSI_INT_EN);
}

static const struct catsim_soc_ops csi_soc_ops = {
	.reset = csi_update,
	.write = csi_write,
	.irq = csi_irq,
	.run = catsim_port_run,
};

static int csi_probe(struct platform_device *pdev)
{
	struct catsim_port *port = devm_kzalloc(&pdev->dev, sizeof(*port), GFP_KERNEL);

	if (!port)
		return -ENOMEM;

	return devm_catsim_port_register(pdev, port, &csi_soc_ops, &csi_port_ops);
}

static const struct of_device_id csi_of_match[] = {
	{ .compatible = "catsim,sun6i-csi" },
	{ }
};
MODULE_DEVICE_TABLE(of, csi_of_match);

static struct platform_driver csi_driver = {
	.driver = {
		.name = "catsim-csi",
		.of_match_table = csi_of_match,
	},
	.probe = csi_probe,
};
module_platform_driver(csi_driver);

MODULE_DESCRIPTION("Fake of the Allwinner A31 CSI capture controller");
MODULE_LICENSE("GPL");
