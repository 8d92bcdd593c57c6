// SPDX-License-Identifier: GPL-2.0
/* A display controller's parallel output, and the wires from its pins to the transmitter's. */

#include <linux/cleanup.h>
#include <linux/device.h>
#include <linux/module.h>
#include <linux/property.h>

#include "display-port.h"

#define PORT_PINS	24
#define PORT_WIRES	"catsim,data-wires"

struct port_run {
	u32 pin;
	u32 input;
	u32 count;
};

struct catsim_port {
	struct catsim_board *board;
	struct port_run runs[PORT_PINS];
	unsigned int run_count;
	struct catsim_scanout scanout;
	/* The transmitter's inputs for each value of each byte of a pixel. */
	u32 inputs[3][256];
};

static u32 port_follow_wires(const struct catsim_port *port, u32 pins)
{
	u32 inputs = 0;

	for (const struct port_run *run = port->runs; run < port->runs + port->run_count; run++)
		inputs |= (pins >> run->pin & (BIT(run->count) - 1)) << run->input;

	return inputs;
}

static void port_read(struct catsim_video *video, u32 line, u32 clock, u32 count, u32 *words)
{
	const struct catsim_port *port = video->sender;
	const struct catsim_scanout *s = &port->scanout;
	u32 x = clock - s->timing.de_start - s->left;
	u32 y = line - s->timing.de_line[0] - s->top;

	memset32(words, 0, count);
	if (!s->pixels || y >= s->height)
		return;

	for (u32 i = 0; i < count; i++, x++) {
		const u8 *pixel;

		if (x >= s->width)
			continue;

		pixel = s->pixels + (size_t)y * s->pitch + x * s->depth;
		words[i] = port->inputs[0][pixel[0]] | port->inputs[1][pixel[1]];
		if (s->depth > 2)
			words[i] |= port->inputs[2][pixel[2]];
	}
}

void catsim_port_drive(struct catsim_port *port, const struct catsim_scanout *scanout)
{
	struct catsim_video *out = &port->board->display_out;
	struct catsim_scanout *s = &port->scanout;

	guard(mutex)(&port->board->lock);

	*s = scanout ? *scanout : (struct catsim_scanout){};
	for (u32 byte = 0; scanout && byte < ARRAY_SIZE(port->inputs); byte++)
		for (u32 value = 0; value < ARRAY_SIZE(port->inputs[0]); value++)
			port->inputs[byte][value] =
				port_follow_wires(port, s->pins(value << 8 * byte, s->format));

	out->timing = s->timing;
	out->sender = scanout ? port : NULL;
	out->read = scanout ? port_read : NULL;
	catsim_video_changed(out);
}
EXPORT_SYMBOL_GPL(catsim_port_drive);

static int port_parse_wires(struct catsim_port *port, struct device *dev)
{
	int cells = device_property_count_u32(dev, PORT_WIRES);
	u32 used = 0;

	if (cells <= 0 || cells % 3 || cells > 3 * PORT_PINS ||
	    device_property_read_u32_array(dev, PORT_WIRES, (u32 *)port->runs, cells))
		return dev_err_probe(dev, -EINVAL, PORT_WIRES " needs three cells for each run\n");

	port->run_count = cells / 3;
	for (const struct port_run *run = port->runs; run < port->runs + port->run_count; run++) {
		u32 inputs;

		if ((u64)max(run->pin, run->input) + run->count > PORT_PINS)
			return dev_err_probe(dev, -EINVAL, PORT_WIRES " goes beyond pin 23\n");

		inputs = (BIT(run->count) - 1) << run->input;
		if (used & inputs)
			return dev_err_probe(dev, -EINVAL, PORT_WIRES " drives an input twice\n");
		used |= inputs;
	}

	return 0;
}

static void port_release(void *data)
{
	struct catsim_port *port = data;

	catsim_port_drive(port, NULL);
	catsim_board_put(port->board);
}

struct catsim_port *devm_catsim_port_create(struct device *dev)
{
	struct catsim_port *port = devm_kzalloc(dev, sizeof(*port), GFP_KERNEL);
	int ret;

	if (!port)
		return ERR_PTR(-ENOMEM);

	ret = port_parse_wires(port, dev);
	if (ret)
		return ERR_PTR(ret);

	port->board = catsim_board_get(dev);
	if (IS_ERR(port->board))
		return dev_err_cast_probe(dev, port->board, "no board\n");

	ret = devm_add_action_or_reset(dev, port_release, port);

	return ret ? ERR_PTR(ret) : port;
}
EXPORT_SYMBOL_GPL(devm_catsim_port_create);

MODULE_DESCRIPTION("Parallel output of the fakes of display controllers");
MODULE_LICENSE("GPL");
