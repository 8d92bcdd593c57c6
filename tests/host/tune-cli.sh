#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# What cat9883c-tune does without a device: installation, options and profile checks.
set -u

top=$(realpath "$(dirname "$0")/../..")
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work" || exit

# shellcheck source=tests/system/lib/common.sh
. "$top/tests/system/lib/common.sh"
# shellcheck source=tests/system/lib/tune.sh
. "$top/tests/system/lib/tune.sh"

MAKEFLAGS='' make -s -C "$top/tools/cat9883c-tune" O="$work/build" CFLAGS=-O0 \
	DESTDIR="$work" PREFIX=/usr install || exit
PATH=$work/usr/bin:$PATH
sample=$top/tests/tune/sample.conf

test_every_option_is_in_the_man_page() {
	local option page

	page=$(tr -d '\134' <usr/share/man/man1/cat9883c-tune.1)
	for option in $(cat9883c-tune --help | grep -o -- '--[a-z-]*'); do
		assert_contains "$page" "$option"
	done
	[ -n "$option" ]
}

test_bad_options_name_the_cause() {
	tune_expect_failure 2 "'fase' is not a step" --steps clock,fase
	tune_expect_failure 2 'must rise' --modeline '25 640 600 752 800 480 490 492 525'
	tune_expect_failure 2 --name --name a
	tune_expect_failure 2 "unexpected argument 'x'" x
	tune_expect_failure 2 '{"ok":false,"status":2,' --settle -1 --json
	tune_expect_failure 3 '"error":"cannot open a\"\u000ab:' --json -d $'a"\nb'
	tune_expect_failure 3 'not a V4L2 video node' -d /dev/null
	tune_expect_failure 2 '--pipeline does not go with' --pipeline --dry-run
	tune_expect_failure 2 'do not go with --follow' --follow --snapshot a.ppm
	tune_expect_failure 2 "no machine is called 'Mega'" --follow --machine Mega
	tune_expect_failure 1 'cannot write missing/a.ppm' --snapshot missing/a.ppm -d /dev/null
	assert_eq '' "$(cat9883c-tune --pipeline -d /dev/null 2>/dev/null)" "standard output"
}

test_service_is_installed_with_a_command_that_runs() {
	local unit=usr/lib/systemd/system/cat9883c-tune@.service command

	read -ra command < <(sed -n 's|^ExecStart=/usr/bin/cat9883c-tune||; T; s/%i/99/; s/.OPTIONS//; p' $unit)
	tune_expect_failure 3 'cannot open /dev/v4l-subdev99' "${command[@]}"
	grep -q "^u $(sed -n 's/^User=//p' $unit) " usr/lib/sysusers.d/cat9883c-tune.conf
	grep -q 'cat9883c-tune@%n.service' usr/lib/udev/rules.d/70-cat9883c-tune.rules
	grep -q '^WantedBy=' usr/lib/systemd/system/cat9883c-tune.service
}

test_list_shows_profiles_and_machines() {
	local text

	assert_contains "$(STATE_DIRECTORY=state cat9883c-tune --list)" 'No profiles in state.'
	install -D "$sample" state/one.conf
	printf '[Mine]\nmodeline = 13.1 480 500 550 613 280 284 287 305\n' >mine
	text=$(STATE_DIRECTORY=state cat9883c-tune --list --machines mine)
	assert_contains "$text" $'Profile state/one.conf:\n  [DOS text] 720x400 at 70.09 Hz'
	assert_contains "$text" 'Mega Drive'
	assert_contains "$text" Mine
}

# The first release of the tool saved this file.
test_released_profile_is_read_whole() {
	local released=$top/tests/tune/released.conf

	assert_eq "$(grep -v '^#' "$released")" "$(cat9883c-tune --check "$released")"
}

test_check_reads_what_windows_writes() {
	local plain

	plain=$(cat9883c-tune --check "$sample")
	assert_contains "$plain" $'sampling_phase = 21\nred_gain = 150\nblue_offset = -2'
	sed 's/$/\r/' "$sample" | iconv -f UTF-8 -t UTF-16 >windows.conf
	assert_eq "$plain" "$(cat9883c-tune --check windows.conf)"
}

test_one_mebibyte_is_the_limit() {
	{ cat "$sample" && yes '# remark'; } | head -c $((1024 * 1024)) >large.conf
	cat9883c-tune --quiet --check large.conf
	echo >>large.conf
	tune_expect_failure 7 '1 MiB' --check large.conf
}

test_unusable_profile_is_refused_before_the_device_is_touched() {
	sed 's/= 150/= bright/' "$sample" >bad.conf
	tune_expect_failure 7 "bad.conf: line 9: red_gain is 'bright'" --save bad.conf -d /dev/null
	tune_expect_failure 7 'cannot write' --save missing/profile -d /dev/null
	tune_expect_failure 7 'not a regular file' --save . -d /dev/null
}

for test in $(compgen -A function test_); do
	output=$(set -e && $test 2>&1)
	# shellcheck disable=SC2181 # In a condition, set -e would not count.
	if [ $? = 0 ]; then
		echo "ok tune-cli ${test#test_}"
	else
		echo "not ok tune-cli ${test#test_}"
		echo "# $output"
	fi
done
