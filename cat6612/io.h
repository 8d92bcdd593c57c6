/* SPDX-License-Identifier: GPL-2.0 */
/* CAT6612 HDMI transmitter: the lowest layer, power and register access. */
#ifndef CAT6612_IO_H
#define CAT6612_IO_H

#include "cat6612_regs.h"
#include "types.h"

struct device;
struct gpio_desc;
struct i2c_client;
struct regmap;
struct regulator_bulk_data;

/**
 * struct cat6612_variant - all that differs between the chips
 * @name: for messages and the SPD infoframe
 * @compatible: for messages
 * @int_flag: what CAT6612_INT_IS_CAT6612 reads
 * @tx_pll: bits of CAT6612_REG_TX_PLL that it needs at every clock
 * @audio_straight: the CAT6612_AUDIO_SWAP bits that leave left and right in place
 * @audio_mclk: CAT6612_AUDIO_CLOCK_MCLK if it has that bit
 */
struct cat6612_variant {
	const char *name;
	const char *compatible;
	u8 int_flag;
	u8 tx_pll;
	u8 audio_straight;
	u8 audio_mclk;
};

/**
 * struct cat6612_config - the board, as the firmware describes it; constant after probe
 * @variant: the chip
 * @bus: the video input
 * @direct: a digitiser drives it
 * @spdif_mclk: S/PDIF is sampled with the MCLK pin
 * @int_pin: the polarity and driver bits of CAT6612_REG_INT
 * @swing: the TMDS swing level
 */
struct cat6612_config {
	const struct cat6612_variant *variant;
	struct cat6612_bus bus;
	bool direct;
	bool spdif_mclk;
	u8 int_pin;
	u32 swing;
};

/**
 * struct cat6612_chip - the hardware. Each group of members names the file that writes it
 * @dev: the device
 * @config: the board
 * @supplies: all four
 * @reset_gpio: or NULL
 * @powered: the supplies are on
 * @client: the same device as @dev
 * @regmap: both banks
 * @bank: the one that is selected, or negative if that is unknown; under the regmap's lock
 * @resets: what CAT6612_REG_RESET should hold
 * @valid: the chip has been set up, and has kept its registers since
 * @sys: CAT6612_REG_SYS as last read
 * @overflow_bit: the audio overflow's status bit as last read
 * @overflow_pending: that bit has risen, and the event has not been cleared since
 * @overflow_masked: that bit did not fall when the event was cleared
 * @fifo_bursts: the DDC FIFO can be read in bursts
 * @avi_byte3: the optional bits that this AVI register turned out to have
 * @avi_byte5: the optional bits that this AVI register turned out to have
 */
struct cat6612_chip {
	/* cat6612.c */
	struct device *dev;
	struct cat6612_config config;

	/* power.c */
	struct regulator_bulk_data *supplies;
	struct gpio_desc *reset_gpio;
	bool powered;

	/* io.c */
	struct i2c_client *client;
	struct regmap *regmap;
	int bank;
	u8 resets;
	bool valid;

	/* events.c */
	u8 sys;
	bool overflow_bit;
	bool overflow_pending;
	bool overflow_masked;

	/* ddc.c */
	bool fifo_bursts;

	/* packets.c */
	u8 avi_byte3;
	u8 avi_byte5;
};

/* power.c */
int cat6612_power_init(struct cat6612_chip *chip);
int cat6612_power_on(struct cat6612_chip *chip);
void cat6612_power_off(struct cat6612_chip *chip);

/*
 * io.c. With @err, a call does nothing once an earlier one has failed, so that a
 * sequence needs one check. cat6612_write() always reaches the chip; the
 * cat6612_update() family sends only what the cache says has changed.
 */
int cat6612_io_init(struct cat6612_chip *chip, struct i2c_client *client);
int cat6612_soft_reset(struct cat6612_chip *chip);
void cat6612_invalidate(struct cat6612_chip *chip);
void cat6612_drop_cache(struct cat6612_chip *chip, unsigned int reg, size_t len);
bool cat6612_holds(struct cat6612_chip *chip, unsigned int reg, u8 val);
int cat6612_read(struct cat6612_chip *chip, unsigned int reg, u8 *buf, size_t len, int *err);
int cat6612_write_block(struct cat6612_chip *chip, unsigned int reg, const u8 *buf, size_t len,
			int *err);
int cat6612_write(struct cat6612_chip *chip, unsigned int reg, u8 val, int *err);
int cat6612_update_block(struct cat6612_chip *chip, unsigned int reg, const u8 *buf, size_t len,
			 int *err);
int cat6612_update(struct cat6612_chip *chip, unsigned int reg, u8 val, int *err);
int cat6612_update_bits(struct cat6612_chip *chip, unsigned int reg, u8 mask, u8 val, int *err);
int cat6612_hold_reset(struct cat6612_chip *chip, u8 blocks, int *err);
int cat6612_release_reset(struct cat6612_chip *chip, u8 blocks, int *err);

#endif
