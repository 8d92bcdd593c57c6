# SPDX-License-Identifier: GPL-2.0

subdir-ccflags-y += -I$(src)/include

ite-cat9883c-y := $(patsubst $(src)/%.c,%.o,$(wildcard $(src)/cat9883c*.c))
obj-$(if $(ite-cat9883c-y),m) += ite-cat9883c.o

# The lab builds the simulator and the tests along with the drivers.
obj-$(CATSIM) += sim/ tests/kunit/
