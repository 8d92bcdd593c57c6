/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The CAT9883C and AD9883A model. Its register numbers are its own on purpose:
 * a wrong constant in the driver must not be able to agree with itself.
 */
#ifndef CATSIM_ADC_H
#define CATSIM_ADC_H

#include <linux/bits.h>
#include <linux/hrtimer.h>
#include <linux/workqueue.h>

#include "catsim.h"
#include "source.h"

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
#define ADC_FIRST_CAT_ONLY	0x80
#define ADC_CALIBRATION		0x84
#define ADC_OUTPUT		0x85
#define   ADC_OUTPUT_DRIVE		BIT(6)
#define ADC_COUNT_TRIGGER	0x8f
#define ADC_PLL_OPTION		0x96
/* Set in each value that boards use for the "internal" PLL, and in no other. */
#define   ADC_PLL_OPTION_INTERNAL	BIT(0)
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
 * struct adc_sync - the state of the sync processor and the PLL
 * @status: the status register
 * @hsync: what the PLL gets
 * @vsync: what VSOUT and the line counter get
 * @awake: the PLL and the converters have power
 * @locked: the PLL follows Hsync
 * @tears: the PLL is upset by each vertical interval
 * @lead: the source pixel of the edge that the chip takes for the leading one
 * @trail: the same for the trailing edge
 * @clock_hz: the sampling clock
 */
struct adc_sync {
	u8 status;
	enum adc_pulses hsync;
	enum adc_pulses vsync;
	bool awake;
	bool locked;
	bool tears;
	int lead;
	int trail;
	u32 clock_hz;
};

/* Where a clock samples: @weight 256ths of the way from @pixel to the next one. */
struct adc_tap {
	s16 pixel;
	u16 weight;
};

/**
 * struct adc_sampler - tables that follow from the source and the registers
 * @valid: they are up to date
 * @taps: for each clock of a line
 * @levels: the unclipped output for each symbol, in 256ths of a code
 * @random: the state of the noise
 * @line: scratch space for a line of the source, and for what a line can span
 */
struct adc_sampler {
	bool valid;
	struct adc_tap taps[ADC_MAX_CLOCKS];
	s32 levels[CATSIM_CHANNELS][CATSIM_SYMBOLS];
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
 * @regs: the register file
 * @pointer: the register that the next byte belongs to
 * @addressed: the pointer has been written in this message
 * @burst: data bytes so far in this message
 * @dirty: this transfer has changed a register that affects the outputs
 * @divider: clocks per line, as the PLL has loaded it
 * @calibrations: how often the vendor's calibration has been started since power-on
 * @source: what is plugged in, or NULL
 * @dropped: the source is silent for the moment, as it flickers
 * @flicker: toggles @dropped
 * @sync: follows from @regs and @source
 * @sampler: the same, but worked out only when somebody looks
 * @counting_since: when the line counter's inputs last changed
 * @stale_count: what it held at that time
 * @vsout: moves the Vsync pin
 * @vsout_period: its period, or 0 while it stands still
 * @vsout_width: its pulse width
 * @vsout_high: its level during the pulse
 * @vsout_active: a pulse is under way
 */
struct adc {
	struct catsim_chip chip;
	unsigned int index;
	enum catsim_adc_chip part;
	struct catsim_video *out;
	struct catsim_fault faults[ADC_FAULTS];

	u8 regs[256];
	u8 pointer;
	bool addressed;
	unsigned int burst;
	bool dirty;
	u32 divider;
	unsigned int calibrations;

	struct catsim_source *source;
	bool dropped;
	struct delayed_work flicker;
	struct adc_sync sync;
	struct adc_sampler sampler;

	ktime_t counting_since;
	u32 stale_count;

	struct hrtimer vsout;
	u64 vsout_period;
	u64 vsout_width;
	bool vsout_high;
	bool vsout_active;
};

static inline struct adc *to_adc(struct catsim_chip *chip)
{
	return container_of(chip, struct adc, chip);
}

static inline const struct catsim_source *adc_source(const struct adc *adc)
{
	return adc->dropped ? NULL : adc->source;
}

static inline bool adc_drives_data(const struct adc *adc)
{
	return adc->part != CATSIM_CAT9883C || adc->regs[ADC_OUTPUT] & ADC_OUTPUT_DRIVE;
}

/* adc_regs.c */
void adc_regs_reset(struct adc *adc);
bool adc_regs_started(const struct adc *adc);
bool adc_i2c_start(struct catsim_chip *chip, bool read);
bool adc_i2c_write(struct catsim_chip *chip, u8 byte);
u8 adc_i2c_read(struct catsim_chip *chip);
void adc_i2c_stop(struct catsim_chip *chip);

/* adc_sync.c */
void adc_sync_init(struct adc *adc);
/* Call after any change of the source, the registers or the power. */
void adc_update(struct adc *adc);
/* Call before a change that the line counter needs time to follow. */
void adc_counter_restart(struct adc *adc);
u32 adc_counter_read(const struct adc *adc);

/* adc_sampler.c */
void adc_sampler_read(struct catsim_video *video, u32 line, u32 clock, u32 count, u32 *words);

#endif
