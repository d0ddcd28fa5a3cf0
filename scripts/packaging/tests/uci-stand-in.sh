# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=dash
#
# Stands in for OpenWrt's /lib/functions.sh in the selftests. A UCI file is
# read as shell commands, and an option N_KEY kept in the variable uci_N_KEY.

uci_last=0

config()
{
	uci_last=$((uci_last + 1))
	option TYPE "$1"
}

option()
{
	eval "uci_${uci_last}_$1=\$2"
}

list()
{
	config_get uci_list $uci_last "$1"
	option "$1" "${uci_list:+$uci_list }$2"
}

config_load()
{
	uci_first=$((uci_last + 1))
	# shellcheck source=/dev/null
	[ -e "/etc/config/$1" ] && . "/etc/config/$1"
}

config_get()
{
	eval "$1=\${uci_$2_$3:-}"
}

config_foreach()
{
	local uci_section uci_type

	for uci_section in $(seq "$uci_first" $uci_last); do
		config_get uci_type "$uci_section" TYPE
		[ "$uci_type" != "$2" ] || "$1" "$uci_section"
	done
}
