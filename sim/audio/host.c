// SPDX-License-Identifier: GPL-2.0
/* The audio host: an I2S and an S/PDIF output, which play a period at a time. */

#include <linux/mod_devicetable.h>
#include <linux/module.h>
#include <linux/platform_device.h>
#include <linux/property.h>
#include <linux/sizes.h>
#include <linux/unaligned.h>

#include <sound/asoundef.h>
#include <sound/jack.h>
#include <sound/pcm.h>
#include <sound/pcm_iec958.h>
#include <sound/soc.h>

#include "catsim-tx.h"
#include "compat.h"

#define AUDIO_CHUNK_FRAMES	256
#define AUDIO_FORMATS	(SNDRV_PCM_FMTBIT_S16_LE | SNDRV_PCM_FMTBIT_S20_3LE | \
			 SNDRV_PCM_FMTBIT_S24_3LE | SNDRV_PCM_FMTBIT_S24_LE | \
			 SNDRV_PCM_FMTBIT_S32_LE)

enum { AUDIO_I2S, AUDIO_SPDIF, AUDIO_OUTPUTS };

/**
 * struct audio - the host. It has one engine, so one output plays at a time
 * @board: where its pins are
 * @idle_carrier: S/PDIF runs once a stream is prepared, not only once it has started
 * @not_pcm: the S/PDIF channel status says so
 * @outputs: what the card has set for each output
 * @codec: what the I2S output leads to
 * @jack: what that reports
 * @substream: the open stream
 * @pins: how it is sent
 * @work: the engine; it may sleep, which a trigger may not
 * @running: set by the trigger
 * @starts: counts the triggers that started the stream
 * @seen_starts: those that the engine has acted on
 * @due: when the period that is playing ends
 * @position: where that period begins
 * @chunk: samples on their way to the pins
 */
struct audio {
	struct catsim_board *board;
	bool idle_carrier;
	bool not_pcm;
	struct catsim_audio outputs[AUDIO_OUTPUTS];
	struct snd_soc_component *codec;
	struct snd_soc_jack jack;
	struct snd_pcm_substream *substream;
	struct catsim_audio pins;
	struct delayed_work work;
	bool running;
	unsigned int starts;
	unsigned int seen_starts;
	ktime_t due;
	snd_pcm_uframes_t position;
	s32 chunk[2 * AUDIO_CHUNK_FRAMES];
};

static const struct snd_pcm_hardware audio_hardware = {
	.info = SNDRV_PCM_INFO_INTERLEAVED | SNDRV_PCM_INFO_MMAP | SNDRV_PCM_INFO_MMAP_VALID |
		SNDRV_PCM_INFO_BATCH | SNDRV_PCM_INFO_PAUSE,
	.buffer_bytes_max = SZ_1M,
	.period_bytes_min = SZ_1K,
	.period_bytes_max = SZ_256K,
	.periods_min = 2,
	.periods_max = 64,
};

static void audio_send_period(struct audio *audio, struct snd_pcm_runtime *runtime)
{
	const u8 *in = runtime->dma_area + frames_to_bytes(runtime, audio->position);
	u32 bytes = runtime->sample_bits / 8, shift = 32 - audio->pins.bits;

	for (size_t left = runtime->period_size, frames; left; left -= frames) {
		frames = min_t(size_t, left, AUDIO_CHUNK_FRAMES);
		for (size_t i = 0; i < 2 * frames; i++, in += bytes)
			audio->chunk[i] = (bytes == 2 ? get_unaligned_le16(in) :
					   bytes == 3 ? get_unaligned_le24(in) :
							get_unaligned_le32(in)) << shift;
		catsim_audio_send(audio->board, audio->chunk, frames);
	}

	WRITE_ONCE(audio->position,
		   (audio->position + runtime->period_size) % runtime->buffer_size);
}

static void audio_idle(struct audio *audio)
{
	bool carrier = audio->idle_carrier && audio->pins.format == CATSIM_AUDIO_SPDIF;

	catsim_audio_set(audio->board, carrier ? &audio->pins : NULL);
}

static void audio_work(struct work_struct *work)
{
	struct audio *audio = container_of(work, struct audio, work.work);
	struct snd_pcm_runtime *runtime = audio->substream->runtime;
	unsigned int starts = READ_ONCE(audio->starts);
	s64 wait_us;

	if (!READ_ONCE(audio->running)) {
		audio_idle(audio);
		return;
	}

	if (audio->seen_starts != starts) {
		audio->seen_starts = starts;
		audio->due = ktime_get();
		catsim_audio_set(audio->board, &audio->pins);
	} else {
		audio_send_period(audio, runtime);
		snd_pcm_period_elapsed(audio->substream);
	}

	/* A guest that was busy does not catch up, since that would underrun the player. */
	audio->due = ktime_add_ns(audio->due,
				  div_u64((u64)runtime->period_size * NSEC_PER_SEC, runtime->rate));
	wait_us = ktime_us_delta(audio->due, ktime_get());
	if (wait_us < -(s64)jiffies_to_usecs(2))
		audio->due = ktime_get();
	queue_delayed_work(system_highpri_wq, &audio->work, usecs_to_jiffies(max(wait_us, 0)));
}

static int audio_open(struct snd_soc_component *component, struct snd_pcm_substream *substream)
{
	struct audio *audio = snd_soc_component_get_drvdata(component);
	int ret;

	if (audio->substream)
		return -EBUSY;

	snd_soc_set_runtime_hwparams(substream, &audio_hardware);
	ret = snd_pcm_hw_constraint_integer(substream->runtime, SNDRV_PCM_HW_PARAM_PERIODS);
	if (ret < 0)
		return ret;

	audio->substream = substream;

	return 0;
}

static int audio_close(struct snd_soc_component *component, struct snd_pcm_substream *substream)
{
	struct audio *audio = snd_soc_component_get_drvdata(component);

	if (audio->substream != substream)
		return 0;

	cancel_delayed_work_sync(&audio->work);
	catsim_audio_set(audio->board, NULL);
	audio->substream = NULL;

	return 0;
}

static int audio_prepare(struct snd_soc_component *component, struct snd_pcm_substream *substream)
{
	struct snd_soc_dai *dai = snd_soc_rtd_to_cpu(snd_soc_substream_to_rtd(substream), 0);
	struct audio *audio = snd_soc_component_get_drvdata(component);
	struct catsim_audio *pins = &audio->pins;
	int ret;

	audio->position = 0;
	*pins = audio->outputs[dai->id];
	pins->rate = substream->runtime->rate;
	pins->bits = snd_pcm_format_width(substream->runtime->format);

	if (dai->id == AUDIO_SPDIF) {
		pins->format = CATSIM_AUDIO_SPDIF;
		ret = snd_pcm_create_iec958_consumer(substream->runtime, pins->status,
						     sizeof(pins->status));
		if (ret < 0)
			return ret;
		if (READ_ONCE(audio->not_pcm))
			pins->status[0] |= IEC958_AES0_NONAUDIO;
	}
	audio_idle(audio);

	return 0;
}

static int audio_trigger(struct snd_soc_component *component, struct snd_pcm_substream *substream,
			 int command)
{
	struct audio *audio = snd_soc_component_get_drvdata(component);
	bool start = command == SNDRV_PCM_TRIGGER_START || command == SNDRV_PCM_TRIGGER_RESUME ||
		     command == SNDRV_PCM_TRIGGER_PAUSE_RELEASE;

	WRITE_ONCE(audio->starts, audio->starts + start);
	WRITE_ONCE(audio->running, start);
	mod_delayed_work(system_highpri_wq, &audio->work, 0);

	return 0;
}

static int audio_sync_stop(struct snd_soc_component *component, struct snd_pcm_substream *substream)
{
	struct audio *audio = snd_soc_component_get_drvdata(component);

	cancel_delayed_work_sync(&audio->work);
	audio_idle(audio);

	return 0;
}

static snd_pcm_uframes_t audio_pointer(struct snd_soc_component *component,
				       struct snd_pcm_substream *substream)
{
	struct audio *audio = snd_soc_component_get_drvdata(component);

	return READ_ONCE(audio->position);
}

static int audio_pcm_new(struct snd_soc_component *component, struct snd_soc_pcm_runtime *rtd)
{
	return snd_pcm_set_managed_buffer_all(rtd->pcm, SNDRV_DMA_TYPE_VMALLOC, NULL, 0, 0);
}

static int audio_not_pcm_get(struct snd_kcontrol *control, struct snd_ctl_elem_value *value)
{
	struct audio *audio = snd_soc_component_get_drvdata(snd_kcontrol_chip(control));

	value->value.integer.value[0] = READ_ONCE(audio->not_pcm);

	return 0;
}

static int audio_not_pcm_put(struct snd_kcontrol *control, struct snd_ctl_elem_value *value)
{
	struct audio *audio = snd_soc_component_get_drvdata(snd_kcontrol_chip(control));
	bool old = READ_ONCE(audio->not_pcm), new = value->value.integer.value[0];

	WRITE_ONCE(audio->not_pcm, new);

	return old != new;
}

static const struct snd_kcontrol_new audio_controls[] = {
	SOC_SINGLE_BOOL_EXT("SPDIF Non-PCM Switch", 0, audio_not_pcm_get, audio_not_pcm_put),
};

static const struct snd_soc_component_driver audio_component = {
	.name = "catsim-audio",
	.controls = audio_controls,
	.num_controls = ARRAY_SIZE(audio_controls),
	.open = audio_open,
	.close = audio_close,
	.prepare = audio_prepare,
	.trigger = audio_trigger,
	.sync_stop = audio_sync_stop,
	.pointer = audio_pointer,
	.AUDIO_PCM_NEW = audio_pcm_new,
};

static int audio_set_format(struct snd_soc_dai *dai, unsigned int format)
{
	struct audio *audio = snd_soc_dai_get_drvdata(dai);
	struct catsim_audio *output = &audio->outputs[dai->id];
	unsigned int inversion = format & SND_SOC_DAIFMT_INV_MASK;

	/* The transmitter's audio pins are all inputs. */
	if ((format & SND_SOC_DAIFMT_CLOCK_PROVIDER_MASK) != SND_SOC_DAIFMT_BP_FP)
		return -EINVAL;

	switch (format & SND_SOC_DAIFMT_FORMAT_MASK) {
	case SND_SOC_DAIFMT_I2S:
		output->format = CATSIM_AUDIO_I2S;
		break;
	case SND_SOC_DAIFMT_LEFT_J:
		output->format = CATSIM_AUDIO_LEFT_JUSTIFIED;
		break;
	case SND_SOC_DAIFMT_RIGHT_J:
		output->format = CATSIM_AUDIO_RIGHT_JUSTIFIED;
		break;
	default:
		return -EINVAL;
	}

	output->sck_inverted = inversion == SND_SOC_DAIFMT_IB_NF ||
			       inversion == SND_SOC_DAIFMT_IB_IF;
	output->ws_inverted = inversion == SND_SOC_DAIFMT_NB_IF ||
			      inversion == SND_SOC_DAIFMT_IB_IF;

	return 0;
}

static int audio_set_mclk(struct snd_soc_dai *dai, int id, unsigned int hz, int direction)
{
	struct audio *audio = snd_soc_dai_get_drvdata(dai);

	audio->outputs[dai->id].mclk_hz = hz;

	return 0;
}

/* A board's own card driver would do this; the generic cards give a DAI link's codec no jack. */
static int audio_add_jack(struct snd_soc_pcm_runtime *rtd, struct snd_soc_dai *dai)
{
	struct audio *audio = snd_soc_dai_get_drvdata(dai);
	int ret;

	audio->jack = (struct snd_soc_jack){};
	ret = snd_soc_card_jack_new(rtd->card, "HDMI", SND_JACK_AVOUT, &audio->jack);
	if (ret)
		return ret;

	audio->codec = snd_soc_rtd_to_codec(rtd, 0)->component;

	return snd_soc_component_set_jack(audio->codec, &audio->jack, NULL);
}

static int audio_remove_jack(struct snd_soc_dai *dai)
{
	struct audio *audio = snd_soc_dai_get_drvdata(dai);

	if (audio->codec)
		snd_soc_component_set_jack(audio->codec, NULL, NULL);
	audio->codec = NULL;

	return 0;
}

static const struct snd_soc_dai_ops audio_i2s_ops = {
	.pcm_new = audio_add_jack,
	.remove = audio_remove_jack,
	.set_fmt = audio_set_format,
	.set_sysclk = audio_set_mclk,
};

static const struct snd_soc_dai_ops audio_spdif_ops = {
	.set_sysclk = audio_set_mclk,
};

#define AUDIO_DAI(output, label, dai_ops) {			\
	.id = output,						\
	.name = "catsim-" label,				\
	.ops = dai_ops,						\
	.playback = {						\
		.channels_min = 2,				\
		.channels_max = 2,				\
		.rates = SNDRV_PCM_RATE_8000_192000,		\
		.formats = AUDIO_FORMATS,			\
	},							\
}

static struct snd_soc_dai_driver audio_dais[AUDIO_OUTPUTS] = {
	AUDIO_DAI(AUDIO_I2S, "i2s", &audio_i2s_ops),
	AUDIO_DAI(AUDIO_SPDIF, "spdif", &audio_spdif_ops),
};

static void audio_put_board(void *board)
{
	catsim_board_put(board);
}

static int audio_probe(struct platform_device *pdev)
{
	struct device *dev = &pdev->dev;
	struct audio *audio;

	audio = devm_kzalloc(dev, sizeof(*audio), GFP_KERNEL);
	if (!audio)
		return -ENOMEM;

	audio->board = catsim_board_get(dev);
	if (IS_ERR(audio->board))
		return dev_err_probe(dev, PTR_ERR(audio->board), "no board\n");

	audio->idle_carrier = device_property_present(dev, "catsim,idle-carrier");
	INIT_DELAYED_WORK(&audio->work, audio_work);
	platform_set_drvdata(pdev, audio);

	return devm_add_action_or_reset(dev, audio_put_board, audio->board) ?:
	       devm_snd_soc_register_component(dev, &audio_component, audio_dais, AUDIO_OUTPUTS);
}

static const struct of_device_id audio_of_match[] = {
	{ .compatible = "catsim,audio" },
	{ }
};
MODULE_DEVICE_TABLE(of, audio_of_match);

static struct platform_driver audio_driver = {
	.driver = {
		.name = "catsim-audio",
		.of_match_table = audio_of_match,
	},
	.probe = audio_probe,
};
module_platform_driver(audio_driver);

MODULE_DESCRIPTION("I2S and S/PDIF host of the virtual board");
MODULE_LICENSE("GPL");
