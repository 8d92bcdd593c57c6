/* SPDX-License-Identifier: GPL-2.0 */
/* The least that unit tests need: checks, and an "ok" or "not ok" line for each test. */
#ifndef TUNE_CHECK_H
#define TUNE_CHECK_H

#include <stdio.h>
#include <stdlib.h>

#include "util.h"

#define CHECK(condition, ...)	check(condition, __LINE__, __VA_ARGS__)
#define RUN(test)		run_test(test, #test)

__printf(3, 4) bool check(bool passed, int line, const char *format, ...);
void run_test(void (*test)(void), const char *name);

/* @usual, or many more under STRESS=1. */
int rounds(int usual);

/* Each test program has its own. */
void run_tests(void);

#endif
