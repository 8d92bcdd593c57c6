#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# The lint for circles of calls, on objects whose calls are known.

lint=$(realpath "$(dirname "$0")/../../scripts/check-circles")
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work" || exit

# object NAME CALLEE...
object() {
	local callee body=''

	for callee in "${@:2}"; do
		body+="void $callee(void); $callee(); "
	done
	echo "void $1(void) { $body}" | gcc -x c -c -o "$1.o" -
}

check() {
	if "$1" >out 2>&1; then
		echo "ok circles: $1"
	else
		echo "not ok circles: $1"
		sed 's/^/#   /' out
	fi
}

accepts_two_ways_down() {
	object top left right && object left low && object right low outside && object low &&
		"$lint" top.o left.o right.o low.o
}

names_the_circle_and_nothing_else() {
	object top a && object a b && object b c low && object c a && object low &&
		! "$lint" top.o a.o b.o c.o low.o >found && diff - found <<-END
			circle: a.o uses b of b.o
			circle: b.o uses c of c.o
			circle: c.o uses a of a.o
		END
}

counts_a_pointer_in_a_table() {
	object top low && gcc -x c -c -o low.o - <<<'void top(void), (*ops)(void) = top; void low(void) {}' &&
		! "$lint" top.o low.o
}

fails_on_a_missing_object() {
	object top && ! "$lint" top.o missing.o
}

check accepts_two_ways_down
check names_the_circle_and_nothing_else
check counts_a_pointer_in_a_table
check fails_on_a_missing_object
