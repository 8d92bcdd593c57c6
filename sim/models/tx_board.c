// SPDX-License-Identifier: GPL-2.0
/* What tests and hosts may do to the transmitter's registers, audio pins and monitor. */

#include <linux/cleanup.h>
#include <linux/export.h>

#include "tx.h"

static struct catsim_tx *tx_present(struct catsim_board *board)
{
	struct catsim_tx *tx = tx_of_board(board);

	if (tx)
		tx_update(tx);

	return tx;
}

struct catsim_monitor *catsim_monitor(struct catsim_board *board)
{
	struct catsim_tx *tx = tx_present(board);

	return tx ? &tx->monitor : NULL;
}

u8 catsim_tx_peek(struct catsim_board *board, u16 reg)
{
	struct catsim_tx *tx;

	guard(mutex)(&board->lock);
	tx = tx_present(board);

	return tx && reg < TX_REGS ? tx_peek(tx, reg) : 0;
}
EXPORT_SYMBOL_GPL(catsim_tx_peek);

unsigned int catsim_tx_bank(struct catsim_board *board)
{
	return catsim_tx_peek(board, TX_BANK) & 1;
}
EXPORT_SYMBOL_GPL(catsim_tx_bank);

void catsim_tx_state(struct catsim_board *board, struct catsim_tx_state *state)
{
	struct catsim_tx *tx;

	*state = (struct catsim_tx_state){};

	guard(mutex)(&board->lock);
	tx = tx_present(board);
	if (!tx)
		return;

	state->open_drain = tx->regs[TX_INT_PIN] & INT_PIN_OPEN_DRAIN;
	state->dither = tx->regs[TX_CONVERT] & CONVERT_DITHER;
	state->stale_avi = tx->packets.stale_avi;
	state->audio_overflows = tx->audio.overflows;
}
EXPORT_SYMBOL_GPL(catsim_tx_state);

int catsim_sink_plug(struct catsim_board *board, const u8 *edid, size_t size,
		     enum catsim_hdcp hdcp)
{
	struct catsim_tx *tx;

	if (size > CATSIM_EDID_MAX || hdcp > CATSIM_HDCP_REPEATER)
		return -EINVAL;

	guard(mutex)(&board->lock);
	tx = tx_present(board);
	if (!tx)
		return -ENODEV;

	monitor_unplug(&tx->monitor);
	tx_update(tx);
	monitor_plug(&tx->monitor, edid, size, hdcp);
	tx_update(tx);

	return 0;
}
EXPORT_SYMBOL_GPL(catsim_sink_plug);

int catsim_sink_plug_kind(struct catsim_board *board, const char *kind, enum catsim_hdcp hdcp)
{
	u8 edid[CATSIM_EDID_BUILTIN_MAX];
	int size = catsim_edid_build(kind, edid);

	return size < 0 ? size : catsim_sink_plug(board, edid, size, hdcp);
}
EXPORT_SYMBOL_GPL(catsim_sink_plug_kind);

void catsim_sink_unplug(struct catsim_board *board)
{
	struct catsim_tx *tx;

	guard(mutex)(&board->lock);
	tx = tx_present(board);
	if (!tx)
		return;

	monitor_unplug(&tx->monitor);
	tx_update(tx);
}
EXPORT_SYMBOL_GPL(catsim_sink_unplug);

void catsim_sink_state(struct catsim_board *board, struct catsim_sink_state *state)
{
	struct catsim_monitor *mon;

	guard(mutex)(&board->lock);
	mon = catsim_monitor(board);
	if (mon)
		*state = mon->state;
	else
		*state = (struct catsim_sink_state){ .problem = "", .audio_problem = "" };
}
EXPORT_SYMBOL_GPL(catsim_sink_state);

int catsim_sink_line(struct catsim_board *board, u32 y, u8 *rgb, u32 max_width)
{
	struct catsim_monitor *mon;

	guard(mutex)(&board->lock);
	mon = catsim_monitor(board);
	if (!mon || !mon->state.picture)
		return -ENOLINK;
	if (y >= mon->state.mode.vdisplay || mon->state.mode.hdisplay > max_width)
		return -ERANGE;

	monitor_line(mon, y, rgb);

	return mon->state.mode.hdisplay;
}
EXPORT_SYMBOL_GPL(catsim_sink_line);

size_t catsim_sink_listen(struct catsim_board *board, s32 *samples, size_t max_frames)
{
	struct catsim_monitor *mon;

	guard(mutex)(&board->lock);
	mon = catsim_monitor(board);

	return mon ? monitor_listen(mon, samples, max_frames) : 0;
}
EXPORT_SYMBOL_GPL(catsim_sink_listen);

void catsim_audio_set(struct catsim_board *board, const struct catsim_audio *audio)
{
	struct catsim_tx *tx;

	if (WARN_ON(audio && (!audio->bits || audio->bits > 32)))
		return;

	guard(mutex)(&board->lock);
	tx = tx_of_board(board);
	if (!tx)
		return;

	tx_audio_set_pins(tx, audio);
	tx_update(tx);
}
EXPORT_SYMBOL_GPL(catsim_audio_set);

void catsim_audio_send(struct catsim_board *board, const s32 *samples, size_t frames)
{
	struct catsim_tx *tx;

	guard(mutex)(&board->lock);
	tx = tx_present(board);
	if (tx)
		tx_audio_send(tx, samples, frames);
}
EXPORT_SYMBOL_GPL(catsim_audio_send);
