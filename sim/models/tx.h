/* SPDX-License-Identifier: GPL-2.0 */
/* The CAT6612 model: its registers, its state and its parts. */
#ifndef CATSIM_MODEL_TX_H
#define CATSIM_MODEL_TX_H

#include <linux/bitfield.h>
#include <linux/hrtimer.h>
#include <linux/prandom.h>
#include <linux/workqueue.h>

#include "catsim-readings.h"
#include "monitor.h"
#include "tx_settings.h"

#define TX_REGS			0x200
#define TX_BANK1		0x100

#define TX_RESET		0x04
#define  RESET_CHIP		BIT(5)
#define  RESET_AUDIO		BIT(4)
#define  RESET_VIDEO		BIT(3)
#define  RESET_AUDIO_FIFO	BIT(2)
#define  RESET_HDCP		BIT(0)
#define TX_INT_PIN		0x05
#define  INT_PIN_HIGH		BIT(7)
#define  INT_PIN_OPEN_DRAIN	BIT(6)
#define  INT_PIN_CAT6612	BIT(5)
#define TX_EVENTS		0x06
#define TX_MASKS		0x09
#define TX_CLEARS		0x0c
#define TX_SYSTEM		0x0e
#define  SYSTEM_PENDING		BIT(7)
#define  SYSTEM_HPD		BIT(6)
#define  SYSTEM_RX_SENSE	BIT(5)
#define  SYSTEM_STABLE		BIT(4)
#define  SYSTEM_STROBE		BIT(0)
#define TX_BANK			0x0f

#define TX_DDC_OWNER		0x10
#define  DDC_OWNER_ROM		BIT(1)
#define  DDC_OWNER_HOST		BIT(0)
#define TX_DDC_ADDRESS		0x11
#define TX_DDC_OFFSET		0x12
#define TX_DDC_COUNT		0x13
#define TX_DDC_SEGMENT		0x14
#define TX_DDC_COMMAND		0x15
#define TX_DDC_STATUS		0x16
#define TX_DDC_FIFO		0x17
#define TX_FIFO_SIZE		32

#define TX_HDCP_RANDOM		0x1f
#define TX_HDCP_WANTED		0x20
#define TX_HDCP_START		0x21
#define TX_HDCP_LIST		0x22
#define TX_HDCP_AN		0x28
#define TX_HDCP_AN_MADE		0x30
#define TX_HDCP_BKSV		0x3b
#define TX_HDCP_BCAPS		0x43
#define TX_HDCP_STATUS		0x46
#define TX_HDCP_SELECT		0x50
#define TX_HDCP_WINDOW		0x51
#define TX_HDCP_WINDOW_M0	0x55

#define TX_AUDIO_CLOCK		0x58
#define  AUDIO_CLOCK_MCLK	BIT(1)
#define TX_CLOCK		0x59
#define  CLOCK_FALLING		BIT(3)
#define  CLOCK_AUDIO_DIVIDER	GENMASK(1, 0)
#define TX_LOCKS		0x5f
#define TX_DRIVER		0x61
#define  DRIVER_TEST		BIT(6)
#define  DRIVER_OFF		BIT(5)
#define  DRIVER_RESET		BIT(4)
#define TX_OUTPUT_PLL		0x62
#define TX_PLL_RATIO		0x63
#define TX_INPUT_PLL		0x64
#define  INPUT_PLL_OFF		BIT(5)
#define  INPUT_PLL_RUN		BIT(2)
#define TX_SWING		0x65

#define TX_INPUT		0x70
#define  INPUT_COLOUR		GENMASK(7, 6)
#define  INPUT_HALF_CLOCK	BIT(5)
#define  INPUT_SHARED_BUS	BIT(4)
#define  INPUT_EMBEDDED		BIT(3)
#define  INPUT_DUAL_EDGE	BIT(2)
#define TX_VIDEO_FIFO		0x71
#define  VIDEO_FIFO_RESET	BIT(1)
#define TX_CONVERT		0x72
#define  CONVERT_DITHER		BIT(7)
#define  CONVERT_FILTER		BIT(6)
#define  CONVERT_FREE_NOISE	BIT(5)
#define  CONVERT_MATRIX		GENMASK(1, 0)
#define TX_LUMA_OFFSET		0x73
#define TX_CHROMA_OFFSET	0x74
#define TX_RGB_OFFSET		0x75
#define TX_MATRIX		0x76

#define TX_GENERATOR		0x90
#define  GENERATE_SYNCS		BIT(3)
#define  GENERATOR_VSYNC_HIGH	BIT(2)
#define  GENERATOR_HSYNC_HIGH	BIT(1)
#define  GENERATE_DE		BIT(0)

#define TX_LINK			0xc0
#define TX_MUTE			0xc1
#define TX_ENCRYPTION_OFF	0xc4
#define TX_CTS_SOURCE		0xc5
#define TX_SEND_CONTROL		0xc6
#define TX_SEND_AVI		0xcd
#define TX_AVI			0x158
#define  AVI_ENCODING		GENMASK(6, 5)
#define TX_AVI_SIZE		14
#define TX_AVI_RANGE		0x15a
#define TX_AVI_REPEAT		0x15c
#define TX_MEASURED_CTS		0x1a0

enum tx_matrix {
	MATRIX_BYPASS,
	MATRIX_UNKNOWN,
	MATRIX_TO_YCBCR,
	MATRIX_TO_RGB,
};

enum tx_event {
	EVENT_HPD,
	EVENT_RX_SENSE,
	EVENT_DDC_HANG,
	EVENT_DDC_FIFO,
	EVENT_DDC_NACK,
	EVENT_AUDIO_OVERFLOW,
	EVENT_HDCP_FAILED,
	EVENT_HDCP_DONE,
	EVENT_KSV_LIST,
	EVENT_AVI,
	EVENT_STABLE,
	EVENT_VSYNC,
	EVENT_CTS,
	TX_EVENT_KINDS
};

/**
 * struct tx_raster - where the chip believes the picture to be
 * @mode: in pixels, before repetition
 * @step: input clocks per pixel
 * @left: the input clock of the first pixel
 * @top: the first line of each field
 */
struct tx_raster {
	struct catsim_mode mode;
	u32 step;
	u32 left;
	u32 top[2];
};

/* What the SAV and EAV codes on the input say; @width is 0 without them. */
struct tx_codes {
	bool known;
	u32 generation;
	u32 left;
	u32 width;
	u32 top[2];
	u32 lines[2];
};

/* From the moment that the output goes on to the first picture. */
enum tx_start {
	START_OUTPUT_OFF,
	START_AWAIT_PICTURE,
	START_DONE,
};

enum tx_hdcp_step {
	HDCP_IDLE,
	HDCP_AWAIT_R0,
	HDCP_AWAIT_LIST,
	HDCP_AUTHENTICATED,
};

struct catsim_tx {
	struct catsim_chip chip;
	struct catsim_fault faults[TX_FAULTS];
	struct catsim_readings readings;
	u32 in_force[TX_READINGS];
	bool cat6611;
	struct hrtimer timer;
	struct work_struct work;
	bool stopped;
	ktime_t now;
	ktime_t wake;
	struct rnd_state random;

	u8 regs[TX_REGS];
	u8 offset;
	u8 burst;	/* bytes since the start condition */
	bool wrote;
	ktime_t pin_reset_at;
	ktime_t started_at;

	unsigned long events;
	unsigned long remedied;	/* events whose cause is gone */

	struct {
		bool hpd;
		bool rx;
		ktime_t bounce_at;
		ktime_t glitch_end;
	} sense;

	struct {
		u8 status;
		u8 command;
		u8 address, segment, offset, count;
		enum tx_fault fault;	/* TX_FAULTS for none */
		ktime_t due;
		u8 fifo[TX_FIFO_SIZE];
		u8 filled, taken;
		u8 bksv[HDCP_KSV_SIZE];
		u8 caps[HDCP_CAPS_SIZE];
		u8 v[HDCP_V_SIZE];
	} ddc;
	struct rnd_state ddc_noise;

	struct tx_codes codes;

	struct {
		struct catsim_video_timing last;
		struct tx_raster raster;
		bool locking;
		ktime_t locking_since;
		ktime_t released_at;
		u32 edges;
		bool stable;
		bool seen_stable;
		bool driving;	/* the output driver is on, with a stable input */
		u8 generator;	/* the generator's control, as it is in force */
		u32 repeat;
	} video;

	struct {
		bool mute;	/* as the general control packet has it */
		ktime_t next_frame;
		enum tx_start start;
		u8 first_avi[TX_AVI_SIZE];
		bool first_avi_sent;
		u32 stale_avi;
	} packets;

	struct {
		struct catsim_audio pins;	/* rate 0 while the clocks stand still */
		bool stalled;
		ktime_t running_since;
		u32 overflows;
	} audio;

	struct {
		enum tx_hdcp_step step;
		ktime_t due;
		ktime_t deadline;
		ktime_t random_since;
		bool fresh_an;
		u8 an[HDCP_AN_SIZE];
		u8 m0[HDCP_M0_SIZE];
	} hdcp;

	struct {
		struct catsim_display format;
		struct catsim_picture picture;
		struct catsim_video_timing raster;
	} host;

	struct catsim_wire wire;
	struct catsim_monitor monitor;
	u32 latched[2 * CATSIM_MAX_TOTAL];
	s16 planes[3][CATSIM_MAX_TOTAL];
};

#define tx_violation(tx, name, ...) catsim_violation((tx)->chip.board, name, __VA_ARGS__)

static inline u32 tx_fault(const struct catsim_tx *tx, enum tx_fault fault)
{
	return tx->faults[fault].value;
}

/* The index of the value in force or, where the values are numbers, the number. */
static inline u32 tx_reading(const struct catsim_tx *tx, enum tx_reading reading)
{
	return tx->in_force[reading];
}

/* Has power, and is out of its hardware reset. */
static inline bool tx_alive(const struct catsim_tx *tx)
{
	return tx->chip.powered && catsim_pin_level(tx->chip.board, CATSIM_PIN_TX_RESET);
}

/* Whether any of these blocks stands still; the whole-chip reset stops each. */
static inline bool tx_held(const struct catsim_tx *tx, u8 blocks)
{
	return !tx_alive(tx) || tx->regs[TX_RESET] & (RESET_CHIP | blocks);
}

/* Whether @time has come; if not, the model wakes up when it does. */
static inline bool tx_due(struct catsim_tx *tx, ktime_t time)
{
	if (!ktime_before(tx->now, time))
		return true;

	tx->wake = min(tx->wake, time);
	return false;
}

/*
 * The parts, from the top down. A file calls only those that are listed after it.
 * tx.c, the chip on the board, and tx_board.c, for tests and hosts, stand above all.
 */

/* tx_host.c */
void tx_host_release(struct catsim_tx *tx);

/* tx_settings.c */
void tx_settings_add(struct catsim_tx *tx);

/* tx_update.c */
void tx_timer_init(struct catsim_tx *tx);
void tx_timer_stop(struct catsim_tx *tx);
void tx_restart(struct catsim_tx *tx);
/* Brings every part, the wire and the monitor up to the present. */
void tx_update(struct catsim_tx *tx);
/* NULL once the board has lost its chips. */
struct catsim_tx *tx_of_board(struct catsim_board *board);

/* tx_regs.c */
void tx_regs_reset(struct catsim_tx *tx);
u8 tx_peek(struct catsim_tx *tx, u16 reg);
u8 tx_read(struct catsim_tx *tx, u16 reg);
void tx_write(struct catsim_tx *tx, u16 reg, u8 value);

/* tx_hdcp.c */
void tx_hdcp_reset(struct catsim_tx *tx);
void tx_hdcp_written(struct catsim_tx *tx, u16 reg, u8 old);
u8 tx_hdcp_window(struct catsim_tx *tx, u16 reg);
void tx_hdcp_update(struct catsim_tx *tx);

/* tx_ddc.c */
void tx_ddc_reset(struct catsim_tx *tx);
void tx_ddc_seed(struct catsim_tx *tx);
void tx_ddc_command(struct catsim_tx *tx, u8 command);
u8 tx_ddc_status(struct catsim_tx *tx);
u8 tx_ddc_pop(struct catsim_tx *tx);
bool tx_ddc_free_for_hdcp(struct catsim_tx *tx);
void tx_ddc_update(struct catsim_tx *tx);

/* tx_audio.c */
void tx_audio_set_pins(struct catsim_tx *tx, const struct catsim_audio *pins);
void tx_audio_overflow(struct catsim_tx *tx);
bool tx_spdif_locked(struct catsim_tx *tx);
u32 tx_measured_cts(struct catsim_tx *tx);
void tx_audio_update(struct catsim_tx *tx);
void tx_audio_send(struct catsim_tx *tx, const s32 *samples, size_t frames);

/* tx_packets.c */
void tx_packets_reset(struct catsim_tx *tx);
void tx_mute_latch(struct catsim_tx *tx);
u8 tx_packet_register(struct catsim_tx *tx, u16 reg);
void tx_packets_update(struct catsim_tx *tx);

/* tx_pixels.c */
void tx_wire_read(struct catsim_wire *wire, u32 y, u32 *words);

/* tx_link.c */
void tx_stability_read(struct catsim_tx *tx);
void tx_driver_written(struct catsim_tx *tx, u8 old);
u8 tx_pll_locks(struct catsim_tx *tx);
void tx_link_update(struct catsim_tx *tx);

/* tx_raster.c */
bool tx_has_syncs(struct catsim_tx *tx);
/* Returns why there is no raster, or NULL. */
const char *tx_raster_find(struct catsim_tx *tx, struct tx_raster *raster);

/* tx_sense.c */
void tx_sense_bounce(struct catsim_tx *tx);
void tx_sense_glitch(struct catsim_tx *tx);
void tx_sense_update(struct catsim_tx *tx);

/* tx_events.c */
void tx_raise(struct catsim_tx *tx, enum tx_event event);
void tx_event_clear(struct catsim_tx *tx, enum tx_event event);
void tx_event_remedied(struct catsim_tx *tx, enum tx_event event);
bool tx_event_masked(struct catsim_tx *tx, enum tx_event event);
void tx_events_reset(struct catsim_tx *tx);
void tx_events_strobe(struct catsim_tx *tx);
u8 tx_events_read(struct catsim_tx *tx, u16 reg);
bool tx_events_pending(struct catsim_tx *tx);
void tx_int_update(struct catsim_tx *tx);

#endif
