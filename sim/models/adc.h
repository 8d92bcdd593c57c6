/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The model of the CAT9883C and its siblings. Its register numbers are its own on
 * purpose: a wrong constant in the driver must not be able to agree with itself.
 */
#ifndef CATSIM_ADC_H
#define CATSIM_ADC_H

#include <linux/bits.h>
#include <linux/hrtimer.h>
#include <linux/types.h>
#include <linux/workqueue.h>

#include "adc_parts.h"
#include "adc_readings.h"
#include "catsim.h"
#include "source.h"

#define ADC_SILICON_REVISION	0x00
#define ADC_DIVIDER_HIGH	0x01
#define ADC_DIVIDER_LOW		0x02
#define ADC_PLL			0x03
#define   ADC_PLL_RANGE			GENMASK(7, 6)
#define   ADC_PLL_PUMP			GENMASK(5, 3)
#define ADC_PHASE		0x04
#define   ADC_PHASE_STEPS		GENMASK(7, 3)
#define ADC_CLAMP_START		0x05
#define ADC_CLAMP_LENGTH	0x06
#define ADC_HSOUT_WIDTH		0x07
#define ADC_RANGE(channel)	(0x08 + (channel))
#define ADC_OFFSET(channel)	(0x0b + (channel))
#define   ADC_OFFSET_CODES		GENMASK(7, 1)
#define ADC_SYNC		0x0e
#define   ADC_SYNC_FORCE_HPOL		BIT(7)
#define   ADC_SYNC_HPOL_HIGH		BIT(6)
#define   ADC_SYNC_HSOUT_LOW		BIT(5)
#define   ADC_SYNC_FORCE_HSOURCE	BIT(4)
#define   ADC_SYNC_HSOURCE_SOG		BIT(3)
#define   ADC_SYNC_VSOUT_AS_INPUT	BIT(2)
#define   ADC_SYNC_FORCE_VSOURCE	BIT(1)
#define   ADC_SYNC_VSOURCE_SEPARATOR	BIT(0)
#define ADC_CONTROL		0x0f
#define   ADC_CONTROL_CLAMP_PIN		BIT(7)
#define   ADC_CONTROL_CLAMP_LOW		BIT(6)
#define   ADC_CONTROL_COAST_VSYNC	BIT(5)
#define   ADC_CONTROL_FORCE_COAST_POL	BIT(4)
#define   ADC_CONTROL_COAST_HIGH	BIT(3)
#define   ADC_CONTROL_SEEK		BIT(2)
#define   ADC_CONTROL_RUN		BIT(1)
#define ADC_SLICER		0x10
#define   ADC_SLICER_LEVEL		GENMASK(7, 3)
#define   ADC_SLICER_MIDSCALE(channel)	BIT(2 - (channel))
#define ADC_SEPARATOR		0x11
#define ADC_PRE_COAST		0x12
#define ADC_POST_COAST		0x13
#define ADC_STATUS		0x14
#define   ADC_STATUS_HSYNC		BIT(7)
#define   ADC_STATUS_USES_SOG		BIT(6)
#define   ADC_STATUS_HSYNC_HIGH		BIT(5)
#define   ADC_STATUS_VSYNC		BIT(4)
#define   ADC_STATUS_USES_SEPARATOR	BIT(3)
#define   ADC_STATUS_VSOUT_HIGH		BIT(2)
#define   ADC_STATUS_SOG		BIT(1)
#define   ADC_STATUS_COAST_HIGH		BIT(0)
#define ADC_FORMAT		0x15
#define   ADC_FORMAT_444		BIT(1)
#define   ADC_FORMAT_TEST		BIT(0)
#define ADC_LAST_TEST		0x18
/* The AD9985's automatic offset. */
#define ADC_TARGET(channel)	(0x19 + (channel))
#define ADC_AUTO_FIXED_1	0x1c
#define   ADC_AUTO_FIXED_1_VALUE	0x11
#define ADC_AUTO		0x1d
#define   ADC_AUTO_ON			BIT(7)
#define   ADC_AUTO_RESERVED		GENMASK(5, 2)
#define   ADC_AUTO_RESERVED_VALUE	0x24
#define   ADC_AUTO_RATE			GENMASK(1, 0)
#define ADC_AUTO_FIXED_2	0x1e
/* The CAT9883C's own. */
#define ADC_FIRST_CAT_ONLY	0x80
#define ADC_CALIBRATION		0x84
#define   ADC_CALIBRATION_VENDOR	0x0c
#define   ADC_CALIBRATION_OFF		0x03
#define   ADC_CALIBRATION_OFFSET	0x07
#define   ADC_CALIBRATION_WHITE		0x0b
#define   ADC_CALIBRATION_AGC		0x0f
#define ADC_OUTPUT		0x85
#define   ADC_OUTPUT_DRIVE		BIT(6)
#define ADC_COUNT_TRIGGER	0x8f
#define ADC_GREEN		0x91
#define   ADC_GREEN_IN_USE		BIT(6)
#define ADC_PLL_TUNING		0x94
#define ADC_PLL_OPTION		0x96
#define ADC_COUNT_LOW		0xab
#define ADC_COUNT_HIGH		0xac

#define ADC_MAX_CLOCKS		4096
#define ADC_NO_COUNT		0xfff

enum adc_fault {
	ADC_FAULT_FLICKER,
	ADC_FAULT_WOBBLE,
	ADC_FAULT_COUNT_OFFSET,
	ADC_FAULT_EQUALISING,
	ADC_FAULT_VENDOR_START_UP,
	ADC_FAULT_VSYNC_STUCK,
	ADC_FAULT_FLOAT_SYNCS,
	ADC_FAULT_SEPARATOR_LOW,
	ADC_FAULT_LEFTOVER,
	ADC_FAULT_PIPELINE,
	ADC_FAULTS
};

/* What comes out of one of the two sync multiplexers. */
enum adc_pulses {
	ADC_PULSES_NONE,
	ADC_PULSES_JUNK,
	ADC_PULSES_GOOD,
};

/**
 * struct adc_sync - the state of the sync processor
 * @status: the status register, once it has followed
 * @hsync: what the PLL gets
 * @vsync: what VSOUT and the line counter get
 * @vsout_high: VSOUT is high during the pulse
 * @awake: the PLL and the converters have power
 * @coast_inverted: the PLL coasts through the picture instead of through Vsync
 * @coast_from: the first line of the coast, counted from Vsync
 * @coast_to: the line after its last; the same as @coast_from without a coast
 * @tears: the PLL is upset by each vertical interval
 * @lead: the source pixel of the edge that the chip takes for the leading one
 * @trail: the same for the trailing edge
 */
struct adc_sync {
	u8 status;
	enum adc_pulses hsync;
	enum adc_pulses vsync;
	bool vsout_high;
	bool awake;
	bool coast_inverted;
	int coast_from;
	int coast_to;
	bool tears;
	int lead;
	int trail;
};

/**
 * struct adc_pll - the state of the PLL
 * @clock_hz: the sampling clock
 * @loop: the registers that shape the loop, packed
 * @can_lock: the settings suit the signal
 * @lock_time: when it locks, or did
 * @locked: it follows Hsync
 */
struct adc_pll {
	u32 clock_hz;
	u32 loop;
	bool can_lock;
	ktime_t lock_time;
	bool locked;
};

/**
 * struct adc_counter - the state of the line counter
 * @since: when its inputs last changed
 * @stale: what it held at that time
 * @visible: what its two registers show
 */
struct adc_counter {
	ktime_t since;
	u32 stale;
	u32 visible;
};

/**
 * struct adc_vsout - the VSOUT pin
 * @timer: moves it
 * @period: in ns, or 0 while it stands still
 * @width: of the pulse, in ns
 * @skew: every other pulse comes this many ns late
 * @high: its level during the pulse
 * @active: a pulse is under way
 * @field: the number of that pulse, or of the next
 */
struct adc_vsout {
	struct hrtimer timer;
	u64 period;
	u64 width;
	u32 skew;
	bool high;
	bool active;
	u64 field;
};

/* Where a clock samples: @weight 256ths of the way from @pixel to the next one. */
struct adc_tap {
	s16 pixel;
	u16 weight;
};

/**
 * struct adc_sampler - tables that follow from the source and the registers
 * @generation: that of the outputs when they were made
 * @one_to_one: each clock samples the next pixel, clear of its edges
 * @taps: for each clock of a line
 * @levels: the unclipped output for each symbol, in 256ths of a code
 * @codes: the same as a code, in the channel's place on the bus
 * @random: the state of the noise
 * @line: scratch space for a line of the source, and for what a line can span
 */
struct adc_sampler {
	u32 generation;
	bool one_to_one;
	struct adc_tap taps[ADC_MAX_CLOCKS];
	s32 levels[CATSIM_CHANNELS][CATSIM_SYMBOLS];
	u32 codes[CATSIM_CHANNELS][CATSIM_SYMBOLS];
	u32 random;
	u32 line[CATSIM_MAX_TOTAL + 4];
};

/**
 * struct adc - one digitiser
 * @chip: as the board sees it
 * @index: which of the board's digitisers this is
 * @part: which part it is
 * @out: its outputs
 * @faults: by &enum adc_fault
 * @readings: by &enum adc_reading
 * @source: what is plugged in, or NULL
 * @dropped: the source is silent for the moment, as it flickers
 * @flicker: toggles @dropped
 * @regs: the register file
 * @reset_read: the registers that software has read while they held their reset value
 * @ready_time: when the I2C port starts to answer
 * @pointer: the register that the next byte belongs to
 * @addressed: the pointer has been written in this message
 * @burst: data bytes so far in this message
 * @dirty: this transfer has changed a register that affects the outputs
 * @divider: clocks per line, as the PLL has loaded it
 * @start_up_done: the registers that all known boards write at start-up have been written
 * @calibrations: how often the vendor's calibration has been started since power-on
 * @calibrated: it has been started, and not turned off since
 * @sync: follows from @regs and @source
 * @old_status: the status register as it read before its last change
 * @status_time: when its polarity bits have followed that change
 * @pll: follows from @sync and @regs
 * @lock_work: runs when the PLL has had the time to lock
 * @vsout: follows from @sync
 * @counter: follows from @sync
 * @sampler: worked out only when the outputs are read
 */
struct adc {
	/* Written by adc.c */
	struct catsim_chip chip;
	unsigned int index;
	const struct adc_part *part;
	struct catsim_video *out;
	struct catsim_fault faults[ADC_FAULTS];
	struct catsim_readings readings;
	struct catsim_source *source;
	bool dropped;
	struct delayed_work flicker;

	/* Written by adc_regs.c */
	u8 regs[256];
	DECLARE_BITMAP(reset_read, 256);
	ktime_t ready_time;
	u8 pointer;
	bool addressed;
	unsigned int burst;
	bool dirty;
	u32 divider;
	bool start_up_done;
	unsigned int calibrations;
	bool calibrated;

	/* Written by adc_output.c */
	struct adc_sync sync;
	u8 old_status;
	ktime_t status_time;
	struct adc_pll pll;
	struct delayed_work lock_work;
	struct adc_vsout vsout;

	/* Written by adc_counter.c and adc_sampler.c */
	struct adc_counter counter;
	struct adc_sampler sampler;
};

static inline struct adc *to_adc(struct catsim_chip *chip)
{
	return container_of(chip, struct adc, chip);
}

static inline const struct catsim_source *adc_source(const struct adc *adc)
{
	return adc->dropped ? NULL : adc->source;
}

static inline u32 adc_fault(const struct adc *adc, enum adc_fault fault)
{
	return adc->faults[fault].value;
}

static inline bool adc_is(const struct adc *adc, enum adc_reading reading, const char *value)
{
	return adc_reading_is(&adc->readings, reading, value);
}

static inline u32 adc_number(const struct adc *adc, enum adc_reading reading)
{
	return adc_reading_number(&adc->readings, reading);
}

static inline bool adc_drives_data(const struct adc *adc)
{
	if (adc->part->family->cat_registers)
		return adc->regs[ADC_OUTPUT] & ADC_OUTPUT_DRIVE;

	return adc->sync.awake || adc_is(adc, ADC_ASLEEP_OUTPUTS, "driven");
}

/* Each file calls only those that come after it here. */

/* adc_regs.c */
void adc_regs_reset(struct adc *adc);
/* What a read would give, without its effects. */
u8 adc_regs_peek(const struct adc *adc, u8 reg);
bool adc_i2c_start(struct catsim_chip *chip, bool read);
bool adc_i2c_write(struct catsim_chip *chip, u8 byte);
u8 adc_i2c_read(struct catsim_chip *chip);
void adc_i2c_stop(struct catsim_chip *chip);

/* adc_output.c */
void adc_output_init(struct adc *adc);
void adc_output_exit(struct adc *adc);
/* Call after any change of the source, the registers or the power. */
void adc_update(struct adc *adc);
u8 adc_status_register(const struct adc *adc);

/* adc_counter.c */
void adc_counter_reset(struct adc *adc);
bool adc_counter_enabled(const struct adc *adc);
/* Call before a change that the line counter needs time to follow. */
void adc_counter_restart(struct adc *adc);
/* The effects of a write to the trigger, and of a read of either count register. */
void adc_counter_triggered(struct adc *adc);
void adc_counter_was_read(struct adc *adc);

/* adc_sync.c and adc_pll.c work out the next state, and change nothing. */
struct adc_sync adc_sync_next(const struct adc *adc);
struct adc_pll adc_pll_next(const struct adc *adc);

/* adc_sampler.c */
void adc_sampler_read(struct catsim_video *video, u32 line, u32 clock, u32 count, u32 *words);

/* adc_levels.c: the converters' output for each symbol, given the voltage at the clamp. */
void adc_levels(const struct adc *adc, unsigned int channel, int clamped_uv, s32 *levels);

#endif
