// SPDX-License-Identifier: GPL-2.0
/*
 * v4l2src sets the timings again when it starts, which resets a host's crop, so
 * the pipeline takes the whole frame and crops it.
 */
#include <math.h>

#include "pipeline.h"

static void print_source(FILE *out, const char *video, const struct layout *layout)
{
	fprintf(out, "v4l2src device=%s ! video/x-raw,format=%s,width=%d,height=%d", video,
		layout->format->gstreamer, layout->width, layout->height);
	if (!layout->host_knows_rate)
		fprintf(out, ",framerate=%ld/1000", lround(1000 * layout->rate));
	if (layout->scan == SCAN_BOTH_FIELDS)
		fputs(",interlace-mode=interleaved", out);
}

/* GStreamer's numbers for range, matrix, transfer function and primaries. */
static void print_colorimetry(FILE *out, const struct layout *layout)
{
	fprintf(out, "%d:%s", layout->limited ? 2 : 1, layout->bt709 ? "3:5:1" : "4:16:4");
}

/* Most hosts name a fixed colour space, whatever passes through them. */
static void print_relabelled(FILE *out, const struct layout *layout)
{
	fputs(" ! capssetter caps=video/x-raw,chroma-site=cosited,colorimetry=(string)", out);
	print_colorimetry(out, layout);
}

/* Blue, green and red hold Cb, Y and Cr, which is the order of IYU2. */
static void print_reinterpreted(FILE *out, const struct layout *layout)
{
	fputs(" ! videoconvert ! video/x-raw,format=BGR ! rawvideoparse format=iyu2", out);
	fprintf(out, " width=%d height=%d framerate=%ld/1000", layout->width, layout->height,
		lround(1000 * layout->rate));
	if (layout->scan == SCAN_BOTH_FIELDS)
		fputs(" interlaced=true top-field-first=true", out);
	fputs(" colorimetry=", out);
	print_colorimetry(out, layout);
}

static void print_crop(FILE *out, const struct layout *layout, int width)
{
	int right = layout->width - layout->picture.left - width;
	int bottom = layout->height - layout->picture.top - layout->picture.height;

	if (layout->picture.left || layout->picture.top || right || bottom)
		fprintf(out, " ! videocrop left=%d top=%d right=%d bottom=%d", layout->picture.left,
			layout->picture.top, right, bottom);
}

void pipeline_print(FILE *out, const char *video, const struct layout *layout,
		    const struct source_info *source)
{
	int width = layout->picture.width / source->oversampling;
	int across = source->pixel_aspect.numerator;
	int down = source->pixel_aspect.denominator * (layout_is_one_field(layout) ? 2 : 1);
	bool splits_pairs = source->oversampling > 1 || layout->picture.left % 2 || width % 2;

	print_source(out, video, layout);
	if (layout->ycbcr_as_rgb)
		print_reinterpreted(out, layout);
	else if (!layout_is_rgb(layout))
		print_relabelled(out, layout);
	if (layout->ycbcr_as_rgb || (layout_is_subsampled(layout) && splits_pairs))
		fputs(" ! videoconvert ! video/x-raw,format=Y444", out);
	print_crop(out, layout, width * source->oversampling);
	/* The nearest sample is the middle one. At the same size this only sets the shape. */
	fprintf(out, " ! videoscale method=nearest-neighbour add-borders=false");
	fprintf(out, " ! video/x-raw,width=%d,height=%d,pixel-aspect-ratio=%d/%d", width,
		layout->picture.height, across / gcd(across, down), down / gcd(across, down));
	/* videoconvert is up to three codes off if it makes RGB from 8 bits. */
	if (!layout_is_rgb(layout))
		fputs(" ! videoconvert ! video/x-raw,format=AYUV64", out);
	fputc('\n', out);
}

const char *pipeline_warning(const struct layout *layout)
{
	if (layout_is_one_field(layout))
		return "this host cannot weave fields, so each is a picture of half the height";
	if (layout->field_order_unknown)
		return "this host cannot tell the fields apart, so they may be swapped";
	if (layout_is_subsampled(layout) && layout->picture.left % 2)
		return "the first column shares its colour with blanking, so it has less";
	return NULL;
}
