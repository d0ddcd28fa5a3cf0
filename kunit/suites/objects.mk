# SPDX-License-Identifier: GPL-2.0

kstp-suites-objs := codec.o information.o roles.o timing.o change.o actions.o status.o \
	rstp.o mstp.o pvst.o guards.o fast.o additions.o addresses.o peering.o hold_down.o \
	neighbours.o
