// SPDX-License-Identifier: GPL-2.0
/*
 * The monitor's files in debugfs, for simctl. "sink" takes a struct catsim_plug.
 * "sink_edid", "sink_screen" (PPM) and "sink_sound" (WAV) are made when opened. So is
 * "sink_picture_time": when the picture began, in us of the monotonic and the real clock.
 */

#include <linux/cleanup.h>
#include <linux/debugfs.h>
#include <linux/module.h>
#include <linux/slab.h>
#include <linux/unaligned.h>

#include "monitor.h"

#define PPM_HEADER_MAX		32
#define TIMES_MAX		48

struct monitor_file {
	size_t size;
	u8 data[];
};

struct wav_header {
	char riff[4];
	__le32 riff_size;
	char wave_fmt[8];
	__le32 fmt_size;
	__le16 coding, channels;
	__le32 rate, bytes_per_second;
	__le16 frame_size, bits;
	char data[4];
	__le32 data_size;
};

static struct monitor_file *monitor_file_alloc(size_t size)
{
	struct monitor_file *file = kvmalloc(struct_size(file, data, size), GFP_KERNEL);

	if (!file)
		return ERR_PTR(-ENOMEM);

	file->size = size;

	return file;
}

static struct monitor_file *monitor_make_edid(struct catsim_monitor *mon)
{
	struct monitor_file *file;

	if (!mon->state.plugged)
		return ERR_PTR(-ENOLINK);

	file = monitor_file_alloc(mon->edid_size);
	if (!IS_ERR(file))
		memcpy(file->data, mon->edid, file->size);

	return file;
}

static struct monitor_file *monitor_make_screen(struct catsim_monitor *mon)
{
	u32 width = mon->state.mode.hdisplay, height = mon->state.mode.vdisplay;
	struct monitor_file *file;

	if (!mon->state.picture)
		return ERR_PTR(-ENOLINK);

	file = monitor_file_alloc(PPM_HEADER_MAX + array3_size(width, height, 3));
	if (IS_ERR(file))
		return file;

	file->size = scnprintf(file->data, PPM_HEADER_MAX, "P6\n%u %u\n255\n", width, height);
	for (u32 y = 0; y < height; y++, file->size += 3 * width)
		monitor_line(mon, y, file->data + file->size);

	return file;
}

static struct monitor_file *monitor_make_time(struct catsim_monitor *mon)
{
	struct monitor_file *file;

	if (!mon->state.picture)
		return ERR_PTR(-ENOLINK);

	file = monitor_file_alloc(TIMES_MAX);
	if (!IS_ERR(file))
		file->size = scnprintf(file->data, TIMES_MAX, "%lld %lld\n",
				       ktime_to_us(mon->picture_at),
				       ktime_to_us(ktime_mono_to_real(mon->picture_at)));

	return file;
}

static void monitor_wav_header(struct wav_header *header, u32 rate, u32 bytes, u32 data_size)
{
	memcpy(header->riff, "RIFF", 4);
	header->riff_size = cpu_to_le32(sizeof(*header) - 8 + data_size);
	memcpy(header->wave_fmt, "WAVEfmt ", 8);
	header->fmt_size = cpu_to_le32(16);
	header->coding = cpu_to_le16(1);
	header->channels = cpu_to_le16(2);
	header->rate = cpu_to_le32(rate);
	header->bytes_per_second = cpu_to_le32(rate * 2 * bytes);
	header->frame_size = cpu_to_le16(2 * bytes);
	header->bits = cpu_to_le16(8 * bytes);
	memcpy(header->data, "data", 4);
	header->data_size = cpu_to_le32(data_size);
}

static struct monitor_file *monitor_make_sound(struct catsim_monitor *mon)
{
	u32 bytes = DIV_ROUND_UP(mon->heard.bits, 8), samples = 2 * mon->heard.frames;
	struct monitor_file *file;
	u8 *out;

	if (!samples)
		return ERR_PTR(-ENOLINK);

	file = monitor_file_alloc(sizeof(struct wav_header) + samples * bytes);
	if (IS_ERR(file))
		return file;

	monitor_wav_header((struct wav_header *)file->data, mon->heard.rate, bytes,
			   samples * bytes);
	out = file->data + sizeof(struct wav_header);
	for (u32 i = 0; i < samples; i++, out += bytes) {
		if (bytes == 2)
			put_unaligned_le16(mon->heard.samples[i] >> 16, out);
		else
			put_unaligned_le24(mon->heard.samples[i] >> 8, out);
	}
	monitor_audio_discard(mon);

	return file;
}

static const struct {
	const char *name;
	struct monitor_file *(*make)(struct catsim_monitor *mon);
} monitor_files[] = {
	{ "sink_edid", monitor_make_edid },
	{ "sink_screen", monitor_make_screen },
	{ "sink_picture_time", monitor_make_time },
	{ "sink_sound", monitor_make_sound },
};

static int monitor_file_open(struct inode *inode, struct file *file)
{
	struct catsim_board *board = inode->i_private;
	struct catsim_monitor *mon;
	unsigned int i = 0;

	while (strcmp(monitor_files[i].name, file_dentry(file)->d_name.name))
		if (++i == ARRAY_SIZE(monitor_files))
			return -ENOENT;

	guard(mutex)(&board->lock);
	mon = catsim_monitor(board);
	if (!mon)
		return -ENODEV;

	file->private_data = monitor_files[i].make(mon);

	return PTR_ERR_OR_ZERO(file->private_data);
}

static ssize_t monitor_file_read(struct file *file, char __user *data, size_t size, loff_t *pos)
{
	const struct monitor_file *made = file->private_data;

	return simple_read_from_buffer(data, size, pos, made->data, made->size);
}

static int monitor_file_release(struct inode *inode, struct file *file)
{
	kvfree(file->private_data);

	return 0;
}

static const struct file_operations monitor_file_fops = {
	.owner = THIS_MODULE,
	.open = monitor_file_open,
	.read = monitor_file_read,
	.release = monitor_file_release,
};

static int monitor_apply(struct catsim_board *board, const struct catsim_plug *plug, size_t size)
{
	if (!plug->plugged) {
		catsim_sink_unplug(board);
		return 0;
	}

	if (!plug->kind[0])
		return catsim_sink_plug(board, plug->edid, size - sizeof(*plug), plug->hdcp);
	if (!memchr(plug->kind, 0, sizeof(plug->kind)))
		return -EINVAL;

	return catsim_sink_plug_kind(board, plug->kind, plug->hdcp);
}

static ssize_t monitor_plug_write(struct file *file, const char __user *data, size_t size,
				  loff_t *pos)
{
	struct catsim_plug *plug;
	int ret;

	if (size < sizeof(*plug) || size > sizeof(*plug) + CATSIM_EDID_MAX)
		return -EINVAL;

	plug = vmemdup_user(data, size);
	if (IS_ERR(plug))
		return PTR_ERR(plug);

	ret = monitor_apply(file_inode(file)->i_private, plug, size);
	kvfree(plug);

	return ret ?: size;
}

static const struct file_operations monitor_plug_fops = {
	.owner = THIS_MODULE,
	.write = monitor_plug_write,
};

void monitor_files_create(struct catsim_board *board)
{
	debugfs_create_file("sink", 0200, board->debugfs, board, &monitor_plug_fops);
	for (unsigned int i = 0; i < ARRAY_SIZE(monitor_files); i++)
		debugfs_create_file(monitor_files[i].name, 0400, board->debugfs, board,
				    &monitor_file_fops);
}
