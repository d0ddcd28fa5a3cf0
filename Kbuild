# SPDX-License-Identifier: GPL-2.0

include $(src)/module/core/objects.mk

ccflags-y := -I$(src)/include -I$(src)/module

obj-m := kstp.o
kstp-y := $(addprefix module/core/,$(kstp-core-objs))

ifdef CONFIG_KSTP_KUNIT_TEST
include $(src)/kunit/Kbuild.mk
endif
