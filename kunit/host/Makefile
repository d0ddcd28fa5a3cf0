# SPDX-License-Identifier: GPL-2.0
#
# The core and its tests as programs. From the top folder:
#
#   make -f kunit/host/Makefile build/host/FLAVOUR/PROGRAM
#
# FLAVOUR is fast, soak (faster, but slow to link), checked (sanitizers) or fuzz;
# PROGRAM is suites, measure, search, decode or, in the fuzz flavour, fuzzer.

include module/core/objects.mk
src := .
include kunit/objects.mk

O := build/host
CC := clang
CORE := $(addprefix module/core/,$(kstp-core-objs))
TESTS := $(addprefix kunit/,$(kstp-kunit-objs))
SIM := $(addprefix kunit/sim/,$(kstp-sim-objs)) kunit/host/runner.o
MEASURE := $(patsubst %.c,%.o,$(wildcard kunit/measure/*.c)) kunit/random/oracle.o
SEARCH := $(patsubst %.c,%.o,$(wildcard kunit/search/*.c))

CPPFLAGS := -include kunit/host/kernel.h -Iinclude -Imodule -I$(O)/include -MMD -MP
CFLAGS := -std=gnu11 -g -funsigned-char -fno-strict-aliasing -Wall -Werror \
	-Wno-format-zero-length

# A walk of a list ends on a pointer to what is not there, as in the kernel.
SANITIZE := -fsanitize=address,undefined -fno-sanitize=object-size -fno-sanitize-recover=all
flags-fast := -O2
flags-soak := -O3 -flto
flags-checked := -O1 $(SANITIZE)
flags-fuzz := -O2 $(SANITIZE)

# Only the core's coverage guides the fuzzer, and only the codec's comparisons.
$(O)/fuzz/module/%.o: CFLAGS += -fsanitize-coverage=inline-8bit-counters,pc-table
$(O)/fuzz/module/core/bpdu.o $(O)/fuzz/module/core/additions/wire.o: \
	CFLAGS += -fsanitize-coverage=trace-cmp

# Every kernel header that a source names is an empty file, found before the system's.
NAMED := $(shell grep -rhoP '^.include <\K(uapi/)?(linux|asm)/[^>]+' module/core kunit include/uapi)
HEADERS := $(addprefix $(O)/include/,$(filter-out %/kstp.h,$(sort $(NAMED))))

all: $(O)/fast/suites $(O)/checked/suites

$(HEADERS): kunit/host/Makefile
	@mkdir -p $(@D)
	@: >$@

$(O)/include/kunit/test.h:
	@mkdir -p $(@D)
	@echo '#include "$(CURDIR)/kunit/host/kunit.h"' >$@

define flavour
$(O)/$(1)/%.o: %.c kunit/host/Makefile | $(HEADERS) $(O)/include/kunit/test.h
	@mkdir -p $$(@D)
	$$(CC) $$(CPPFLAGS) $$(CFLAGS) $$(flags-$(1)) -c -o $$@ $$<

$(O)/$(1)/suites: $(addprefix $(O)/$(1)/,$(CORE) $(TESTS) kunit/host/runner.o)
	$$(CC) $$(flags-$(1)) -o $$@ $$^

$(O)/$(1)/measure: $(addprefix $(O)/$(1)/,$(CORE) $(SIM) $(MEASURE))
	$$(CC) $$(flags-$(1)) -o $$@ $$^ -lm

$(O)/$(1)/search: $(addprefix $(O)/$(1)/,$(CORE) $(SIM) $(SEARCH))
	$$(CC) $$(flags-$(1)) -Wl,--wrap=kstp_topology_change -o $$@ $$^

$(O)/$(1)/decode: $(addprefix $(O)/$(1)/,module/core/bpdu.o kunit/host/decode.o)
	$$(CC) $$(flags-$(1)) -o $$@ $$^
endef

$(foreach name,fast soak checked fuzz,$(eval $(call flavour,$(name))))

$(O)/fuzz/fuzzer: $(addprefix $(O)/fuzz/,$(CORE) kunit/sim/bpdu.o kunit/host/fuzzer.o)
	$(CC) $(SANITIZE) -fsanitize=fuzzer -o $@ $^

-include $(shell mkdir -p $(O); find $(O) -name '*.d')

.PHONY: all
