/* SPDX-License-Identifier: GPL-2.0 */
/* CAT6612 HDMI transmitter: calculations without I/O or state. Any layer may use them. */
#ifndef CAT6612_CALC_H
#define CAT6612_CALC_H

#include "types.h"

/**
 * struct cat6612_csc - the colour path
 * @control: CAT6612_REG_CSC
 * @offsets: luma, chroma, RGB
 * @matrix: in 2048ths. Rows are outputs, in the order G, R, B or Y, Cr, Cb
 */
struct cat6612_csc {
	u8 control;
	u8 offsets[3];
	s16 matrix[3][3];
};

/**
 * struct cat6612_bus_format - one way to put pixels on the input pins
 * @code: the media bus code
 * @width: the data lines that it takes
 * @format: RGB, YUV444 or YUV422
 * @deep: samples have more than 8 bits
 */
struct cat6612_bus_format {
	u32 code;
	u8 width;
	enum hdmi_colorspace format;
	bool deep;
};

/* formats.c */
unsigned int cat6612_format_count(void);
unsigned int cat6612_formats_of_width(u32 width);
const struct cat6612_bus_format *cat6612_next_format(const struct cat6612_bus *bus,
						     const struct cat6612_bus_format *f);
const struct cat6612_bus_format *cat6612_find_format(const struct cat6612_bus *bus, u32 code);
bool cat6612_bus_is_2x(const struct cat6612_bus *bus, enum hdmi_colorspace format);
bool cat6612_bus_is_dual_edge(const struct cat6612_bus *bus, enum hdmi_colorspace format);

/* timing.c. @hdmi tells whether the link is HDMI. */
enum cat6612_refusal cat6612_video_check(const struct cat6612_bus *bus,
					 const struct cat6612_timing *timing,
					 enum hdmi_colorspace format, bool hdmi);
const char *cat6612_refusal_text(enum cat6612_refusal refusal);
void cat6612_generator_fill(const struct cat6612_bus *bus, const struct cat6612_timing *timing,
			    enum hdmi_colorspace format, u8 *regs);

/* color.c */
void cat6612_output_choose(const struct cat6612_video *video, const struct cat6612_sink *sink,
			   bool has_range_bits, struct cat6612_output *output);
void cat6612_csc_compute(const struct cat6612_color *in, const struct cat6612_color *out,
			 struct cat6612_csc *csc);

/* edid.c */
bool cat6612_edid_block_intact(const u8 *block, unsigned int index);
bool cat6612_edid_block_valid(const u8 *block, unsigned int index);
unsigned int cat6612_edid_declared_blocks(const struct cat6612_edid *edid);
unsigned int cat6612_edid_bad_blocks(const struct cat6612_edid *edid);
unsigned int cat6612_edid_lost_blocks(const struct cat6612_edid *edid);
bool cat6612_edid_same_monitor(const struct cat6612_edid *a, const struct cat6612_edid *b);
bool cat6612_edid_equal(const struct cat6612_edid *a, const struct cat6612_edid *b);

/* cta.c, which is built only for the converter */
void cat6612_cta_parse(const struct cat6612_edid *edid, struct cat6612_sink *sink);

#endif
