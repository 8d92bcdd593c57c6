/* SPDX-License-Identifier: GPL-2.0 */
/* A transmitter model with no driver, for the tests of the model itself. */
#ifndef CATSIM_TX_TEST_H
#define CATSIM_TX_TEST_H

#include <kunit/test.h>

#include "catsim-readings.h"
#include "catsim-tx.h"

#define MODEL_MAX_WIDTH		1920
#define MODEL_NO_PICTURE	256

/* Scripts for model_write() that several tests share. */
#define MODEL_DVI		"c0 00; cd 00; c6 00;"
#define MODEL_HIGH_BAND		"62 89 01 56;"
#define MODEL_AVI_480I		"158 00 00 00 06 01 68;"
#define MODEL_DE_720P		"92 02 02 61; 9a 18 e8 20 ff ff ff;"
#define MODEL_601_TO_FULL	"76 4f 09 81 39 df 3c 4f 09 c2 0c 00 00 4f 09 00 00 1e 10; 72 0f;"
#define MODEL_TO_LIMITED	"76 e0 06 00 00 00 00 00 00 e0 06 00 00 00 00 00 00 e0 06; 72 0e;"
#define MODEL_TO_FULL		"76 50 09 00 00 00 00 00 00 50 09 00 00 00 00 00 00 50 09; 72 0e;"

struct model {
	struct kunit *test;
	struct catsim_board *board;
	struct i2c_client *client;
	struct catsim_sink_state sink;
	u8 line[3 * MODEL_MAX_WIDTH];
};

/**
 * struct model_setting - an input, and the registers for it
 * @mode: the raster; NULL is 640x480
 * @bus_format: 0 is 24-bit RGB
 * @limited: the host's RGB is limited range
 * @script: what to write on top of a plain HDMI setting for a slow clock
 */
struct model_setting {
	const struct catsim_mode *mode;
	u32 bus_format;
	bool limited;
	const char *script;
};

extern const struct catsim_mode model_480i, model_576i, model_720p, model_1080p, model_sxga;

/* The fixture: a powered chip that locks at once, and an HDMI monitor. */
int model_init(struct kunit *test);
void model_exit(struct kunit *test);

void model_fault(struct model *m, const char *name, u32 value);
void model_reading(struct model *m, const char *name, const char *value);
/* Takes "REGISTER BYTE...;" in hex, any number of times. Bank 1 is 1nn. */
void model_write(struct model *m, const char *script);
u8 model_read(struct model *m, u8 reg);
/* Clears every event that has a clear bit. */
void model_strobe(struct model *m);
/* Reads from the EDID into the FIFO, and returns the DDC status. */
u8 model_ddc_read(struct model *m, u8 count);
void model_await_stable(struct model *m);
void model_light(struct model *m, const struct model_setting *setting);
/* The picture's largest error in codes, or MODEL_NO_PICTURE. */
int model_error(struct model *m);
/* Starts 48 kHz I2S with samples of @bits, on a lit monitor. */
void model_play(struct model *m, u32 bits);
const struct catsim_sink_state *model_sink(struct model *m);

#endif
