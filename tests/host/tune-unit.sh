#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# The unit tests of cat9883c-tune, under ASan and UBSan. An argument chooses by name.
set -eu

top=$(realpath "$(dirname "$0")/../..")
tool=$top/tools/cat9883c-tune
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
flags=(-O1 -g -Wall -Werror '-fsanitize=address,undefined,float-cast-overflow'
	-fno-sanitize-recover=all)
status=0
export CAT9883C_TUNE_MACHINES=$tool/machines

MAKEFLAGS='' make -s -C "$tool" O="$work" CFLAGS="${flags[*]}"
rm "$work/main.o"
ar rc "$work/tool.a" "$work"/*.o "$work"/*/*.o
flags+=(-I"$tool"{,/base,/analysis,/profile,/device,/tuning})

# fake.c comes before the archive, and so takes the place of the real device.
for sources in analysis_test.c profile_test.c hosts_test.c machines_test.c \
	'tuning_test.c fake.c' 'screens_test.c fake.c'; do
	# shellcheck disable=SC2086 # One or two names.
	(cd "$top/tests/tune" &&
		"${CC:-cc}" "${flags[@]}" -o "$work/test" $sources check.c "$work/tool.a" -lm)
	"$work/test" "$@" || status=1
done
exit $status
