# shellcheck shell=bash
# Runs xunit projects and keeps a tally: a file with one "passed failed skipped" line a run. Needs common.sh.

# Opens the tally of this script. On exit, its lines go on to the tally of the script that called it, if any.
open_tally() {
    outer_tally=${CTSFAST_TALLY:-/dev/null}
    CTSFAST_TALLY=$(mktemp)
    export CTSFAST_TALLY
    trap 'cat "$CTSFAST_TALLY" >>"$outer_tally"; rm -f "$CTSFAST_TALLY"' EXIT
}

record() {
    echo "$1 $2 ${3:-0}" >>"${CTSFAST_TALLY:-/dev/null}"
}

# Prints the totals, and succeeds when something passed and nothing failed.
report_tally() {
    awk '{ passed += $1; failed += $2; skipped += $3 }
        END {
            if (skipped) print skipped " skipped"
            print passed + 0 " passed, " failed + 0 " failed"
            exit failed || !passed
        }' "$CTSFAST_TALLY"
}

# run_tests PROJECT [XUNIT-ARGUMENT...]: runs a built project. A crash or a hang counts as one failure.
run_tests() {
    local project=$1 log status=0 limit=() passed=0 failed=0 skipped=0
    shift
    log=$(mktemp)
    if have timeout; then limit=(timeout --foreground 600); fi
    "${limit[@]}" dotnet "${artifacts:?}/bin/$project/release/$project.dll" -noLogo -noColor -noAutoReporters "$@" 2>&1 |
        tee "$log" | sed -E '/^ +(Discover|Starting|Finished)|^=== TEST/d' || status=$?

    local summary='Total: ([0-9]+), Errors: ([0-9]+), Failed: ([0-9]+), Skipped: ([0-9]+), Not Run: ([0-9]+)'
    if [[ $(grep -E "$summary" "$log" | tail -n 1) =~ $summary ]]; then
        skipped=$((BASH_REMATCH[4] + BASH_REMATCH[5]))
        failed=$((BASH_REMATCH[2] + BASH_REMATCH[3]))
        passed=$((BASH_REMATCH[1] - BASH_REMATCH[3] - skipped))
    fi
    rm -f "$log"
    if ((status != 0 && failed == 0)); then
        say "$project ended with exit code $status."
        failed=1
    fi
    record "$passed" "$failed" "$skipped"
    ((failed == 0))
}

test_projects() {
    local folder
    for folder in "${root:?}"/tests/*.Tests; do
        if [[ -f $folder/${folder##*/}.csproj ]]; then echo "${folder##*/}"; fi
    done
}
