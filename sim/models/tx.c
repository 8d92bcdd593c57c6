// SPDX-License-Identifier: GPL-2.0
/* The CAT6612 as a chip on the board: its I2C slave, its supplies and its sense of time. */

#include <linux/cleanup.h>
#include <linux/seq_file.h>
#include <linux/slab.h>

#include "catsim-compat.h"
#include "tx.h"

/* The datasheet gives no minimum. This is the shortest pulse that any driver uses. */
#define TX_RESET_PULSE_MS	20

static const struct catsim_fault tx_faults[TX_FAULTS] = {
	[FAULT_DDC_NACK] = { "ddc-nack", "the next N DDC reads are not acknowledged" },
	[FAULT_DDC_HANG] = { "ddc-hang", "the next N DDC reads hang until they are aborted" },
	[FAULT_DDC_ARBITRATION] = { "ddc-arbitration", "the next N DDC reads lose arbitration" },
	[FAULT_DDC_FIFO_ERROR] = { "ddc-fifo-error", "the next N DDC reads lose half their bytes" },
	[FAULT_DDC_CORRUPT] = { "ddc-corrupt", "the next N DDC reads have a wrong bit" },
	[FAULT_DDC_UNPLUG] = { "ddc-unplug", "the monitor leaves during the next DDC read" },
	[FAULT_DDC_SKIP] = { "ddc-skip", "N DDC reads pass before one of the above strikes" },
	[FAULT_DDC_STUCK] = { "ddc-stuck", "SDA stays low until SCL has been pulsed N times" },
	[FAULT_DDC_SLOW] = { "ddc-slow", "the monitor stretches each DDC byte by N us" },
	[FAULT_DDC_NO_BURST] = { "ddc-no-burst", "the register offset advances past the FIFO" },
	[FAULT_HPD_BOUNCE] = { "hpd-bounce", "HPD changes N times, 5 ms apart" },
	[FAULT_HPD_LOW] = { "hpd-low", "the monitor holds HPD low" },
	[FAULT_RX_SENSE_OFF] = { "rxsense-off", "no receiver sense while the output is off" },
	[FAULT_RX_SENSE_DEAD] = { "rxsense-dead", "no receiver sense at all" },
	[FAULT_INT_STUCK] = { "int-stuck", "the interrupt line stays active" },
	[FAULT_INT_MASKED_LOST] = { "int-masked-lost", "a masked event sets no status bit" },
	[FAULT_VIDEO_UNSTABLE] = { "video-unstable", "the input video never becomes stable" },
	[FAULT_AVI_MISSING_BITS] = { "avi-missing-bits", "no AVI bits for range and content" },
	[FAULT_RESET_GARBAGE] = { "reset-garbage", "control registers reset to junk, from seed N" },
	[FAULT_SOFT_RESET_WIPES] = { "soft-reset-wipes", "the soft reset resets the registers" },
	[FAULT_ID] = { "tx-id", "registers 0 to 3 read N, low byte first" },
	[FAULT_CAT6611] = { "tx-cat6611", "the transmitter is a CAT6611" },
	[FAULT_AUDIO_OVERFLOW] = { "audio-overflow", "the audio FIFO overflows, once" },
};

static const struct catsim_fault monitor_faults[MONITOR_FAULTS] = {
	[MONITOR_BAD_BKSV] = { "hdcp-bad-bksv", "Bksv does not have 20 ones" },
	[MONITOR_BAD_V] = { "hdcp-bad-v", "the repeater's V' is wrong" },
	[MONITOR_DEVICES] = { "hdcp-devices", "N devices behind the repeater; 255 for none" },
	[MONITOR_TOO_DEEP] = { "hdcp-too-deep", "the repeater's cascade is too deep" },
	[MONITOR_NEVER_READY] = { "hdcp-never-ready", "the repeater's KSV list never comes" },
	[MONITOR_LINK] = { "hdcp-link", "the monitor loses the key, and R0' and Ri' are wrong" },
};

static struct catsim_tx *to_tx(struct catsim_chip *chip)
{
	return container_of(chip, struct catsim_tx, chip);
}

struct catsim_tx *tx_of_board(struct catsim_board *board)
{
	lockdep_assert_held(&board->lock);

	return board->tx ? to_tx(board->tx) : NULL;
}

void tx_update(struct catsim_tx *tx)
{
	ktime_t armed = tx->wake;

	if (tx->released)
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

static u16 tx_selected(struct catsim_tx *tx)
{
	if (tx->offset == TX_BANK || !(tx->regs[TX_BANK] & 1))
		return tx->offset;

	return TX_BANK1 + tx->offset;
}

static bool tx_i2c_start(struct catsim_chip *chip, bool read)
{
	struct catsim_tx *tx = to_tx(chip);

	tx->burst = 0;
	if (!read || tx->wrote)
		tx_update(tx);

	return tx_alive(tx);
}

static bool tx_i2c_write(struct catsim_chip *chip, u8 byte)
{
	struct catsim_tx *tx = to_tx(chip);

	if (tx->burst) {
		tx_write(tx, tx_selected(tx), byte);
		tx->offset++;
		tx->wrote = true;
	} else {
		tx->offset = byte;
		tx->burst = 1;
	}

	return true;
}

static u8 tx_i2c_read(struct catsim_chip *chip)
{
	struct catsim_tx *tx = to_tx(chip);
	u16 reg = tx_selected(tx);

	if (reg != TX_DDC_FIFO)
		tx->burst = 1;
	else if (tx->burst)
		tx_violation(tx, "tx-fifo-crossed", "a block read ran into the DDC FIFO");

	if (reg != TX_DDC_FIFO || tx_fault(tx, FAULT_DDC_NO_BURST))
		tx->offset++;

	return tx_read(tx, reg);
}

static void tx_i2c_stop(struct catsim_chip *chip)
{
	struct catsim_tx *tx = to_tx(chip);

	if (tx->wrote)
		tx_update(tx);
	else
		tx_int_update(tx);
	tx->wrote = false;
}

/* The chip wakes up with no event, whatever its pins say. */
static void tx_restart(struct catsim_tx *tx)
{
	tx_regs_reset(tx);
	memset(&tx->ddc, 0, sizeof(tx->ddc));
	memset(&tx->hdcp, 0, sizeof(tx->hdcp));
	tx->video.mute = false;
	tx_update(tx);
	tx->events = 0;
	tx_int_update(tx);
}

static void tx_power(struct catsim_chip *chip, bool on)
{
	tx_restart(to_tx(chip));
}

static void tx_pin(struct catsim_chip *chip, enum catsim_pin pin, bool level)
{
	struct catsim_tx *tx = to_tx(chip);
	s64 pulse = ktime_ms_delta(ktime_get(), tx->pin_reset_at);

	if (!level)
		tx->pin_reset_at = ktime_get();
	else if (chip->powered && pulse < TX_RESET_PULSE_MS)
		tx_violation(tx, "tx-reset-short", "SYSRSTN was low for %lld ms", pulse);

	tx_restart(tx);
}

static void tx_status(struct catsim_chip *chip, struct seq_file *s)
{
	struct catsim_tx *tx = to_tx(chip);

	tx_update(tx);
	seq_printf(s, "tx.powered=%s\n", str_yes_no(chip->powered));
	seq_printf(s, "tx.bank=%u\n", tx->regs[TX_BANK] & 1);
	seq_printf(s, "tx.output=%s\n",
		   str_on_off(tx_alive(tx) && !(tx->regs[TX_DRIVER] & DRIVER_OFF)));
	seq_printf(s, "tx.authenticated=%s\n", str_yes_no(tx->hdcp.step == HDCP_AUTHENTICATED));
	seq_printf(s, "tx.audio_pins=%s\n", !tx->audio.pins.rate ? "idle" :
		   tx->audio.pins.format == CATSIM_AUDIO_SPDIF ? "spdif" : "i2s");
	monitor_status(&tx->monitor, s);
}

static void tx_release(struct catsim_chip *chip)
{
	struct catsim_tx *tx = to_tx(chip);

	scoped_guard(mutex, &chip->board->lock) {
		tx->released = true;
		memset(&chip->board->display_out, 0, sizeof(chip->board->display_out));
	}

	hrtimer_cancel(&tx->timer);
	cancel_work_sync(&tx->work);
	kvfree(tx->monitor.heard.samples);
	kvfree(tx);
}

static const struct catsim_chip_ops tx_ops = {
	.start = tx_i2c_start,
	.write = tx_i2c_write,
	.read = tx_i2c_read,
	.stop = tx_i2c_stop,
	.power = tx_power,
	.pin = tx_pin,
	.status = tx_status,
	.release = tx_release,
};

static void tx_fault_changed(struct catsim_fault *fault)
{
	struct catsim_tx *tx = fault->context;

	if (fault == &tx->faults[FAULT_HPD_BOUNCE])
		tx->bounce_at = ktime_get();
	tx_update(tx);
}

static void tx_faults_add(struct catsim_tx *tx, struct catsim_fault *faults,
			  const struct catsim_fault *names, unsigned int count)
{
	for (unsigned int i = 0; i < count; i++) {
		faults[i] = names[i];
		faults[i].changed = tx_fault_changed;
		faults[i].context = tx;
		catsim_fault_add(tx->chip.board, &faults[i]);
	}
}

static void tx_input_changed(struct catsim_video *video)
{
	tx_update(video->receiver);
}

struct catsim_chip *catsim_tx_create(struct catsim_board *board)
{
	struct catsim_tx *tx = kvzalloc_obj(*tx);

	if (!tx)
		return ERR_PTR(-ENOMEM);

	tx->chip.ops = &tx_ops;
	tx->chip.board = board;
	tx->chip.address = board->config.tx_address;
	tx->wire.read = tx_wire_read;
	tx->monitor.wire = &tx->wire;
	prandom_seed_state(&tx->random, 6612);
	INIT_WORK(&tx->work, tx_work);
	catsim_hrtimer_setup(&tx->timer, tx_timer, CLOCK_MONOTONIC, HRTIMER_MODE_ABS);
	tx_faults_add(tx, tx->faults, tx_faults, TX_FAULTS);
	tx_faults_add(tx, tx->monitor.faults, monitor_faults, MONITOR_FAULTS);

	scoped_guard(mutex, &board->lock) {
		board->tx_in->receiver = tx;
		board->tx_in->changed = tx_input_changed;
		tx_restart(tx);
	}
	monitor_files_create(board);

	return &tx->chip;
}
