# SPDX-License-Identifier: GPL-2.0
# Builds the guest's programs and overlays in O, and lays out its initramfs in ROOT.
# The programs are static, since the guest's C library is not this machine's.

WARNINGS := -Wall -Wextra -Wno-unused-parameter -Wno-missing-field-initializers -Werror
BUILD := $(CC) -std=gnu11 -O2 $(WARNINGS) -D_GNU_SOURCE -I$(SRC)/sim/include \
	-I$(SRC)/include/uapi -idirafter $(KERNEL_DIR)/source/include/uapi

RELEASE := $(shell cat $(KERNEL_DIR)/include/config/kernel.release)
HEADERS := $(wildcard $(addprefix $(SRC)/,sim/include/*.h sim/simctl/*.h tests/tools/*.h \
	include/uapi/linux/*.h))
SIMCTL := $(patsubst $(SRC)/sim/simctl/%.c,$(O)/simctl/%.o,$(wildcard $(SRC)/sim/simctl/*.c))
TOOLS := $(patsubst $(SRC)/tests/tools/%.c,$(O)/%,$(wildcard $(SRC)/tests/tools/*.c))
TUNE := $(O)/tune/cat9883c-tune
BOARD_DIRS := $(SRC)/board-dt/virtual $(SRC)/tests/boards
BOARDS := $(patsubst %.dtso,$(O)/%.dtbo,$(notdir $(wildcard $(BOARD_DIRS:=/*.dtso))))

vpath %.dtso $(BOARD_DIRS)

.PHONY: payload FORCE
.DELETE_ON_ERROR:

payload: $(O)/init $(O)/bin/simctl $(TOOLS) $(TUNE) $(BOARDS)
	rm -rf $(ROOT)
	install -D $(O)/init $(ROOT)/init
	install $(SRC)/sim/catsim-root.ko $(ROOT)/root.ko
	install -D -t $(ROOT)/opt/cat/bin $(O)/bin/simctl $(TOOLS) $(TUNE) \
		$(SRC)/sim/guest/boot $(SRC)/sim/guest/board
	install -D -t $(ROOT)/opt/cat/boards $(BOARDS)
	$(foreach file,$(wildcard $(SRC)/tools/cat9883c-tune/machines),\
		install -D -m 644 -t $(ROOT)/opt/cat/share/cat9883c-tune $(file))
	cp -r $(KERNEL_DIR)/install/lib $(ROOT)/opt/cat
	install -D -t $(ROOT)/opt/cat/lib/modules/$(RELEASE)/updates \
		$$(sed 's/\.o$$/.ko/; s|^[^/]|$(SRC)/&|' $(SRC)/modules.order)
	depmod -b $(ROOT)/opt/cat $(RELEASE)
	rsync -r --perms --exclude="*.[cho]" --exclude="*.ko" --exclude=".*" \
		$(wildcard $(addprefix $(SRC)/,tests Documentation \
		scripts sim/demo tools)) $(ROOT)/opt/cat

$(O)/init: $(SRC)/sim/guest/init.c
	mkdir -p $(@D)
	$(BUILD) -static -s -o $@ $<

$(O)/simctl/%.o: $(SRC)/sim/simctl/%.c $(HEADERS)
	mkdir -p $(@D)
	$(BUILD) -c -o $@ $<

$(O)/bin/simctl: $(SIMCTL)
	mkdir -p $(@D)
	$(BUILD) -static -s -o $@ $^ -lm

$(TOOLS): $(O)/%: $(SRC)/tests/tools/%.c $(HEADERS)
	mkdir -p $(@D)
	$(BUILD) -static -s -o $@ $< -lm -pthread

$(O)/tune/cat9883c-tune: FORCE
	mkdir -p $(@D)
	$(MAKE) -C $(SRC)/tools/cat9883c-tune O=$(@D) LDFLAGS='-static -s'

# A board may include a real board's overlay, whose header must not come twice.
$(O)/%.dtbo: %.dtso $(wildcard $(BOARD_DIRS:=/*.dts[io]) $(SRC)/board-dt/*.dts[io])
	mkdir -p $(@D)
	$(CC) -E -nostdinc -undef -x assembler-with-cpp -D__DTS__ -I$(SRC)/board-dt/virtual \
		-I$(KERNEL_DIR)/source/include -o $@.dts $<
	awk '!/^\/(dts-v1|plugin)\/;/ || !seen[$$0]++' $@.dts | dtc -q -I dts -O dtb -o $@
