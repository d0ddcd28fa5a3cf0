# SPDX-License-Identifier: GPL-2.0

kstp-core-objs := bpdu.o bridge_detection.o fast_hello.o flush.o guard.o \
	index.o information.o instance.o lost_root.o message.o migration.o port.o \
	pvst.o pvst_handover.o pvst_simulation.o receive.o \
	role_alternate.o role_designated.o role_master.o role_root.o \
	role_selection.o role_transitions.o run.o state_transition.o \
	status.o switch.o timers.o topology_change.o transmit.o \
	vector.o
