// SPDX-License-Identifier: GPL-2.0
/* Builds a board from its parts, and takes it apart again. */

#include <linux/cleanup.h>
#include <linux/debugfs.h>
#include <linux/property.h>
#include <linux/seq_file.h>
#include <linux/slab.h>

#include "catsim-compat.h"
#include "core.h"

struct dentry *catsim_debugfs;

static LIST_HEAD(catsim_boards);
static DEFINE_MUTEX(catsim_boards_lock);

static int catsim_status_show(struct seq_file *s, void *unused)
{
	struct catsim_board *board = s->private;

	guard(mutex)(&board->lock);

	for (unsigned int i = 0; i < CATSIM_CHIPS; i++) {
		struct catsim_chip *chip = catsim_chip(board, i);

		if (chip && chip->ops->status)
			chip->ops->status(chip, s);
	}
	catsim_journal_status(board, s);

	return 0;
}
DEFINE_SHOW_ATTRIBUTE(catsim_status);

static int catsim_chips_create(struct catsim_board *board)
{
	struct catsim_chip *chip;

	for (unsigned int i = 0; i < CATSIM_MAX_ADCS; i++) {
		if (board->config.adc[i].chip == CATSIM_ADC_NONE)
			continue;

		chip = catsim_adc_create(board, i);
		if (IS_ERR(chip))
			return PTR_ERR(chip);
		board->adc[i] = chip;
	}

	if (board->config.tx_address) {
		chip = catsim_tx_create(board);
		if (IS_ERR(chip))
			return PTR_ERR(chip);
		board->tx = chip;
	}

	return 0;
}

static void catsim_chips_release(struct catsim_board *board)
{
	struct catsim_chip *chips[CATSIM_CHIPS];

	/* A host may outlive the chips; it finds dead buses from here on. */
	scoped_guard(mutex, &board->lock) {
		for (unsigned int i = 0; i < CATSIM_CHIPS; i++)
			chips[i] = catsim_chip(board, i);
		board->tx_in->changed = NULL;
		board->tx = NULL;
		memset(board->adc, 0, sizeof(board->adc));
	}

	for (int i = CATSIM_CHIPS - 1; i >= 0; i--)
		if (chips[i])
			chips[i]->ops->release(chips[i]);
}

struct catsim_board *catsim_board_create(struct device *dev, const struct catsim_config *config)
{
	struct catsim_board *board;
	int ret;

	board = kzalloc_obj(*board);
	if (!board)
		return ERR_PTR(-ENOMEM);

	kref_init(&board->ref);
	INIT_LIST_HEAD(&board->node);
	mutex_init(&board->lock);
	board->dev = get_device(dev);
	board->config = *config;
	board->tx_in = config->direct ? &board->adc_out[0] : &board->display_out;
	board->debugfs = debugfs_create_dir(dev_name(dev), catsim_debugfs);

	ret = catsim_journal_init(board) ?: catsim_pins_init(board) ?:
	      catsim_chips_create(board) ?: catsim_bus_init(board) ?:
	      catsim_pins_wire(board) ?: catsim_rails_init(board);
	if (ret) {
		catsim_board_destroy(board);
		return ERR_PTR(ret);
	}

	debugfs_create_file("status", 0444, board->debugfs, board, &catsim_status_fops);

	guard(mutex)(&catsim_boards_lock);
	list_add(&board->node, &catsim_boards);

	return board;
}
EXPORT_SYMBOL_GPL(catsim_board_create);

void catsim_board_destroy(struct catsim_board *board)
{
	scoped_guard(mutex, &catsim_boards_lock)
		list_del(&board->node);

	debugfs_remove(board->debugfs);
	catsim_bus_remove(board);
	catsim_rails_remove(board);
	catsim_chips_release(board);
	catsim_pins_remove(board);
	catsim_board_put(board);
}
EXPORT_SYMBOL_GPL(catsim_board_destroy);

struct catsim_board *catsim_board_get(struct device *host)
{
	struct fwnode_handle *fwnode __free(fwnode_handle) =
		fwnode_find_reference(dev_fwnode(host), "catsim,board", 0);
	struct catsim_board *board;

	if (IS_ERR(fwnode))
		return ERR_CAST(fwnode);

	guard(mutex)(&catsim_boards_lock);

	list_for_each_entry(board, &catsim_boards, node) {
		if (device_match_fwnode(board->dev, fwnode)) {
			kref_get(&board->ref);
			return board;
		}
	}

	return ERR_PTR(-EPROBE_DEFER);
}
EXPORT_SYMBOL_GPL(catsim_board_get);

static void catsim_board_free(struct kref *ref)
{
	struct catsim_board *board = container_of(ref, struct catsim_board, ref);

	kvfree(board->bus);
	kfree(board->pins);
	kfree(board->rails);
	kfree(board->journal);
	put_device(board->dev);
	kfree(board);
}

void catsim_board_put(struct catsim_board *board)
{
	kref_put(&board->ref, catsim_board_free);
}
EXPORT_SYMBOL_GPL(catsim_board_put);
