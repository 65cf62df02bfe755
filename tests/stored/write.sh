#!/usr/bin/env bash
# tests/stored/write.sh VERSION: has this checkout write a small file of every stored format into tests/stored/VERSION, with
# the answers that they give. StoredFormatTests holds all later releases to them.
set -euo pipefail
root=$(CDPATH='' cd -- "$(dirname -- "${BASH_SOURCE[0]}")/../.." && pwd)
ctsfast=${CTSFAST:-$root/build/run}
mkdir "$root/tests/stored/${1:?usage: tests/stored/write.sh VERSION}"
cd "$root/tests/stored/$1"
mkdir answers batch

# answer NAME INPUT ARGUMENT...: records a call, its stdin and its JSON.
answer() {
    local name=$1 input=$2
    shift 2
    printf '%s\t%s\t%s\n' "$name" "$input" "$*" >>answers/calls.tsv
    "$ctsfast" "$@" <<<"$input" >"answers/$name.json"
}

head -n 31 "$root/samples/monthly.csv" >even.csv
head -n 51 "$root/samples/cycle.csv" | sed '1 s/$/,error/; 2,$ s/$/,0.05/' >uneven.csv
awk 'NR == 1 { print $0 ",band"; next } { print $0 (NR % 2 ? ",g" : ",r") }' uneven.csv >bands.csv
head -n 169 "$root/samples/survey.csv" | sed '$ s/^q[0-9]*/lone/' >survey.csv
grep -E '^(patient|P1|P2),' "$root/samples/drug.csv" >drug.csv
cp "$root/samples/drug.sde" .

"$ctsfast" fit uneven.csv --order 3 --scale 1 --error none --noise --save car.json
"$ctsfast" describe --save carma.json \
    --model <(echo '{"kind":"carma","alpha":[0.4,0.5,0.05],"beta":[1.5],"sigma2":0.1,"mean":20,"noiseVariance":0.01}')
"$ctsfast" fit bands.csv --drw --band band --save banded.json
"$ctsfast" fit uneven.csv --order 2 --json >fit.json
answer car '' loglik uneven.csv --model car.json --json
answer carma '' loglik uneven.csv --model carma.json --json
answer banded '' loglik bands.csv --band band --model banded.json --json
"$ctsfast" fit bands.csv --drw --band band --band-lags --band-noise --save lagged.json
answer lagged '' loglik bands.csv --band band --model lagged.json --json
head -n 61 "$root/samples/demand.csv" >demand.csv
"$ctsfast" fit demand.csv --drw --trend 1 --cycle 24 --regressors temperature --transform boxcox:0.2 --save terms.json
answer terms '' predict demand.csv --model terms.json --json
answer fit '' spectrum --model fit.json --count 3 --max-frequency 0.2 --json

# The time of the answer is in the unit that the model records.
"$ctsfast" fit even.csv --order 1 --time-unit y --save dated.json
answer dated '2030-01-01,15' stream --model dated.json
"$ctsfast" stream --model dated.json --state state-dated.json <<<'2030-01-01,15'
answer state-dated '2031-01-01' stream --state state-dated.json

"$ctsfast" make-arima --phi=1.5,-0.75 --theta=-0.3 -o statespace-r.json
"$ctsfast" ar even.csv --max-order 3 --save statespace-kitagawa.json
answer statespace-r '' kalman even.csv --model statespace-r.json --steps 2 --json
answer statespace-kitagawa '' tsmooth even.csv --model statespace-kitagawa.json --json

# Equal roots keep a filter in the standard form. An answer moves its state on, so it is taken from a copy.
"$ctsfast" stream --model carma.json --state state-diagonal.json <uneven.csv
"$ctsfast" stream --model <(echo '{"kind":"carma","alpha":[1,0.25],"sigma2":1,"mean":20}') --state state-standard.json \
    <uneven.csv
for state in state-diagonal state-standard; do
    cp "$state.json" kept.json
    answer "$state" "$(tail -n 1 uneven.csv | awk -F, '{ printf "%.3f,%s,%s", $1 + 3, $2, $3 }')" stream --state "$state.json"
    mv kept.json "$state.json"
done

"$ctsfast" sde fit drug.sde drug.csv --id patient --save sde-fit.json
sed -E 's/^(parameter +k = [0-9.]+).*/\1/' drug.sde | "$ctsfast" sde fit - drug.csv --id patient --save sde-fit-simple.json
answer sde-fit '' sde loglik drug.sde drug.csv --id patient --from sde-fit.json --json
answer sde-compare '' sde compare sde-fit-simple.json sde-fit.json --json

for format in csv jsonl parquet; do
    "$ctsfast" batch survey.csv --drw -o "batch/whole.$format"
    "$ctsfast" batch survey.csv --drw --shard 0/2 -o "batch/shard-0.$format"
    "$ctsfast" batch survey.csv --drw --shard 1/2 -o "batch/shard-1.$format"
done
"$ctsfast" sde batch drug.sde drug.csv --id patient -o batch/sde.csv

# unfinished FORMAT BYTES: a limit on the size of files stops this run within a row. The runtime's own mapped file would
# exceed it too.
unfinished() {
    (
        trap '' XFSZ
        DOTNET_EnableWriteXorExecute=0 prlimit --fsize="$2" \
            "$ctsfast" batch survey.csv --drw --threads 1 -o "batch/unfinished.$1" 2>&1 || true
    ) | cat
    test -s "batch/unfinished.$1.partial/marks"
}
unfinished jsonl 5120
unfinished csv 3500
