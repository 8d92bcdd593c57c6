// SPDX-License-Identifier: GPL-2.0
/* The board's GPIO and interrupt controller. */

#include <linux/cleanup.h>
#include <linux/gpio/driver.h>
#include <linux/gpio/machine.h>
#include <linux/irq.h>
#include <linux/irq_work.h>
#include <linux/slab.h>

#include "catsim-compat.h"
#include "core.h"

#define CATSIM_PULLED_UP	(BIT(CATSIM_PIN_TX_INT) | BIT(CATSIM_PIN_TX_RESET))

struct catsim_pins {
	struct catsim_board *board;
	struct gpio_chip chip;
	bool registered;
	struct gpiod_lookup_table *lookups[CATSIM_CHIPS];
	struct irq_work work;
	raw_spinlock_t lock; /* guards the rest */
	unsigned long levels;
	unsigned long outputs;
	unsigned long unmasked;
	unsigned long edges;
	unsigned int types[CATSIM_PINS];
};

static bool catsim_pin_pending(struct catsim_pins *pins, unsigned int pin)
{
	bool high = test_bit(pin, &pins->levels);

	return test_bit(pin, &pins->unmasked) &&
	       (test_bit(pin, &pins->edges) ||
		pins->types[pin] & (high ? IRQ_TYPE_LEVEL_HIGH : IRQ_TYPE_LEVEL_LOW));
}

static void catsim_pins_deliver(struct irq_work *work)
{
	struct catsim_pins *pins = container_of(work, struct catsim_pins, work);

	for (unsigned int pin = 0; pin < CATSIM_PINS; pin++) {
		bool pending;

		scoped_guard(raw_spinlock_irqsave, &pins->lock)
			pending = catsim_pin_pending(pins, pin);
		if (pending)
			generic_handle_domain_irq(pins->chip.irq.domain, pin);
	}
}

void catsim_pin_drive(struct catsim_board *board, enum catsim_pin pin, bool level)
{
	struct catsim_pins *pins = board->pins;

	guard(raw_spinlock_irqsave)(&pins->lock);

	if (test_bit(pin, &pins->levels) == level)
		return;

	__assign_bit(pin, &pins->levels, level);
	if (pins->types[pin] & (level ? IRQ_TYPE_EDGE_RISING : IRQ_TYPE_EDGE_FALLING))
		__set_bit(pin, &pins->edges);
	if (catsim_pin_pending(pins, pin))
		irq_work_queue(&pins->work);
}
EXPORT_SYMBOL_GPL(catsim_pin_drive);

bool catsim_pin_level(struct catsim_board *board, enum catsim_pin pin)
{
	return test_bit(pin, &board->pins->levels);
}
EXPORT_SYMBOL_GPL(catsim_pin_level);

int catsim_pin_irq(struct catsim_board *board, enum catsim_pin pin)
{
	return irq_create_mapping(board->pins->chip.irq.domain, pin) ?: -ENXIO;
}
EXPORT_SYMBOL_GPL(catsim_pin_irq);

static struct catsim_pins *catsim_irq_pins(struct irq_data *d)
{
	return gpiochip_get_data(irq_data_get_irq_chip_data(d));
}

static void catsim_irq_ack(struct irq_data *d)
{
	struct catsim_pins *pins = catsim_irq_pins(d);

	guard(raw_spinlock_irqsave)(&pins->lock);
	__clear_bit(irqd_to_hwirq(d), &pins->edges);
}

static void catsim_irq_mask(struct irq_data *d)
{
	struct catsim_pins *pins = catsim_irq_pins(d);

	scoped_guard(raw_spinlock_irqsave, &pins->lock)
		__clear_bit(irqd_to_hwirq(d), &pins->unmasked);
	gpiochip_disable_irq(&pins->chip, irqd_to_hwirq(d));
}

/* Like most controllers, this one remembers an edge that came while masked. */
static void catsim_irq_unmask(struct irq_data *d)
{
	struct catsim_pins *pins = catsim_irq_pins(d);

	gpiochip_enable_irq(&pins->chip, irqd_to_hwirq(d));

	guard(raw_spinlock_irqsave)(&pins->lock);
	__set_bit(irqd_to_hwirq(d), &pins->unmasked);
	if (catsim_pin_pending(pins, irqd_to_hwirq(d)))
		irq_work_queue(&pins->work);
}

static int catsim_irq_set_type(struct irq_data *d, unsigned int type)
{
	struct catsim_pins *pins = catsim_irq_pins(d);

	irq_set_handler_locked(d, type & IRQ_TYPE_EDGE_BOTH ? handle_edge_irq : handle_level_irq);

	guard(raw_spinlock_irqsave)(&pins->lock);
	pins->types[irqd_to_hwirq(d)] = type;

	return 0;
}

static const struct irq_chip catsim_irq_chip = {
	.name = "catsim",
	.irq_ack = catsim_irq_ack,
	.irq_mask = catsim_irq_mask,
	.irq_unmask = catsim_irq_unmask,
	.irq_set_type = catsim_irq_set_type,
	.flags = IRQCHIP_IMMUTABLE | IRQCHIP_SKIP_SET_WAKE | IRQCHIP_SET_TYPE_MASKED,
	GPIOCHIP_IRQ_RESOURCE_HELPERS,
};

static int catsim_gpio_get(struct gpio_chip *chip, unsigned int pin)
{
	struct catsim_pins *pins = gpiochip_get_data(chip);

	return catsim_pin_level(pins->board, pin);
}

static int catsim_gpio_get_direction(struct gpio_chip *chip, unsigned int pin)
{
	struct catsim_pins *pins = gpiochip_get_data(chip);

	return test_bit(pin, &pins->outputs) ? GPIO_LINE_DIRECTION_OUT : GPIO_LINE_DIRECTION_IN;
}

static int catsim_gpio_output(struct gpio_chip *chip, unsigned int pin, int value)
{
	struct catsim_pins *pins = gpiochip_get_data(chip);
	struct catsim_board *board = pins->board;

	guard(mutex)(&board->lock);

	if (pin != CATSIM_PIN_TX_RESET) {
		catsim_violation(board, "pin-contention", "line %u is a chip's output", pin);
		return 0;
	}

	set_bit(pin, &pins->outputs);
	if (catsim_pin_level(board, pin) == !!value)
		return 0;

	catsim_pin_drive(board, pin, value);
	if (board->tx && board->tx->ops->pin)
		board->tx->ops->pin(board->tx, pin, value);

	return 0;
}

static int catsim_gpio_input(struct gpio_chip *chip, unsigned int pin)
{
	struct catsim_pins *pins = gpiochip_get_data(chip);

	if (test_bit(pin, &pins->outputs)) {
		catsim_gpio_output(chip, pin, CATSIM_PULLED_UP & BIT(pin));
		clear_bit(pin, &pins->outputs);
	}

	return 0;
}

static CATSIM_GPIO_SET_TYPE catsim_gpio_set(struct gpio_chip *chip, unsigned int pin, int value)
{
	return (CATSIM_GPIO_SET_TYPE)catsim_gpio_output(chip, pin, value);
}

int catsim_pins_init(struct catsim_board *board)
{
	struct catsim_pins *pins;
	int ret;

	pins = kzalloc_obj(*pins);
	if (!pins)
		return -ENOMEM;

	board->pins = pins;
	pins->board = board;
	pins->levels = CATSIM_PULLED_UP;
	pins->work = IRQ_WORK_INIT_HARD(catsim_pins_deliver);
	raw_spin_lock_init(&pins->lock);

	pins->chip.label = dev_name(board->dev);
	pins->chip.parent = board->dev;
	pins->chip.owner = THIS_MODULE;
	pins->chip.base = -1;
	pins->chip.ngpio = CATSIM_PINS;
	pins->chip.get = catsim_gpio_get;
	pins->chip.set = catsim_gpio_set;
	pins->chip.get_direction = catsim_gpio_get_direction;
	pins->chip.direction_input = catsim_gpio_input;
	pins->chip.direction_output = catsim_gpio_output;
	pins->chip.irq.handler = handle_bad_irq;
	gpio_irq_chip_set_chip(&pins->chip.irq, &catsim_irq_chip);

	ret = gpiochip_add_data(&pins->chip, pins);
	pins->registered = !ret;

	return ret;
}

static int catsim_pins_offer(struct catsim_board *board, unsigned int index, const char *name,
			     enum catsim_pin pin, unsigned long flags)
{
	struct gpiod_lookup_table *lookup;

	lookup = kzalloc(struct_size(lookup, table, 2), GFP_KERNEL);
	if (!lookup)
		return -ENOMEM;

	lookup->dev_id = kasprintf(GFP_KERNEL, "%d-%04x", board->adapter->nr,
				   catsim_chip(board, index)->address);
	if (!lookup->dev_id) {
		kfree(lookup);
		return -ENOMEM;
	}

	lookup->table[0] = GPIO_LOOKUP(board->pins->chip.label, pin, name, flags);
	gpiod_add_lookup_table(lookup);
	board->pins->lookups[index] = lookup;

	return 0;
}

/* Does for a board without a device tree what the "-gpios" properties do. */
int catsim_pins_wire(struct catsim_board *board)
{
	int ret = 0;

	for (unsigned int i = 0; i < CATSIM_MAX_ADCS && !ret; i++)
		if (board->adc[i] && board->config.adc[i].vsync_gpio)
			ret = catsim_pins_offer(board, i, "vsync", CATSIM_PIN_VSYNC0 + i,
						GPIO_ACTIVE_HIGH);

	if (!ret && board->tx && board->config.tx_reset_gpio)
		ret = catsim_pins_offer(board, CATSIM_MAX_ADCS, "reset", CATSIM_PIN_TX_RESET,
					GPIO_ACTIVE_LOW);

	return ret;
}

void catsim_pins_remove(struct catsim_board *board)
{
	struct catsim_pins *pins = board->pins;

	if (!pins || !pins->registered)
		return;

	for (unsigned int i = 0; i < CATSIM_CHIPS; i++) {
		if (!pins->lookups[i])
			continue;

		gpiod_remove_lookup_table(pins->lookups[i]);
		kfree(pins->lookups[i]->dev_id);
		kfree(pins->lookups[i]);
	}

	irq_work_sync(&pins->work);
	gpiochip_remove(&pins->chip);
}
