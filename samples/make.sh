#!/usr/bin/env bash
# Draws the sample series again from their models. The uneven numbers come from a fixed congruential sequence.
set -euo pipefail
cd "$(dirname "$0")"
uniform='function uniform() { state = (state * 16807) % 2147483647; return state / 2147483647 } BEGIN { state = 123456789 }'

awk "$uniform"' BEGIN {
    print "time"
    for (i = 0; i < 300; i++) {
        printf "%.2f\n", time
        time += 0.2 - 0.8 * log(uniform()) + (i == 170 ? 14 : 0)
    }
}' | ../build/run simulate --model cycle-model.json --times - --seed 4 -o cycle.csv
awk -F, 'NR == 1 { print; next } { printf "%.2f,%.3f\n", $1, $2 }' cycle.csv >cycle.tmp
mv cycle.tmp cycle.csv

awk "$uniform"' BEGIN {
    print "time,value,error"
    for (year = 0; year < 10; year++)
        for (day = 10 * uniform(); day < 200; day += 1 - 8 * log(uniform()))
            printf "%.3f,0,%.3f\n", 58000 + 365 * year + day, 0.015 + 0.03 * uniform()
}' | ../build/run simulate --model quasar-model.json --times - --seed 1 -o quasar.csv
awk -F, 'NR == 1 { print "mjd,mag,magerr"; next } { printf "%.3f,%.3f,%.3f\n", $1, $2, $3 }' quasar.csv >quasar.tmp
mv quasar.tmp quasar.csv

../build/run simulate --model cycle-model.json --count 144 --step 1 --seed 2 -o monthly.csv
awk -F, 'NR == 1 { print "month,value"; next } {
    printf "%d-%02d-01,%s\n", 2010 + (NR - 2) / 12, (NR - 2) % 12 + 1, (NR > 90 && NR < 94 ? "NA" : sprintf("%.3f", $2))
}' monthly.csv >monthly.tmp
mv monthly.tmp monthly.csv

# Forty quasars of the same model, at every eighth of those epochs.
{
    echo id,mjd,mag,magerr
    for ((id = 1; id <= 40; id++)); do
        awk -v id="$id" 'NR == 1 { print "time,value,error" } NR > 1 && NR % 8 == id % 8' quasar.csv |
            ../build/run simulate --model quasar-model.json --times - --seed "$id" -o survey.tmp.csv
        awk -F, -v id="$id" 'NR > 1 { printf "q%02d,%.3f,%.3f,%.3f\n", id, $1, $2, $3 }' survey.tmp.csv
    done
} >survey.csv
rm survey.tmp.csv
