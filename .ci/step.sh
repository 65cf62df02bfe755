# shellcheck shell=bash
# Every step starts by sourcing this: the build's functions, the checkout as working directory, and a scratch folder.

set -euo pipefail
root=$(CDPATH='' cd -- "$(dirname -- "${BASH_SOURCE[0]}")/.." && pwd)
source "$root/build/lib/common.sh"
source "$root/build/lib/shim.sh"
source "$root/build/lib/tests.sh"
cd "$root"
unset CTSFAST_LAPACK CTSFAST_BUILD_LAPACK CTSFAST_VECTOR_BITS
require_dotnet

scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

# check DESCRIPTION COMMAND...: one counted check. A failure ends the step.
check() {
    local description=$1
    shift
    if quietly "$@"; then
        echo "ok: $description"
        record 1 0
    else
        echo "FAILED: $description"
        record 0 1
        exit 1
    fi
}

# example PAGE WORD: prints the sh block of a page of the manual that has the word. The tests leave such a block to the step.
example() {
    awk -v word="$2" '/^```/ { if (index(block, word)) { printf "%s", block; found = 1 } block = ""; inside = /^```sh/; next }
        inside { block = block $0 "\n" }
        END { exit !found }' "$root/$1"
}

# prints PATTERN COMMAND...: the command succeeds, and its stdout matches the extended regular expression.
prints() {
    local pattern=$1 output
    shift
    output=$("$@") || return
    echo "$output"
    [[ $output =~ $pattern ]]
}
