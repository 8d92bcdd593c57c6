// SPDX-License-Identifier: GPL-2.0
/* A display controller's parallel output, and the wires from its pins to the transmitter's. */

#include <linux/cleanup.h>
#include <linux/device.h>
#include <linux/module.h>
#include <linux/property.h>

#include "output.h"

#define OUTPUT_PINS	24
#define OUTPUT_WIRES	"catsim,data-wires"

struct output_run {
	u32 pin;
	u32 input;
	u32 count;
};

struct catsim_output {
	struct catsim_board *board;
	struct output_run runs[OUTPUT_PINS];
	unsigned int run_count;
	struct catsim_scanout scanout;
	/* The transmitter's inputs for each value of each byte of a pixel. */
	u32 inputs[3][256];
};

static u32 output_follow_wires(const struct catsim_output *output, u32 pins)
{
	u32 inputs = 0;

	for (unsigned int i = 0; i < output->run_count; i++) {
		const struct output_run *run = &output->runs[i];

		inputs |= (pins >> run->pin & (BIT(run->count) - 1)) << run->input;
	}

	return inputs;
}

static void output_read(struct catsim_video *video, u32 line, u32 clock, u32 count, u32 *words)
{
	const struct catsim_output *output = video->sender;
	const struct catsim_scanout *s = &output->scanout;
	u32 x = clock - s->timing.de_start - s->left;
	u32 y = line - s->timing.de_line[0] - s->top;

	memset32(words, 0, count);
	if (!s->pixels || y >= s->height)
		return;

	for (u32 i = 0; i < count; i++, x++) {
		const u8 *pixel;

		if (x >= s->width)
			continue;

		pixel = s->pixels + (size_t)y * s->pitch + x * s->depth;
		words[i] = output->inputs[0][pixel[0]] | output->inputs[1][pixel[1]];
		if (s->depth > 2)
			words[i] |= output->inputs[2][pixel[2]];
	}
}

void catsim_output_drive(struct catsim_output *output, const struct catsim_scanout *scanout)
{
	struct catsim_video *out = &output->board->display_out;
	struct catsim_scanout *s = &output->scanout;

	guard(mutex)(&output->board->lock);

	*s = scanout ? *scanout : (struct catsim_scanout){};
	for (u32 byte = 0; scanout && byte < ARRAY_SIZE(output->inputs); byte++)
		for (u32 value = 0; value < ARRAY_SIZE(output->inputs[0]); value++)
			output->inputs[byte][value] =
				output_follow_wires(output, s->pins(value << 8 * byte, s->format));

	out->timing = s->timing;
	out->sender = scanout ? output : NULL;
	out->read = scanout ? output_read : NULL;
	catsim_video_changed(out);
}
EXPORT_SYMBOL_GPL(catsim_output_drive);

static int output_parse_wires(struct catsim_output *output, struct device *dev)
{
	int cells = device_property_count_u32(dev, OUTPUT_WIRES);
	u32 used = 0;

	if (cells <= 0 || cells % 3 || cells > 3 * OUTPUT_PINS ||
	    device_property_read_u32_array(dev, OUTPUT_WIRES, (u32 *)output->runs, cells))
		return dev_err_probe(dev, -EINVAL, OUTPUT_WIRES " needs three cells a run\n");

	output->run_count = cells / 3;
	for (unsigned int i = 0; i < output->run_count; i++) {
		const struct output_run *run = &output->runs[i];
		u32 inputs;

		if ((u64)max(run->pin, run->input) + run->count > OUTPUT_PINS)
			return dev_err_probe(dev, -EINVAL, OUTPUT_WIRES " goes beyond pin 23\n");

		inputs = (BIT(run->count) - 1) << run->input;
		if (used & inputs)
			return dev_err_probe(dev, -EINVAL, OUTPUT_WIRES " drives an input twice\n");
		used |= inputs;
	}

	return 0;
}

static void output_release(void *data)
{
	struct catsim_output *output = data;

	catsim_output_drive(output, NULL);
	catsim_board_put(output->board);
}

struct catsim_output *devm_catsim_output_create(struct device *dev)
{
	struct catsim_output *output = devm_kzalloc(dev, sizeof(*output), GFP_KERNEL);
	int ret;

	if (!output)
		return ERR_PTR(-ENOMEM);

	ret = output_parse_wires(output, dev);
	if (ret)
		return ERR_PTR(ret);

	output->board = catsim_board_get(dev);
	if (IS_ERR(output->board))
		return dev_err_cast_probe(dev, output->board, "no board\n");

	ret = devm_add_action_or_reset(dev, output_release, output);

	return ret ? ERR_PTR(ret) : output;
}
EXPORT_SYMBOL_GPL(devm_catsim_output_create);

MODULE_DESCRIPTION("Parallel output of the fakes of display controllers");
MODULE_LICENSE("GPL");
