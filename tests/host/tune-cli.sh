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
