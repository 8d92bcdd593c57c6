# SPDX-License-Identifier: GPL-2.0
O ?= .
PREFIX ?= /usr/local
BINDIR ?= $(PREFIX)/bin
DATADIR ?= $(PREFIX)/share
MANDIR ?= $(DATADIR)/man
UNITDIR ?= $(PREFIX)/lib/systemd/system
UDEVDIR ?= $(PREFIX)/lib/udev/rules.d
SYSUSERSDIR ?= $(PREFIX)/lib/sysusers.d
CFLAGS ?= -O2 -g
INSTALL ?= install

ifneq ($(and $(CROSS_COMPILE),$(filter default,$(origin CC))),)
CC := $(CROSS_COMPILE)gcc
endif

# A directory is a layer, and is compiled with the headers of these layers alone.
layers := base analysis profile device tuning
uses.analysis/ := base
uses.profile/ := base
uses.device/ := base analysis
uses.tuning/ := base analysis device
uses../ := $(layers)

objects := $(patsubst %.c,$(O)/%.o,$(wildcard *.c $(layers:=/*.c)))

all: $(O)/cat9883c-tune

$(O)/cat9883c-tune: $(objects)
	$(CC) $(CFLAGS) $(LDFLAGS) -o $@ $^ -lm -pthread

$(O)/%.o: %.c $(wildcard *.h $(layers:=/*.h))
	@mkdir -p $(@D)
	$(CC) -std=gnu11 -Wall -Wextra -D_FILE_OFFSET_BITS=64 $(addprefix -I,$(uses.$(dir $<))) \
		-DDATADIR='"$(DATADIR)"' $(CPPFLAGS) $(CFLAGS) -c -o $@ $<

install: all
	$(INSTALL) -D -m 755 $(O)/cat9883c-tune $(DESTDIR)$(BINDIR)/cat9883c-tune
	$(INSTALL) -D -m 644 cat9883c-tune.1 $(DESTDIR)$(MANDIR)/man1/cat9883c-tune.1
	$(INSTALL) -D -m 644 -t $(DESTDIR)$(DATADIR)/cat9883c-tune machines
	$(INSTALL) -D -m 644 -t $(DESTDIR)$(UNITDIR) service/cat9883c-tune.service
	sed 's|@BINDIR@|$(BINDIR)|' service/cat9883c-tune@.service.in | \
		$(INSTALL) -m 644 /dev/stdin $(DESTDIR)$(UNITDIR)/cat9883c-tune@.service
	$(INSTALL) -D -m 644 -t $(DESTDIR)$(UDEVDIR) service/70-cat9883c-tune.rules
	$(INSTALL) -D -m 644 service/sysusers.conf $(DESTDIR)$(SYSUSERSDIR)/cat9883c-tune.conf

clean:
	$(RM) $(objects) $(O)/cat9883c-tune

.PHONY: all install clean
