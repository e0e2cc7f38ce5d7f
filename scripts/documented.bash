# Runs commands as the manual spells them. Source this file. TestEveryCommandIsRun, in
# cmd/tandem, reads the calls of documented to see that no command is left out.

manual_root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)

# documented PAGE 'START' [ARGUMENT...] runs the one command of a page that starts so,
# on a line of its own or between backquotes. The arguments are added to it: of two
# equal flags the last one counts, so they can make a long run short.
documented() {
	local page=$manual_root/$1 start=$2 candidate found=()
	while read -r candidate; do
		if [[ $candidate == "$start"* ]]; then
			found+=("$candidate")
		fi
	done < <({ grep -v '`' "$page" && grep -o '`[^`]*`' "$page" | tr -d '`'; } | sort -u)
	if ((${#found[@]} != 1)); then
		echo "$1 has ${#found[@]} commands that start with: $start" >&2
		return 1
	fi
	shift 2
	echo "\$ ${found[0]} $*" >&2
	eval "${found[0]}" '"$@"'
}
