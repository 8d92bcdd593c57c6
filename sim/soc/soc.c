// SPDX-License-Identifier: GPL-2.0
/* A fake controller's life: its registers, reset line, interrupt and thread. */

#include <linux/cleanup.h>
#include <linux/devm-helpers.h>
#include <linux/freezer.h>
#include <linux/interrupt.h>
#include <linux/irq_sim.h>
#include <linux/irqdomain.h>
#include <linux/kthread.h>
#include <linux/mm.h>
#include <linux/module.h>
#include <linux/platform_device.h>
#include <linux/property.h>
#include <linux/reset-controller.h>

#include "soc-clocks.h"
#include "soc.h"

struct soc_reset {
	struct reset_controller_dev controller;
	struct catsim_soc *soc;
};

static void soc_report(struct work_struct *work)
{
	struct catsim_soc *soc = container_of(work, struct catsim_soc, report);

	scoped_guard(mutex, &soc->board->lock)
		catsim_violation(soc->board, soc->violation, "%s", soc->violation_text);

	guard(spinlock_irqsave)(&soc->lock);
	soc->violation = NULL;
}

void catsim_soc_violation(struct catsim_soc *soc, const char *name, const char *fmt, ...)
{
	va_list args;

	lockdep_assert_held(&soc->lock);

	if (soc->violation)
		return;

	soc->violation = name;
	va_start(args, fmt);
	vsnprintf(soc->violation_text, sizeof(soc->violation_text), fmt, args);
	va_end(args);
	schedule_work(&soc->report);
}
EXPORT_SYMBOL_GPL(catsim_soc_violation);

void catsim_soc_update_irq(struct catsim_soc *soc)
{
	lockdep_assert_held(&soc->lock);

	if (soc->ops->irq && soc->ops->irq(soc))
		irq_set_irqchip_state(soc->irq, IRQCHIP_STATE_PENDING, true);
}
EXPORT_SYMBOL_GPL(catsim_soc_update_irq);

static int soc_thread(void *data)
{
	struct catsim_soc *soc = data;

	set_freezable();

	while (!kthread_freezable_should_stop(NULL)) {
		DEFINE_WAIT(wait);
		ktime_t next;

		WRITE_ONCE(soc->woken, false);
		next = soc->ops->run(soc);

		prepare_to_wait(&soc->wait, &wait, TASK_INTERRUPTIBLE);
		if (!READ_ONCE(soc->woken) && !kthread_should_stop() && !freezing(current))
			schedule_hrtimeout(next == KTIME_MAX ? NULL : &next, HRTIMER_MODE_ABS);
		finish_wait(&soc->wait, &wait);
	}

	return 0;
}

static void soc_stop_thread(void *thread)
{
	kthread_stop(thread);
}

static void soc_set_reset(struct catsim_soc *soc, bool asserted)
{
	guard(spinlock_irqsave)(&soc->lock);

	soc->in_reset = asserted;
	catsim_soc_wake(soc);
	if (!asserted)
		return;

	clear_page(soc->regs);
	if (soc->ops->reset)
		soc->ops->reset(soc);
}

static int soc_reset_assert(struct reset_controller_dev *controller, unsigned long id)
{
	soc_set_reset(container_of(controller, struct soc_reset, controller)->soc, true);

	return 0;
}

static int soc_reset_deassert(struct reset_controller_dev *controller, unsigned long id)
{
	soc_set_reset(container_of(controller, struct soc_reset, controller)->soc, false);

	return 0;
}

static const struct reset_control_ops soc_reset_ops = {
	.assert = soc_reset_assert,
	.deassert = soc_reset_deassert,
};

/* A controller that has a reset line stays in reset until its driver lets it go. */
static int soc_add_reset(struct catsim_soc *soc)
{
	struct soc_reset *reset;

	soc_set_reset(soc, true);
	if (!device_property_present(soc->dev, "#reset-cells")) {
		soc_set_reset(soc, false);
		return 0;
	}

	reset = devm_kzalloc(soc->dev, sizeof(*reset), GFP_KERNEL);
	if (!reset)
		return -ENOMEM;

	reset->soc = soc;
	reset->controller.ops = &soc_reset_ops;
	reset->controller.owner = THIS_MODULE;
	reset->controller.of_node = soc->dev->of_node;
	reset->controller.nr_resets = 1;

	return devm_reset_controller_register(soc->dev, &reset->controller);
}

static void soc_dispose_irq(void *data)
{
	struct catsim_soc *soc = data;

	irq_dispose_mapping(soc->irq);
}

static int soc_add_irq(struct catsim_soc *soc)
{
	struct irq_domain *domain = devm_irq_domain_create_sim(soc->dev, dev_fwnode(soc->dev), 1);

	if (IS_ERR(domain))
		return PTR_ERR(domain);

	soc->irq = irq_create_mapping(domain, 0);
	if (!soc->irq)
		return -ENOMEM;

	return devm_add_action_or_reset(soc->dev, soc_dispose_irq, soc);
}

static void soc_free_regs(void *page)
{
	set_page_private(page, 0);
	__free_page(page);
}

/* The page leads from a register's address back to its controller. */
static int soc_add_regs(struct catsim_soc *soc)
{
	struct page *page = alloc_page(GFP_KERNEL | __GFP_ZERO);

	if (!page)
		return -ENOMEM;

	set_page_private(page, (unsigned long)soc);
	soc->regs = page_address(page);

	return devm_add_action_or_reset(soc->dev, soc_free_regs, page);
}

static int soc_add_thread(struct catsim_soc *soc)
{
	struct task_struct *thread;

	if (!soc->ops->run)
		return 0;

	thread = kthread_run(soc_thread, soc, "%s", dev_name(soc->dev));
	if (IS_ERR(thread))
		return PTR_ERR(thread);

	return devm_add_action_or_reset(soc->dev, soc_stop_thread, thread);
}

static void soc_put_board(void *board)
{
	catsim_board_put(board);
}

int devm_catsim_soc_register(struct platform_device *pdev, struct catsim_soc *soc,
			     const struct catsim_soc_ops *ops)
{
	struct device *dev = &pdev->dev;

	soc->dev = dev;
	soc->ops = ops;
	spin_lock_init(&soc->lock);
	init_waitqueue_head(&soc->wait);
	platform_set_drvdata(pdev, soc);

	soc->board = catsim_board_get(dev);
	if (IS_ERR(soc->board))
		return dev_err_probe(dev, PTR_ERR(soc->board), "no board\n");

	return devm_add_action_or_reset(dev, soc_put_board, soc->board) ?:
	       devm_work_autocancel(dev, &soc->report, soc_report) ?:
	       soc_add_regs(soc) ?: soc_add_irq(soc) ?: soc_add_reset(soc) ?:
	       devm_catsim_soc_add_clocks(soc) ?: soc_add_thread(soc);
}
EXPORT_SYMBOL_GPL(devm_catsim_soc_register);

MODULE_DESCRIPTION("Common part of the fakes of SoC controllers");
MODULE_LICENSE("GPL");
