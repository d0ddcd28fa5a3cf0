# SPDX-License-Identifier: GPL-2.0

kstp-core-objs := blocker.o bpdu.o event.o hooks.o index.o input.o instance.o \
	output.o port.o run.o status.o switch.o timers.o vector.o
kstp-core-objs += $(addprefix standard/, \
	bridge_detection.o information.o message.o migration.o receive.o \
	role_alternate.o role_designated.o role_master.o role_root.o \
	role_selection.o role_transitions.o state_transition.o timers.o \
	topology_change.o transmit.o)
kstp-core-objs += $(addprefix apply/, flush.o promises.o states.o)
kstp-core-objs += $(addprefix cisco/, \
	bond_guard.o guards.o pvst.o pvst_handover.o pvst_simulation.o)
kstp-core-objs += $(addprefix additions/, \
	address.o agreement_check.o boundary.o changes.o detour.o duplicate.o exchange.o \
	fast_hello.o feasibility.o hold_down.o late_sync.o old_root_port.o one_way.o \
	own_root.o peering.o permit.o region_exit.o stale.o takeover.o timing.o wire.o)
