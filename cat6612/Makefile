# SPDX-License-Identifier: GPL-2.0

obj-$(CONFIG_CAT6612) += ite-cat6612.o
ite-cat6612-y := cat6612.o cat6612/fwnode.o
ite-cat6612-y += cat6612/core.o cat6612/service.o cat6612/monitor.o
ite-cat6612-y += cat6612/hotplug.o cat6612/video.o
ite-cat6612-y += cat6612/ddc.o cat6612/events.o cat6612/packets.o
ite-cat6612-y += cat6612/io.o cat6612/power.o
ite-cat6612-y += cat6612/color.o cat6612/edid.o cat6612/formats.o cat6612/timing.o
ite-cat6612-$(CONFIG_CAT6612_AUDIO) += cat6612/audio.o cat6612/codec.o
ite-cat6612-$(CONFIG_CAT6612_DIRECT) += cat6612/cta.o
ite-cat6612-$(CONFIG_CAT6612_DRM) += cat6612/bridge.o cat6612/connector.o cat6612/legacy.o
ite-cat6612-$(CONFIG_CAT6612_HDCP) += cat6612/hdcp.o
