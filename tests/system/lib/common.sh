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
	local key value

	while IFS='=' read -r key value; do
		[ "$key" != "$1" ] || echo "$value"
	done <<<"$(simctl status)"
}

status_is() {
	[ "$(status "$1")" = "$2" ]
}

# wait_status KEY VALUE [SECONDS]
wait_status() {
	(wait_for "${3:-10}" status_is "$1" "$2") || fail "$(simctl status)"
}
