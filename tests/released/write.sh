#!/usr/bin/env bash
# tests/released/write.sh VERSION: records the flags, the JSON keys and the columns of the release whose commit and calls are
# in tests/released/VERSION. ReleasedCommandLineTests holds all later releases to them.
set -euo pipefail
root=$(CDPATH='' cd -- "$(dirname -- "${BASH_SOURCE[0]}")/../.." && pwd)
source "$root/build/lib/common.sh"
release=$root/tests/released/${1:?usage: tests/released/write.sh VERSION}
require_commands jq
tool=$("$root/build/earlier" "$(<"$release/commit")")
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cp "$root"/samples/*.{csv,json,sde} "$root"/tests/stored/1.0.0/{bands.csv,banded.json,statespace-*.json} "$scratch"
cd "$scratch"
export LC_ALL=C

ctsfast() {
    "$tool/dotnet" "$tool/CtsFast.Cli.dll" "$@"
}

# flags [VERB...]: a line for each flag of the verb and of the verbs below it, with the name of its value.
flags() {
    local help verb
    help=$(ctsfast "$@" --help)
    sed -nE 's/^  (-[a-z]), (--[a-z-]+)( [^ ]+)?( .*)?$/\1\3\n\2\3/p; s/^  (--[a-z-]+)( [^ ]+)?( .*)?$/\1\2/p' <<<"$help" |
        sed "s/^/$*\t/"
    while read -r verb; do
        flags "$@" "$verb"
    done < <(sed -nE '/^Verbs:/,/^$/ s/^  ([a-z-]+) .*/\1/p' <<<"$help")
}

# Each path in the JSON on stdin, with the type of its value unless that is null.
keys() {
    jq -r 'paths as $path | ($path | map(if type == "number" then "[]" else "." + . end) | join(""))
        + (getpath($path) | if . == null then "" else ":" + type end)'
}

flags >"$release/flags.tsv"
: >"$release/columns.tsv"
grep -v '^#' "$release/calls.txt" | while read -r call; do
    read -ra words <<<"${call% < *}"
    verb=${words[0]}
    [[ $verb != sde ]] || verb="sde ${words[1]}"
    input=/dev/null
    [[ $call != *' < '* ]] || input=${call##* < }
    ctsfast "${words[@]}" <"$input" >stdout 2>stderr || die "$call: $(<stderr)"
    [[ $(head -c 1 stdout) != '{' ]] || keys <stdout | sed "s/^/$verb\t/"
    for word in "${words[@]}"; do
        case $word in
            out.csv) printf '%s\t%s\n' "$call" "$(head -n 1 "$word")" >>"$release/columns.tsv" ;;
            out.json | out.jsonl) keys <"$word" | sed "s/^/$verb $word\t/" ;;
        esac
    done
    rm -f out.*
done | sort -u | awk -F '\t' '$1 != last { printf "%s%s\t", (NR > 1 ? "\n" : ""), $1; last = $1; gap = "" }
    { printf "%s%s", gap, $2; gap = "\t" } END { print "" }' >"$release/keys.tsv"
