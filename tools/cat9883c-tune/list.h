/* SPDX-License-Identifier: GPL-2.0 */
/* --check and --list, which need no device. */
#ifndef TUNE_LIST_H
#define TUNE_LIST_H

#include "machines.h"

/* Reads a profile and, unless @out is NULL, prints it as it is understood. */
int list_check(FILE *out, const char *path, struct error *error);

/* Lists the sections of the profile at @path, or of the service's if that is NULL. */
int list_all(FILE *out, const char *path, const struct machines *machines, struct error *error);

#endif
