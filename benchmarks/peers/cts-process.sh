#!/usr/bin/env bash
# cts-process.sh FILE SCALE ORDER: the median time of an Rscript that loads cts and fits once, and its log-likelihood.
set -euo pipefail
export LC_ALL=C
Rscript -e 'library(cts)' >/dev/null 2>&1 || exit 3
program="suppressMessages(library(cts)); d <- read.csv('$CTSFAST_SHARED/$1'); n <- nrow(d)
    ss <- car(d\$time, d\$value, scale = $2, order = $3, ctrl = car_control(kst = FALSE))\$ss
    cat(sprintf('%.10f', -n / 2 * (log(2 * pi * ss[length(ss)] / n) + 1)))"
TIMEFORMAT=%R
seconds=$(for _ in {1..9}; do { time Rscript -e "$program" >/dev/null; } 2>&1; done | sort -n | sed -n 5p)
echo "$seconds $(Rscript -e "$program")"
