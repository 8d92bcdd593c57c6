/* SPDX-License-Identifier: GPL-2.0 */
/*
 * What the fakes of capture controllers share: a parallel port on the first
 * digitiser's outputs, which writes to memory what comes between two Vsyncs.
 * That is a field, also when the source is progressive.
 */
#ifndef CATSIM_PORT_H
#define CATSIM_PORT_H

#include "soc.h"

#define CATSIM_PORT_PLANES	3
#define CATSIM_PORT_MAX_CLOCKS	8192

struct catsim_port;

/**
 * struct catsim_port_setup - how the registers say that a field is to be taken
 * @hsync_high: the host expects Hsync high during the pulse, and takes the
 *		clocks at the other level
 * @vsync_high: the host expects Vsync high during the pulse
 * @vsync_gates: lines count from the end of that pulse, not from its start
 * @sample_falling: data is latched on the falling edge
 * @no_clocks: no clock of a line is enabled
 * @row_bytes: what a row of each plane takes, or 0 for no such plane
 * @pixels: the fake's own. It holds all else that the rows depend on
 */
struct catsim_port_setup {
	bool hsync_high;
	bool vsync_high;
	bool vsync_gates;
	bool sample_falling;
	bool no_clocks;
	u32 row_bytes[CATSIM_PORT_PLANES];
	u32 pixels[16];
};

/**
 * struct catsim_port_ops - one kind of capture controller
 * @start: a Vsync came. Fills in the port's @setup, @address and @stride, which
 *	   are zeroed, or returns false to let the field go by
 * @rows: how many rows of a plane come from a field of so many lines
 * @render: makes row @y of the first plane, and of each other one that is not NULL
 * @end: the field is in memory
 *
 * @start and @end are called under the fake's lock.
 */
struct catsim_port_ops {
	bool (*start)(struct catsim_port *port);
	u32 (*rows)(struct catsim_port *port, unsigned int plane, u32 lines);
	void (*render)(struct catsim_port *port, u32 y, u8 *out[CATSIM_PORT_PLANES]);
	void (*end)(struct catsim_port *port);
};

/* A field as it goes to memory. It is kept, because most fields equal the last of their kind. */
struct catsim_port_image {
	struct catsim_port_setup setup;
	u32 generation;
	u32 rows[CATSIM_PORT_PLANES];
	u8 *planes[CATSIM_PORT_PLANES];
	u8 *data;
	size_t size;
};

/**
 * struct catsim_port - a capture controller, embedded in its fake
 * @soc: its registers
 * @ops: what it does
 * @setup: for the current field
 * @address: where each plane of the current field starts
 * @stride: bytes from one row of each plane to the next
 * @words: room for %CATSIM_PORT_MAX_CLOCKS, for the fake's use
 * @data_shift: the digitiser's output bit that is wired to the host's bit 0
 * @enabled: private; set by catsim_port_enable()
 * @running: private; Vsyncs have been counted since it was enabled
 * @taking: private; the current field goes to memory
 * @bottom: private; the current field is the source's bottom one
 * @vsync: private; the time of the next Vsync
 * @timing: private; of the current field
 * @images: private; one for each of the source's fields
 */
struct catsim_port {
	struct catsim_soc soc;
	const struct catsim_port_ops *ops;
	struct catsim_port_setup setup;
	dma_addr_t address[CATSIM_PORT_PLANES];
	u32 stride[CATSIM_PORT_PLANES];
	u32 *words;
	u32 data_shift;
	bool enabled;
	bool running;
	bool taking;
	bool bottom;
	ktime_t vsync;
	struct catsim_video_timing timing;
	struct catsim_port_image images[2];
};

/* @soc_ops has catsim_port_run() as its run operation. */
int devm_catsim_port_register(struct platform_device *pdev, struct catsim_port *port,
			      const struct catsim_soc_ops *soc_ops,
			      const struct catsim_port_ops *ops);
ktime_t catsim_port_run(struct catsim_soc *soc);

/* Under the fake's lock. Capture starts at the next Vsync, and stops at once. */
void catsim_port_enable(struct catsim_port *port, bool on);

/*
 * For the render operation. Latches the host's data pins for @count enabled clocks
 * of a line, from the @first. Clocks that the line does not have read as magenta.
 */
void catsim_port_read(struct catsim_port *port, u32 line, u32 first, u32 count, u32 *words);

#endif
