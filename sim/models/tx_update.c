// SPDX-License-Identifier: GPL-2.0
/* Brings the parts of the CAT6612 model up to the present, on demand and by a timer. */

#include <linux/cleanup.h>

#include "catsim-compat.h"
#include "tx.h"

struct catsim_tx *tx_of_board(struct catsim_board *board)
{
	lockdep_assert_held(&board->lock);

	return board->tx ? container_of(board->tx, struct catsim_tx, chip) : NULL;
}

void tx_update(struct catsim_tx *tx)
{
	ktime_t armed = tx->wake;

	if (tx->stopped)
		return;

	tx->now = ktime_get();
	tx->wake = KTIME_MAX;

	tx_ddc_update(tx);
	tx_sense_update(tx);
	tx_link_update(tx);
	tx_hdcp_update(tx);
	tx_packets_update(tx);
	tx_audio_update(tx);
	monitor_receive(&tx->monitor);
	tx_int_update(tx);

	if (tx->wake != KTIME_MAX && tx->wake != armed)
		hrtimer_start(&tx->timer, tx->wake, HRTIMER_MODE_ABS);
}

static enum hrtimer_restart tx_timer(struct hrtimer *timer)
{
	queue_work(system_highpri_wq, &container_of(timer, struct catsim_tx, timer)->work);

	return HRTIMER_NORESTART;
}

static void tx_work(struct work_struct *work)
{
	struct catsim_tx *tx = container_of(work, struct catsim_tx, work);

	guard(mutex)(&tx->chip.board->lock);
	tx_update(tx);
}

void tx_timer_init(struct catsim_tx *tx)
{
	INIT_WORK(&tx->work, tx_work);
	catsim_hrtimer_setup(&tx->timer, tx_timer, CLOCK_MONOTONIC, HRTIMER_MODE_ABS);
}

void tx_timer_stop(struct catsim_tx *tx)
{
	scoped_guard(mutex, &tx->chip.board->lock)
		tx->stopped = true;

	hrtimer_cancel(&tx->timer);
	cancel_work_sync(&tx->work);
}

/* The chip leaves a hardware reset with no event, whatever its pins say. */
void tx_restart(struct catsim_tx *tx)
{
	tx_regs_reset(tx);
	tx_ddc_reset(tx);
	tx_hdcp_reset(tx);
	tx_packets_reset(tx);
	tx_update(tx);
	tx_events_reset(tx);
	tx_int_update(tx);
}
