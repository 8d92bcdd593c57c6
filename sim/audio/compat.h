/* SPDX-License-Identifier: GPL-2.0 */
/* Kernel-version differences that the audio host meets. */
#ifndef CATSIM_AUDIO_COMPAT_H
#define CATSIM_AUDIO_COMPAT_H

#include <linux/version.h>

#if LINUX_VERSION_CODE < KERNEL_VERSION(7, 1, 0)
#define AUDIO_PCM_NEW pcm_construct
#else
#define AUDIO_PCM_NEW pcm_new
#endif

#endif
