/* SPDX-License-Identifier: GPL-2.0 */
/* A display controller's parallel output, and the wires from its pins to the transmitter's. */
#ifndef CATSIM_OUTPUT_H
#define CATSIM_OUTPUT_H

#include "catsim.h"

struct catsim_output;

/**
 * struct catsim_scanout - what a controller sends; progressive only
 * @timing: the clock, sync and DE pins
 * @pixels: a rectangle on black, little-endian, or NULL. It is read for a screenshot
 * @depth: bytes per pixel: 2, 3, or 4 of which the last is not used
 * @pitch: bytes per line
 * @left: where the rectangle lies in the picture
 * @top: where the rectangle lies in the picture
 * @width: its size
 * @height: its size
 * @pins: gives the data pins for a pixel. Each pin must follow one bit of it, or none
 * @format: for @pins
 */
struct catsim_scanout {
	struct catsim_video_timing timing;
	const u8 *pixels;
	u32 depth;
	u32 pitch;
	u32 left;
	u32 top;
	u32 width;
	u32 height;
	u32 (*pins)(u32 pixel, u32 format);
	u32 format;
};

/*
 * The node's "catsim,data-wires" has three cells for each run of wires: the
 * controller's first pin, the transmitter's first input, and their number. All
 * other inputs are grounded. The pins stop when the device is unbound.
 */
struct catsim_output *devm_catsim_output_create(struct device *dev);

/* Takes the board's lock. With NULL, the clock stops. */
void catsim_output_drive(struct catsim_output *output, const struct catsim_scanout *scanout);

#endif
