#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# The unit tests of cat9883c-tune, under ASan and UBSan. An argument chooses by name.
set -eu

top=$(realpath "$(dirname "$0")/../..")
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

# The tests bring a device of their own.
sources=("$top"/tests/tune/*.c)
for file in "$top"/tools/cat9883c-tune/*.c; do
	case ${file##*/} in
	device.c | stream.c | main.c | job.c | follow.c | report.c) ;;
	*) sources+=("$file") ;;
	esac
done

"${CC:-cc}" -std=gnu11 -O1 -g -Wall -Werror -fsanitize=address,undefined,float-cast-overflow \
	-fno-sanitize-recover=all -I"$top/tools/cat9883c-tune" -o "$work/tests" "${sources[@]}" -lm
"$work/tests" "$@"
