/* SPDX-License-Identifier: GPL-2.0 */
/*
 * CAT6612 HDMI transmitter: what the chip functions share among themselves.
 *
 * Callers record what they want, and cat6612_service() brings the chip there
 * from whatever state it is in. It is the one path for requests, interrupts,
 * polling, retries and resume. Functions that take a &struct cat6612 need its
 * lock held, but for those that probe uses.
 */
#ifndef CAT6612_CHIP_H
#define CAT6612_CHIP_H

#include <linux/mutex.h>
#include <linux/workqueue.h>

#include <drm/display/drm_hdcp.h>

#include "cat6612.h"
#include "cat6612_regs.h"

struct gpio_desc;
struct i2c_client;
struct regmap;
struct regulator_bulk_data;

#define CAT6612_ELD_SIZE	128
#define CAT6612_MAX_KSVS	(CAT6612_DDC_FIFO_SIZE / DRM_HDCP_KSV_LEN)
#define CAT6612_BANK_UNKNOWN	(-1)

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

enum cat6612_audio_state {
	CAT6612_AUDIO_STATE_OFF,
	CAT6612_AUDIO_STATE_STALE,	/* has to be stopped before anything else */
	CAT6612_AUDIO_STATE_LOCKING,
	CAT6612_AUDIO_STATE_ON,
};

/**
 * struct cat6612_audio - the audio path
 * @stream: what is wanted
 * @muted: what is wanted
 * @state: what the chip does
 * @started: when it began to wait for the S/PDIF lock
 * @jack_lock: guards the two below; taken before the chip's lock
 * @jack_report: hdmi-codec's callback
 * @jack_dev: its argument
 */
struct cat6612_audio {
	struct cat6612_stream stream;
	bool muted;
	enum cat6612_audio_state state;
	unsigned long started;
	struct mutex jack_lock; /* see above */
	void (*jack_report)(struct device *dev, bool plugged);
	struct device *jack_dev;
};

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
 * struct cat6612_hdcp - content protection
 * @wanted: by the user
 * @state: what the chip does
 * @events: CAT6612_EVENT_ bits since authentication started
 * @entered: when @state began
 * @due: when the next step may run
 * @failures: in a row; only the first is logged
 * @cleared: the monitor's key and those behind it, once they were found not to be revoked
 */
struct cat6612_hdcp {
	bool wanted;
	enum cat6612_hdcp_state state;
	u32 events;
	unsigned long entered;
	unsigned long due;
	unsigned int failures;
	struct cat6612_keys cleared[2];
};

/**
 * struct cat6612_irq - the interrupt line
 * @number: or 0 without one
 * @active_high: its polarity
 * @armed: it is enabled; the handler disables it until the chip has been served
 * @window: when @count began
 * @count: interrupts since then
 * @warned: a storm has been logged
 */
struct cat6612_irq {
	int number;
	bool active_high;
	bool armed;
	unsigned long window;
	unsigned int count;
	bool warned;
};

/**
 * struct cat6612_hotplug - the monitor
 * @connected: HPD, debounced
 * @forced: the user says that a monitor is there, whatever HPD does
 * @settling: HPD has moved, and has not yet been still for long enough
 * @edid_tries: reads of the EDID that may still follow a failed one
 * @due: the end of @settling, or the time of the next of @edid_tries
 */
struct cat6612_hotplug {
	bool connected;
	bool forced;
	bool settling;
	unsigned int edid_tries;
	unsigned long due;
};

/**
 * struct cat6612 - one transmitter
 * @dev: the device
 * @client: the same
 * @regmap: both banks
 * @bank: the one that the chip has selected; the regmap's lock guards it
 * @supplies: all four
 * @reset_gpio: or NULL
 * @bus: from the firmware
 * @direct: from the firmware
 * @spdif_mclk: from the firmware
 * @swing: from the firmware
 * @work: runs cat6612_service()
 * @notify_work: calls the front end and the jack
 * @lock: guards all that follows, and each sequence of transfers
 * @work_due: when @work runs, while it is pending
 * @powered: the supplies are on
 * @running: between probe or resume, and removal or suspend
 * @lost: the chip has to be set up from reset
 * @failures: of cat6612_service(), in a row
 * @resets: what CAT6612_REG_RESET should hold
 * @sys: CAT6612_REG_SYS as last read
 * @avi_byte3: the optional bits that the register turned out to have
 * @avi_byte5: likewise
 * @irq: see there
 * @hotplug: see there
 * @edid: the monitor's
 * @override: stands for @edid if it has blocks
 * @sink: parsed from either
 * @eld: likewise
 * @enabled: @video is wanted
 * @restart: @video is not what the link was started with
 * @video: from the front end
 * @refusal: why @video does not suit @sink
 * @link: what the chip does
 * @output: what the link was started with
 * @frame_ms: the length of its frame
 * @audio: see there
 * @hdcp: see there
 * @front: the front end's callbacks
 * @front_data: their argument
 * @sink_news: the front end has yet to hear of a change of @sink
 * @told: the status that it last heard of
 */
struct cat6612 {
	struct device *dev;
	struct i2c_client *client;
	struct regmap *regmap;
	int bank;
	struct regulator_bulk_data *supplies;
	struct gpio_desc *reset_gpio;

	struct cat6612_bus bus;
	bool direct;
	bool spdif_mclk;
	u32 swing;

	struct delayed_work work;
	struct work_struct notify_work;

	struct mutex lock; /* see above */
	unsigned long work_due;
	bool powered;
	bool running;
	bool lost;
	unsigned int failures;
	u8 resets;
	u8 sys;
	u8 avi_byte3;
	u8 avi_byte5;
	struct cat6612_irq irq;

	struct cat6612_hotplug hotplug;
	struct cat6612_edid edid;
	struct cat6612_edid override;
	struct cat6612_sink sink;
	u8 eld[CAT6612_ELD_SIZE];

	bool enabled;
	bool restart;
	struct cat6612_video video;
	enum cat6612_refusal refusal;
	enum cat6612_link link;
	struct cat6612_output output;
	u32 frame_ms;

	struct cat6612_audio audio;
	struct cat6612_hdcp hdcp;

	const struct cat6612_front_ops *front;
	void *front_data;
	bool sink_news;
	unsigned int told;
};

/* cat6612.c */
int cat6612_setup(struct cat6612 *tx);

/* cat6612_fwnode.c */
int cat6612_parse_fwnode(struct cat6612 *tx);

/*
 * cat6612_io.c. With @err, a call does nothing once an earlier one has failed,
 * so that a sequence needs one check. cat6612_write() always reaches the chip;
 * the cat6612_update() family sends only what the cache says has changed.
 */
int cat6612_regmap_init(struct cat6612 *tx);
void cat6612_drop_cache(struct cat6612 *tx, unsigned int reg, size_t len);
void cat6612_drop_whole_cache(struct cat6612 *tx);
int cat6612_read(struct cat6612 *tx, unsigned int reg, u8 *buf, size_t len, int *err);
int cat6612_write_block(struct cat6612 *tx, unsigned int reg, const u8 *buf, size_t len, int *err);
int cat6612_write(struct cat6612 *tx, unsigned int reg, u8 val, int *err);
int cat6612_update_block(struct cat6612 *tx, unsigned int reg, const u8 *buf, size_t len, int *err);
int cat6612_update(struct cat6612 *tx, unsigned int reg, u8 val, int *err);
int cat6612_update_bits(struct cat6612 *tx, unsigned int reg, u8 mask, u8 val, int *err);
int cat6612_hold_reset(struct cat6612 *tx, u8 blocks, int *err);
int cat6612_release_reset(struct cat6612 *tx, u8 blocks, int *err);
bool cat6612_holds(struct cat6612 *tx, unsigned int reg, u8 val);

/* cat6612_events.c */
int cat6612_events_init(struct cat6612 *tx);
int cat6612_events_setup(struct cat6612 *tx, int *err);
int cat6612_events_read(struct cat6612 *tx, u32 *events);
int cat6612_events_glance(struct cat6612 *tx, u32 *events);
int cat6612_events_clear(struct cat6612 *tx, u32 events, int *err);
int cat6612_service(struct cat6612 *tx);
void cat6612_service_at(struct cat6612 *tx, unsigned long when);
/* These two take the lock. */
int cat6612_start(struct cat6612 *tx);
void cat6612_stop(struct cat6612 *tx);

/* cat6612_hotplug.c */
void cat6612_hotplug_event(struct cat6612 *tx, bool moved);
void cat6612_hotplug_update(struct cat6612 *tx);

/* cat6612_ddc.c */
int cat6612_ddc_abort(struct cat6612 *tx);
int cat6612_ddc_clear_fifo(struct cat6612 *tx, int *err);
int cat6612_ddc_pulse_scl(struct cat6612 *tx);
int cat6612_ddc_fetch(struct cat6612 *tx, u8 slave, unsigned int address, unsigned int count);
int cat6612_ddc_drain(struct cat6612 *tx, u8 *buf, unsigned int count, bool burst);
int cat6612_ddc_read_edid(struct cat6612 *tx, struct cat6612_edid *edid);
const char *cat6612_ddc_error_text(int err);

/* cat6612_edid.c */
unsigned int cat6612_edid_declared_blocks(const u8 *edid, unsigned int blocks);
void cat6612_edid_parse(const struct cat6612_edid *edid, struct cat6612_sink *sink, u8 *eld);

/* cat6612_timing.c */
bool cat6612_bus_is_2x(const struct cat6612_bus *bus, enum hdmi_colorspace format);
bool cat6612_bus_is_dual_edge(const struct cat6612_bus *bus, enum hdmi_colorspace format);
void cat6612_generator_fill(const struct cat6612_bus *bus, const struct cat6612_timing *timing,
			    enum hdmi_colorspace format, u8 regs[CAT6612_GEN_SIZE]);

/* cat6612_color.c */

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

void cat6612_output_choose(const struct cat6612_video *video, const struct cat6612_sink *sink,
			   bool has_range_bits, struct cat6612_output *output);
void cat6612_csc_compute(const struct cat6612_color *in, const struct cat6612_color *out,
			 struct cat6612_csc *csc);

/* cat6612_packets.c */
int cat6612_packets_setup(struct cat6612 *tx, int *err);
int cat6612_packets_program(struct cat6612 *tx, int *err);
int cat6612_packets_start(struct cat6612 *tx, int *err);
int cat6612_av_mute(struct cat6612 *tx, bool mute, int *err);

/* cat6612_video.c */
int cat6612_video_setup(struct cat6612 *tx, int *err);
bool cat6612_video_input_changed(struct cat6612 *tx);
int cat6612_video_event(struct cat6612 *tx, u32 events);
int cat6612_video_update(struct cat6612 *tx);
int cat6612_link_down(struct cat6612 *tx);

#ifdef CONFIG_CAT6612_AUDIO
/* cat6612_audio.c; the first two take the lock. */
int cat6612_audio_set_stream(struct cat6612 *tx, const struct cat6612_stream *stream);
int cat6612_audio_set_mute(struct cat6612 *tx, bool mute);
u32 cat6612_audio_n(u32 rate, u32 tmds_hz);
int cat6612_audio_stop(struct cat6612 *tx, int *err);
int cat6612_audio_update(struct cat6612 *tx, u32 events);
/* cat6612_codec.c, without the lock */
int cat6612_codec_register(struct cat6612 *tx);
void cat6612_codec_report_jack(struct cat6612 *tx);
#else
static inline int cat6612_audio_stop(struct cat6612 *tx, int *err)
{
	return *err;
}

static inline int cat6612_audio_update(struct cat6612 *tx, u32 events)
{
	return 0;
}

static inline int cat6612_codec_register(struct cat6612 *tx)
{
	return 0;
}

static inline void cat6612_codec_report_jack(struct cat6612 *tx)
{
}
#endif

#ifdef CONFIG_CAT6612_HDCP
/* cat6612_hdcp.c */
int cat6612_hdcp_stop(struct cat6612 *tx, int *err);
int cat6612_hdcp_update(struct cat6612 *tx);
#else
static inline int cat6612_hdcp_stop(struct cat6612 *tx, int *err)
{
	return *err;
}

static inline int cat6612_hdcp_update(struct cat6612 *tx)
{
	return 0;
}
#endif

/* Whether an authentication has begun and not yet ended. */
static inline bool cat6612_hdcp_busy(const struct cat6612 *tx)
{
	return tx->hdcp.state > CAT6612_HDCP_STATE_STALE && tx->hdcp.state < CAT6612_HDCP_STATE_ON;
}

#endif
