// SPDX-License-Identifier: GPL-2.0
/* The violations that a board has seen, and the faults that it can be given. */

#include <linux/cleanup.h>
#include <linux/debugfs.h>
#include <linux/property.h>
#include <linux/seq_file.h>
#include <linux/slab.h>
#include <linux/uaccess.h>

#include "catsim-compat.h"
#include "core.h"

static struct catsim_violation *catsim_violation_find(struct catsim_journal *journal,
						      const char *name)
{
	for (unsigned int i = 0; i < journal->num_kinds; i++)
		if (!strcmp(journal->kinds[i].name, name))
			return &journal->kinds[i];

	return NULL;
}

void catsim_violation(struct catsim_board *board, const char *name, const char *fmt, ...)
{
	struct catsim_journal *journal = board->journal;
	struct catsim_violation *kind;
	va_list args;

	lockdep_assert_held(&board->lock);

	kind = catsim_violation_find(journal, name);
	if (!kind) {
		if (WARN_ON(journal->num_kinds == CATSIM_VIOLATION_KINDS))
			return;

		kind = &journal->kinds[journal->num_kinds++];
		kind->name = name;
		kind->expected = device_property_match_string(board->dev,
							      "catsim,expected-violations",
							      name) >= 0;
	}

	if (kind->count++)
		return;

	va_start(args, fmt);
	vsnprintf(kind->first, sizeof(kind->first), fmt, args);
	va_end(args);
	dev_info(board->dev, "%sviolation %s: %s\n", kind->expected ? "expected " : "", name,
		 kind->first);
}
EXPORT_SYMBOL_GPL(catsim_violation);

static unsigned int catsim_violations_sum(struct catsim_journal *journal)
{
	unsigned int sum = 0;

	for (unsigned int i = 0; i < journal->num_kinds; i++)
		if (!journal->kinds[i].expected)
			sum += journal->kinds[i].count;

	return sum;
}

unsigned int catsim_violations(struct catsim_board *board)
{
	guard(mutex)(&board->lock);

	return catsim_violations_sum(board->journal);
}
EXPORT_SYMBOL_GPL(catsim_violations);

unsigned int catsim_violations_take(struct catsim_board *board, const char *name)
{
	struct catsim_violation *kind;
	unsigned int count = 0;

	guard(mutex)(&board->lock);

	kind = catsim_violation_find(board->journal, name);
	if (kind)
		swap(count, kind->count);

	return count;
}
EXPORT_SYMBOL_GPL(catsim_violations_take);

void catsim_journal_status(struct catsim_board *board, struct seq_file *s)
{
	seq_printf(s, "violations=%u\n", catsim_violations_sum(board->journal));
}

void catsim_fault_add(struct catsim_board *board, struct catsim_fault *fault)
{
	guard(mutex)(&board->lock);

	list_add_tail(&fault->node, &board->journal->faults);
}
EXPORT_SYMBOL_GPL(catsim_fault_add);

/* Two digitisers offer their faults under the same names, and get them together. */
int catsim_fault_set(struct catsim_board *board, const char *name, u32 value)
{
	struct catsim_fault *fault;
	int ret = -ENOENT;

	guard(mutex)(&board->lock);

	list_for_each_entry(fault, &board->journal->faults, node) {
		if (strcmp(fault->name, name))
			continue;

		ret = 0;
		if (!fault->value && !value)
			continue;

		fault->value = value;
		if (fault->changed)
			fault->changed(fault);
	}

	return ret;
}
EXPORT_SYMBOL_GPL(catsim_fault_set);

u32 catsim_fault_get(struct catsim_board *board, const char *name)
{
	struct catsim_fault *fault;

	guard(mutex)(&board->lock);

	list_for_each_entry(fault, &board->journal->faults, node)
		if (!strcmp(fault->name, name))
			return fault->value;

	WARN(1, "no fault named %s\n", name);

	return 0;
}
EXPORT_SYMBOL_GPL(catsim_fault_get);

static int catsim_violations_show(struct seq_file *s, void *unused)
{
	struct catsim_board *board = s->private;

	guard(mutex)(&board->lock);

	for (unsigned int i = 0; i < board->journal->num_kinds; i++) {
		const struct catsim_violation *kind = &board->journal->kinds[i];

		if (kind->count)
			seq_printf(s, "%s %u %s%s\n", kind->name, kind->count,
				   kind->expected ? "(expected) " : "", kind->first);
	}

	return 0;
}

/* Takes "NAME" or "NAME VALUE". */
static int catsim_parse_command(const char __user *data, size_t size, char name[static 48],
				u32 *value)
{
	char line[64] = "";

	if (size >= sizeof(line))
		return -EINVAL;
	if (copy_from_user(line, data, size))
		return -EFAULT;

	return sscanf(line, "%47s %u", name, value) < 1 ? -EINVAL : 0;
}

static ssize_t catsim_violations_write(struct file *file, const char __user *data, size_t size,
				       loff_t *pos)
{
	char name[48];
	u32 unused;
	int ret;

	ret = catsim_parse_command(data, size, name, &unused);
	if (ret)
		return ret;

	return catsim_violations_take(file_inode(file)->i_private, name) ? size : -ENOENT;
}
DEFINE_SHOW_STORE_ATTRIBUTE(catsim_violations);

static int catsim_faults_show(struct seq_file *s, void *unused)
{
	struct catsim_board *board = s->private;
	struct catsim_fault *fault;

	guard(mutex)(&board->lock);

	list_for_each_entry(fault, &board->journal->faults, node)
		seq_printf(s, "%-22s %-5u %s\n", fault->name, fault->value, fault->help);

	return 0;
}

static ssize_t catsim_faults_write(struct file *file, const char __user *data, size_t size,
				   loff_t *pos)
{
	char name[48];
	u32 value = 1;

	return catsim_parse_command(data, size, name, &value) ?:
	       catsim_fault_set(file_inode(file)->i_private, name, value) ?: size;
}
DEFINE_SHOW_STORE_ATTRIBUTE(catsim_faults);

int catsim_journal_init(struct catsim_board *board)
{
	board->journal = kzalloc_obj(*board->journal);
	if (!board->journal)
		return -ENOMEM;

	INIT_LIST_HEAD(&board->journal->faults);
	debugfs_create_file("violations", 0644, board->debugfs, board, &catsim_violations_fops);
	debugfs_create_file("faults", 0644, board->debugfs, board, &catsim_faults_fops);
	catsim_readings_init(board);

	return 0;
}
