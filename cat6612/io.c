// SPDX-License-Identifier: GPL-2.0
/* CAT6612 HDMI transmitter: register access, with one cache over both banks. */

#include <linux/bitfield.h>
#include <linux/delay.h>
#include <linux/i2c.h>
#include <linux/regmap.h>
#include <linux/unaligned.h>

#include "io.h"

#define CAT6612_BANK_UNKNOWN	(-1)

/* The datasheet gives no time. This is the longest that any known driver uses. */
#define CAT6612_SOFT_RESET_MS	10

/* The chip may have taken the transfer, or been reset, so its bank is unknown. */
static int cat6612_transfer_failed(struct cat6612_chip *chip, int err)
{
	chip->bank = CAT6612_BANK_UNKNOWN;

	return err < 0 ? err : -EIO;
}

/* Not a regmap range: that would trust its cached selector after a failure. */
static int cat6612_select_bank(struct cat6612_chip *chip, unsigned int reg)
{
	int bank = FIELD_GET(CAT6612_ADDRESS_BANK, reg);
	int ret;

	if (chip->bank == bank)
		return 0;

	chip->bank = bank;
	ret = i2c_smbus_write_byte_data(chip->client, CAT6612_REG_BANK, bank);

	return ret ? cat6612_transfer_failed(chip, ret) : 0;
}

static int cat6612_bus_write(void *context, const void *data, size_t size)
{
	unsigned int reg = get_unaligned_be16(data);
	struct cat6612_chip *chip = context;
	int ret;

	ret = cat6612_select_bank(chip, reg);
	if (ret)
		return ret;

	ret = i2c_smbus_write_i2c_block_data(chip->client, reg & CAT6612_ADDRESS_OFFSET,
					     size - sizeof(__be16), data + sizeof(__be16));

	return ret ? cat6612_transfer_failed(chip, ret) : 0;
}

static int cat6612_bus_read(void *context, const void *address, size_t address_size,
			    void *buf, size_t size)
{
	unsigned int reg = get_unaligned_be16(address);
	struct cat6612_chip *chip = context;
	int ret;

	ret = cat6612_select_bank(chip, reg);
	if (ret)
		return ret;

	ret = i2c_smbus_read_i2c_block_data(chip->client, reg & CAT6612_ADDRESS_OFFSET, size,
					    buf);

	return ret == size ? 0 : cat6612_transfer_failed(chip, ret);
}

static const struct regmap_bus cat6612_regmap_bus = {
	.write = cat6612_bus_write,
	.read = cat6612_bus_read,
	.max_raw_read = I2C_SMBUS_BLOCK_MAX,
	.max_raw_write = I2C_SMBUS_BLOCK_MAX,
};

static const struct regmap_range cat6612_known_ranges[] = {
	regmap_reg_range(CAT6612_REG_ID, CAT6612_REG_SYS),
	regmap_reg_range(CAT6612_REG_DDC_OWNER, CAT6612_REG_ROM_STATUS),
	regmap_reg_range(CAT6612_REG_HDCP_RANDOM, CAT6612_REG_HDCP_STATUS),
	regmap_reg_range(CAT6612_REG_HDCP_SELECT, CAT6612_REG_HDCP_M0_HIGH),
	regmap_reg_range(CAT6612_REG_AUDIO_CLOCK, CAT6612_REG_CLOCK),
	regmap_reg_range(CAT6612_REG_CLOCK_COUNT, CAT6612_REG_LOCK),
	regmap_reg_range(CAT6612_REG_DRIVER, CAT6612_REG_SWING),
	regmap_reg_range(CAT6612_REG_INPUT, CAT6612_REG_CSC_MATRIX + 17),
	regmap_reg_range(CAT6612_REG_GEN, CAT6612_REG_GEN + CAT6612_GEN_SIZE - 1),
	regmap_reg_range(CAT6612_REG_MODE, CAT6612_REG_AV_MUTE),
	regmap_reg_range(CAT6612_REG_ENCRYPTION, CAT6612_REG_SEND_CONTROL),
	regmap_reg_range(CAT6612_REG_SEND_FIRST, CAT6612_REG_SEND_LAST),
	regmap_reg_range(CAT6612_REG_AUDIO, CAT6612_REG_AUDIO_FLAT),
	regmap_reg_range(CAT6612_REG_AUDIO_N, CAT6612_REG_MAX),
};

/* Status, and registers whose write is an action. */
static const struct regmap_range cat6612_volatile_ranges[] = {
	regmap_reg_range(CAT6612_REG_ID, CAT6612_REG_SYS),
	regmap_reg_range(CAT6612_REG_DDC_COMMAND, CAT6612_REG_HDCP_RANDOM),
	regmap_reg_range(CAT6612_REG_HDCP_START, CAT6612_REG_HDCP_M0_HIGH),
	regmap_reg_range(CAT6612_REG_CLOCK_COUNT, CAT6612_REG_LOCK),
	regmap_reg_range(CAT6612_REG_CTS_COUNT, CAT6612_REG_MAX),
};

/* Left out of register dumps: reading pops the FIFO, and M0 is a secret. */
static const struct regmap_range cat6612_precious_ranges[] = {
	regmap_reg_range(CAT6612_REG_DDC_FIFO, CAT6612_REG_DDC_FIFO),
	regmap_reg_range(CAT6612_REG_HDCP_WORD, CAT6612_REG_HDCP_M0_HIGH),
};

static const struct regmap_access_table cat6612_known = {
	.yes_ranges = cat6612_known_ranges,
	.n_yes_ranges = ARRAY_SIZE(cat6612_known_ranges),
};

static const struct regmap_access_table cat6612_volatile = {
	.yes_ranges = cat6612_volatile_ranges,
	.n_yes_ranges = ARRAY_SIZE(cat6612_volatile_ranges),
};

static const struct regmap_access_table cat6612_precious = {
	.yes_ranges = cat6612_precious_ranges,
	.n_yes_ranges = ARRAY_SIZE(cat6612_precious_ranges),
};

static bool cat6612_is_fifo(struct device *dev, unsigned int reg)
{
	return reg == CAT6612_REG_DDC_FIFO;
}

static const struct regmap_config cat6612_regmap_config = {
	.reg_bits = 16,
	.val_bits = 8,
	.max_register = CAT6612_REG_MAX,
	.rd_table = &cat6612_known,
	.wr_table = &cat6612_known,
	.volatile_table = &cat6612_volatile,
	.precious_table = &cat6612_precious,
	.readable_noinc_reg = cat6612_is_fifo,
	.cache_type = REGCACHE_MAPLE,
};

/*
 * This counts on bank 0, where a reset and every sequence of this driver leave the
 * chip. Probe can thus read the ID without a write, which another chip might take.
 */
int cat6612_io_init(struct cat6612_chip *chip, struct i2c_client *client)
{
	if (!i2c_check_functionality(client->adapter,
				     I2C_FUNC_SMBUS_WRITE_BYTE_DATA | I2C_FUNC_SMBUS_I2C_BLOCK))
		return dev_err_probe(chip->dev, -EOPNOTSUPP,
				     "the I2C adapter has no block transfers\n");

	chip->client = client;
	chip->regmap = devm_regmap_init(chip->dev, &cat6612_regmap_bus, chip,
					&cat6612_regmap_config);

	return PTR_ERR_OR_ZERO(chip->regmap);
}

/* Has the core set the chip up again, from a soft reset. */
void cat6612_invalidate(struct cat6612_chip *chip)
{
	chip->valid = false;
}

/* Splitting a cached block takes memory. Without any, only a fresh start is safe. */
void cat6612_drop_cache(struct cat6612_chip *chip, unsigned int reg, size_t len)
{
	if (regcache_drop_region(chip->regmap, reg, reg + len - 1))
		cat6612_invalidate(chip);
}

int cat6612_read(struct cat6612_chip *chip, unsigned int reg, u8 *buf, size_t len, int *err)
{
	if (!*err)
		*err = regmap_bulk_read(chip->regmap, reg, buf, len);
	if (*err)
		memset(buf, 0, len);

	return *err;
}

int cat6612_write_block(struct cat6612_chip *chip, unsigned int reg, const u8 *buf, size_t len,
			int *err)
{
	if (*err)
		return *err;

	*err = regmap_raw_write(chip->regmap, reg, buf, len);

	/* The cache has the new values by now; the chip has any number of them. */
	if (*err)
		cat6612_drop_cache(chip, reg, len);

	return *err;
}

int cat6612_write(struct cat6612_chip *chip, unsigned int reg, u8 val, int *err)
{
	return cat6612_write_block(chip, reg, &val, 1, err);
}

/* Whether @reg is known to hold @val, without asking the chip. */
bool cat6612_holds(struct cat6612_chip *chip, unsigned int reg, u8 val)
{
	unsigned int cached;

	return regcache_reg_cached(chip->regmap, reg) &&
	       !regmap_read(chip->regmap, reg, &cached) && cached == val;
}

/* Writes from the first byte that differs to the last, in one transfer. */
int cat6612_update_block(struct cat6612_chip *chip, unsigned int reg, const u8 *buf, size_t len,
			 int *err)
{
	size_t first = 0;

	while (first < len && cat6612_holds(chip, reg + first, buf[first]))
		first++;
	while (len > first && cat6612_holds(chip, reg + len - 1, buf[len - 1]))
		len--;

	if (first == len)
		return *err;

	return cat6612_write_block(chip, reg + first, buf + first, len - first, err);
}

int cat6612_update(struct cat6612_chip *chip, unsigned int reg, u8 val, int *err)
{
	return cat6612_update_block(chip, reg, &val, 1, err);
}

int cat6612_update_bits(struct cat6612_chip *chip, unsigned int reg, u8 mask, u8 val, int *err)
{
	u8 old;

	cat6612_read(chip, reg, &old, 1, err);

	return cat6612_update(chip, reg, (old & ~mask) | val, err);
}

int cat6612_hold_reset(struct cat6612_chip *chip, u8 blocks, int *err)
{
	if (!*err)
		chip->resets |= blocks;

	return cat6612_write(chip, CAT6612_REG_RESET, chip->resets, err);
}

int cat6612_release_reset(struct cat6612_chip *chip, u8 blocks, int *err)
{
	if (!*err)
		chip->resets &= ~blocks;

	return cat6612_write(chip, CAT6612_REG_RESET, chip->resets, err);
}

/* Whether it restores the registers' defaults is unknown, and whether its bit clears itself. */
int cat6612_soft_reset(struct cat6612_chip *chip)
{
	int err = 0;

	chip->valid = true;
	chip->resets = CAT6612_RESET_IDLE;
	cat6612_drop_cache(chip, 0, CAT6612_REG_MAX + 1);
	WRITE_ONCE(chip->bank, CAT6612_BANK_UNKNOWN);

	if (!cat6612_hold_reset(chip, CAT6612_RESET_CHIP, &err))
		msleep(CAT6612_SOFT_RESET_MS);

	return cat6612_release_reset(chip, CAT6612_RESET_CHIP, &err);
}
