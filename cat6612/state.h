/* SPDX-License-Identifier: GPL-2.0 */
/*
 * CAT6612 HDMI transmitter: the four state machines. Each file writes only its own
 * structure, and calls none of the others. The core runs them under its lock.
 *
 * An _update() function does what is due, and lowers *@next to the time at which it
 * wants to run again. A _reset() function tells it that the chip has been reset.
 */
#ifndef CAT6612_STATE_H
#define CAT6612_STATE_H

#include <linux/ktime.h>

#include <drm/display/drm_hdcp.h>

#include "io.h"

#define CAT6612_MAX_KSVS	(CAT6612_DDC_FIFO_SIZE / DRM_HDCP_KSV_LEN)

static inline ktime_t cat6612_in_ms(unsigned int ms)
{
	return ktime_add_ms(ktime_get(), ms);
}

static inline bool cat6612_is_due(ktime_t time)
{
	return !ktime_before(ktime_get(), time);
}

enum cat6612_hotplug_state {
	CAT6612_HOTPLUG_IDLE,
	CAT6612_HOTPLUG_DEBOUNCING,
	CAT6612_HOTPLUG_READING,	/* the EDID has to be read, or read again */
};

/**
 * struct cat6612_hotplug - which monitor is there
 * @chip: the hardware
 * @state: what remains to be done
 * @due: when to do it
 * @forced: the user says that a monitor is there, whatever HPD does
 * @connected: a monitor is there, and has had time to give its EDID
 * @maybe_swapped: @edid may be that of a monitor that has gone
 * @failures: reads in a row that did not confirm an intact EDID
 * @read_early: a probe wants the EDID read before @due
 * @edid: the best that the monitor has given; it can outlast @connected
 */
struct cat6612_hotplug {
	struct cat6612_chip *chip;
	enum cat6612_hotplug_state state;
	ktime_t due;
	bool forced;
	bool connected;
	bool maybe_swapped;
	unsigned int failures;
	bool read_early;
	struct cat6612_edid edid;
};

void cat6612_hotplug_reset(struct cat6612_hotplug *hotplug);
void cat6612_hotplug_cleanup(struct cat6612_hotplug *hotplug);
void cat6612_hotplug_force(struct cat6612_hotplug *hotplug, bool forced);
void cat6612_hotplug_event(struct cat6612_hotplug *hotplug, u32 events);
bool cat6612_hotplug_edid_intact(const struct cat6612_hotplug *hotplug);
bool cat6612_hotplug_verify(struct cat6612_hotplug *hotplug);
bool cat6612_hotplug_update(struct cat6612_hotplug *hotplug, bool ddc_busy, ktime_t *next,
			    int *err);

/**
 * struct cat6612_link - the video
 * @chip: the hardware
 * @enabled: @video is wanted
 * @restart: @video is not what the link was started with
 * @video: from the front end
 * @refusal: why @video does not suit the monitor
 * @state: what the chip does
 * @output: what the link was started with
 * @frame_ms: the length of its frame
 */
struct cat6612_link {
	struct cat6612_chip *chip;
	bool enabled;
	bool restart;
	struct cat6612_video video;
	enum cat6612_refusal refusal;
	enum cat6612_link_state state;
	struct cat6612_output output;
	u32 frame_ms;
};

int cat6612_link_reset(struct cat6612_link *link, int *err);
void cat6612_link_request(struct cat6612_link *link, const struct cat6612_video *video);
void cat6612_link_set_rgb_range(struct cat6612_link *link, enum hdmi_quantization_range range);
bool cat6612_link_input_changed(const struct cat6612_link *link);
int cat6612_link_event(struct cat6612_link *link, u32 events, int *err);
bool cat6612_link_plan(struct cat6612_link *link, const struct cat6612_sink *sink,
		       struct cat6612_output *output);
bool cat6612_link_outdated(const struct cat6612_link *link, const struct cat6612_output *output);
int cat6612_link_start(struct cat6612_link *link, const struct cat6612_output *output, int *err);
int cat6612_link_mute(struct cat6612_link *link, int *err);
int cat6612_link_stop(struct cat6612_link *link, int *err);

enum cat6612_audio_state {
	CAT6612_AUDIO_STATE_OFF,
	CAT6612_AUDIO_STATE_STALE,	/* has to be stopped before anything else */
	CAT6612_AUDIO_STATE_LOCKING,
	CAT6612_AUDIO_STATE_ON,
};

/**
 * struct cat6612_audio - the audio
 * @chip: the hardware
 * @link: the video that carries it
 * @stream: what is wanted
 * @muted: silence is wanted
 * @state: what the chip does
 * @started: when the stream was last started or unmuted
 * @overflows: of the FIFO, each soon after a start
 * @due: the earliest time of the next start
 */
struct cat6612_audio {
	struct cat6612_chip *chip;
	const struct cat6612_link *link;
	struct cat6612_stream stream;
	bool muted;
	enum cat6612_audio_state state;
	ktime_t started;
	unsigned int overflows;
	ktime_t due;
};

/* Only with CONFIG_CAT6612_AUDIO */
u32 cat6612_audio_n(u32 rate, u32 tmds_hz);
void cat6612_audio_reset(struct cat6612_audio *audio);
int cat6612_audio_request(struct cat6612_audio *audio, const struct cat6612_stream *stream);
void cat6612_audio_request_mute(struct cat6612_audio *audio, bool mute);
int cat6612_audio_stop(struct cat6612_audio *audio, int *err);
int cat6612_audio_update(struct cat6612_audio *audio, const struct cat6612_sink *sink, u32 events,
			 ktime_t *next, int *err);

enum cat6612_hdcp_state {
	CAT6612_HDCP_STATE_OFF,
	CAT6612_HDCP_STATE_STALE,	/* has to be reset before anything else */
	CAT6612_HDCP_STATE_AWAIT_MODE,
	CAT6612_HDCP_STATE_AWAIT_LIST,
	CAT6612_HDCP_STATE_AWAIT_READY,
	CAT6612_HDCP_STATE_AWAIT_ENGINE,
	CAT6612_HDCP_STATE_ON,
};

struct cat6612_keys {
	u8 count;
	u8 ksvs[CAT6612_MAX_KSVS][DRM_HDCP_KSV_LEN];
};

/**
 * struct cat6612_revocation - the revocation list
 * @count_revoked: returns how many of the keys are in it, or an error; NULL without a list
 * @data: its first argument
 */
struct cat6612_revocation {
	int (*count_revoked)(void *data, u8 *ksvs, unsigned int count);
	void *data;
};

/**
 * struct cat6612_hdcp - content protection
 * @chip: the hardware
 * @link: the video that it protects
 * @wanted: by the user
 * @state: what the chip does
 * @events: those since authentication started
 * @entered: when @state began
 * @due: when the next step may run
 * @failures: in a row; only the first is logged
 * @checked: the monitor's key and those behind it, once they were found not to be revoked
 */
struct cat6612_hdcp {
	struct cat6612_chip *chip;
	const struct cat6612_link *link;
	bool wanted;
	enum cat6612_hdcp_state state;
	u32 events;
	ktime_t entered;
	ktime_t due;
	unsigned int failures;
	struct cat6612_keys checked[2];
};

/* Only with CONFIG_CAT6612_HDCP */
void cat6612_hdcp_reset(struct cat6612_hdcp *hdcp);
void cat6612_hdcp_invalidate(struct cat6612_hdcp *hdcp);
void cat6612_hdcp_want(struct cat6612_hdcp *hdcp, bool wanted);
void cat6612_hdcp_event(struct cat6612_hdcp *hdcp, u32 events);
int cat6612_hdcp_stop(struct cat6612_hdcp *hdcp, int *err);
int cat6612_hdcp_update(struct cat6612_hdcp *hdcp, const struct cat6612_revocation *list,
			ktime_t *next, int *err);

/* Whether an authentication has begun and not yet ended. It needs the DDC master. */
static inline bool cat6612_hdcp_busy(const struct cat6612_hdcp *hdcp)
{
	return hdcp->state > CAT6612_HDCP_STATE_STALE && hdcp->state < CAT6612_HDCP_STATE_ON;
}

#endif
