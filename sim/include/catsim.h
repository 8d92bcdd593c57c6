/* SPDX-License-Identifier: GPL-2.0 */
/* The virtual board: what its chip models, its hosts and the tests share. */
#ifndef CATSIM_H
#define CATSIM_H

#include <linux/i2c.h>
#include <linux/kref.h>
#include <linux/list.h>
#include <linux/mutex.h>

#include "catsim-abi.h"
#include "catsim-video.h"

struct catsim_board;
struct catsim_chip;
struct dentry;
struct seq_file;

#define CATSIM_MAX_ADCS		2

enum catsim_adc_chip {
	CATSIM_ADC_NONE,
	CATSIM_CAT9883C,
	CATSIM_AD9883A_110,
	CATSIM_AD9883A_140,
	CATSIM_AD9883AB_110,
	CATSIM_AD9883AB_140,
	CATSIM_AD9985_110,
	CATSIM_AD9985_140,
	CATSIM_AD9985B_110,
	CATSIM_AD9985A_110,
	CATSIM_AD9985A_140,
	CATSIM_AD9985AB_110,
	CATSIM_MST9883_110,
	CATSIM_MST9883_140,
	CATSIM_ADC_CHIPS
};

enum catsim_tx_chip {
	CATSIM_CAT6612,
	CATSIM_CAT6611,
};

/* The lines of the board's GPIO and interrupt controller. */
enum catsim_pin {
	CATSIM_PIN_VSYNC0,	/* VSOUT of each digitiser */
	CATSIM_PIN_VSYNC1,
	CATSIM_PIN_TX_INT,	/* pulled up */
	CATSIM_PIN_TX_RESET,	/* pulled up */
	CATSIM_PINS
};

/**
 * struct catsim_config - what is soldered to a board
 * @adc: the digitisers
 * @adc.chip: which part, if any
 * @adc.address: its strap, 0x4c or 0x4d
 * @adc.vsync_gpio: without a device tree, offer VSOUT as the client's "vsync" GPIO
 * @adc.clamp_pin: the board drives CLAMP, active high, during the back porch
 * @adc.coast_pin: the board drives COAST, active high, around Vsync
 * @tx_chip: which part the transmitter is
 * @tx_address: the transmitter's strap, or 0 for no transmitter
 * @tx_reset_gpio: without a device tree, offer SYSRSTN as the client's "reset" GPIO
 * @direct: the first digitiser feeds the transmitter
 *
 * Without a device tree, a client at a chip's address finds that chip's
 * supplies by their pin names: vd, vdd and pvd; ivdd, ovdd, avcc and pvcc1.
 */
struct catsim_config {
	struct {
		enum catsim_adc_chip chip;
		u16 address;
		bool vsync_gpio;
		bool clamp_pin;
		bool coast_pin;
	} adc[CATSIM_MAX_ADCS];
	enum catsim_tx_chip tx_chip;
	u16 tx_address;
	bool tx_reset_gpio;
	bool direct;
};

/**
 * struct catsim_chip_ops - a chip model; all but @release run under the board's lock
 * @start: a start condition with the chip's address. Returns the acknowledge
 * @write: one byte from the master. Returns the acknowledge
 * @read: one byte to the master
 * @stop: optional; the end of the transfer
 * @power: all supplies came up, or one went down. A chip without power is not
 *	   asked to acknowledge
 * @pin: optional; the host drove one of the board's pins to a new level
 * @status: optional; prints key=value lines for simctl
 * @release: stops timers and work, and frees the model
 */
struct catsim_chip_ops {
	bool (*start)(struct catsim_chip *chip, bool read);
	bool (*write)(struct catsim_chip *chip, u8 byte);
	u8 (*read)(struct catsim_chip *chip);
	void (*stop)(struct catsim_chip *chip);
	void (*power)(struct catsim_chip *chip, bool on);
	void (*pin)(struct catsim_chip *chip, enum catsim_pin pin, bool level);
	void (*status)(struct catsim_chip *chip, struct seq_file *s);
	void (*release)(struct catsim_chip *chip);
};

/**
 * struct catsim_chip - a chip on the bus, embedded in its model
 * @ops: set by the model
 * @board: set by the model
 * @address: set by the model
 * @powered: kept by the board
 */
struct catsim_chip {
	const struct catsim_chip_ops *ops;
	struct catsim_board *board;
	u16 address;
	bool powered;
};

/**
 * struct catsim_board - one board
 * @ref: hosts keep the memory, but not the chips, beyond catsim_board_destroy()
 * @node: in the list of boards
 * @dev: the parent of the adapter, the pins and the supplies
 * @config: what is on it
 * @lock: guards every model and bus of the board
 * @debugfs: the directory that simctl uses
 * @adapter: the fake I2C adapter
 * @adc: the digitisers, or NULL
 * @tx: the transmitter, or NULL
 * @adc_out: each digitiser's outputs
 * @display_out: the display host's outputs
 * @tx_in: the transmitter's inputs: one of the buses above
 * @bus: private to the adapter
 * @pins: private to the pin controller
 * @rails: private to the supplies
 * @journal: private to the violations and faults
 */
struct catsim_board {
	struct kref ref;
	struct list_head node;
	struct device *dev;
	struct catsim_config config;
	struct mutex lock; /* the chips, their pins and the bus */
	struct dentry *debugfs;
	struct i2c_adapter *adapter;
	struct catsim_chip *adc[CATSIM_MAX_ADCS];
	struct catsim_chip *tx;
	struct catsim_video adc_out[CATSIM_MAX_ADCS];
	struct catsim_video display_out;
	struct catsim_video *tx_in;
	struct catsim_bus *bus;
	struct catsim_pins *pins;
	struct catsim_rails *rails;
	struct catsim_journal *journal;
};

/* For tests and hosts. These take the board's lock themselves. */

/* @dev needs a bound driver; kunit_device_register() gives such a device. */
struct catsim_board *catsim_board_create(struct device *dev, const struct catsim_config *config);
void catsim_board_destroy(struct catsim_board *board);
/* The board that a host's "catsim,board" property names, or -EPROBE_DEFER. */
struct catsim_board *catsim_board_get(struct device *host);
void catsim_board_put(struct catsim_board *board);
int catsim_pin_irq(struct catsim_board *board, enum catsim_pin pin);

/*
 * Plugs a source into a digitiser, or unplugs it when @signal is NULL. @rgb has
 * three bytes for each active pixel of the frame; NULL is a grey picture.
 */
int catsim_source_set(struct catsim_board *board, unsigned int adc,
		      const struct catsim_signal *signal, const u8 *rgb);
/* A digitiser's register, and the clocks per line that its PLL has loaded. */
u8 catsim_adc_peek(struct catsim_board *board, unsigned int adc, u8 reg);
u32 catsim_adc_divider(struct catsim_board *board, unsigned int adc);
/* The part with a name such as "ad9985-140", or -EINVAL. */
int catsim_adc_chip_by_name(const char *name);

/**
 * struct catsim_adc_state - what no register of a digitiser shows
 * @awake: the PLL and the converters have power
 * @locked: the PLL follows Hsync
 * @tears: each vertical interval upsets the PLL, and with it the top of the picture
 */
struct catsim_adc_state {
	bool awake;
	bool locked;
	bool tears;
};

struct catsim_adc_state catsim_adc_state(struct catsim_board *board, unsigned int adc);

struct catsim_bus_count {
	u32 transfers;
	u32 bytes;
	u32 writes;	/* transfers that carried data beyond a register address */
};

/* Traffic since the last reset, to one address or, with 0, to all. */
struct catsim_bus_count catsim_bus_count(struct catsim_board *board, u16 address);
void catsim_bus_reset(struct catsim_board *board);
/* Makes each byte take the 90 us that it takes at 100 kHz. */
void catsim_bus_pace(struct catsim_board *board, bool on);

/* Sets a fault by the name that simctl uses; 0 ends it. */
int catsim_fault_set(struct catsim_board *board, const char *name, u32 value);
u32 catsim_fault_get(struct catsim_board *board, const char *name);

unsigned int catsim_violations(struct catsim_board *board);
/* Forgets the violations of this name, and returns how many there were. */
unsigned int catsim_violations_take(struct catsim_board *board, const char *name);

/* For models. */

/*
 * Records something that the chip does not allow, under the board's lock. @name
 * is a string constant such as "adc-test-register".
 */
__printf(3, 4)
void catsim_violation(struct catsim_board *board, const char *name, const char *fmt, ...);

/**
 * struct catsim_fault - a fault that can be injected
 * @name: as simctl takes it
 * @help: one line on what a value means
 * @value: 0 while the fault is off; the model may count it down
 * @changed: optional; runs under the board's lock after @value was set
 * @context: the model's own
 * @node: private
 */
struct catsim_fault {
	const char *name;
	const char *help;
	u32 value;
	void (*changed)(struct catsim_fault *fault);
	void *context;
	struct list_head node;
};

/* Only while the model is being created. */
void catsim_fault_add(struct catsim_board *board, struct catsim_fault *fault);
/* From any context. An interrupt follows later, never from within the call. */
void catsim_pin_drive(struct catsim_board *board, enum catsim_pin pin, bool level);
bool catsim_pin_level(struct catsim_board *board, enum catsim_pin pin);

/*
 * The models, created without power and without the board's lock held. They may
 * add files to the board's debugfs directory, which goes before they do.
 */
struct catsim_chip *catsim_adc_create(struct catsim_board *board, unsigned int index);
struct catsim_chip *catsim_tx_create(struct catsim_board *board);

#endif
