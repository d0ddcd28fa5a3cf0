# SPDX-License-Identifier: GPL-2.0

include $(src)/kunit/suites/objects.mk
-include $(src)/kunit/conformance/objects.mk

kstp-sim-objs := addresses.o bpdu.o cycle.o dot1d.o foreign.o host.o network.o outage.o \
	peer.o script.o sim.o trace.o wakeups.o wire.o
kstp-random-objs := loops.o oracle.o property.o rare.o scenario.o

kstp-kunit-objs := main.o \
	$(addprefix sim/,$(kstp-sim-objs) checks.o) \
	$(addprefix suites/,$(kstp-suites-objs)) \
	$(addprefix conformance/,$(kstp-conformance-objs)) \
	$(addprefix random/,$(kstp-random-objs))
