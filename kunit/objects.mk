# SPDX-License-Identifier: GPL-2.0

kstp-kunit-objs := main.o \
	$(addprefix sim/,bpdu.o cycle.o host.o network.o peer.o script.o sim.o trace.o wire.o) \
	$(addprefix suites/,codec.o information.o roles.o timing.o change.o actions.o status.o) \
	$(addprefix suites/,rstp.o mstp.o pvst.o guards.o fast.o crossing.o) \
	$(addprefix random/,excuses.o oracle.o scenario.o property.o)
