# SPDX-License-Identifier: GPL-2.0

TEST_STAGES += captures fuzz-core

SOAK_SEEDS ?= 100000
SOAK_INPUTS ?= 10000000

captures: ## Compare the codec with tshark on the pcap files in CAPTURES
	@scripts/install-deps python3
	@kunit/host/captures.py

fuzz-core: ## Fuzz the BPDU decoder and a live core for a few seconds
	@kunit/host/fuzz 50000

soak: soak-networks soak-core ## Run 100,000 random networks, and each fuzzer on ten million inputs

soak-networks:
	@kunit/host/run --fast seeds=$(SOAK_SEEDS) kstp-random

soak-core:
	@kunit/host/fuzz $(SOAK_INPUTS)

.PHONY: captures fuzz-core soak soak-networks soak-core
