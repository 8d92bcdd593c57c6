/* SPDX-License-Identifier: GPL-2.0 */
/*
 * What the fakes of SoC controllers share. A fake is a platform device with a
 * node of its own, which provides the clocks, the reset line and the interrupt
 * that the mainline driver's node refers to.
 */
#ifndef CATSIM_SOC_H
#define CATSIM_SOC_H

#include <linux/ktime.h>
#include <linux/spinlock.h>
#include <linux/wait.h>
#include <linux/workqueue.h>

#include "catsim.h"

struct catsim_soc;
struct platform_device;

#define CATSIM_SOC_CLOCKS	4

/**
 * struct catsim_soc_ops - one kind of controller; every member is optional
 * @reset: sets the registers that are not 0 after a reset, and the fake's own state
 * @read: replaces the plain read of a register
 * @write: replaces the plain write of a register
 * @irq: whether the interrupt line is active
 * @run: moves pixels, in a thread, without a lock. Returns when it wants to run
 *	 again, or KTIME_MAX. It also runs after catsim_soc_wake() and after a
 *	 clock or the reset line has changed
 *
 * All but @run are called under the fake's lock.
 */
struct catsim_soc_ops {
	void (*reset)(struct catsim_soc *soc);
	u32 (*read)(struct catsim_soc *soc, u32 offset);
	void (*write)(struct catsim_soc *soc, u32 offset, u32 value);
	bool (*irq)(struct catsim_soc *soc);
	ktime_t (*run)(struct catsim_soc *soc);
};

/**
 * struct catsim_soc - one controller, embedded in its fake
 * @dev: the fake's device
 * @ops: what the controller does
 * @board: the board that the node's "catsim,board" property names
 * @lock: guards @regs and what @ops share. Take it with interrupts off, and
 *	  inside the board's lock
 * @regs: a page of registers; use catsim_soc_reg()
 * @in_reset: the reset line is asserted, so writes are lost
 * @irq: private
 * @clocks: private
 * @wait: private
 * @woken: private
 * @report: private
 * @violation: private
 * @violation_text: private
 */
struct catsim_soc {
	struct device *dev;
	const struct catsim_soc_ops *ops;
	struct catsim_board *board;
	spinlock_t lock; /* guards regs */
	u32 *regs;
	bool in_reset;
	unsigned int irq;
	struct catsim_soc_clocks *clocks;
	wait_queue_head_t wait;
	bool woken;
	struct work_struct report;
	const char *violation;
	char violation_text[96];
};

#define catsim_soc_reg(soc, offset)	((soc)->regs[(offset) / sizeof(u32)])

/*
 * The last step of a fake's probe. It is device-managed, so the thread stops
 * before anything that the fake got from devm_*() earlier is freed.
 */
int devm_catsim_soc_register(struct platform_device *pdev, struct catsim_soc *soc,
			     const struct catsim_soc_ops *ops);

/* From any context. */

static inline void catsim_soc_wake(struct catsim_soc *soc)
{
	WRITE_ONCE(soc->woken, true);
	wake_up(&soc->wait);
}

/* What the driver set one of the fake's clocks to, in Hz, or 0 while it is gated. */
unsigned long catsim_soc_clock_rate(struct catsim_soc *soc, unsigned int index);

/* Under the fake's lock. */

/* Interrupts the driver if the line is active. A register write does this by itself. */
void catsim_soc_update_irq(struct catsim_soc *soc);
/* The memory at a bus address, or NULL and a violation if it is no DMA buffer. */
void *catsim_soc_dma(struct catsim_soc *soc, dma_addr_t address, size_t size);
/* Like catsim_violation(). Of several in quick succession, the first is recorded. */
__printf(3, 4)
void catsim_soc_violation(struct catsim_soc *soc, const char *name, const char *fmt, ...);

#endif
