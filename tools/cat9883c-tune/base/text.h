/* SPDX-License-Identifier: GPL-2.0 */
/* Text files as editors save them. No I/O. */
#ifndef TUNE_TEXT_H
#define TUNE_TEXT_H

#include "util.h"

/*
 * A terminated copy for the caller to free, or NULL without memory. UTF-16 with a
 * byte-order mark becomes UTF-8, which changes @length.
 */
char *text_decode(const char *bytes, size_t *length);

#endif
