/* SPDX-License-Identifier: GPL-2.0 */
#ifndef TUNE_FOLLOW_H
#define TUNE_FOLLOW_H

#include "options.h"

/* Keeps the device right for whatever source it sees, until interrupted. */
int follow(struct device *device, const struct options *options, struct error *error);

#endif
