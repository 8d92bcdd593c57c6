/* SPDX-License-Identifier: GPL-2.0 */
/* --pipeline: the stock GStreamer elements that turn a host's buffers into the source's pixels. */
#ifndef TUNE_PIPELINE_H
#define TUNE_PIPELINE_H

#include <stdio.h>

#include "layout.h"
#include "source.h"

void pipeline_print(FILE *out, const char *video, const struct layout *layout,
		    const struct source_info *source);

/* What the elements cannot put right, or NULL. */
const char *pipeline_warning(const struct layout *layout);

#endif
