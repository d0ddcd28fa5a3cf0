# SPDX-License-Identifier: GPL-2.0

kstp-core-objs := bpdu.o
