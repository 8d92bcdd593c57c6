/* SPDX-License-Identifier: GPL-2.0 */
/* Tuning within a job, such that what is known of a source never gets worse. */
#ifndef TUNE_LEARN_H
#define TUNE_LEARN_H

#include "job.h"

/* The job's result, as a section without a name. */
struct section learn_section(const struct outcome *outcome);

/* Runs the steps that the options ask for, and keeps what is known of the others. */
int learn_steps(struct job *job);

/* Tunes a source that no section fits. */
int learn_source(struct job *job);

/* Improves on the settings in force, which are @known's. Sets job->worth_saving if it did. */
int learn_more(struct job *job, const struct section *known, enum clock_fit fit);

#endif
