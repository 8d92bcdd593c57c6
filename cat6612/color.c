// SPDX-License-Identifier: GPL-2.0
/* CAT6612 HDMI transmitter: which pixels go on the cable, and the matrix that makes them. */

#include <kunit/visibility.h>
#include <linux/export.h>
#include <linux/math64.h>
#include <linux/string.h>

#include "calc.h"
#include "cat6612_regs.h"

#define CAT6612_BLACK		16
#define CAT6612_GREY		128
#define CAT6612_HD_LINES	720

/* Luma weights of red and blue, in CAT6612_K_ONE */
#define CAT6612_K_ONE		10000
#define CAT6612_KR(bt709)	((bt709) ? 2126 : 2990)
#define CAT6612_KB(bt709)	((bt709) ? 722 : 1140)

static bool cat6612_is_rgb(const struct cat6612_color *color)
{
	return color->format == HDMI_COLORSPACE_RGB;
}

/* The matrix has offsets on one side only, which leaves one conversion out of reach. */
static bool cat6612_can_limit_rgb(const struct cat6612_color *in)
{
	return cat6612_is_rgb(in) || !in->full_range;
}

static bool cat6612_choose_ycbcr(const struct cat6612_video *video, const struct cat6612_sink *sink,
				 enum hdmi_colorspace format, struct cat6612_output *output)
{
	const struct cat6612_timing *t = &video->timing;

	if (!(sink->formats & BIT(format)) || (format == HDMI_COLORSPACE_YUV422 && t->hactive % 2))
		return false;

	output->color = (struct cat6612_color) { .format = format, .bt709 = video->color.bt709 };
	if (cat6612_is_rgb(&video->color))
		output->color.bt709 = t->vactive * (1 + t->interlaced) >= CAT6612_HD_LINES;

	return true;
}

/*
 * An HDMI monitor expects limited-range RGB in a TV mode and full range in any other,
 * unless its EDID says that it obeys the infoframe. YCbCr is always limited. The first
 * choice is the pixels as they come, and the second a conversion that the vendor's code
 * makes too. The last is to compress RGB to limited range, which no known board does.
 */
void cat6612_output_choose(const struct cat6612_video *video, const struct cat6612_sink *sink,
			   bool has_range_bits, struct cat6612_output *output)
{
	const struct cat6612_color *in = &video->color;
	bool selectable, full_by_default, full;

	*output = (struct cat6612_output) {
		.hdmi = video->protocol ? video->protocol == CAT6612_PROTOCOL_HDMI : sink->hdmi,
	};
	selectable = output->hdmi && has_range_bits && sink->rgb_range_selectable;
	full_by_default = !output->hdmi || video->vic <= 1;
	full = selectable ? in->full_range : full_by_default;

	if (video->rgb_range != HDMI_QUANTIZATION_RANGE_DEFAULT) {
		full = video->rgb_range == HDMI_QUANTIZATION_RANGE_FULL;
	} else if (output->hdmi) {
		bool as_is = !cat6612_is_rgb(in) && !in->full_range;
		bool avoid_rgb = in->full_range && !full;

		if ((as_is || avoid_rgb) && !cat6612_is_rgb(in) &&
		    cat6612_choose_ycbcr(video, sink, in->format, output))
			return;
		if ((as_is || avoid_rgb) &&
		    cat6612_choose_ycbcr(video, sink, HDMI_COLORSPACE_YUV444, output))
			return;
		if (avoid_rgb && cat6612_choose_ycbcr(video, sink, HDMI_COLORSPACE_YUV422, output))
			return;
	}

	full = full || !cat6612_can_limit_rgb(in);
	output->color.full_range = full;

	if (selectable || (output->hdmi && has_range_bits && full != full_by_default))
		output->rgb_range = full ? HDMI_QUANTIZATION_RANGE_FULL :
					   HDMI_QUANTIZATION_RANGE_LIMITED;
}
EXPORT_SYMBOL_IF_KUNIT(cat6612_output_choose);

/* The codes that a channel's nominal range covers. Channel 0 is luma or green. */
static int cat6612_excursion(const struct cat6612_color *color, unsigned int channel)
{
	if (color->full_range)
		return 255;

	return channel && !cat6612_is_rgb(color) ? 224 : 219;
}

struct cat6612_ratio {
	s32 num;
	s32 den;
};

/* An element of the matrix from (G, R, B) to (Y, Cr, Cb), for signals that span 1. */
static struct cat6612_ratio cat6612_to_ycbcr(const s32 k[3], unsigned int row, unsigned int col)
{
	if (!row)
		return (struct cat6612_ratio) { k[col], CAT6612_K_ONE };

	/* Cr = (R - Y) / (2 * (1 - Kr)), and Cb likewise */
	return (struct cat6612_ratio) {
		(row == col ? CAT6612_K_ONE : 0) - k[col], 2 * (CAT6612_K_ONE - k[row])
	};
}

/* An element of its inverse. */
static struct cat6612_ratio cat6612_to_rgb(const s32 k[3], unsigned int row, unsigned int col)
{
	s32 gain = 2 * (CAT6612_K_ONE - k[col]);

	if (!col)
		return (struct cat6612_ratio) { 1, 1 };

	/* G = (Y - Kr * R - Kb * B) / Kg */
	if (!row)
		return (struct cat6612_ratio) { -gain * k[col], CAT6612_K_ONE * k[0] };

	return (struct cat6612_ratio) { row == col ? gain : 0, CAT6612_K_ONE };
}

static s16 cat6612_coefficient(const struct cat6612_color *in, const struct cat6612_color *out,
			       unsigned int row, unsigned int col)
{
	bool bt709 = cat6612_is_rgb(in) ? out->bt709 : in->bt709;
	s32 kr = CAT6612_KR(bt709), kb = CAT6612_KB(bt709);
	const s32 k[3] = { CAT6612_K_ONE - kr - kb, kr, kb };
	struct cat6612_ratio r = { row == col, 1 };
	s64 num, den;

	if (cat6612_is_rgb(in) && !cat6612_is_rgb(out))
		r = cat6612_to_ycbcr(k, row, col);
	else if (!cat6612_is_rgb(in) && cat6612_is_rgb(out))
		r = cat6612_to_rgb(k, row, col);

	num = (s64)r.num * CAT6612_CSC_ONE * cat6612_excursion(out, row);
	den = (s64)r.den * cat6612_excursion(in, col);

	/* With 224 / 256, the offset of 16 brings grey's chroma back to exactly 128. */
	if (col && !cat6612_is_rgb(in) && !cat6612_is_rgb(out) && in->full_range)
		den = (s64)r.den * 2 * CAT6612_GREY;

	return div64_s64(num + (num < 0 ? -den : den) / 2, den);
}

void cat6612_csc_compute(const struct cat6612_color *in, const struct cat6612_color *out,
			 struct cat6612_csc *csc)
{
	bool converts = cat6612_is_rgb(in) != cat6612_is_rgb(out);
	bool rescales = in->full_range != out->full_range;
	bool upsamples = in->format == HDMI_COLORSPACE_YUV422 && out->format != in->format;
	bool downsamples = out->format == HDMI_COLORSPACE_YUV422 && out->format != in->format;

	memset(csc, 0, sizeof(*csc));

	if (upsamples || downsamples)
		csc->control |= CAT6612_CSC_FILTER;
	/* Only 4:2:2 has more than 8 bits, on the input and on the cable. */
	if (upsamples && in->deep)
		csc->control |= CAT6612_CSC_DITHER | CAT6612_CSC_DITHER_NOISE;
	if (!converts && !rescales)
		return;

	/*
	 * A change of range alone borrows the mode whose offsets are on the limited
	 * side. That suits chroma too, whose 128 shrinks by 16. A related chip expands
	 * the range with negative offsets instead, but these may have no sign.
	 */
	if (converts ? cat6612_is_rgb(in) : in->full_range)
		csc->control |= CAT6612_CSC_TO_YUV;
	else
		csc->control |= CAT6612_CSC_TO_RGB;

	csc->offsets[0] = rescales ? CAT6612_BLACK : 0;
	csc->offsets[1] = converts ? CAT6612_GREY : CAT6612_BLACK;
	/*
	 * The role of the third offset is not known. The vendor's tables repeat the luma
	 * offset in it, and the related chip compresses the range with a zero.
	 */
	csc->offsets[2] = converts || out->full_range ? csc->offsets[0] : 0;

	for (unsigned int row = 0; row < 3; row++)
		for (unsigned int col = 0; col < 3; col++)
			csc->matrix[row][col] = cat6612_coefficient(in, out, row, col);
}
EXPORT_SYMBOL_IF_KUNIT(cat6612_csc_compute);
