# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# Assertions for the system tests. Each test runs in a subshell of its own.

fail() {
	echo "FAILED: $*" >&2
	exit 1
}

skip() {
	echo "$*" >&2
	exit 77
}

# Starting a process costs far more than anything else that a test does, so the helpers that
# poll start as few as they can. Nothing ever arrives on this descriptor.
[ -n "${never:-}" ] || exec {never}<> <(:)

sleep() {
	local _

	read -r -t "$1" -u "$never" _ || true
}

# assert_eq WANT GOT [WHAT]
assert_eq() {
	[ "$1" = "$2" ] || fail "${3:+$3: }wanted '$1', got '$2'"
}

# assert_contains TEXT NEEDLE
assert_contains() {
	[[ $1 == *"$2"* ]] || fail "'$2' is missing from: $1"
}

assert_fails() {
	! "$@" || fail "succeeded, and should not have: $*"
}

# wait_for SECONDS COMMAND...
wait_for() {
	local limit=$1 deadline=$((${EPOCHREALTIME/./} + $1 * 1000000))

	shift
	until "$@"; do
		[ "${EPOCHREALTIME/./}" -lt "$deadline" ] || fail "not true within $limit s: $*"
		sleep 0.1
	done
}

# status KEY: the value that `simctl status` gives.
status() {
	local value

	read_status "$1" value || return 0
	echo "$value"
}

status_is() {
	local value=''

	read_status "$1" value || true
	[ "$value" = "$2" ]
}

# read_status KEY VARIABLE: from the file that simctl prints.
read_status() {
	local lines line files=(/sys/kernel/debug/catsim/*/status)

	mapfile -t lines <"${files[0]}" || return
	for line in "${lines[@]}"; do
		[[ $line != "$1="* ]] || { printf -v "$2" %s "${line#*=}" && return; }
	done
	return 1
}

# wait_status KEY VALUE [SECONDS]
wait_status() {
	(wait_for "${3:-10}" status_is "$1" "$2") || fail "$(simctl status)"
}
