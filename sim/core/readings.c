// SPDX-License-Identifier: GPL-2.0
/* Lists and sets the readings that a board's models declare. */

#include <linux/cleanup.h>
#include <linux/debugfs.h>
#include <linux/seq_file.h>
#include <linux/string.h>
#include <linux/uaccess.h>

#include "catsim-readings.h"
#include "core.h"

void catsim_readings_add(struct catsim_board *board, struct catsim_readings *readings,
			 const struct catsim_reading *table, unsigned int count)
{
	if (WARN_ON(count > CATSIM_CHIP_READINGS))
		return;

	readings->table = table;
	readings->count = count;

	guard(mutex)(&board->lock);
	list_add_tail(&readings->node, &board->journal->readings);
}
EXPORT_SYMBOL_GPL(catsim_readings_add);

static int catsim_reading_index(const struct catsim_readings *readings, const char *name)
{
	for (unsigned int i = 0; i < readings->count; i++)
		if (!strcmp(readings->table[i].name, name))
			return i;

	return -ENOENT;
}

/* Two digitisers declare the same names, and are set together. */
int catsim_reading_set(struct catsim_board *board, const char *name, const char *value)
{
	struct catsim_readings *readings;
	int ret = -ENOENT;

	guard(mutex)(&board->lock);

	list_for_each_entry(readings, &board->journal->readings, node) {
		int index = catsim_reading_index(readings, name);
		int choice;

		if (index < 0)
			continue;

		choice = match_string(readings->table[index].values, CATSIM_READING_VALUES, value);
		if (choice < 0)
			return -EINVAL;

		ret = 0;
		if (readings->value[index] == choice)
			continue;

		readings->value[index] = choice;
		if (readings->changed)
			readings->changed(readings, index);
	}

	return ret;
}
EXPORT_SYMBOL_GPL(catsim_reading_set);

/* The first chip that declares @name. */
static struct catsim_readings *catsim_reading_owner(struct catsim_board *board, const char *name)
{
	struct catsim_readings *readings;

	list_for_each_entry(readings, &board->journal->readings, node)
		if (catsim_reading_index(readings, name) >= 0)
			return readings;

	return NULL;
}

const char *catsim_reading_get(struct catsim_board *board, const char *name)
{
	struct catsim_readings *readings;
	int index;

	guard(mutex)(&board->lock);

	readings = catsim_reading_owner(board, name);
	if (!readings)
		return NULL;

	index = catsim_reading_index(readings, name);

	return readings->table[index].values[readings->value[index]];
}
EXPORT_SYMBOL_GPL(catsim_reading_get);

const struct catsim_reading *catsim_reading_at(struct catsim_board *board, unsigned int index)
{
	struct catsim_readings *readings;

	guard(mutex)(&board->lock);

	list_for_each_entry(readings, &board->journal->readings, node) {
		for (unsigned int i = 0; i < readings->count; i++) {
			const struct catsim_reading *reading = &readings->table[i];

			if (catsim_reading_owner(board, reading->name) == readings && !index--)
				return reading;
		}
	}

	return NULL;
}
EXPORT_SYMBOL_GPL(catsim_reading_at);

/* Each line is the name, the value in force, and then all values. */
static int catsim_readings_show(struct seq_file *s, void *unused)
{
	struct catsim_board *board = s->private;
	const struct catsim_reading *reading;

	for (unsigned int i = 0; (reading = catsim_reading_at(board, i)); i++) {
		seq_printf(s, "%s %s", reading->name, catsim_reading_get(board, reading->name));
		for (const char * const *value = reading->values; *value; value++)
			seq_printf(s, " %s", *value);
		seq_putc(s, '\n');
	}

	return 0;
}

/* Takes "NAME=VALUE". */
static ssize_t catsim_readings_write(struct file *file, const char __user *data, size_t size,
				     loff_t *pos)
{
	char line[96] = "";
	char *value = line;
	const char *name;

	if (size >= sizeof(line))
		return -EINVAL;
	if (copy_from_user(line, data, size))
		return -EFAULT;

	name = strsep(&value, "=");
	if (!value)
		return -EINVAL;

	return catsim_reading_set(file_inode(file)->i_private, name, strim(value)) ?: size;
}
DEFINE_SHOW_STORE_ATTRIBUTE(catsim_readings);

void catsim_readings_init(struct catsim_board *board)
{
	INIT_LIST_HEAD(&board->journal->readings);
	debugfs_create_file("readings", 0644, board->debugfs, board, &catsim_readings_fops);
}
