#!/usr/bin/env bash
# gunzip.sh FILE: the median time of 'gzip -dc' on a shared long table, and the number of ids in its first column.
set -euo pipefail
export LC_ALL=C
command -v gzip >/dev/null || exit 3
file=$CTSFAST_SHARED/$1
TIMEFORMAT=%R
seconds=$(for _ in 1 2 3 4 5; do { time gzip -dc "$file" >/dev/null; } 2>&1; done | sort -n | sed -n 3p)
echo "$seconds $(gzip -dc "$file" | tail -n +2 | cut -d, -f1 | sort -u | wc -l)"
