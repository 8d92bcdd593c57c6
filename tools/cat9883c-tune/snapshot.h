/* SPDX-License-Identifier: GPL-2.0 */
/* --snapshot: a picture as a PPM file, with one pixel for each of the source's. */
#ifndef TUNE_SNAPSHOT_H
#define TUNE_SNAPSHOT_H

#include "layout.h"

/* Whether snapshot_write() can be expected to work. */
int snapshot_check_target(const char *path, struct error *error);

/* Of each @oversampling samples in the picture, the middle one is written. */
int snapshot_write(const char *path, const struct layout *layout, const uint8_t *buffer,
		   int oversampling, struct error *error);

#endif
