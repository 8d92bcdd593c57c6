/* SPDX-License-Identifier: GPL-2.0 */
/* Kernel-version differences that the board and the capture host meet. */
#ifndef CATSIM_COMPAT_H
#define CATSIM_COMPAT_H

#include <linux/hrtimer.h>
#include <linux/slab.h>
#include <linux/version.h>

#ifndef kzalloc_obj
#define kzalloc_obj(object) kzalloc(sizeof(object), GFP_KERNEL)
#endif
#ifndef kvzalloc_obj
#define kvzalloc_obj(object) kvzalloc(sizeof(object), GFP_KERNEL)
#endif

#if LINUX_VERSION_CODE < KERNEL_VERSION(6, 13, 0)
static inline void catsim_hrtimer_setup(struct hrtimer *timer,
					enum hrtimer_restart (*function)(struct hrtimer *),
					clockid_t clock, enum hrtimer_mode mode)
{
	hrtimer_init(timer, clock, mode);
	timer->function = function;
}

#define CATSIM_VB2_WAIT_OPS \
	.wait_prepare = vb2_ops_wait_prepare, .wait_finish = vb2_ops_wait_finish,
#else
#define catsim_hrtimer_setup hrtimer_setup
#define CATSIM_VB2_WAIT_OPS
#endif

/* What gpio_chip.set returns. */
#if LINUX_VERSION_CODE < KERNEL_VERSION(6, 17, 0)
#define CATSIM_GPIO_SET_TYPE void
#else
#define CATSIM_GPIO_SET_TYPE int
#endif

#endif
