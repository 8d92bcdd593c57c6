/* SPDX-License-Identifier: GPL-2.0 */
/*
 * CAT6612 HDMI transmitter: what the core offers to a front end.
 *
 * A front end says which video and audio arrive at the pins. From then on the core
 * keeps them on the monitor: through a replug, another monitor, a failed transfer,
 * lost registers and system sleep. All calls may sleep, and lock for themselves.
 */
#ifndef CAT6612_H
#define CAT6612_H

#include "calc.h"

struct cat6612;
struct device;

/**
 * struct cat6612_status - a snapshot
 * @connected: HPD is high and debounced, or the output is forced on
 * @rx_sense: a receiver terminates the clock pair; only sure while @link is up
 * @edid_blocks: the length of the EDID in use, or 0
 * @edid_override: that EDID is the user's and not the monitor's
 * @edid_intact: the monitor has given its own EDID without damage, and it is current
 * @edid_serial: changes whenever @connected or the EDID does
 * @sink: the monitor
 * @refusal: why the video that is enabled does not go to this monitor
 * @link: the state of the output
 * @output: valid while @link is up
 * @audio_rate: in Hz while audio is sent, else 0
 * @encrypted: HDCP is authenticated and encrypts
 */
struct cat6612_status {
	bool connected;
	bool rx_sense;
	unsigned int edid_blocks;
	bool edid_override;
	bool edid_intact;
	unsigned int edid_serial;
	struct cat6612_sink sink;
	enum cat6612_refusal refusal;
	enum cat6612_link_state link;
	struct cat6612_output output;
	unsigned int audio_rate;
	bool encrypted;
};

/**
 * struct cat6612_front_ops - calls to the video front end, all optional
 * @sink_changed: a monitor came or went, or its EDID changed
 * @status_changed: receiver sense, the link or encryption changed
 * @parse_edid: without this, a new monitor's link waits for cat6612_set_sink()
 * @ksvs_revoked: returns how many of @count HDCP keys are revoked, or an error
 *
 * The first two come from a work item, with no lock held. The others run under the
 * core's lock, and must not call the core.
 */
struct cat6612_front_ops {
	void (*sink_changed)(void *data);
	void (*status_changed)(void *data);
	void (*parse_edid)(const struct cat6612_edid *edid, struct cat6612_sink *sink);
	int (*ksvs_revoked)(void *data, u8 *ksvs, unsigned int count);
};

/* The front ends. They clean up through devres, and leave the device's drvdata alone. */
int cat6612_drm_probe(struct cat6612 *tx, struct device *dev, const struct cat6612_bus *bus);
int cat6612_direct_probe(struct cat6612 *tx, struct device *dev, const struct cat6612_bus *bus);
int cat6612_codec_probe(struct cat6612 *tx, struct device *dev);

/* With NULL, waits for a call that is running: hold no lock that it takes. */
void cat6612_set_front(struct cat6612 *tx, const struct cat6612_front_ops *ops, void *data);

/* Causes no bus traffic. */
void cat6612_get_status(struct cat6612 *tx, struct cat6612_status *status);
/* Whether a monitor is there. Waits for one that has just been plugged in. */
bool cat6612_detect(struct cat6612 *tx);
/* Takes a monitor to be there although HPD is low. */
void cat6612_force(struct cat6612 *tx, bool forced);

/* Reads a few bytes of the EDID, and all of it if they are not as they were. */
void cat6612_edid_refresh(struct cat6612 *tx);
/* Copies from the EDID in use, damaged extensions included. Returns the number of blocks. */
unsigned int cat6612_edid_get(struct cat6612 *tx, u8 *buf, unsigned int first, unsigned int count);
/* Lets @edid stand for that of every monitor, until it is called with no blocks. */
int cat6612_edid_override(struct cat6612 *tx, const u8 *edid, unsigned int blocks);
/* Gives the meaning of the EDID with this serial number. It is ignored if that is outdated. */
void cat6612_set_sink(struct cat6612 *tx, unsigned int serial, const struct cat6612_sink *sink);

/*
 * Sends @video whenever a monitor can take it, replacing any earlier one. Its
 * clock and syncs must be running. Returns -EINVAL, and changes nothing, if no
 * monitor could. After -ENOLINK (no stable input) or a bus error, the picture
 * still comes by itself once the cause is gone.
 */
int cat6612_video_enable(struct cat6612 *tx, const struct cat6612_video *video);
/* Mutes, and powers the output down. Call it before the input stops. */
void cat6612_video_disable(struct cat6612 *tx);

/* Changes only that member of the video that is enabled. */
void cat6612_video_set_rgb_range(struct cat6612 *tx, enum hdmi_quantization_range range);

/* Plays @stream whenever the link can carry it; a rate of 0 ends that. */
int cat6612_audio_set_stream(struct cat6612 *tx, const struct cat6612_stream *stream);
int cat6612_audio_set_mute(struct cat6612 *tx, bool mute);
/* Calls @report at once, and whenever the monitor changes. NULL ends that. */
void cat6612_audio_set_jack(struct cat6612 *tx, void (*report)(struct device *dev, bool plugged),
			    struct device *dev);

/* Returns at once; status_changed reports the outcome. */
void cat6612_hdcp_request(struct cat6612 *tx, bool wanted);

#endif
