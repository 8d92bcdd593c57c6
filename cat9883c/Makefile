# SPDX-License-Identifier: GPL-2.0

# One line for each layer. An object calls only those that come after it.
obj-$(CONFIG_VIDEO_CAT9883C) += ite-cat9883c.o
ite-cat9883c-y := cat9883c.o
ite-cat9883c-y += cat9883c/subdev.o cat9883c/status.o cat9883c/ctrls.o cat9883c/format.o
ite-cat9883c-y += cat9883c/core.o
ite-cat9883c-y += cat9883c/detect.o
ite-cat9883c-y += cat9883c/hw.o cat9883c/vsync.o
ite-cat9883c-y += cat9883c/encode.o cat9883c/lines.o cat9883c/modes.o cat9883c/timings.o
