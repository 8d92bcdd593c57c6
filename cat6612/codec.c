// SPDX-License-Identifier: GPL-2.0
/*
 * CAT6612 HDMI transmitter: the audio input as an ASoC codec.
 *
 * DRM's HDMI audio helpers would register the same hdmi-codec, but only for a
 * connector. This one serves both front ends.
 */

#include <linux/of_graph.h>
#include <linux/platform_device.h>
#include <linux/property.h>

#include <sound/hdmi-codec.h>

#include "cat6612.h"
#include "compat.h"

#define CAT6612_CHANNELS	2
#define CAT6612_MAX_WIDTH	24

/* The chip has bits for other framings, but no known board uses them. */
static int cat6612_codec_check_format(struct device *dev, const struct hdmi_codec_daifmt *fmt)
{
	if (fmt->fmt == HDMI_SPDIF)
		return 0;

	if (fmt->fmt != HDMI_I2S || fmt->bit_clk_inv || fmt->frame_clk_inv) {
		dev_err(dev, "the audio format must be I2S, with neither clock inverted\n");
		return -EINVAL;
	}

	if (fmt->bit_clk_provider || fmt->frame_clk_provider) {
		dev_err(dev, "the chip cannot provide the I2S clocks\n");
		return -EINVAL;
	}

	if (fmt->bit_fmt == SNDRV_PCM_FORMAT_IEC958_SUBFRAME_LE) {
		dev_err(dev, "I2S cannot carry IEC 60958 subframes\n");
		return -EINVAL;
	}

	return 0;
}

static int cat6612_codec_set_params(struct device *dev, void *data, struct hdmi_codec_daifmt *fmt,
				    struct hdmi_codec_params *params)
{
	struct cat6612_stream stream;
	int ret;

	ret = cat6612_codec_check_format(dev, fmt);
	if (ret)
		return ret;

	/* Streams are compared with their padding. */
	memset(&stream, 0, sizeof(stream));
	stream.rate = params->sample_rate;
	stream.width = min(params->sample_width, CAT6612_MAX_WIDTH);
	stream.spdif = fmt->fmt == HDMI_SPDIF;
	memcpy(stream.status, params->iec.status, sizeof(stream.status));

	ret = hdmi_audio_infoframe_pack(&params->cea, stream.infoframe, sizeof(stream.infoframe));
	if (ret < 0)
		return ret;

	return cat6612_audio_set_stream(data, &stream);
}

static void cat6612_codec_shutdown(struct device *dev, void *data)
{
	static const struct cat6612_stream none;

	cat6612_audio_set_stream(data, &none);
}

static int cat6612_codec_mute(struct device *dev, void *data, bool mute, int direction)
{
	return cat6612_audio_set_mute(data, mute);
}

static int cat6612_codec_get_eld(struct device *dev, void *data, u8 *buf, size_t len)
{
	struct cat6612_status status;

	cat6612_get_status(data, &status);
	memcpy_and_pad(buf, len, status.sink.eld, sizeof(status.sink.eld), 0);

	return 0;
}

static int cat6612_codec_get_dai_id(struct snd_soc_component *component,
				    struct device_node *endpoint, void *data)
{
	struct of_endpoint ep;
	int ret;

	ret = of_graph_parse_endpoint(endpoint, &ep);
	if (ret)
		return ret;

	if (ep.port != CAT6612_PORT_I2S && ep.port != CAT6612_PORT_SPDIF)
		return -EINVAL;

	return ep.port - CAT6612_PORT_I2S;
}

static int cat6612_codec_hook_jack(struct device *dev, void *data, hdmi_codec_plugged_cb report,
				   struct device *codec_dev)
{
	cat6612_audio_set_jack(data, report, codec_dev);

	return 0;
}

/* The S/PDIF DAI has no prepare call, and the channel status may change up to I2S's. */
static const struct hdmi_codec_ops cat6612_codec_ops = {
	.hw_params = cat6612_codec_set_params,
	.prepare = cat6612_codec_set_params,
	.audio_shutdown = cat6612_codec_shutdown,
	.mute_stream = cat6612_codec_mute,
	.get_eld = cat6612_codec_get_eld,
	.get_dai_id = cat6612_codec_get_dai_id,
	.hook_plugged_cb = cat6612_codec_hook_jack,
};

static void cat6612_codec_unregister(void *pdev)
{
	platform_device_unregister(pdev);
}

int cat6612_codec_probe(struct cat6612 *tx, struct device *dev)
{
	const struct hdmi_codec_pdata pdata = {
		.ops = &cat6612_codec_ops,
		.i2s = 1,
		.no_i2s_capture = 1,
		.spdif = 1,
		.no_spdif_capture = 1,
		.max_i2s_channels = CAT6612_CHANNELS,
		.data = tx,
	};
	struct platform_device *pdev;

	pdev = platform_device_register_data(dev, HDMI_CODEC_DRV_NAME, PLATFORM_DEVID_AUTO,
					     &pdata, sizeof(pdata));
	if (IS_ERR(pdev))
		return dev_err_probe(dev, PTR_ERR(pdev), "cannot register the audio codec\n");

	return devm_add_action_or_reset(dev, cat6612_codec_unregister, pdev);
}
