// SPDX-License-Identifier: GPL-2.0
/* The faults and the readings that the CAT6612 model and its monitor offer. */

#include <linux/kstrtox.h>

#include "tx.h"

static const struct catsim_fault tx_faults[TX_FAULTS] = {
	[FAULT_DDC_NACK] = { "ddc-nack", "the next N DDC reads are not acknowledged" },
	[FAULT_DDC_HANG] = { "ddc-hang", "the next N DDC reads hang until they are aborted" },
	[FAULT_DDC_ARBITRATION] = { "ddc-arbitration", "the next N DDC reads lose arbitration" },
	[FAULT_DDC_FIFO_ERROR] = { "ddc-fifo-error", "the next N DDC reads lose half their bytes" },
	[FAULT_DDC_CORRUPT] = { "ddc-corrupt", "the next N DDC reads have a wrong bit" },
	[FAULT_DDC_UNPLUG] = { "ddc-unplug", "the monitor leaves during the next DDC read" },
	[FAULT_DDC_HPD_GLITCH] = { "ddc-hpd-glitch", "HPD glitches during the next N DDC reads" },
	[FAULT_DDC_SKIP] = { "ddc-skip", "N DDC reads pass before one of the above strikes" },
	[FAULT_DDC_NOISE] = { "ddc-noise", "N percent of DDC reads fail or have a wrong bit" },
	[FAULT_DDC_NOISE_SEED] = { "ddc-noise-seed", "that noise starts again from seed N" },
	[FAULT_DDC_STUCK] = { "ddc-stuck", "SDA stays low until SCL has been pulsed N times" },
	[FAULT_DDC_SLOW] = { "ddc-slow", "the monitor stretches each DDC byte by N us" },
	[FAULT_DDC_NO_BURST] = { "ddc-no-burst", "the register offset advances past the FIFO" },
	[FAULT_HPD_BOUNCE] = { "hpd-bounce", "HPD changes N times, 5 ms apart" },
	[FAULT_HPD_GLITCH] = { "hpd-glitch", "HPD is low for N us, once" },
	[FAULT_HPD_LOW] = { "hpd-low", "the monitor holds HPD low" },
	[FAULT_HPD_OPEN] = { "hpd-open", "the HPD wire is broken, but DDC works" },
	[FAULT_RX_SENSE_OFF] = { "rxsense-off", "no receiver sense while the output is off" },
	[FAULT_RX_SENSE_DEAD] = { "rxsense-dead", "no receiver sense at all" },
	[FAULT_INT_STUCK] = { "int-stuck", "the interrupt line stays active" },
	[FAULT_INT_SHARED] = { "int-shared", "other chips pull the interrupt line low too" },
	[FAULT_INT_MASKED_LOST] = { "int-masked-lost", "a masked event sets no status bit" },
	[FAULT_VIDEO_UNSTABLE] = { "video-unstable", "the input video never becomes stable" },
	[FAULT_VIDEO_LOCK] = { "video-lock", "the input video becomes stable after N ms" },
	[FAULT_VIDEO_DROP_AFTER] = { "video-drop-after", "stability drops N ms after it rose" },
	[FAULT_VIDEO_DROP_FOR] = { "video-drop-for", "that drop lasts N ms" },
	[FAULT_AVI_MISSING_BITS] = { "avi-missing-bits", "no AVI bits for range and content" },
	[FAULT_RESET_GARBAGE] = { "reset-garbage", "control registers reset to junk, from seed N" },
	[FAULT_SOFT_RESET_WIPES] = { "soft-reset-wipes", "the soft reset resets the registers" },
	[FAULT_ID] = { "tx-id", "registers 0 to 3 read N, low byte first" },
	[FAULT_CAT6611] = { "tx-cat6611", "the transmitter is a CAT6611" },
	[FAULT_AUDIO_OVERFLOW] = { "audio-overflow", "the audio FIFO overflows N times, from now" },
};

static const struct catsim_fault monitor_faults[MONITOR_FAULTS] = {
	[MONITOR_DDC_LATE] = { "ddc-late", "DDC answers only from N ms after the plug" },
	[MONITOR_BAD_BKSV] = { "hdcp-bad-bksv", "Bksv does not have 20 ones" },
	[MONITOR_BAD_V] = { "hdcp-bad-v", "the repeater's V' is wrong" },
	[MONITOR_DEVICES] = { "hdcp-devices", "N devices behind the repeater; 255 for none" },
	[MONITOR_TOO_DEEP] = { "hdcp-too-deep", "the repeater's cascade is too deep" },
	[MONITOR_NEVER_READY] = { "hdcp-never-ready", "the repeater's KSV list never comes" },
	[MONITOR_LINK] = { "hdcp-link", "the monitor loses the key, and R0' and Ri' are wrong" },
};

/* Documentation/hardware.rst explains each. */
static const struct catsim_reading tx_readings[TX_READINGS] = {
	[READING_ID_612] = { "tx-device-id", { "611", "612" } },
	[READING_REVISION] = { "tx-revision", { "1", "0", "2" } },
	[READING_FLAG_WRITABLE] = { "tx-variant-flag", { "read-only", "writable" } },
	[READING_RESET_VALUES] = { "tx-reset-values", { "usual", "zeros", "ones", "junk" } },
	[READING_RECOVERY_MS] = { "tx-reset-recovery-ms", { "0", "10" } },
	[READING_SOFT_RESET_RESTORES] = { "tx-soft-reset-registers", { "kept", "restored" } },
	[READING_SOFT_RESET_CLEARS] = { "tx-soft-reset-bit", { "stays", "clears" } },
	[READING_BANK1_MIRRORED] = { "tx-bank1-low", { "empty", "mirrored" } },
	[READING_MASKED_LOST] = { "tx-masked-events", { "latch", "lost" } },
	[READING_CLEARS_EMPTIED] = { "tx-clear-registers", { "kept", "emptied" } },
	[READING_DDC_EVENT_CLEAR] = {
		"tx-ddc-event-clear", { "remedy", "remedy-and-strobe", "strobe" }
	},
	[READING_OVERFLOW_CLEAR] = {
		"tx-overflow-clear", { "fifo-reset", "audio-reset", "strobe", "read", "never" }
	},
	[READING_FRAME_EVENTS] = { "tx-frame-events", { "never", "each-frame" } },
	[READING_SENSE_NEEDS_OUTPUT] = { "tx-rx-sense", { "always", "output-on" } },
	[READING_NO_LOCK_BITS] = { "tx-pll-lock-bits", { "work", "zero" } },
	[READING_NO_BURST] = { "tx-fifo-burst", { "yes", "no" } },
	[READING_READ_FREES_FIFO] = { "tx-fifo-room", { "after-clear", "after-read" } },
	[READING_DDC_KHZ] = { "tx-ddc-khz", { "100", "25" } },
	[READING_LOCK_MS] = { "tx-lock-ms", { "20", "1", "100", "300" } },
	[READING_STABLE_FLAG] = { "tx-stable-flag", { "drops-early", "steady", "drops-late" } },
	[READING_DE_POLARITY] = { "tx-de-polarity", { "output", "ignored", "input" } },
	[READING_GENERATOR_AT_RESET] = { "tx-generator-switch", { "at-once", "at-reset" } },
	[READING_2X_DE_PIN_WORKS] = { "tx-2x-de-pin", { "unusable", "works" } },
	[READING_DUAL_EDGE_GENERATOR_WORKS] = { "tx-dual-edge-generator", { "unusable", "works" } },
	[READING_MATRIX_OFFSETS] = { "tx-matrix-offsets", { "sibling", "ycbcr", "rgb" } },
	[READING_MATRIX_RANGE] = { "tx-matrix-range", { "signed", "unsigned", "unusable" } },
	[READING_PLL_RATIO_IGNORED] = { "tx-pll-ratio", { "strict", "ignored" } },
	[READING_DVI_REPEAT_WORKS] = { "tx-dvi-repeat", { "unusable", "works" } },
	[READING_AVI_HDMI_1_2] = { "tx-avi-bits", { "all", "hdmi-1.2" } },
	[READING_MUTE_AT_ONCE] = { "tx-av-mute", { "on-control-write", "at-once" } },
	[READING_SPD_BUFFER] = { "tx-spd-buffer", { "own", "generic", "none" } },
	[READING_NO_OTHER_PACKETS] = { "tx-other-packets", { "work", "none" } },
	[READING_SOFTWARE_CTS_WORKS] = { "tx-software-cts", { "unusable", "works" } },
	[READING_I2S_0_ANY_WIDTH] = { "tx-i2s-format-0", { "16-bit", "any" } },
	[READING_I2S_OPTIONS_IGNORED] = { "tx-i2s-options", { "work", "ignored" } },
	[READING_FLAT_IGNORED] = { "tx-audio-flat", { "mutes", "ignored" } },
	[READING_LINK_FAILS_SILENTLY] = { "tx-hdcp-link-failure", { "event", "status-only" } },
	[READING_HDCP_BUSY_DDC] = { "tx-hdcp-busy-ddc", { "waits", "fails", "shares" } },
};

static const enum tx_reading tx_numbers[] = {
	READING_REVISION, READING_RECOVERY_MS, READING_DDC_KHZ, READING_LOCK_MS,
};

/* While one of these faults is on, it stands for the reading's second value. */
static const struct {
	enum tx_fault fault;
	enum tx_reading reading;
} tx_overrides[] = {
	{ FAULT_DDC_NO_BURST, READING_NO_BURST },
	{ FAULT_RX_SENSE_OFF, READING_SENSE_NEEDS_OUTPUT },
	{ FAULT_INT_MASKED_LOST, READING_MASKED_LOST },
	{ FAULT_AVI_MISSING_BITS, READING_AVI_HDMI_1_2 },
	{ FAULT_SOFT_RESET_WIPES, READING_SOFT_RESET_RESTORES },
};

static void tx_settings_apply(struct catsim_tx *tx)
{
	for (unsigned int i = 0; i < TX_READINGS; i++)
		tx->in_force[i] = tx->readings.value[i];

	for (unsigned int i = 0; i < ARRAY_SIZE(tx_numbers); i++) {
		u32 *value = &tx->in_force[tx_numbers[i]];

		WARN_ON(kstrtou32(tx_readings[tx_numbers[i]].values[*value], 10, value));
	}

	for (unsigned int i = 0; i < ARRAY_SIZE(tx_overrides); i++)
		if (tx_fault(tx, tx_overrides[i].fault))
			tx->in_force[tx_overrides[i].reading] = 1;

	tx->cat6611 = tx->chip.board->config.tx_chip == CATSIM_CAT6611 ||
		      tx_fault(tx, FAULT_CAT6611);
}

static void tx_reading_changed(struct catsim_readings *readings, unsigned int index)
{
	struct catsim_tx *tx = container_of(readings, struct catsim_tx, readings);

	tx_settings_apply(tx);
	if (index == READING_RESET_VALUES)
		tx_restart(tx);
	else
		tx_update(tx);
}

static void tx_fault_changed(struct catsim_fault *fault)
{
	struct catsim_tx *tx = fault->context;

	tx_settings_apply(tx);

	if (fault == &tx->faults[FAULT_HPD_BOUNCE])
		tx_sense_bounce(tx);
	else if (fault == &tx->faults[FAULT_HPD_GLITCH])
		tx_sense_glitch(tx);
	else if (fault == &tx->faults[FAULT_DDC_NOISE_SEED])
		tx_ddc_seed(tx);
	else if (fault == &tx->faults[FAULT_AUDIO_OVERFLOW] && fault->value)
		tx_audio_overflow(tx);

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

	tx->readings.changed = tx_reading_changed;
	catsim_readings_add(tx->chip.board, &tx->readings, tx_readings, TX_READINGS);
	tx_settings_apply(tx);
	tx_ddc_seed(tx);
}
