// SPDX-License-Identifier: GPL-2.0
/* CAT6612 HDMI transmitter: the audio path, and the audio infoframe. */

#include <kunit/visibility.h>
#include <linux/bitfield.h>
#include <linux/device.h>
#include <linux/unaligned.h>

#include <sound/asoundef.h>

#include "blocks.h"
#include "state.h"

/* S/PDIF often starts only with its first sample, so its lock is polled often at first. */
#define CAT6612_LOCK_EAGER_MS		1000
#define CAT6612_LOCK_EAGER_POLL_MS	10
#define CAT6612_LOCK_POLL_MS		200

/*
 * The first restart after an overflow comes at once. Pauses then double up to 3.2 s,
 * and the restarts end after about half a minute. Ten good seconds end a series.
 */
#define CAT6612_OVERFLOW_BACKOFF_MS	50
#define CAT6612_OVERFLOW_DOUBLINGS	6U
#define CAT6612_OVERFLOW_RESTARTS	16
#define CAT6612_OVERFLOW_GOOD_MS	10000

/* A third of the way from a 1/1.001 clock to its whole neighbour */
#define CAT6612_CLOCK_TOLERANCE		3000

/* 25.2, 74.25 and 148.5 MHz over 1.001, where the usual N gives no whole CTS */
static const u32 cat6612_odd_clocks[] = { 25174825, 74175824, 148351648 };

/* N as the HDMI specification recommends it: for the clocks above, then for any other. */
static const struct cat6612_rate {
	u32 hz;
	u8 code;
	u32 n[ARRAY_SIZE(cat6612_odd_clocks) + 1];
} cat6612_rates[] = {
	{ 32000, IEC958_AES3_CON_FS_32000, { 4576, 11648, 11648, 4096 } },
	{ 44100, IEC958_AES3_CON_FS_44100, { 7007, 17836, 8918, 6272 } },
	{ 48000, IEC958_AES3_CON_FS_48000, { 6864, 11648, 5824, 6144 } },
	{ 88200, IEC958_AES3_CON_FS_88200, { 14014, 35672, 17836, 12544 } },
	{ 96000, IEC958_AES3_CON_FS_96000, { 13728, 23296, 11648, 12288 } },
	{ 176400, IEC958_AES3_CON_FS_176400, { 28028, 71344, 35672, 25088 } },
	{ 192000, IEC958_AES3_CON_FS_192000, { 27456, 46592, 23296, 24576 } },
};

/* The index is the value of CAT6612_AUDIO_WIDTH. */
static const struct {
	u8 bits;
	u8 word_length;
} cat6612_widths[] = {
	{ 16, IEC958_AES4_CON_WORDLEN_20_16 },
	{ 18, IEC958_AES4_CON_WORDLEN_22_18 },
	{ 20, IEC958_AES4_CON_WORDLEN_24_20 },
	{ 24, IEC958_AES4_CON_WORDLEN_24_20 | IEC958_AES4_CON_MAX_WORDLEN_24 },
};

static const struct cat6612_rate *cat6612_find_rate(u32 hz)
{
	for (unsigned int i = 0; i < ARRAY_SIZE(cat6612_rates); i++)
		if (cat6612_rates[i].hz == hz)
			return &cat6612_rates[i];

	return NULL;
}

static int cat6612_find_width(u8 bits)
{
	for (unsigned int i = 0; i < ARRAY_SIZE(cat6612_widths); i++)
		if (cat6612_widths[i].bits == bits)
			return i;

	return -EINVAL;
}

/* Returns 0 for a rate that the chip does not take. */
u32 cat6612_audio_n(u32 hz, u32 tmds_hz)
{
	const struct cat6612_rate *rate = cat6612_find_rate(hz);
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(cat6612_odd_clocks); i++)
		if (abs_diff(tmds_hz, cat6612_odd_clocks[i]) < tmds_hz / CAT6612_CLOCK_TOLERANCE)
			break;

	return rate ? rate->n[i] : 0;
}
EXPORT_SYMBOL_IF_KUNIT(cat6612_audio_n);

static u8 cat6612_audio_format(const struct cat6612_stream *stream)
{
	return FIELD_PREP(CAT6612_AUDIO_WIDTH, cat6612_find_width(stream->width)) |
	       (stream->spdif ? CAT6612_AUDIO_SPDIF : 0);
}

static u8 cat6612_audio_flat(struct cat6612_audio *audio)
{
	return CAT6612_AUDIO_FLAT_ON_ERROR | (audio->muted ? CAT6612_AUDIO_FLAT_SOURCE0 : 0);
}

/* The chip measures CTS, so the audio clock need not be related to the video's. */
static int cat6612_audio_program_clock(struct cat6612_audio *audio, int *err)
{
	struct cat6612_chip *chip = audio->chip;
	const struct cat6612_stream *stream = &audio->stream;
	const struct cat6612_timing *t = &audio->link->video.timing;
	u8 clock = FIELD_PREP(CAT6612_AUDIO_CLOCK_RATIO, CAT6612_AUDIO_CLOCK_256FS);
	bool mclk = stream->spdif && chip->config.spdif_mclk;
	u8 n[3];

	put_unaligned_le24(cat6612_audio_n(stream->rate, t->pixelclock << t->repeat), n);
	cat6612_write_block(chip, CAT6612_REG_AUDIO_N, n, sizeof(n), err);
	cat6612_write(chip, CAT6612_REG_CTS_SOURCE, CAT6612_CTS_MEASURED, err);

	clock |= mclk ? CAT6612_AUDIO_CLOCK_MCLK : CAT6612_AUDIO_CLOCK_AUTO;

	return cat6612_update_bits(chip, CAT6612_REG_AUDIO_CLOCK, CAT6612_AUDIO_CLOCK_AUTO |
				   CAT6612_AUDIO_CLOCK_RATIO | chip->config.variant->audio_mclk,
				   clock, err);
}

static int cat6612_audio_program_input(struct cat6612_audio *audio, int *err)
{
	struct cat6612_chip *chip = audio->chip;
	const struct cat6612_stream *stream = &audio->stream;
	/* An S/PDIF source may mark compressed data by itself, and must not be overruled. */
	bool pass_status = stream->spdif && !(stream->status[0] & IEC958_AES0_NONAUDIO);
	const u8 fifo[] = {
		CAT6612_AUDIO_MAP_STRAIGHT,
		chip->config.variant->audio_straight |
			(pass_status ? CAT6612_AUDIO_STREAM_STATUS : 0),
		cat6612_audio_flat(audio),
	};

	cat6612_write(chip, CAT6612_REG_AUDIO, cat6612_audio_format(stream), err);
	cat6612_release_reset(chip, CAT6612_RESET_AUDIO, err);
	cat6612_write_block(chip, CAT6612_REG_AUDIO_MAP, fifo, sizeof(fifo), err);

	/* How the two differ is not known. Each is used with the widths that it is known for. */
	return cat6612_write(chip, CAT6612_REG_I2S, stream->width > 16 ? CAT6612_I2S_32BIT : 0,
			     err);
}

static int cat6612_audio_program_status(struct cat6612_audio *audio, int *err)
{
	struct cat6612_chip *chip = audio->chip;
	const struct cat6612_stream *stream = &audio->stream;
	u8 code = cat6612_find_rate(stream->rate)->code;
	const u8 head[] = {
		FIELD_PREP(CAT6612_IEC_FLAGS_BYTE0, stream->status[0] >> 1),
		stream->status[1],
		CAT6612_IEC_SOURCE_STEREO,
		0,
	};
	const u8 tail[] = {
		code,
		FIELD_PREP(CAT6612_IEC_ORIGINAL_RATE, code ^ IEC958_AES3_CON_FS) |
			cat6612_widths[cat6612_find_width(stream->width)].word_length,
	};

	cat6612_write_block(chip, CAT6612_REG_IEC_FLAGS, head, sizeof(head), err);

	return cat6612_write_block(chip, CAT6612_REG_IEC_RATE, tail, sizeof(tail), err);
}

/* The chip has no registers for coding type, sample size and rate, and sends zeros. */
static int cat6612_audio_program_infoframe(struct cat6612_audio *audio, int *err)
{
	struct cat6612_chip *chip = audio->chip;
	const u8 *payload = &audio->stream.infoframe[HDMI_INFOFRAME_HEADER_SIZE];
	const u8 tail[] = { payload[3], payload[4], payload[-1] };

	cat6612_write(chip, CAT6612_REG_AUDIO_INFO_BYTE1, payload[0], err);
	cat6612_write_block(chip, CAT6612_REG_AUDIO_INFO_BYTE4, tail, sizeof(tail), err);

	return cat6612_write(chip, CAT6612_REG_SEND_AUDIO, CAT6612_SEND_ALWAYS, err);
}

/* Writes everything, since nobody knows what outlasts the audio resets. */
static int cat6612_audio_start(struct cat6612_audio *audio, int *err)
{
	audio->state = CAT6612_AUDIO_STATE_STALE;

	cat6612_audio_program_clock(audio, err);
	cat6612_audio_program_input(audio, err);
	cat6612_audio_program_status(audio, err);
	if (cat6612_audio_program_infoframe(audio, err))
		return *err;

	audio->state = CAT6612_AUDIO_STATE_LOCKING;
	audio->started = ktime_get();

	return 0;
}

static int cat6612_audio_enable_once_locked(struct cat6612_audio *audio, ktime_t *next, int *err)
{
	u8 lock = CAT6612_LOCK_SPDIF;
	unsigned int ms;

	if (audio->stream.spdif && cat6612_read(audio->chip, CAT6612_REG_LOCK, &lock, 1, err))
		return *err;

	if (!(lock & CAT6612_LOCK_SPDIF)) {
		ms = cat6612_is_due(ktime_add_ms(audio->started, CAT6612_LOCK_EAGER_MS)) ?
		     CAT6612_LOCK_POLL_MS : CAT6612_LOCK_EAGER_POLL_MS;
		*next = min(*next, cat6612_in_ms(ms));
		return 0;
	}

	if (!cat6612_write(audio->chip, CAT6612_REG_AUDIO,
			   cat6612_audio_format(&audio->stream) | CAT6612_AUDIO_ENABLE, err))
		audio->state = CAT6612_AUDIO_STATE_ON;

	return *err;
}

static int cat6612_audio_disable(struct cat6612_audio *audio, int *err)
{
	if (audio->state == CAT6612_AUDIO_STATE_OFF)
		return *err;

	cat6612_update(audio->chip, CAT6612_REG_AUDIO, CAT6612_AUDIO_WIDTH, err);
	audio->state = *err ? CAT6612_AUDIO_STATE_STALE : CAT6612_AUDIO_STATE_OFF;

	return *err;
}

static void cat6612_audio_end_backoff(struct cat6612_audio *audio)
{
	audio->overflows = 0;
	audio->due = 0;
}

/* For a link that goes down, which holds the audio resets. */
int cat6612_audio_stop(struct cat6612_audio *audio, int *err)
{
	cat6612_audio_end_backoff(audio);

	return cat6612_audio_disable(audio, err);
}

void cat6612_audio_reset(struct cat6612_audio *audio)
{
	cat6612_audio_end_backoff(audio);
	audio->state = CAT6612_AUDIO_STATE_OFF;
}

/* Only a reset gets the FIFO going after an overflow. */
static void cat6612_audio_overflowed(struct cat6612_audio *audio)
{
	audio->state = CAT6612_AUDIO_STATE_STALE;

	if (cat6612_is_due(ktime_add_ms(audio->started, CAT6612_OVERFLOW_GOOD_MS)))
		audio->overflows = 0;

	if (audio->overflows == CAT6612_OVERFLOW_RESTARTS) {
		dev_warn_ratelimited(audio->chip->dev,
				     "the audio FIFO keeps overflowing; check the audio clocks\n");
		audio->due = KTIME_MAX;
	} else if (audio->overflows) {
		audio->due = cat6612_in_ms(CAT6612_OVERFLOW_BACKOFF_MS <<
					   min(audio->overflows - 1, CAT6612_OVERFLOW_DOUBLINGS));
	}

	audio->overflows++;
}

int cat6612_audio_update(struct cat6612_audio *audio, const struct cat6612_sink *sink, u32 events,
			 ktime_t *next, int *err)
{
	bool wanted = audio->stream.rate && audio->link->state == CAT6612_LINK_UP &&
		      audio->link->output.hdmi && sink->audio;
	struct cat6612_chip *chip = audio->chip;

	if (*err)
		return *err;

	if (events & CAT6612_EVENT_AUDIO_OVERFLOW && audio->state > CAT6612_AUDIO_STATE_STALE)
		cat6612_audio_overflowed(audio);

	if (audio->state == CAT6612_AUDIO_STATE_STALE ||
	    (!wanted && audio->state != CAT6612_AUDIO_STATE_OFF)) {
		cat6612_audio_disable(audio, err);
		cat6612_hold_reset(chip, CAT6612_RESET_AUDIO, err);
		if (cat6612_update(chip, CAT6612_REG_SEND_AUDIO, 0, err))
			audio->state = CAT6612_AUDIO_STATE_STALE;
	}

	/* The read sees the bit fall while the FIFO is in reset and cannot raise it again. */
	if (events & CAT6612_EVENT_AUDIO_OVERFLOW) {
		cat6612_events_clear(chip, CAT6612_EVENT_AUDIO_OVERFLOW, err);
		cat6612_events_read(chip, &events, err);
	}
	if (*err || !wanted)
		return *err;

	if (!cat6612_is_due(audio->due)) {
		*next = min(*next, audio->due);
		return 0;
	}

	if (audio->state == CAT6612_AUDIO_STATE_OFF && cat6612_audio_start(audio, err))
		return *err;

	cat6612_update(chip, CAT6612_REG_AUDIO_FLAT, cat6612_audio_flat(audio), err);
	if (audio->state == CAT6612_AUDIO_STATE_LOCKING)
		cat6612_audio_enable_once_locked(audio, next, err);

	return *err;
}

int cat6612_audio_request(struct cat6612_audio *audio, const struct cat6612_stream *stream)
{
	if (stream->rate &&
	    (!cat6612_find_rate(stream->rate) || cat6612_find_width(stream->width) < 0)) {
		dev_err(audio->chip->dev, "cannot send %u bits at %u Hz\n", stream->width,
			stream->rate);
		return -EINVAL;
	}

	if (!memcmp(&audio->stream, stream, sizeof(*stream)))
		return 0;

	memcpy(&audio->stream, stream, sizeof(*stream));
	cat6612_audio_end_backoff(audio);
	if (audio->state != CAT6612_AUDIO_STATE_OFF)
		audio->state = CAT6612_AUDIO_STATE_STALE;

	return 0;
}

void cat6612_audio_request_mute(struct cat6612_audio *audio, bool mute)
{
	audio->muted = mute;
	audio->started = ktime_get();
}
