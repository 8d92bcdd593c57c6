/* SPDX-License-Identifier: GPL-2.0 */
/* CAT6612 HDMI transmitter: the plain data that all layers pass to each other. */
#ifndef CAT6612_TYPES_H
#define CAT6612_TYPES_H

#include <linux/bitmap.h>
#include <linux/hdmi.h>
#include <linux/types.h>

#define CAT6612_EDID_BLOCK	128
#define CAT6612_ELD_SIZE	128

enum cat6612_port {
	CAT6612_PORT_VIDEO,
	CAT6612_PORT_HDMI,
	CAT6612_PORT_I2S,
	CAT6612_PORT_SPDIF,
};

enum cat6612_sync {
	CAT6612_SYNC_DE,	/* HSYNC, VSYNC and DE */
	CAT6612_SYNC_NO_DE,	/* HSYNC and VSYNC */
	CAT6612_SYNC_EMBEDDED,	/* SAV and EAV codes */
};

/**
 * struct cat6612_bus - how the video input is wired
 * @width: data lines
 * @sync: which sync signals there are
 * @formats: a BIT() for each &enum hdmi_colorspace that the lines may carry
 * @sample_falling: data is latched on the falling clock edge, or first on it
 * @no_interlace: the source cannot send interlaced modes
 */
struct cat6612_bus {
	unsigned int width;
	enum cat6612_sync sync;
	unsigned int formats;
	bool sample_falling;
	bool no_interlace;
};

/**
 * struct cat6612_timing - the raster as it is on the input pins
 * @pixelclock: pixels per second, before repetition and whatever PCLK's rate
 * @htotal: pixels per line
 * @hsync: width of HSYNC
 * @hstart: pixels from the leading edge of HSYNC to the picture
 * @hactive: width of the picture
 * @vtotal: lines per frame, both fields together
 * @vsync: width of VSYNC
 * @vstart: whole lines from the leading edge of VSYNC to the picture
 * @vactive: lines of picture per field
 * @interlaced: a frame has two fields
 * @hsync_positive: HSYNC is high during the pulse
 * @vsync_positive: VSYNC is high during the pulse
 * @repeat: the chip sends each pixel twice, as every clock below 25 MHz needs
 */
struct cat6612_timing {
	u32 pixelclock;
	u32 htotal, hsync, hstart, hactive;
	u32 vtotal, vsync, vstart, vactive;
	bool interlaced;
	bool hsync_positive;
	bool vsync_positive;
	bool repeat;
};

/**
 * struct cat6612_color - what pixel values mean
 * @format: RGB, YUV444 or YUV422
 * @bt709: YCbCr follows BT.709, not BT.601
 * @full_range: black is 0 and white is 255
 * @deep: samples have more than 8 bits
 */
struct cat6612_color {
	enum hdmi_colorspace format;
	bool bt709;
	bool full_range;
	bool deep;
};

enum cat6612_protocol {
	CAT6612_PROTOCOL_AUTO,	/* by the EDID */
	CAT6612_PROTOCOL_DVI,
	CAT6612_PROTOCOL_HDMI,
};

/**
 * struct cat6612_video - the input, and how to announce it
 * @timing: the raster
 * @color: the pixels
 * @vic: the CTA-861 code, or 0. Above 1, monitors expect limited-range RGB
 * @aspect: for the AVI infoframe
 * @itc: for the AVI infoframe
 * @content_type: for the AVI infoframe, with @itc
 * @protocol: the user's choice
 * @rgb_range: the user's choice. Anything but the default also selects RGB
 */
struct cat6612_video {
	struct cat6612_timing timing;
	struct cat6612_color color;
	u8 vic;
	enum hdmi_picture_aspect aspect;
	bool itc;
	enum hdmi_content_type content_type;
	enum cat6612_protocol protocol;
	enum hdmi_quantization_range rgb_range;
};

/* Why a video cannot be sent. */
enum cat6612_refusal {
	CAT6612_ACCEPTED,
	CAT6612_BAD_FORMAT,
	CAT6612_CLOCK_LOW,
	CAT6612_CLOCK_HIGH,
	CAT6612_ODD_WIDTH,
	CAT6612_BAD_HORIZONTAL,
	CAT6612_BAD_VERTICAL,
	CAT6612_NO_SYNC_SETTING,
	CAT6612_REPEAT_ON_DVI,
	CAT6612_NO_INTERLACE,
};

/**
 * struct cat6612_edid - an EDID as it was read, damaged extensions included
 * @data: the blocks, or NULL
 * @blocks: their number
 */
struct cat6612_edid {
	u8 *data;
	unsigned int blocks;
};

/**
 * struct cat6612_sink - what an EDID says of a monitor; all zeros without one
 * @hdmi: HDMI, not DVI
 * @formats: a BIT() for each YCbCr &enum hdmi_colorspace that it takes
 * @rgb_range_selectable: it obeys the AVI infoframe's RGB range
 * @audio: it takes audio
 * @vics: the CTA-861 codes that it lists; only the converter uses them
 * @eld: its audio formats; all zeros without @audio
 */
struct cat6612_sink {
	bool hdmi;
	unsigned int formats;
	bool rgb_range_selectable;
	bool audio;
	DECLARE_BITMAP(vics, 256);
	u8 eld[CAT6612_ELD_SIZE];
};

/**
 * struct cat6612_output - what goes on the cable
 * @hdmi: HDMI, not DVI
 * @color: the pixels
 * @rgb_range: the range that the AVI infoframe names
 */
struct cat6612_output {
	bool hdmi;
	struct cat6612_color color;
	enum hdmi_quantization_range rgb_range;
};

enum cat6612_link_state {
	CAT6612_LINK_OFF,
	CAT6612_LINK_FAILED,	/* a transfer failed; another try follows */
	CAT6612_LINK_NO_INPUT,	/* waiting for a stable clock and syncs */
	CAT6612_LINK_UP,
};

/**
 * struct cat6612_stream - the audio on the input pins
 * @rate: in Hz, or 0 for none
 * @width: 16, 18, 20 or 24 bits
 * @spdif: S/PDIF, not I2S
 * @status: the first two bytes of the IEC 60958 channel status
 * @infoframe: the packed audio infoframe
 */
struct cat6612_stream {
	u32 rate;
	u8 width;
	bool spdif;
	u8 status[2];
	u8 infoframe[HDMI_INFOFRAME_SIZE(AUDIO)];
};

#endif
