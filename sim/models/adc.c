// SPDX-License-Identifier: GPL-2.0
/* The digitiser as a part on the board: power, input connector, faults and status. */

#include <linux/cleanup.h>
#include <linux/debugfs.h>
#include <linux/seq_file.h>
#include <linux/sizes.h>
#include <linux/slab.h>
#include <linux/string_choices.h>

#include "adc.h"
#include "catsim-compat.h"

static const struct catsim_fault adc_faults[ADC_FAULTS] = {
	[ADC_FAULT_FLICKER] = { "sync-flicker", "the source drops out and returns every N ms" },
	[ADC_FAULT_WOBBLE] = { "count-wobble", "the line count wanders by up to N lines" },
	[ADC_FAULT_COUNT_OFFSET] = { "count-offset", "the line count reads N too high" },
	[ADC_FAULT_EQUALISING] = { "count-equalising", "equalising pulses add N to the count" },
	[ADC_FAULT_VENDOR_START_UP] = { "vendor-start-up", "no count before 0x84 = 0x00, 0x0c" },
	[ADC_FAULT_VSYNC_STUCK] = { "vsync-stuck", "the wire to the Vsync GPIO is broken" },
	[ADC_FAULT_FLOAT_SYNCS] = { "float-syncs", "clock and syncs float along with the data" },
	[ADC_FAULT_SEPARATOR_LOW] = { "separator-low", "the sync separator is active low" },
	[ADC_FAULT_LEFTOVER] = { "adc-leftover", "the digitiser starts with junk, seeded by N" },
	[ADC_FAULT_PIPELINE] = { "pipeline-delay", "the data lags HSOUT by N more clocks" },
};

static void adc_flicker_schedule(struct adc *adc)
{
	u32 ms = adc_fault(adc, ADC_FAULT_FLICKER);

	if (ms)
		schedule_delayed_work(&adc->flicker, msecs_to_jiffies(ms));
}

static void adc_set_dropped(struct adc *adc, bool dropped)
{
	if (adc->dropped != dropped)
		adc_counter_restart(adc);
	adc->dropped = dropped;
	adc_update(adc);
	adc_flicker_schedule(adc);
}

static void adc_flicker(struct work_struct *work)
{
	struct adc *adc = container_of(work, struct adc, flicker.work);

	guard(mutex)(&adc->chip.board->lock);

	adc_set_dropped(adc, adc_fault(adc, ADC_FAULT_FLICKER) && !adc->dropped);
}

static void adc_fault_changed(struct catsim_fault *fault)
{
	adc_set_dropped(fault->context, false);
}

static void adc_reading_changed(struct catsim_readings *readings, unsigned int index)
{
	struct adc *adc = container_of(readings, struct adc, readings);

	if (index == ADC_LEFTOVERS)
		adc_regs_reset(adc);
	adc_update(adc);
}

int catsim_source_set(struct catsim_board *board, unsigned int index,
		      const struct catsim_signal *signal, const u8 *rgb)
{
	struct catsim_source *source = NULL;
	struct adc *adc;

	if (index >= CATSIM_MAX_ADCS || !board->adc[index])
		return -ENODEV;

	if (signal) {
		source = catsim_source_create(signal, rgb);
		if (IS_ERR(source))
			return PTR_ERR(source);
	}

	scoped_guard(mutex, &board->lock) {
		adc = to_adc(board->adc[index]);

		/* A new picture in the same raster does not disturb the syncs. */
		if (!source || !adc->source || source->signal.sync != adc->source->signal.sync ||
		    memcmp(&signal->mode, &adc->source->signal.mode, sizeof(signal->mode)))
			adc_counter_restart(adc);

		swap(adc->source, source);
		adc_update(adc);
	}

	kvfree(source);

	return 0;
}
EXPORT_SYMBOL_GPL(catsim_source_set);

u8 catsim_adc_peek(struct catsim_board *board, unsigned int index, u8 reg)
{
	guard(mutex)(&board->lock);

	return adc_regs_peek(to_adc(board->adc[index]), reg);
}
EXPORT_SYMBOL_GPL(catsim_adc_peek);

u32 catsim_adc_divider(struct catsim_board *board, unsigned int index)
{
	guard(mutex)(&board->lock);

	return to_adc(board->adc[index])->divider;
}
EXPORT_SYMBOL_GPL(catsim_adc_divider);

struct catsim_adc_state catsim_adc_state(struct catsim_board *board, unsigned int index)
{
	struct adc *adc = to_adc(board->adc[index]);

	guard(mutex)(&board->lock);

	return (struct catsim_adc_state){
		.awake = adc->sync.awake,
		.locked = adc->pll.locked,
		.tears = adc->sync.tears,
	};
}
EXPORT_SYMBOL_GPL(catsim_adc_state);

/* One write holds a struct catsim_signal and its picture; a single byte unplugs. */
static ssize_t adc_source_write(struct file *file, const char __user *data, size_t size,
				loff_t *pos)
{
	struct adc *adc = file->private_data;
	struct catsim_signal *signal;
	int ret = -EINVAL;

	if (size == 1)
		return catsim_source_set(adc->chip.board, adc->index, NULL, NULL) ?: size;
	if (size < sizeof(*signal) || size > SZ_256M)
		return -EINVAL;

	signal = vmemdup_user(data, size);
	if (IS_ERR(signal))
		return PTR_ERR(signal);

	if (size - sizeof(*signal) == 3ULL * signal->mode.hdisplay * signal->mode.vdisplay)
		ret = catsim_source_set(adc->chip.board, adc->index, signal, (u8 *)(signal + 1));
	kvfree(signal);

	return ret ?: size;
}

static const struct file_operations adc_source_fops = {
	.owner = THIS_MODULE,
	.open = simple_open,
	.write = adc_source_write,
};

static void adc_status(struct catsim_chip *chip, struct seq_file *s)
{
	struct adc *adc = to_adc(chip);
	const char *suffix = adc->index ? "1" : "";

	seq_printf(s, "source%s.mode=", suffix);
	if (adc->source) {
		const struct catsim_mode *m = &adc->source->signal.mode;
		bool interlaced = catsim_source_interlaced(adc->source);

		seq_printf(s, "%ux%u%c%u\n", m->hdisplay, m->vdisplay, interlaced ? 'i' : 'p',
			   DIV_ROUND_CLOSEST(m->clock_hz / m->htotal << interlaced, m->vtotal));
	} else {
		seq_puts(s, "off\n");
	}

	seq_printf(s, "adc%s.power=%s\n", suffix,
		   !chip->powered ? "off" : adc->sync.awake ? "on" : "down");
	seq_printf(s, "adc%s.locked=%s\n", suffix, str_yes_no(adc->pll.locked));
	seq_printf(s, "adc%s.tears=%s\n", suffix, str_yes_no(adc->sync.tears));
	seq_printf(s, "adc%s.divider=%u\n", suffix, adc->divider);
	seq_printf(s, "adc%s.calibrations=%u\n", suffix, adc->calibrations);
	seq_printf(s, "adc%s.outputs=%s\n", suffix,
		   chip->powered && adc_drives_data(adc) ? "driven" : "floating");
}

static void adc_power(struct catsim_chip *chip, bool on)
{
	struct adc *adc = to_adc(chip);

	adc_regs_reset(adc);
	adc_update(adc);
}

static void adc_release(struct catsim_chip *chip)
{
	struct adc *adc = to_adc(chip);

	disable_delayed_work_sync(&adc->flicker);
	adc_output_exit(adc);

	scoped_guard(mutex, &chip->board->lock) {
		adc->out->timing.clock_hz = 0;
		adc->out->read = NULL;
		catsim_video_changed(adc->out);
	}

	kvfree(adc->source);
	kvfree(adc);
}

static const struct catsim_chip_ops adc_ops = {
	.start = adc_i2c_start,
	.write = adc_i2c_write,
	.read = adc_i2c_read,
	.stop = adc_i2c_stop,
	.power = adc_power,
	.status = adc_status,
	.release = adc_release,
};

struct catsim_chip *catsim_adc_create(struct catsim_board *board, unsigned int index)
{
	struct adc *adc;

	adc = kvzalloc_obj(*adc);
	if (!adc)
		return ERR_PTR(-ENOMEM);

	adc->chip.ops = &adc_ops;
	adc->chip.board = board;
	adc->chip.address = board->config.adc[index].address;
	adc->index = index;
	adc->part = &adc_parts[board->config.adc[index].chip];
	adc->out = &board->adc_out[index];
	adc->out->read = adc_sampler_read;
	adc->out->sender = adc;
	INIT_DELAYED_WORK(&adc->flicker, adc_flicker);
	adc->readings.changed = adc_reading_changed;
	catsim_readings_add(board, &adc->readings, adc_readings, ADC_READINGS);
	adc_output_init(adc);
	adc_regs_reset(adc);

	for (unsigned int i = 0; i < ADC_FAULTS; i++) {
		adc->faults[i] = adc_faults[i];
		adc->faults[i].changed = adc_fault_changed;
		adc->faults[i].context = adc;
		catsim_fault_add(board, &adc->faults[i]);
	}

	debugfs_create_file(index ? "source1" : "source0", 0200, board->debugfs, adc,
			    &adc_source_fops);

	return &adc->chip;
}
