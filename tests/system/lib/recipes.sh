# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# Runs the manual's commands as they are printed.

PATH=$PATH:/opt/cat/scripts

# recipe PAGE TITLE: prints the commands of one section.
recipe() {
	awk -v title="$2" '
		/^(---|===)/ { wanted = previous == title }
		/^[^ ]/ { block = /^\.\. code-block:: sh/ }
		wanted && block && /^ / { print }
		{ previous = $0 }' "/opt/cat/Documentation/$1.rst"
}

# run_recipe PAGE TITLE: leaves their output in recipe.log.
run_recipe() {
	local commands

	commands=$(recipe "$1" "$2")
	[ -n "$commands" ] || fail "$1.rst has no recipe \"$2\""
	bash -e -c "$commands" >recipe.log 2>&1 || fail "$2: $(tail -n 5 recipe.log)"
}
