// SPDX-License-Identifier: GPL-2.0
/* A capture controller's pins, counters and DMA. */

#include <linux/cleanup.h>
#include <linux/math64.h>
#include <linux/module.h>
#include <linux/platform_device.h>
#include <linux/property.h>
#include <linux/vmalloc.h>

#include "port.h"

#define PORT_NO_SIGNAL_MS	20
#define PORT_MAGENTA		0xff00ff

static int first_field = -1;
module_param(first_field, int, 0644);
MODULE_PARM_DESC(first_field,
		 "The field at which capture starts: 0 top, 1 bottom, -1 whichever is next");

static struct catsim_video *port_bus(struct catsim_port *port)
{
	return &port->soc.board->adc_out[0];
}

/* Returns how many lines the host counts in the current field, and the bus's line for its 0. */
static u32 port_lines(const struct catsim_port *port, u32 *first)
{
	const struct catsim_video_timing *t = &port->timing;
	bool expected = t->vsync_high == port->setup.vsync_high;
	u32 top_lines = DIV_ROUND_UP(t->vtotal, 1 + t->interlaced);
	u32 lines = port->bottom ? t->vtotal - top_lines : top_lines;
	u32 pulse = min(t->vsync, lines);

	/* A host that expects the other polarity takes the time between pulses for the pulse. */
	*first = port->bottom ? top_lines : 0;
	if (expected == port->setup.vsync_gates)
		*first += pulse;

	if (!port->setup.vsync_gates)
		return lines;

	return expected ? lines - pulse : pulse;
}

void catsim_port_read(struct catsim_port *port, u32 line, u32 first, u32 count, u32 *words)
{
	const struct catsim_video_timing *t = &port->timing;
	bool expected = t->hsync_high == port->setup.hsync_high;
	u32 end = expected ? t->htotal : t->hsync;
	u32 first_line, valid = 0;

	port_lines(port, &first_line);
	if (expected)
		first += t->hsync;
	if (first < end && !port->setup.no_clocks)
		valid = min(count, end - first);

	scoped_guard(mutex, &port->soc.board->lock)
		catsim_video_read(port_bus(port), first_line + line, first, valid, words);

	/* On the wrong edge the pins are changing, and some still have the last pixel's level. */
	if (t->sample_falling != port->setup.sample_falling)
		for (u32 i = valid; i-- > 1;)
			words[i] ^= (words[i] ^ words[i - 1]) & 0xaaaaaa;

	if (port->data_shift)
		for (u32 i = 0; i < valid; i++)
			words[i] >>= port->data_shift;

	memset32(words + valid, PORT_MAGENTA, count - valid);
}
EXPORT_SYMBOL_GPL(catsim_port_read);

static void port_free_images(void *data)
{
	struct catsim_port *port = data;

	for (unsigned int i = 0; i < ARRAY_SIZE(port->images); i++)
		vfree(port->images[i].data);
	memset(port->images, 0, sizeof(port->images));
}

static bool port_size_image(struct catsim_port *port, struct catsim_port_image *image)
{
	size_t offsets[CATSIM_PORT_PLANES], size = 0;
	u32 first, lines = port_lines(port, &first);

	for (unsigned int i = 0; i < CATSIM_PORT_PLANES; i++) {
		image->rows[i] = port->setup.row_bytes[i] ? port->ops->rows(port, i, lines) : 0;
		offsets[i] = size;
		size += (size_t)image->rows[i] * port->setup.row_bytes[i];
	}

	if (size != image->size || !image->data) {
		vfree(image->data);
		image->data = size ? vmalloc(size) : NULL;
		image->size = size;
	}
	if (!image->data) {
		memset(image->rows, 0, sizeof(image->rows));
		return false;
	}

	for (unsigned int i = 0; i < CATSIM_PORT_PLANES; i++)
		image->planes[i] = image->data + offsets[i];

	return true;
}

static void port_render(struct catsim_port *port, u32 generation)
{
	struct catsim_port_image *image = &port->images[port->bottom];

	if (image->data && image->generation == generation && !READ_ONCE(port_bus(port)->noisy) &&
	    !memcmp(&image->setup, &port->setup, sizeof(port->setup)))
		return;

	memcpy(&image->setup, &port->setup, sizeof(port->setup));
	image->generation = generation;
	if (!port_size_image(port, image))
		return;

	for (u32 y = 0; y < image->rows[0] && READ_ONCE(port->taking); y++) {
		u8 *out[CATSIM_PORT_PLANES] = {};

		/* A plane with fewer rows than the first takes every second one. */
		for (unsigned int i = 0; i < CATSIM_PORT_PLANES; i++) {
			unsigned int shift = image->rows[i] < image->rows[0];

			if (y >> shift < image->rows[i] && !(y & shift))
				out[i] = image->planes[i] + (y >> shift) * port->setup.row_bytes[i];
		}
		port->ops->render(port, y, out);
	}

	if (!READ_ONCE(port->taking))
		port_free_images(port);
}

/* Interrupts come on between rows, so that the digitiser's driver times Vsync undisturbed. */
static void port_store(struct catsim_port *port)
{
	const struct catsim_port_image *image = &port->images[port->bottom];

	for (unsigned int i = 0; i < CATSIM_PORT_PLANES; i++) {
		size_t bytes = image->setup.row_bytes[i];

		for (size_t y = 0; y < image->rows[i]; y++) {
			dma_addr_t address = port->address[i] + y * port->stride[i];
			void *row;

			guard(spinlock_irqsave)(&port->soc.lock);

			row = port->taking ? catsim_soc_dma(&port->soc, address, bytes) : NULL;
			if (!row)
				return;
			memcpy(row, image->planes[i] + y * bytes, bytes);
		}
	}
}

/* Ends one field and starts the next. Returns whether that one goes to memory. */
static bool port_vsync(struct catsim_port *port)
{
	if (READ_ONCE(port->taking))
		port_store(port);

	guard(spinlock_irqsave)(&port->soc.lock);

	if (!port->running)
		return false;

	if (port->taking)
		port->ops->end(port);

	port->bottom = port->timing.interlaced && !port->bottom;
	memset(&port->setup, 0, sizeof(port->setup));
	memset(port->address, 0, sizeof(port->address));
	memset(port->stride, 0, sizeof(port->stride));
	port->taking = port->ops->start(port);
	catsim_soc_update_irq(&port->soc);

	return port->taking;
}

/* The time between Vsyncs, or 0 while the clock or a sync is missing. */
static u64 port_period(const struct catsim_video_timing *t)
{
	if (!t->clock_hz || !t->hsync || !t->vsync)
		return 0;

	return t->vsync_ns ?:
	       div_u64((u64)t->htotal * t->vtotal * NSEC_PER_SEC, t->clock_hz) >> t->interlaced;
}

/* The source has been running all along, so either field may be the first. */
static void port_await_vsync(struct catsim_port *port, u64 period)
{
	u64 count = div64_u64(ktime_get_ns(), period) + 1;
	int field = READ_ONCE(first_field);

	guard(spinlock_irqsave)(&port->soc.lock);

	port->running = port->enabled;
	port->vsync = ns_to_ktime(count * period);
	port->bottom = !(field < 0 ? count & 1 : field);
}

ktime_t catsim_port_run(struct catsim_soc *soc)
{
	struct catsim_port *port = container_of(soc, struct catsim_port, soc);
	u32 generation;
	u64 period;

	if (!READ_ONCE(port->enabled))
		return KTIME_MAX;

	scoped_guard(mutex, &soc->board->lock) {
		port->timing = port_bus(port)->timing;
		generation = port_bus(port)->generation;
	}

	period = port_period(&port->timing);
	if (!period)
		return ktime_add_ms(ktime_get(), PORT_NO_SIGNAL_MS);

	if (!READ_ONCE(port->running))
		port_await_vsync(port, period);
	if (ktime_before(ktime_get(), port->vsync))
		return port->vsync;

	if (port_vsync(port))
		port_render(port, generation);

	/* Rendering takes time that a real port would not. The fields come late, but all come. */
	port->vsync = max(ktime_add_ns(port->vsync, period), ktime_add_ns(ktime_get(), period / 4));

	return port->vsync;
}
EXPORT_SYMBOL_GPL(catsim_port_run);

void catsim_port_enable(struct catsim_port *port, bool on)
{
	lockdep_assert_held(&port->soc.lock);

	if (on == port->enabled)
		return;

	port->enabled = on;
	port->running = false;
	port->taking = false;
	catsim_soc_wake(&port->soc);
}
EXPORT_SYMBOL_GPL(catsim_port_enable);

int devm_catsim_port_register(struct platform_device *pdev, struct catsim_port *port,
			      const struct catsim_soc_ops *soc_ops,
			      const struct catsim_port_ops *ops)
{
	struct device *dev = &pdev->dev;

	port->ops = ops;
	device_property_read_u32(dev, "catsim,data-shift", &port->data_shift);
	if (port->data_shift >= 24)
		return dev_err_probe(dev, -EINVAL, "the digitiser has only 24 data outputs\n");

	port->words = devm_kcalloc(dev, CATSIM_PORT_MAX_CLOCKS, sizeof(*port->words), GFP_KERNEL);
	if (!port->words)
		return -ENOMEM;

	return devm_add_action_or_reset(dev, port_free_images, port) ?:
	       devm_catsim_soc_register(pdev, &port->soc, soc_ops);
}
EXPORT_SYMBOL_GPL(devm_catsim_port_register);

MODULE_DESCRIPTION("Common part of the fakes of capture controllers");
MODULE_LICENSE("GPL");
