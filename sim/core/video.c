// SPDX-License-Identifier: GPL-2.0
/* The wires of a parallel video bus. */

#include <linux/export.h>
#include <linux/minmax.h>
#include <linux/string.h>

#include "catsim-video.h"

void catsim_video_read(struct catsim_video *video, u32 line, u32 clock, u32 count, u32 *words)
{
	const struct catsim_video_timing *t = &video->timing;

	if (!t->clock_hz || !t->htotal || !t->vtotal || !video->read) {
		memset(words, 0, count * sizeof(*words));
		return;
	}

	line += clock / t->htotal;
	clock %= t->htotal;

	while (count) {
		u32 run = min(count, t->htotal - clock);

		video->read(video, line % t->vtotal, clock, run, words);
		words += run;
		count -= run;
		clock = 0;
		line++;
	}
}
EXPORT_SYMBOL_GPL(catsim_video_read);

void catsim_video_changed(struct catsim_video *video)
{
	video->generation++;
	if (video->changed)
		video->changed(video);
}
EXPORT_SYMBOL_GPL(catsim_video_changed);
