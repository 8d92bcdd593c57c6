/* SPDX-License-Identifier: GPL-2.0 */
/* What a job did, for people and as JSON. */
#ifndef TUNE_REPORT_H
#define TUNE_REPORT_H

#include "job.h"

void report(const struct options *options, const struct outcome *outcome);
void report_progress(const char *step, const char *text);

#endif
