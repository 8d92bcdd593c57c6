// SPDX-License-Identifier: GPL-2.0
/* CAT6612 HDMI transmitter: HDMI or DVI, AV mute, and the AVI and SPD infoframes. */

#include <linux/string.h>

#include "blocks.h"

/* The checksum is the last byte of a packed infoframe's header. */
#define CAT6612_CHECKSUM	(HDMI_INFOFRAME_HEADER_SIZE - 1)
#define CAT6612_AVI_HEAD	(CAT6612_REG_AVI_CHECKSUM - CAT6612_REG_AVI)

static int cat6612_packets_send(struct cat6612_chip *chip, bool hdmi, int *err)
{
	u8 send[CAT6612_REG_SEND_LAST - CAT6612_REG_SEND_FIRST + 1] = {};

	if (hdmi) {
		send[CAT6612_REG_SEND_AVI - CAT6612_REG_SEND_FIRST] = CAT6612_SEND_ALWAYS;
		send[CAT6612_REG_SEND_SPD - CAT6612_REG_SEND_FIRST] = CAT6612_SEND_ALWAYS;
	}

	return cat6612_write_block(chip, CAT6612_REG_SEND_FIRST, send, sizeof(send), err);
}

/* The vendor's code never sets some bits of the AVI registers, which may not exist. */
static u8 cat6612_existing_bits(struct cat6612_chip *chip, unsigned int reg, u8 bits, int *err)
{
	u8 val;

	cat6612_write(chip, reg, bits, err);
	cat6612_drop_cache(chip, reg, 1);
	cat6612_read(chip, reg, &val, 1, err);

	return val & bits;
}

static int cat6612_write_spd(struct cat6612_chip *chip, int *err)
{
	u8 packed[CAT6612_GENERIC_SIZE];
	struct hdmi_spd_infoframe spd;

	hdmi_spd_infoframe_init(&spd, "ITE", chip->config.variant->name);
	spd.sdi = chip->config.direct ? HDMI_SPD_SDI_UNKNOWN : HDMI_SPD_SDI_PC;
	hdmi_spd_infoframe_pack(&spd, packed, sizeof(packed));

	/* The vendor's header names both buffers as the one that this packet is sent from. */
	cat6612_write_block(chip, CAT6612_REG_GENERIC, packed, sizeof(packed), err);

	return cat6612_write_block(chip, CAT6612_REG_SPD, &packed[CAT6612_CHECKSUM],
				   1 + HDMI_SPD_INFOFRAME_SIZE, err);
}

int cat6612_packets_setup(struct cat6612_chip *chip, int *err)
{
	cat6612_packets_send(chip, false, err);

	chip->avi_byte3 = cat6612_existing_bits(chip, CAT6612_REG_AVI_BYTE3,
						CAT6612_AVI_ITC | CAT6612_AVI_RGB_RANGE, err);
	chip->avi_byte5 = cat6612_existing_bits(chip, CAT6612_REG_AVI_BYTE5,
						CAT6612_AVI_CONTENT_TYPE, err);

	return cat6612_write_spd(chip, err);
}

bool cat6612_packets_have_rgb_range(const struct cat6612_chip *chip)
{
	return (chip->avi_byte3 & CAT6612_AVI_RGB_RANGE) == CAT6612_AVI_RGB_RANGE;
}

static void cat6612_fill_avi(const struct cat6612_chip *chip, const struct cat6612_video *video,
			     const struct cat6612_output *output, struct hdmi_avi_infoframe *avi)
{
	const struct cat6612_color *color = &output->color;

	hdmi_avi_infoframe_init(avi);
	avi->colorspace = color->format;
	avi->scan_mode = HDMI_SCAN_MODE_UNDERSCAN;
	avi->picture_aspect = video->aspect;
	avi->active_aspect = HDMI_ACTIVE_ASPECT_PICTURE;
	avi->quantization_range = output->rgb_range;
	avi->video_code = video->vic;
	avi->pixel_repeat = video->timing.repeat;

	if (color->format != HDMI_COLORSPACE_RGB)
		avi->colorimetry = color->bt709 ? HDMI_COLORIMETRY_ITU_709 :
						  HDMI_COLORIMETRY_ITU_601;

	if (video->itc && chip->avi_byte3 & CAT6612_AVI_ITC) {
		avi->itc = true;
		if (chip->avi_byte5 == CAT6612_AVI_CONTENT_TYPE)
			avi->content_type = video->content_type;
	}
}

/*
 * For a link whose output is still off, and whose video reset is over: nobody knows
 * whether these registers outlast one. DVI needs zeros in the AVI registers, which
 * also select the output format and pixel repetition.
 */
int cat6612_packets_start(struct cat6612_chip *chip, const struct cat6612_video *video,
			  const struct cat6612_output *output, int *err)
{
	u8 packed[HDMI_INFOFRAME_SIZE(AVI)] = {}, regs[1 + HDMI_AVI_INFOFRAME_SIZE];
	const u8 *payload = &packed[HDMI_INFOFRAME_HEADER_SIZE];
	struct hdmi_avi_infoframe avi;

	if (output->hdmi) {
		cat6612_fill_avi(chip, video, output, &avi);
		if (hdmi_avi_infoframe_pack(&avi, packed, sizeof(packed)) < 0)
			*err = -EINVAL;
	}

	memcpy(regs, payload, CAT6612_AVI_HEAD);
	regs[CAT6612_AVI_HEAD] = packed[CAT6612_CHECKSUM];
	memcpy(&regs[CAT6612_AVI_HEAD + 1], &payload[CAT6612_AVI_HEAD],
	       HDMI_AVI_INFOFRAME_SIZE - CAT6612_AVI_HEAD);

	cat6612_write_block(chip, CAT6612_REG_AVI, regs, sizeof(regs), err);

	return cat6612_packets_send(chip, output->hdmi, err);
}

/* For a link that is down. HDMI will come up muted; DVI has no packets at all. */
int cat6612_packets_set_protocol(struct cat6612_chip *chip, const struct cat6612_output *output,
				 int *err)
{
	bool hdmi = output->hdmi;
	const u8 mode[] = { hdmi ? CAT6612_MODE_HDMI : 0, hdmi ? CAT6612_AV_MUTE_ON : 0 };
	bool mute_changes = !cat6612_holds(chip, CAT6612_REG_AV_MUTE, mode[1]);
	u8 control = hdmi ? CAT6612_SEND_ALWAYS : 0;

	cat6612_update_block(chip, CAT6612_REG_MODE, mode, sizeof(mode), err);
	if (mute_changes)
		cat6612_drop_cache(chip, CAT6612_REG_SEND_CONTROL, 1);

	return cat6612_update(chip, CAT6612_REG_SEND_CONTROL, control, err);
}

int cat6612_av_mute(struct cat6612_chip *chip, const struct cat6612_output *output, bool mute,
		    int *err)
{
	u8 val = mute ? CAT6612_AV_MUTE_ON : 0;

	if (!output->hdmi)
		return *err;

	/* A change reaches the monitor with the next write of the packet's control. */
	if (!cat6612_holds(chip, CAT6612_REG_AV_MUTE, val))
		cat6612_drop_cache(chip, CAT6612_REG_SEND_CONTROL, 1);
	cat6612_update(chip, CAT6612_REG_AV_MUTE, val, err);

	return cat6612_update(chip, CAT6612_REG_SEND_CONTROL, CAT6612_SEND_ALWAYS, err);
}
