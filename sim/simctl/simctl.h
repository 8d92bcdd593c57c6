/* SPDX-License-Identifier: GPL-2.0 */
#ifndef SIMCTL_H
#define SIMCTL_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "catsim-abi.h"

#define ARRAY_SIZE(array) (sizeof(array) / sizeof((array)[0]))

/* The commands; argv[0] is the command's name. */
int cmd_source(int argc, char **argv);
int cmd_modes(int argc, char **argv);
int cmd_sink(int argc, char **argv);
int cmd_screenshot(int argc, char **argv);
int cmd_record(int argc, char **argv);
int cmd_status(int argc, char **argv);
int cmd_bus(int argc, char **argv);
int cmd_fault(int argc, char **argv);
int cmd_readings(int argc, char **argv);
int cmd_reading(int argc, char **argv);
int cmd_violations(int argc, char **argv);
int cmd_overlay(int argc, char **argv);

/* util.c. All of these end the program with a message when they fail. */
void die(const char *fmt, ...) __attribute__((noreturn, format(printf, 1, 2)));
void *allocate(size_t size);
/* The contents are followed by a zero byte. */
void *read_file(const char *path, size_t limit, size_t *size);
void write_file(const char *path, const void *data, size_t size);
unsigned long parse_number(const char *what, const char *text, unsigned long min,
			   unsigned long max);
/* A file of the board in debugfs. The result lasts until the next call. */
const char *board_file(const char *name);
/* Like write_file(), in a single write, but returns false with errno set. */
bool try_write_file(const char *path, const void *data, size_t size);

/* sleep.c. The guest wakes when the program ends. */
void guest_suspend(void);

/* modes.c */
void mode_parse(const char *text, struct catsim_mode *mode);

/* picture.c. Both fill three bytes for each pixel. */
void picture_test_card(uint8_t *rgb, unsigned int width, unsigned int height);
void picture_load(const char *path, uint8_t *rgb, unsigned int width, unsigned int height);

#endif
