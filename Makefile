# SPDX-License-Identifier: GPL-2.0
# The kernel's build system reads Kbuild; this file is for people. See `make help`.

KDIR ?= /lib/modules/$(shell uname -r)/build
PREFIX ?= /usr/local
KERNEL ?= 6.12
BOARD ?= capture-hdmi
MODE ?= 1024x768@60
IMAGE ?=

KBUILD = $(MAKE) -C $(KDIR) M=$(CURDIR)
RELEASE = $(shell cut -d '"' -f 2 $(KDIR)/include/generated/utsrelease.h)
TOOL = $(MAKE) -C tools/cat9883c-tune

.PHONY: all modules tool install modules_install tool_install kernel_headers clean \
	demo shell test stress bench lint deb test-package help

all: modules tool ## the drivers, against KDIR (default: the running kernel), and the tool

install: modules_install tool_install ## install both; honours DESTDIR and PREFIX

kernel_headers:
	@test -e "$(KDIR)/Makefile" || { \
		echo "No kernel build directory at $(KDIR)." >&2; \
		echo "Install the kernel's headers, or set KDIR." >&2; exit 1; }

modules: kernel_headers
	$(KBUILD) modules

# Kbuild skips depmod without a System.map, which distributions' headers lack.
modules_install: modules
	$(KBUILD) $(if $(DESTDIR),INSTALL_MOD_PATH=$(abspath $(DESTDIR))) modules_install
	if test -e $(DESTDIR)/lib/modules/$(RELEASE)/modules.dep; then \
		PATH="$$PATH:/sbin" depmod $(if $(DESTDIR),-b $(abspath $(DESTDIR))) $(RELEASE); fi

tool:
	$(TOOL)

tool_install: tool
	$(TOOL) $(if $(DESTDIR),DESTDIR=$(abspath $(DESTDIR))) PREFIX=$(PREFIX) install
	install -D -t $(DESTDIR)$(PREFIX)/bin scripts/cat-report
	install -D -m 644 -t $(DESTDIR)$(PREFIX)/share/cat-video scripts/cat-report-*
	install -D -m 644 -t $(DESTDIR)$(PREFIX)/share/man/man1 scripts/cat-report.1

demo: ## run the virtual board, leaving pictures in out/; takes BOARD, MODE and IMAGE
	@sim/demo/run --kernel "$(KERNEL)" --board "$(BOARD)" --mode "$(MODE)" --image "$(IMAGE)"

shell: ## a shell on the virtual board, in out/; takes BOARD
	@mkdir -p out
	@sim/run --kernel "$(KERNEL)" --board "$(BOARD)" --share out --interactive bash

test: ## KUnit, system and host tests; KERNEL=next for the newest kernel, TESTS to choose
	@tests/run --kernel "$(KERNEL)" $(TESTS)

stress: ## faults and races under the sanitisers, with line coverage
	@tests/stress/run

bench: ## bus traffic, latency and the tuning tool's success rate
	@KERNEL="$(KERNEL)" tests/bench/run

lint: ## checkpatch, sparse, W=1, shellcheck and the manual's markup
	@scripts/lint

deb: ## the DKMS package and the tool's, into out/
	@scripts/build-deb

test-package: ## install the packages on Debian's own kernel, and capture there
	@tests/package/run

clean: ## remove what was built here, but not the lab's cache
	if test -e "$(KDIR)/Makefile"; then $(KBUILD) clean; fi
	$(TOOL) clean
	rm -rf out

help: ## this list
	@sed -n 's/^\([a-z-]*\):.*## /\1\t/p' Makefile | expand -t 15 | sed 's/^/make /'
