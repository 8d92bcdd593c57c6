# SPDX-License-Identifier: GPL-2.0

ite-cat6612-$(CONFIG_CAT6612_DIRECT) += $(addprefix cat6612/direct/, \
	direct.o node.o follow.o source.o listed.o mode.o)
