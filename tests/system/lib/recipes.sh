# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# Runs the manual's commands as they are printed.

PATH=$PATH:/opt/cat/scripts

# recipe PAGE TITLE: prints the commands of one section.
recipe() {
	awk -v title="$2" '
		/^(---|===|~~~)/ { wanted = previous == title }
		/^[^ ]/ { block = /^\.\. code-block:: sh/ }
		wanted && block && sub(/^   /, "") { print }
		{ previous = $0 }' "/opt/cat/Documentation/$1.rst"
}

# run_recipe PAGE TITLE...: runs the sections in one shell, and leaves their output in recipe.log.
run_recipe() {
	local title section commands=''

	for title in "${@:2}"; do
		section=$(recipe "$1" "$title")
		[ -n "$section" ] || fail "$1.rst has no recipe \"$title\""
		commands+=$section$'\n'
	done
	bash -e -c "$commands" >recipe.log 2>&1 || fail "$title: $(tail -n 5 recipe.log)"
}
