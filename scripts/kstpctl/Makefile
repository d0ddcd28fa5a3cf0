# SPDX-License-Identifier: GPL-2.0
#
# make [O=DIR] [CC=...] [CFLAGS=...] [LDFLAGS=...] [PKG_CONFIG=...]
# make install [DESTDIR=...] [PREFIX=...]

O ?= .
PREFIX ?= /usr
CFLAGS ?= -O2 -g
PKG_CONFIG ?= pkg-config

packages := libmnl json-c
flags := -std=gnu11 -D_GNU_SOURCE -D_FILE_OFFSET_BITS=64 -I../../include/uapi \
	 -Wall -Wextra -Wshadow -Wmissing-prototypes -Wno-unused-parameter \
	 $(shell $(PKG_CONFIG) --cflags $(packages))
LDLIBS ?= $(shell $(PKG_CONFIG) --libs $(if $(filter -static,$(LDFLAGS)),--static) $(packages))

objects := $(patsubst %.c,$(O)/%.o,$(wildcard *.c))

all: $(O)/kstpctl

$(O)/kstpctl: $(objects)
	$(CC) $(CFLAGS) $(LDFLAGS) -o $@ $^ $(LDLIBS)

$(O)/%.o: %.c
	@mkdir -p $(O)
	$(CC) $(flags) $(CPPFLAGS) $(CFLAGS) -MMD -MP -c -o $@ $<

clean:
	$(RM) $(O)/kstpctl $(objects) $(objects:.o=.d)

-include $(objects:.o=.d)

.PHONY: all clean
