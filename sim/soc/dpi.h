/* SPDX-License-Identifier: GPL-2.0 */
#ifndef CATSIM_DPI_H
#define CATSIM_DPI_H

struct catsim_picture;
struct device;
struct drm_display_mode;

/*
 * Gives the fake that is bound to @dev its raster and its pixels, until the next
 * call. Without @mode it gets neither.
 */
void catsim_dpi_feed(struct device *dev, const struct drm_display_mode *mode,
		     const struct catsim_picture *picture);

#endif
