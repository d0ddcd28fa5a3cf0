# SPDX-License-Identifier: GPL-2.0

TEST_STAGES += captures fuzz-core meshes wakeups search

SOAK_SEEDS ?= 100000
SOAK_MESHES ?= 10000
SOAK_INPUTS ?= 10000000

captures: ## Compare the codec with tshark on the pcap files in CAPTURES
	@scripts/install-deps python3
	@kunit/host/captures.py

fuzz-core: ## Fuzz the BPDU decoder and a live core for a few seconds
	@kunit/host/fuzz 50000

meshes: ## Take a few random meshes through every event, on time and with delays
	@kunit/host/measure targets seeds=20 .delays

wakeups: ## Run the core's cases again, and see that no input leaves work undone
	@kunit/host/run --fast wakeups=1

search: ## Try every order of deliveries and state changes in the smallest networks
	@kunit/host/search links=2

mutations: ## See that the tests notice when a safety mechanism is removed
	@scripts/install-deps python3
	@kunit/host/mutate

soak: soak-networks soak-meshes soak-core ## Run random networks and the fuzzers at length

soak-networks:
	@kunit/host/run --soak seeds=$(SOAK_SEEDS) kstp-random

soak-meshes:
	@kunit/host/measure --soak targets seeds=$(SOAK_MESHES) .delays

soak-core:
	@kunit/host/fuzz $(SOAK_INPUTS)

.PHONY: captures fuzz-core meshes wakeups search mutations soak soak-networks soak-meshes soak-core
