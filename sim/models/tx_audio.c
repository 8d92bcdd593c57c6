// SPDX-License-Identifier: GPL-2.0
/* The CAT6612's audio path, from its I2S and S/PDIF pins to the packets. */

#include <linux/math64.h>
#include <linux/unaligned.h>

#include "tx.h"

#define AUDIO_CLOCK_AUTO	BIT(4)
#define AUDIO_CLOCK_RATIO	GENMASK(3, 2)
#define CTS_FROM_SOFTWARE	BIT(1)

#define TX_AUDIO_INPUT		0xe0
#define  AUDIO_WIDTH		GENMASK(7, 6)
#define  AUDIO_SPDIF		BIT(4)
#define  AUDIO_SOURCES		GENMASK(3, 0)
#define TX_I2S			0xe1
#define  I2S_FULL_PACKETS	BIT(6)
#define  I2S_OPTIONS		GENMASK(5, 1)
#define  I2S_FALLING		BIT(5)
#define  I2S_WS_INVERTED	BIT(3)
#define  I2S_NO_DELAY		BIT(2)
#define  I2S_RIGHT		BIT(1)
#define  I2S_32_BIT		BIT(0)
#define TX_AUDIO_MAP		0xe2
#define  MAP_FIFO0		GENMASK(1, 0)
#define TX_AUDIO_LAYOUT		0xe3
#define  LAYOUT_MULTI		BIT(7)
#define  LAYOUT_STREAM_STATUS	BIT(4)
#define  LAYOUT_SWAP		BIT(0)
#define TX_AUDIO_FLAT		0xe4
#define  FLAT_SOURCE0		BIT(4)
#define  FLAT_OTHER_SOURCES	GENMASK(2, 0)
#define TX_CTS			0x130
#define TX_N			0x133
#define TX_STATUS_MODE		0x191
#define  STATUS_MONO		BIT(0)
#define TX_STATUS_CATEGORY	0x192
#define TX_STATUS_SOURCE	0x193
#define TX_STATUS_CHANNEL	0x194
#define TX_STATUS_RATE		0x198
#define TX_STATUS_LENGTH	0x199

#define N_CTS_MASK		GENMASK(19, 0)

/* The model's choice: how long audio runs before an overflow comes again. */
#define OVERFLOW_AGAIN_MS	2

void tx_audio_set_pins(struct catsim_tx *tx, const struct catsim_audio *pins)
{
	tx->audio.pins = pins ? *pins : (struct catsim_audio){};
}

static bool tx_audio_selected(struct catsim_tx *tx)
{
	return tx->audio.pins.rate && !tx_held(tx, RESET_AUDIO) &&
	       !!(tx->regs[TX_AUDIO_INPUT] & AUDIO_SPDIF) ==
	       (tx->audio.pins.format == CATSIM_AUDIO_SPDIF);
}

static bool tx_audio_clocked(struct catsim_tx *tx)
{
	const struct catsim_audio *pins = &tx->audio.pins;
	u8 clock = tx->regs[TX_AUDIO_CLOCK];

	if (!(clock & AUDIO_CLOCK_MCLK))
		return clock & AUDIO_CLOCK_AUTO;

	return pins->format == CATSIM_AUDIO_SPDIF && !(clock & AUDIO_CLOCK_AUTO) &&
	       pins->mclk_hz == (128 * pins->rate) << FIELD_GET(AUDIO_CLOCK_RATIO, clock);
}

bool tx_spdif_locked(struct catsim_tx *tx)
{
	return tx->audio.pins.format == CATSIM_AUDIO_SPDIF && tx_audio_selected(tx) &&
	       tx_audio_clocked(tx);
}

static u32 tx_n(struct catsim_tx *tx)
{
	return get_unaligned_le24(&tx->regs[TX_N]) & N_CTS_MASK;
}

u32 tx_measured_cts(struct catsim_tx *tx)
{
	if (tx->wire.dead || !tx_audio_selected(tx) || !tx_audio_clocked(tx))
		return 0;

	return DIV_ROUND_CLOSEST_ULL((u64)tx->wire.mode.clock_hz * tx_n(tx),
				     128 * tx->audio.pins.rate) & N_CTS_MASK;
}

static bool tx_i2s_matches(struct catsim_tx *tx)
{
	const struct catsim_audio *pins = &tx->audio.pins;
	u8 format = tx->regs[TX_I2S];
	u8 wanted = (pins->sck_inverted ? I2S_FALLING : 0) |
		    (pins->ws_inverted ? I2S_WS_INVERTED : 0) |
		    (pins->format != CATSIM_AUDIO_I2S ? I2S_NO_DELAY : 0) |
		    (pins->format == CATSIM_AUDIO_RIGHT_JUSTIFIED ? I2S_RIGHT : 0);
	bool narrow_works = pins->bits == 16 || tx_reading(tx, READING_I2S_0_ANY_WIDTH);

	if (tx_reading(tx, READING_I2S_OPTIONS_IGNORED))
		format &= ~I2S_OPTIONS;

	/* The only known use of the format without the 32-bit flag is with 16-bit samples. */
	return format == (wanted | I2S_32_BIT) || (format == wanted && narrow_works);
}

static const char *tx_audio_problem(struct catsim_tx *tx)
{
	const u8 *regs = tx->regs;

	if (tx_held(tx, RESET_AUDIO | RESET_AUDIO_FIFO))
		return "the transmitter's audio is in reset";
	if (!(regs[TX_AUDIO_INPUT] & AUDIO_SOURCES))
		return "no audio source is enabled";
	if (!tx->audio.pins.rate)
		return "no audio clock";
	if (!tx_audio_selected(tx))
		return "the other audio input is selected";
	if (!tx_audio_clocked(tx))
		return "the audio sampling clock is set wrongly";
	if (tx->audio.stalled)
		return "the audio FIFO has overflowed";
	if ((regs[TX_AUDIO_INPUT] & AUDIO_SOURCES) != 1 || regs[TX_AUDIO_MAP] & MAP_FIFO0 ||
	    regs[TX_AUDIO_LAYOUT] & LAYOUT_MULTI || regs[TX_AUDIO_FLAT] & FLAT_OTHER_SOURCES ||
	    regs[TX_I2S] & I2S_FULL_PACKETS || regs[TX_STATUS_MODE] & STATUS_MONO)
		return "the audio layout is not stereo from source 0";
	if (tx->audio.pins.format != CATSIM_AUDIO_SPDIF && !tx_i2s_matches(tx))
		return "the I2S format does not match the pins";
	if (regs[TX_CLOCK] & CLOCK_AUDIO_DIVIDER)
		return "audio down-sampling is not known to work";
	if (regs[TX_CTS_SOURCE] & CTS_FROM_SOFTWARE &&
	    !tx_reading(tx, READING_SOFTWARE_CTS_WORKS))
		return "software CTS is not known to work";

	return NULL;
}

static void tx_channel_status(struct catsim_tx *tx, u8 *status)
{
	const u8 *regs = tx->regs;

	if (regs[TX_AUDIO_LAYOUT] & LAYOUT_STREAM_STATUS) {
		memcpy(status, tx->audio.pins.status, sizeof(tx->audio.pins.status));
		return;
	}

	/* The register holds the first byte one place higher. */
	status[0] = (regs[TX_STATUS_MODE] >> 1) & GENMASK(5, 1);
	status[1] = regs[TX_STATUS_CATEGORY];
	status[2] = (regs[TX_STATUS_SOURCE] & 0xf) | regs[TX_STATUS_CHANNEL] << 4;
	status[3] = regs[TX_STATUS_RATE] & GENMASK(5, 0);
	status[4] = regs[TX_STATUS_LENGTH];
}

void tx_audio_overflow(struct catsim_tx *tx)
{
	tx->faults[FAULT_AUDIO_OVERFLOW].value--;
	tx->audio.overflows++;
	tx->audio.stalled = true;
	tx_raise(tx, EVENT_AUDIO_OVERFLOW);
}

static void tx_overflow_update(struct catsim_tx *tx)
{
	u32 clear = tx_reading(tx, READING_OVERFLOW_CLEAR);

	if (tx_held(tx, RESET_AUDIO_FIFO))
		tx->audio.stalled = false;
	if ((clear == OVERFLOW_FIFO_RESET && tx_held(tx, RESET_AUDIO_FIFO)) ||
	    (clear == OVERFLOW_AUDIO_RESET && tx_held(tx, RESET_AUDIO)))
		tx_event_clear(tx, EVENT_AUDIO_OVERFLOW);

	if (!tx_fault(tx, FAULT_AUDIO_OVERFLOW) || tx->wire.dead || tx_audio_problem(tx))
		return;

	/* The wire still has the state of the last update. */
	if (tx->wire.audio.silent)
		tx->audio.running_since = tx->now;
	if (tx_due(tx, ktime_add_ms(tx->audio.running_since, OVERFLOW_AGAIN_MS)))
		tx_audio_overflow(tx);
}

void tx_audio_update(struct catsim_tx *tx)
{
	struct catsim_wire *wire = &tx->wire;

	tx_overflow_update(tx);

	wire->audio.silent = wire->dead ?: tx_audio_problem(tx);
	if (wire->audio.silent)
		return;

	wire->audio.n = tx_n(tx);
	wire->audio.cts = tx->regs[TX_CTS_SOURCE] & CTS_FROM_SOFTWARE ?
			  get_unaligned_le24(&tx->regs[TX_CTS]) & N_CTS_MASK : tx_measured_cts(tx);
	wire->audio.flat = tx->regs[TX_AUDIO_FLAT] & FLAT_SOURCE0 &&
			   !tx_reading(tx, READING_FLAT_IGNORED);
	tx_channel_status(tx, wire->audio.status);
}

void tx_audio_send(struct catsim_tx *tx, const s32 *samples, size_t frames)
{
	static const u8 widths[] = { 16, 18, 20, 24 };
	u32 width = widths[FIELD_GET(AUDIO_WIDTH, tx->regs[TX_AUDIO_INPUT])];
	bool swap = !!(tx->regs[TX_AUDIO_LAYOUT] & LAYOUT_SWAP) != tx->cat6611;
	u32 mask;

	if (tx->wire.audio.silent)
		return;

	mask = GENMASK(31, 32 - min(width, tx->audio.pins.bits));
	for (; frames--; samples += 2)
		monitor_hear(&tx->monitor, samples[swap] & mask, samples[!swap] & mask);
}
