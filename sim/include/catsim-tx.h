/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The transmitter's side of a board, for tests and hosts: the monitor, and the
 * video and audio pins. Every call takes the board's lock itself.
 * Documentation/simulator-hdmi.rst lists the faults and the violations.
 */
#ifndef CATSIM_TX_H
#define CATSIM_TX_H

#include "catsim.h"
#include "catsim-tx-abi.h"

/* The chip. Registers of bank 1 are 0x1nn. Peeking has no side effect. */

u8 catsim_tx_peek(struct catsim_board *board, u16 reg);
unsigned int catsim_tx_bank(struct catsim_board *board);

/**
 * struct catsim_tx_state - what the chip does that the monitor cannot tell
 * @open_drain: INT is an open-drain output
 * @dither: the dither is on
 * @stale_avi: times that the output went on in HDMI mode with an AVI infoframe, or
 *	       without one, and that changed before the first picture
 * @audio_overflows: times that the audio FIFO has overflowed
 */
struct catsim_tx_state {
	bool open_drain;
	bool dither;
	u32 stale_avi;
	u32 audio_overflows;
};

void catsim_tx_state(struct catsim_board *board, struct catsim_tx_state *state);

/* The monitor. */

#define CATSIM_EDID_BUILTIN_MAX	512

/*
 * Builds an EDID and returns its size, or -ENOENT. The kinds:
 *
 * hdmi			a TV: common CEA and PC modes, YCbCr, audio
 * hdmi-rgb		the same without YCbCr
 * hdmi-selectable	the same as hdmi, and it obeys the AVI quantisation bits
 * hdmi-rgb-selectable	the same as hdmi-rgb, and it obeys them
 * hdmi-silent		the same as hdmi without audio
 * hdmi-3-blocks, hdmi-4-blocks		the same as hdmi, beyond the first segment
 * dvi			a PC monitor, one block
 * dvi-with-cta		a PC monitor with a CTA block that has no HDMI data block
 * bad-extension	hdmi with a wrong checksum in its second block
 * truncated		hdmi without the second block that it declares
 * no-edid		size 0: a DVI monitor that does not answer on DDC
 */
int catsim_edid_build(const char *kind, u8 edid[CATSIM_EDID_BUILTIN_MAX]);

/* A monitor that is already there is replaced, with an HPD pulse of no length. */
int catsim_sink_plug(struct catsim_board *board, const u8 *edid, size_t size,
		     enum catsim_hdcp hdcp);
int catsim_sink_plug_kind(struct catsim_board *board, const char *kind, enum catsim_hdcp hdcp);
void catsim_sink_unplug(struct catsim_board *board);

/* The monitor's KSV, and that of the first device behind a repeater. DDC sends bits 7:0 first. */
#define CATSIM_BKSV		0x14f76103b7ULL
#define CATSIM_DEVICE_KSV	0x35796a172cULL

enum catsim_packet {
	CATSIM_PACKET_AVI,
	CATSIM_PACKET_AUDIO,
	CATSIM_PACKET_SPD,
	CATSIM_PACKET_MPEG,
	CATSIM_PACKET_GENERIC,
	CATSIM_PACKETS
};

#define CATSIM_PACKET_SIZE	31

/* As bits 6:5 of the AVI infoframe's first byte. */
enum catsim_encoding {
	CATSIM_RGB,
	CATSIM_YCBCR422,
	CATSIM_YCBCR444,
};

/**
 * struct catsim_sink_state - what the monitor makes of its input
 * @plugged: it is there
 * @signal: it receives a raster; all that follows but the two problems needs this
 * @picture: it shows a picture
 * @problem: why it does not, or ""
 * @hdmi: the link is HDMI, not DVI
 * @muted: AV mute is on
 * @encrypted: the link is encrypted, and the monitor holds the key
 * @mode: the raster, with pixel repetition undone
 * @tmds_hz: the clock on the cable
 * @repeat: how often each pixel is sent, by the AVI infoframe
 * @vic: from the AVI infoframe
 * @standard: @mode is exactly that of @vic, porches and polarities included
 * @encoding: how it reads the pixels
 * @limited: it takes 16 for black
 * @bt709: it decodes YCbCr by BT.709, not BT.601
 * @swing: the output driver's boost, 0 to 3
 * @islands: packets of any kind arrive
 * @packet: header, checksum and payload, as hdmi_infoframe_unpack() takes them
 * @packet_size: 0 for one that is not sent, or was dropped
 * @dropped: BIT() of each packet with a wrong checksum
 * @glitches: times that an HDMI picture broke off or changed format without AV mute
 * @audio_rate: what it plays, in Hz, or 0. It needs running audio clocks
 * @audio_problem: why it does not, or ""
 * @audio_bits: the word length in the channel status
 * @audio_pcm: the channel status says linear PCM
 * @audio_flat: the samples are marked as silence
 * @audio_n: N of the clock regeneration packet
 * @audio_cts: its CTS
 * @audio_status: the IEC 60958 channel status, of the left channel
 */
struct catsim_sink_state {
	bool plugged;
	bool signal;
	bool picture;
	const char *problem;
	bool hdmi;
	bool muted;
	bool encrypted;
	struct catsim_mode mode;
	u32 tmds_hz;
	u32 repeat;
	u32 vic;
	bool standard;
	enum catsim_encoding encoding;
	bool limited;
	bool bt709;
	u32 swing;
	bool islands;
	u8 packet[CATSIM_PACKETS][CATSIM_PACKET_SIZE];
	u8 packet_size[CATSIM_PACKETS];
	u32 dropped;
	u32 glitches;
	u32 audio_rate;
	const char *audio_problem;
	u32 audio_bits;
	bool audio_pcm;
	bool audio_flat;
	u32 audio_n;
	u32 audio_cts;
	u8 audio_status[5];
};

void catsim_sink_state(struct catsim_board *board, struct catsim_sink_state *state);

/*
 * Decodes line @y of the frame into full-range R, G, B bytes. Returns the width,
 * -ENOLINK without a picture, or -ERANGE if there is no such line or it has
 * more than @max_width pixels.
 */
int catsim_sink_line(struct catsim_board *board, u32 y, u8 *rgb, u32 max_width);

/* Takes the oldest frames that the monitor has heard: left, right, aligned to bit 31. */
size_t catsim_sink_listen(struct catsim_board *board, s32 *samples, size_t max_frames);

/* The video pins. */

/**
 * struct catsim_display - how a display host drives the pins
 * @mode: the raster, in pixels. The host doubles the clock for a 2X 4:2:2 format,
 *	  and never repeats a pixel
 * @bus_format: MEDIA_BUS_FMT_ RGB888_1X24, RGB888_2X12_LE, YUV8_1X24,
 *		UYVY8_1X16, UYVY10_1X20, UYVY12_1X24, UYVY8_2X8, UYVY10_2X10 or
 *		UYVY12_2X12, wired as the datasheet shows. RGB is full range. YCbCr
 *		is limited range: BT.709 from 720 lines, BT.601 below
 * @dual_edge: YUV8_1X24 goes over 12 pins on both edges; RGB888_2X12_LE always does
 * @embedded_sync: SAV and EAV codes, with HSYNC, VSYNC and DE grounded
 * @no_de: DE is grounded
 * @de_low: DE is active low
 * @sample_falling: data is valid on the falling edge
 */
struct catsim_display {
	struct catsim_mode mode;
	u32 bus_format;
	bool dual_edge;
	bool embedded_sync;
	bool no_de;
	bool de_low;
	bool sample_falling;
};

/**
 * struct catsim_picture - a rectangle of pixels on black
 * @xrgb: the pixels, as 0x00RRGGBB. They are not copied
 * @pitch: pixels from one line to the next; 0 repeats the first line
 * @left: where it lies in the frame
 * @top: where it lies in the frame
 * @width: its size
 * @height: its size
 */
struct catsim_picture {
	const u32 *xrgb;
	u32 pitch;
	u32 left;
	u32 top;
	u32 width;
	u32 height;
};

/* Returns -EINVAL for what cannot be sent. */
int catsim_display_check(const struct catsim_display *display);
/* Starts the pins, or with NULL stops the clock. */
int catsim_display_set(struct catsim_board *board, const struct catsim_display *display);
/* Shows @picture until the next call; NULL is black. */
void catsim_display_show(struct catsim_board *board, const struct catsim_picture *picture);

/* The audio pins. */

enum catsim_audio_format {
	CATSIM_AUDIO_I2S,
	CATSIM_AUDIO_LEFT_JUSTIFIED,
	CATSIM_AUDIO_RIGHT_JUSTIFIED,
	CATSIM_AUDIO_SPDIF,
};

/**
 * struct catsim_audio - how an audio host drives the pins
 * @format: the framing, and with it the pins
 * @rate: frames per second
 * @bits: in a sample
 * @mclk_hz: MCLK, or 0
 * @sck_inverted: data is valid on the falling edge of SCK
 * @ws_inverted: WS is low for the right channel
 * @status: the channel status within an S/PDIF stream
 */
struct catsim_audio {
	enum catsim_audio_format format;
	u32 rate;
	u32 bits;
	u32 mclk_hz;
	bool sck_inverted;
	bool ws_inverted;
	u8 status[5];
};

/* Starts the clocks, or with NULL stops them. */
void catsim_audio_set(struct catsim_board *board, const struct catsim_audio *audio);
/* Sends frames at once: left, right, aligned to bit 31. */
void catsim_audio_send(struct catsim_board *board, const s32 *samples, size_t frames);

#endif
