# SPDX-License-Identifier: GPL-2.0

ite-cat6612-$(CONFIG_CAT6612_DIRECT) += cat6612/direct/direct.o cat6612/direct/follow.o
ite-cat6612-$(CONFIG_CAT6612_DIRECT) += cat6612/direct/mode.o cat6612/direct/node.o
