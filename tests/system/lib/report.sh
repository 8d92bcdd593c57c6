# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# Compares the readings that cat-report names with those that the models were given.

declare -A truth named

# draw_readings CHIP ROUND SALT [NAME=VALUE...]: fills truth[], and settings[] with the same.
draw_readings() {
	local name rest values

	RANDOM=$((SEED + $3))
	while read -r name rest; do
		[[ $name == "$1"-* ]] || continue
		read -ra values <<<"$rest"
		truth[$name]=${values[(RANDOM / 16 + $2) % ${#values[@]}]}
	done <<<"$(simctl readings)"
	for rest in "${@:4}"; do
		truth[${rest%=*}]=${rest#*=}
	done

	settings=()
	for name in "${!truth[@]}"; do
		settings+=("$name=${truth[$name]}")
	done
}

# check_report CHIP: report.txt has each reading once, and none wrongly. Fills named[].
check_report() {
	local line name
	local -A seen=()

	claims=' '
	while read -r line; do
		[[ $line == "$1"-* ]] || continue
		name=${line%%[=:]*}
		[ -z "${seen[$name]:-}" ] || fail "$name is reported twice"
		seen[$name]=1
		[[ $line != "$name: not settled: "?* ]] || continue
		assert_eq "$name=${truth[$name]}" "$line" "under $(declare -p truth)"
		named[$line]=1
		claims+="$line "
	done <report.txt

	for name in "${!truth[@]}"; do
		[ -n "${seen[$name]:-}" ] || fail "$name is missing from: $(<report.txt)"
	done
}

assert_settled() {
	local name

	for name; do
		[[ $claims == *" $name="* ]] ||
			fail "$(grep -B 1 "^$name:" report.txt), under $(declare -p truth)"
	done
}

assert_each_value_named() {
	local name values value

	((STRESS)) || return 0
	while read -r name values; do
		[[ " $* " == *" $name "* ]] || continue
		for value in $values; do
			[ -n "${named[$name=$value]:-}" ] || fail "$name=$value was never named"
		done
	done <<<"$(simctl readings)"
}
