// SPDX-License-Identifier: GPL-2.0
/* The CAT6612 as a chip on the board: its I2C slave, its supplies and its reset pin. */

#include <linux/cleanup.h>
#include <linux/seq_file.h>
#include <linux/slab.h>

#include "catsim-compat.h"
#include "tx.h"

/* The datasheet gives no minimum. This is the shortest pulse that any driver uses. */
#define TX_RESET_PULSE_MS	20

#define TX_BANK1_FIRST		0x30

static struct catsim_tx *to_tx(struct catsim_chip *chip)
{
	return container_of(chip, struct catsim_tx, chip);
}

static u16 tx_selected(struct catsim_tx *tx)
{
	if (tx->offset == TX_BANK || !(tx->regs[TX_BANK] & 1))
		return tx->offset;
	if (tx->offset < TX_BANK1_FIRST && tx_reading(tx, READING_BANK1_MIRRORED))
		return tx->offset;

	return TX_BANK1 + tx->offset;
}

static bool tx_recovered(struct catsim_tx *tx)
{
	u32 ms = tx_reading(tx, READING_RECOVERY_MS);

	return !ms || ktime_ms_delta(ktime_get(), tx->started_at) >= ms;
}

static bool tx_i2c_start(struct catsim_chip *chip, bool read)
{
	struct catsim_tx *tx = to_tx(chip);

	tx->burst = 0;
	if (!read || tx->wrote)
		tx_update(tx);

	return tx_alive(tx) && tx_recovered(tx);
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

	if (reg != TX_DDC_FIFO || tx_reading(tx, READING_NO_BURST))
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

static void tx_power(struct catsim_chip *chip, bool on)
{
	struct catsim_tx *tx = to_tx(chip);

	tx->started_at = ktime_get();
	tx_restart(tx);
}

static void tx_pin(struct catsim_chip *chip, enum catsim_pin pin, bool level)
{
	struct catsim_tx *tx = to_tx(chip);
	s64 pulse = ktime_ms_delta(ktime_get(), tx->pin_reset_at);

	if (!level)
		tx->pin_reset_at = ktime_get();
	else if (chip->powered && pulse < TX_RESET_PULSE_MS)
		tx_violation(tx, "tx-reset-short", "SYSRSTN was low for %lld ms", pulse);

	tx->started_at = ktime_get();
	tx_restart(tx);
}

static void tx_status(struct catsim_chip *chip, struct seq_file *s)
{
	struct catsim_tx *tx = to_tx(chip);

	tx_update(tx);
	seq_printf(s, "tx.chip=%s\n", tx->cat6611 ? "cat6611" : "cat6612");
	seq_printf(s, "tx.powered=%s\n", str_yes_no(chip->powered));
	seq_printf(s, "tx.bank=%u\n", tx->regs[TX_BANK] & 1);
	seq_printf(s, "tx.output=%s\n",
		   str_on_off(tx_alive(tx) && !(tx->regs[TX_DRIVER] & DRIVER_OFF)));
	seq_printf(s, "tx.authenticated=%s\n", str_yes_no(tx->hdcp.step == HDCP_AUTHENTICATED));
	seq_printf(s, "tx.audio_pins=%s\n", !tx->audio.pins.rate ? "idle" :
		   tx->audio.pins.format == CATSIM_AUDIO_SPDIF ? "spdif" : "i2s");
	seq_printf(s, "tx.audio_overflows=%u\n", tx->audio.overflows);
	seq_printf(s, "tx.int=%s\n",
		   tx->regs[TX_INT_PIN] & INT_PIN_OPEN_DRAIN ? "open-drain" : "push-pull");
	seq_printf(s, "tx.dither=%s\n", str_on_off(tx->regs[TX_CONVERT] & CONVERT_DITHER));
	seq_printf(s, "tx.stale_avi=%u\n", tx->packets.stale_avi);
	monitor_status(&tx->monitor, s);
}

static void tx_release(struct catsim_chip *chip)
{
	struct catsim_tx *tx = to_tx(chip);

	tx_timer_stop(tx);
	tx_host_release(tx);
	monitor_audio_release(&tx->monitor);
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
	tx_timer_init(tx);
	tx_settings_add(tx);

	scoped_guard(mutex, &board->lock) {
		board->tx_in->receiver = tx;
		board->tx_in->changed = tx_input_changed;
		tx_restart(tx);
	}
	monitor_files_create(board);

	return &tx->chip;
}
