/* SPDX-License-Identifier: GPL-2.0 */
/*
 * CAT6612 HDMI transmitter: what the chip functions offer to a front end.
 *
 * A front end says which video arrives at the pins. From then on the chip
 * functions keep it on the monitor: through a replug, another monitor, a failed
 * transfer, lost registers and system sleep. All calls may sleep, and lock for
 * themselves.
 */
#ifndef CAT6612_H
#define CAT6612_H

#include <linux/bitmap.h>
#include <linux/hdmi.h>
#include <linux/types.h>

struct cat6612;
struct device;

#define CAT6612_EDID_BLOCK	128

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
 */
struct cat6612_bus {
	unsigned int width;
	enum cat6612_sync sync;
	unsigned int formats;
	bool sample_falling;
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
 */
struct cat6612_color {
	enum hdmi_colorspace format;
	bool bt709;
	bool full_range;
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
};

/**
 * struct cat6612_sink - what the sound blocks of an EDID say; all false without one
 * @hdmi: HDMI, not DVI
 * @formats: a BIT() for each YCbCr &enum hdmi_colorspace that it takes
 * @rgb_range_selectable: it obeys the AVI infoframe's RGB range
 * @audio: it takes audio
 * @vics: the CTA-861 codes that it lists
 */
struct cat6612_sink {
	bool hdmi;
	unsigned int formats;
	bool rgb_range_selectable;
	bool audio;
	DECLARE_BITMAP(vics, 256);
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

enum cat6612_link {
	CAT6612_LINK_OFF,
	CAT6612_LINK_FAILED,	/* a transfer failed; another try follows */
	CAT6612_LINK_NO_INPUT,	/* waiting for a stable clock and syncs */
	CAT6612_LINK_UP,
};

/**
 * struct cat6612_status - a snapshot
 * @connected: HPD, debounced
 * @forced: the output runs without HPD
 * @rx_sense: a receiver terminates the clock pair; only sure while @link is up
 * @edid_blocks: the length of the EDID, or 0
 * @sink: the monitor
 * @refusal: why the video that is enabled does not go to this monitor
 * @link: the state of the output
 * @output: valid while @link is up
 * @audio_rate: in Hz while audio is sent, else 0
 * @encrypted: HDCP is authenticated and encrypts
 */
struct cat6612_status {
	bool connected;
	bool forced;
	bool rx_sense;
	unsigned int edid_blocks;
	struct cat6612_sink sink;
	enum cat6612_refusal refusal;
	enum cat6612_link link;
	struct cat6612_output output;
	unsigned int audio_rate;
	bool encrypted;
};

/**
 * struct cat6612_front_ops - calls to the front end, all optional
 * @sink_changed: a monitor came or went, or its EDID changed
 * @status_changed: receiver sense, the link or encryption changed
 * @ksvs_revoked: returns how many of @count HDCP keys are revoked, or an error
 *
 * The first two come from a work item, with no lock held. @ksvs_revoked must not
 * call back.
 */
struct cat6612_front_ops {
	void (*sink_changed)(void *data);
	void (*status_changed)(void *data);
	int (*ksvs_revoked)(void *data, u8 *ksvs, unsigned int count);
};

/*
 * The front ends. Probe ends with one of them; the first EDID has been read by
 * then. They clean up through devres, and leave the device's drvdata alone.
 */
int cat6612_drm_probe(struct cat6612 *tx, struct device *dev, const struct cat6612_bus *bus);
int cat6612_direct_probe(struct cat6612 *tx, struct device *dev, const struct cat6612_bus *bus);

/* With NULL, waits for a call that is running: hold no lock that it takes. */
void cat6612_set_front(struct cat6612 *tx, const struct cat6612_front_ops *ops, void *data);

/* Causes no bus traffic. */
void cat6612_get_status(struct cat6612 *tx, struct cat6612_status *status);
/* Whether a monitor is there, after a fresh look if none was. */
bool cat6612_detect(struct cat6612 *tx);
/* Sends video although HPD is low. */
void cat6612_force(struct cat6612 *tx, bool forced);

/* Reads the EDID again. That is done at each hot-plug anyway. */
int cat6612_edid_refresh(struct cat6612 *tx);
/* Copies from the last EDID read. Returns the number of blocks copied. */
unsigned int cat6612_edid_get(struct cat6612 *tx, u8 *buf, unsigned int first, unsigned int count);
/* Lets @edid stand for that of every monitor, until it is called with no blocks. */
int cat6612_edid_override(struct cat6612 *tx, const u8 *edid, unsigned int blocks);
bool cat6612_edid_block_valid(const u8 *block, unsigned int index);

/* Arithmetic only. @hdmi tells whether the link is HDMI. */
enum cat6612_refusal cat6612_video_check(const struct cat6612_bus *bus,
					 const struct cat6612_timing *timing,
					 enum hdmi_colorspace format, bool hdmi);
const char *cat6612_refusal_text(enum cat6612_refusal refusal);

/*
 * Sends @video whenever a monitor can take it, replacing any earlier one. Its
 * clock and syncs must be running. Returns -EINVAL, and changes nothing, if no
 * monitor could. After -ENOLINK (no stable input) or a bus error, the picture
 * still comes by itself once the cause is gone.
 */
int cat6612_video_enable(struct cat6612 *tx, const struct cat6612_video *video);
/* Mutes, and powers the output down. Call it before the input stops. */
void cat6612_video_disable(struct cat6612 *tx);

/* Only while there are front-end ops. Returns at once; status_changed tells of the outcome. */
void cat6612_hdcp_request(struct cat6612 *tx, bool wanted);

#endif
