/* SPDX-License-Identifier: GPL-2.0 */
/* The HDMI cable, and the monitor at its far end. The board's lock guards both. */
#ifndef CATSIM_MONITOR_H
#define CATSIM_MONITOR_H

#include <linux/ktime.h>

#include "catsim-tx.h"

#define DDC_EDID		0xa0
#define DDC_HDCP		0x74

/* Offsets in a receiver's HDCP port. */
#define HDCP_BKSV		0x00
#define HDCP_V			0x20
#define HDCP_BCAPS		0x40
#define HDCP_BSTATUS		0x41
#define HDCP_KSV_FIFO		0x43

#define HDCP_KSV_SIZE		5
#define HDCP_AN_SIZE		8
#define HDCP_CAPS_SIZE		3	/* Bcaps and Bstatus */
#define HDCP_V_SIZE		20
#define HDCP_M0_SIZE		8
#define HDCP_BCAPS_REPEATER	BIT(6)

/* Where the checksum of an infoframe lies; payload byte n follows it by n. */
#define PACKET_PB0		3

/**
 * struct catsim_wire - all that the TMDS pairs carry
 * @dead: why they carry nothing, or NULL. The monitor only passes it on
 * @mode: the raster, in TMDS clocks
 * @swing: the boost of the signal's level
 * @hdmi: video has guard bands
 * @encrypted: the encryption signal is on
 * @black: the pixels are blanked
 * @control: general control packets are sent
 * @mute: what they say
 * @packets: BIT() of each other packet that is sent
 * @packet: their header and payload
 * @audio: the audio packets
 * @audio.silent: why none is sent, or NULL
 * @audio.n: from the clock regeneration packet
 * @audio.cts: from the same
 * @audio.flat: samples are marked as silence
 * @audio.status: the channel status
 * @read: gives line @y of the frame: TMDS channels 2, 1 and 0 in bits 23:0
 */
struct catsim_wire {
	const char *dead;
	struct catsim_mode mode;
	u32 swing;
	bool hdmi;
	bool encrypted;
	bool black;
	bool control;
	bool mute;
	u32 packets;
	u8 packet[CATSIM_PACKETS][CATSIM_PACKET_SIZE];
	struct {
		const char *silent;
		u32 n;
		u32 cts;
		bool flat;
		u8 status[5];
	} audio;
	void (*read)(struct catsim_wire *wire, u32 y, u32 *words);
};

/* What an EDID promises, which is all that its monitor can do. */
struct catsim_abilities {
	bool hdmi;
	bool ycbcr444;
	bool ycbcr422;
	bool rgb_selectable;
	bool ycc_selectable;
	u8 pcm_rates;	/* as in a short audio descriptor */
	bool compressed;
};

enum monitor_fault {
	MONITOR_DDC_LATE,
	MONITOR_BAD_BKSV,
	MONITOR_BAD_V,
	MONITOR_DEVICES,
	MONITOR_TOO_DEEP,
	MONITOR_NEVER_READY,
	MONITOR_LINK,
	MONITOR_FAULTS
};

struct catsim_monitor {
	struct catsim_wire *wire;
	struct catsim_fault faults[MONITOR_FAULTS];
	struct catsim_abilities can;
	struct catsim_sink_state state;
	ktime_t plugged_at;
	ktime_t picture_at;
	bool mute;

	enum catsim_hdcp hdcp;
	bool keyed;
	ktime_t keyed_at;
	u8 m0[HDCP_M0_SIZE];

	struct {
		s32 *samples;
		size_t frames;
		size_t room;
		u32 rate;
		u32 bits;
		bool in_burst;
	} heard;

	size_t edid_size;
	u8 edid[CATSIM_EDID_MAX];
	u32 words[CATSIM_MAX_TOTAL];
};

/* edid.c */
void catsim_edid_parse(const u8 *edid, size_t size, struct catsim_abilities *can);

/* monitor.c */
void monitor_plug(struct catsim_monitor *mon, const u8 *edid, size_t size, enum catsim_hdcp hdcp);
void monitor_unplug(struct catsim_monitor *mon);
bool monitor_ddc_awake(struct catsim_monitor *mon);
/* Returns the acknowledge. */
bool monitor_key_exchange(struct catsim_monitor *mon, const u8 m0[HDCP_M0_SIZE]);
/* Decodes the wire again. */
void monitor_receive(struct catsim_monitor *mon);

/* monitor_status.c */
void monitor_status(struct catsim_monitor *mon, struct seq_file *s);

/* monitor_picture.c */
void monitor_line(struct catsim_monitor *mon, u32 y, u8 *rgb);

/* monitor_audio.c */
void monitor_audio_receive(struct catsim_monitor *mon);
void monitor_hear(struct catsim_monitor *mon, s32 left, s32 right);
size_t monitor_listen(struct catsim_monitor *mon, s32 *samples, size_t max_frames);
void monitor_audio_discard(struct catsim_monitor *mon);
void monitor_audio_release(struct catsim_monitor *mon);

/* monitor_ddc.c. Returns the acknowledge. */
bool monitor_ddc_read(struct catsim_monitor *mon, u8 address, u8 segment, u8 offset, u8 *data,
		      unsigned int count);

/* monitor_files.c */
void monitor_files_create(struct catsim_board *board);

/* tx_board.c: the board's monitor, up to date, or NULL. Needs the board's lock. */
struct catsim_monitor *catsim_monitor(struct catsim_board *board);

#endif
