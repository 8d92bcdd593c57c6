// SPDX-License-Identifier: GPL-2.0
/* The faults that the CAT6612 model and its monitor offer. */

#include "tx.h"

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

static void tx_fault_changed(struct catsim_fault *fault)
{
	struct catsim_tx *tx = fault->context;

	if (fault == &tx->faults[FAULT_HPD_BOUNCE])
		tx_sense_bounce(tx);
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

void tx_settings_add(struct catsim_tx *tx)
{
	tx_faults_add(tx, tx->faults, tx_faults, TX_FAULTS);
	tx_faults_add(tx, tx->monitor.faults, monitor_faults, MONITOR_FAULTS);
}
