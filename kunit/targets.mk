# SPDX-License-Identifier: GPL-2.0

TEST_STAGES += captures

captures: ## Compare the codec with tshark on the pcap files in CAPTURES
	@scripts/install-deps python3
	@kunit/host/captures.py

.PHONY: captures
