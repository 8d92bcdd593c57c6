/* SPDX-License-Identifier: GPL-2.0 */
/* Settings that need no tuning: those of a profile, a machine, a modeline or the driver. */
#ifndef TUNE_RECALL_H
#define TUNE_RECALL_H

#include "job.h"

/* Applies as much of @section as the job's access allows. */
int recall_apply(struct job *job, const struct section *section);

/* Whether the picture lies on the clock in force. Without frames that is unknown. */
int recall_verify(struct job *job, enum clock_fit *fit);

/* Applies the source's section, or the named one. Fails with ERR_NO_SECTION if none fits. */
int recall_section(struct job *job);
int recall_machine(struct job *job);
int recall_modeline(struct job *job);

/* Applies the driver's answer, which is the timings in force if somebody set them to fit. */
int recall_answer(struct job *job);

/*
 * Describes the timings in force as the service's profile does, if it has them.
 * Unless @is_right is NULL, it says whether all settings are the service's for this source.
 */
int recall_service(struct job *job, bool *is_right);

#endif
