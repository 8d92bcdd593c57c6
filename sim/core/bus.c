// SPDX-License-Identifier: GPL-2.0
/* The fake I2C adapter: hands each byte to a chip model, and keeps count. */

#include <linux/cleanup.h>
#include <linux/debugfs.h>
#include <linux/hrtimer.h>
#include <linux/of.h>
#include <linux/sched.h>
#include <linux/seq_file.h>
#include <linux/slab.h>

#include "catsim-compat.h"
#include "core.h"

/* Eight bits and an acknowledge at 100 kHz. */
#define CATSIM_BYTE_NS		90000
#define CATSIM_ADDRESSES	128
#define CATSIM_LOG_ENTRIES	4096
#define CATSIM_LOG_BYTES	40

struct catsim_transfer {
	ktime_t time;
	u16 address;
	u16 written;
	u16 read;
	s16 error;
	u8 data[CATSIM_LOG_BYTES];
};

enum {
	CATSIM_BUS_FAIL,
	CATSIM_BUS_FAIL_COUNT,
	CATSIM_BUS_FAIL_ADDRESS,
	CATSIM_BUS_FAIL_LATE,
	CATSIM_BUS_FAULTS
};

static const struct catsim_fault catsim_bus_faults[CATSIM_BUS_FAULTS] = {
	{ "i2c-fail", "fail the Nth transfer from now" },
	{ "i2c-fail-count", "with i2c-fail: fail N transfers in a row" },
	{ "i2c-fail-address", "with i2c-fail: only transfers to address N count" },
	{ "i2c-fail-late", "with i2c-fail: the chip takes the bytes all the same" },
};

struct catsim_bus {
	struct i2c_adapter adapter;
	struct catsim_fault faults[CATSIM_BUS_FAULTS];
	bool paced;
	struct catsim_bus_count counts[CATSIM_ADDRESSES];
	unsigned int logged;
	struct catsim_transfer log[CATSIM_LOG_ENTRIES];
};

static bool catsim_bus_fault_strikes(struct catsim_bus *bus, u16 address)
{
	u32 only = bus->faults[CATSIM_BUS_FAIL_ADDRESS].value;
	u32 *repeats = &bus->faults[CATSIM_BUS_FAIL_COUNT].value;
	u32 *countdown = &bus->faults[CATSIM_BUS_FAIL].value;

	if (!*countdown || (only && only != address) || --*countdown)
		return false;

	if (*repeats > 1) {
		--*repeats;
		*countdown = 1;
	}

	return true;
}

static struct catsim_chip *catsim_bus_find(struct catsim_board *board, u16 address)
{
	struct catsim_chip *found = NULL;

	for (unsigned int i = 0; i < CATSIM_CHIPS; i++) {
		struct catsim_chip *chip = catsim_chip(board, i);

		if (!chip || !chip->powered || chip->address != address)
			continue;

		if (found)
			catsim_violation(board, "bus-address-clash", "two chips answer at 0x%02x",
					 address);
		found = chip;
	}

	return found;
}

/* Returns 0 or the error that a real adapter would give. */
static int catsim_bus_message(struct catsim_chip *chip, struct i2c_msg *msg,
			      struct catsim_transfer *entry, u32 *bytes)
{
	bool read = msg->flags & I2C_M_RD;

	++*bytes;
	if (!chip || !chip->ops->start(chip, read))
		return -ENXIO;

	for (unsigned int i = 0; i < msg->len; i++) {
		unsigned int at = entry->written + entry->read;
		bool acknowledged = true;

		++*bytes;
		if (read) {
			msg->buf[i] = chip->ops->read(chip);
			entry->read++;
		} else {
			acknowledged = chip->ops->write(chip, msg->buf[i]);
			entry->written++;
		}

		if (at < CATSIM_LOG_BYTES)
			entry->data[at] = msg->buf[i];
		if (!acknowledged)
			return -EREMOTEIO;
	}

	return 0;
}

static int catsim_bus_run(struct catsim_board *board, struct i2c_msg *msgs, int num, u32 *bytes)
{
	struct catsim_bus *bus = board->bus;
	struct catsim_transfer *entry = &bus->log[bus->logged++ % CATSIM_LOG_ENTRIES];
	struct catsim_bus_count *count = &bus->counts[msgs[0].addr];
	bool fault = catsim_bus_fault_strikes(bus, msgs[0].addr);
	bool deaf = fault && !bus->faults[CATSIM_BUS_FAIL_LATE].value;
	struct catsim_chip *chip = NULL;
	bool wrote = false;
	int ret = 0;

	*entry = (struct catsim_transfer){ .time = ktime_get(), .address = msgs[0].addr };

	for (int i = 0; i < num && !ret; i++) {
		chip = deaf ? NULL : catsim_bus_find(board, msgs[i].addr);
		ret = catsim_bus_message(chip, &msgs[i], entry, bytes);
		wrote |= !(msgs[i].flags & I2C_M_RD) && msgs[i].len > 1;
	}

	if (chip && chip->ops->stop)
		chip->ops->stop(chip);

	entry->error = fault ? -EIO : ret;
	count->transfers++;
	count->bytes += *bytes;
	count->writes += wrote;

	return entry->error;
}

/*
 * A chip acts on a write once it has all of it, but answers a read near the
 * start; so the time of what is sent passes first, and that of the answer after.
 */
static void catsim_bus_wait(u32 bytes)
{
	ktime_t time = ns_to_ktime((u64)bytes * CATSIM_BYTE_NS);

	set_current_state(TASK_UNINTERRUPTIBLE);
	schedule_hrtimeout(&time, HRTIMER_MODE_REL);
}

static int catsim_bus_xfer(struct i2c_adapter *adapter, struct i2c_msg *msgs, int num)
{
	struct catsim_board *board = i2c_get_adapdata(adapter);
	bool paced = READ_ONCE(board->bus->paced);
	u32 sent = 0, bytes = 0;
	int ret;

	for (int i = 0; i < num; i++) {
		if (msgs[i].addr >= CATSIM_ADDRESSES ||
		    msgs[i].flags & ~(I2C_M_RD | I2C_M_DMA_SAFE))
			return -EOPNOTSUPP;
		sent += 1 + (msgs[i].flags & I2C_M_RD ? 0 : msgs[i].len);
	}

	if (paced)
		catsim_bus_wait(sent);

	scoped_guard(mutex, &board->lock)
		ret = catsim_bus_run(board, msgs, num, &bytes);

	if (paced && bytes > sent)
		catsim_bus_wait(bytes - sent);

	return ret ?: num;
}

static u32 catsim_bus_functionality(struct i2c_adapter *adapter)
{
	return I2C_FUNC_I2C | I2C_FUNC_SMBUS_EMUL;
}

static const struct i2c_algorithm catsim_bus_algorithm = {
	.xfer = catsim_bus_xfer,
	.functionality = catsim_bus_functionality,
};

struct catsim_bus_count catsim_bus_count(struct catsim_board *board, u16 address)
{
	struct catsim_bus_count sum = {};

	guard(mutex)(&board->lock);

	for (unsigned int i = 0; i < CATSIM_ADDRESSES; i++) {
		if (address && address != i)
			continue;

		sum.transfers += board->bus->counts[i].transfers;
		sum.bytes += board->bus->counts[i].bytes;
		sum.writes += board->bus->counts[i].writes;
	}

	return sum;
}
EXPORT_SYMBOL_GPL(catsim_bus_count);

void catsim_bus_reset(struct catsim_board *board)
{
	guard(mutex)(&board->lock);

	memset(board->bus->counts, 0, sizeof(board->bus->counts));
	board->bus->logged = 0;
}
EXPORT_SYMBOL_GPL(catsim_bus_reset);

void catsim_bus_pace(struct catsim_board *board, bool on)
{
	WRITE_ONCE(board->bus->paced, on);
}
EXPORT_SYMBOL_GPL(catsim_bus_pace);

static int catsim_bus_counts_show(struct seq_file *s, void *unused)
{
	struct catsim_board *board = s->private;

	guard(mutex)(&board->lock);

	for (unsigned int i = 0; i < CATSIM_ADDRESSES; i++) {
		const struct catsim_bus_count *count = &board->bus->counts[i];

		if (count->transfers)
			seq_printf(s, "0x%02x %u %u\n", i, count->transfers, count->bytes);
	}

	return 0;
}

static ssize_t catsim_bus_counts_write(struct file *file, const char __user *data, size_t size,
				       loff_t *pos)
{
	catsim_bus_reset(file_inode(file)->i_private);

	return size;
}
DEFINE_SHOW_STORE_ATTRIBUTE(catsim_bus_counts);

static void catsim_bus_log_entry(struct seq_file *s, const struct catsim_transfer *entry)
{
	struct timespec64 time = ktime_to_timespec64(entry->time);
	int written = min_t(int, entry->written, CATSIM_LOG_BYTES);
	int read = min_t(int, entry->read, CATSIM_LOG_BYTES - written);

	seq_printf(s, "0x%02x %lld.%06ld", entry->address, time.tv_sec,
		   time.tv_nsec / NSEC_PER_USEC);
	if (written)
		seq_printf(s, " w%u %*ph", entry->written, written, entry->data);
	if (entry->read)
		seq_printf(s, " r%u %*ph", entry->read, read, entry->data + written);
	seq_puts(s, entry->error ? " failed\n" : "\n");
}

static int catsim_bus_log_show(struct seq_file *s, void *unused)
{
	struct catsim_board *board = s->private;
	struct catsim_bus *bus = board->bus;

	guard(mutex)(&board->lock);

	for (unsigned int i = bus->logged - min(bus->logged, CATSIM_LOG_ENTRIES);
	     i < bus->logged; i++)
		catsim_bus_log_entry(s, &bus->log[i % CATSIM_LOG_ENTRIES]);

	return 0;
}
DEFINE_SHOW_ATTRIBUTE(catsim_bus_log);

int catsim_bus_init(struct catsim_board *board)
{
	struct catsim_bus *bus;
	int ret;

	bus = kvzalloc_obj(*bus);
	if (!bus)
		return -ENOMEM;

	board->bus = bus;
	for (unsigned int i = 0; i < CATSIM_BUS_FAULTS; i++) {
		bus->faults[i] = catsim_bus_faults[i];
		catsim_fault_add(board, &bus->faults[i]);
	}

	bus->adapter.owner = THIS_MODULE;
	bus->adapter.algo = &catsim_bus_algorithm;
	bus->adapter.dev.parent = board->dev;
	device_set_node(&bus->adapter.dev,
			of_fwnode_handle(of_get_child_by_name(board->dev->of_node, "i2c")));
	strscpy(bus->adapter.name, "catsim");
	i2c_set_adapdata(&bus->adapter, board);

	ret = i2c_add_adapter(&bus->adapter);
	if (ret) {
		of_node_put(bus->adapter.dev.of_node);
		return ret;
	}

	board->adapter = &bus->adapter;
	debugfs_create_file("bus_counts", 0644, board->debugfs, board, &catsim_bus_counts_fops);
	debugfs_create_file("bus_log", 0444, board->debugfs, board, &catsim_bus_log_fops);
	debugfs_create_bool("bus_paced", 0644, board->debugfs, &bus->paced);

	return 0;
}

void catsim_bus_remove(struct catsim_board *board)
{
	struct device_node *node;

	if (!board->adapter)
		return;

	node = board->adapter->dev.of_node;
	i2c_del_adapter(board->adapter);
	of_node_put(node);
}
