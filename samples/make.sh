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

awk "$uniform"' BEGIN {
    print "time,value,error,band"
    for (day = 0; day < 400; day += 0.3 - 2 * log(uniform()))
        printf "%.2f,0,%s\n", day, uniform() < 0.6 ? "0.1,continuum" : "0.04,line"
}' | ../build/run simulate --model echo-model.json --times - --band band --seed 1 -o echo.csv
awk -F, 'NR == 1 { for (i = 1; i <= NF; i++) at[$i] = i; print "day,flux,error,band"; next } {
    printf "%.2f,%.3f,%.2f,%s\n", $at["time"], $at["value"], $at["error"], $at["band"]
}' echo.csv >echo.tmp
mv echo.tmp echo.csv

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

# Two weeks of weather, with the heater switched at random.
awk "$uniform"' BEGIN {
    print "t,outside,heater,sun"
    for (i = 0; i < 672; i++) {
        t = i / 2
        if (i % 48 == 0) clear = 0.15 + 0.45 * uniform()
        if (uniform() < 0.15) heater = 5 - heater
        front = 0.99 * front + 0.8 * (uniform() - 0.5)
        height = -cos(t * 3.14159 / 12) - 0.3
        printf "%.1f,%.2f,%d,%.3f\n", t, 4 + front - 3 * cos((t - 3) * 3.14159 / 12), heater, (height > 0 ? clear * height : 0)
    }
}' | ../build/run sde simulate house.sde - --seed 1 -o house.csv --set Te0=17 --set Ci=1.5 --set Ce=14 --set Rie=0.8 \
    --set Rea=4.5 --set Aw=4 --set lsi=-2.2 --set lse=-2 --set lsy=-3
awk -F, 'NR == 1 { print "t,outside,heater,sun,inside"; next } { printf "%s,%s,%s,%s,%.3f\n", $1, $2, $3, $4, $5 }' \
    house.csv >house.tmp
mv house.tmp house.csv

# Six patients take four doses each, over half an hour. Blood is drawn ever less often after a dose.
awk 'BEGIN {
    print "patient,t,dose"
    count = split("0 0.5 1 1.5 2 3 4 6 8 10", hours, " ")
    for (patient = 1; patient <= 6; patient++)
        for (round = 0; round < 4; round++)
            for (i = 1; i <= count; i++)
                printf "P%d,%s,%d\n", patient, 12 * round + hours[i], (i == 1 ? 100 + 60 * patient : 0)
}' | ../build/run sde simulate drug.sde - --id patient --seed 1 -o drug.csv --set ka=1.3 --set k=0.35 --set Vmax=25 \
    --set Km=40 --set V=12 --set s=1.5 --set sy=0.1
awk -F, 'NR == 1 { print "patient,t,dose,level"; next }
    { printf "%s,%s,%s,%s\n", $1, $3, $4, ($4 > 0 ? "NA" : sprintf("%.3f", $5)) }' drug.csv >drug.tmp
mv drug.tmp drug.csv

# Three weeks of hourly demand with a tenth of the readings lost, and the temperatures forecast for the next day.
awk "$uniform"' BEGIN {
    print "hour,temperature" >"demand.tmp"
    print "hour,temperature" >"demand-ahead.csv"
    for (hour = 0; hour < 528; hour++) {
        front = 0.97 * front + 3 * (uniform() - 0.5)
        if (hour >= 504) printf "%d,%.1f\n", hour, 8 + front >"demand-ahead.csv"
        else if (hour == 0 || uniform() > 0.1) printf "%d,%.1f\n", hour, 8 + front >"demand.tmp"
    }
}'
../build/run simulate --model demand-model.json --times demand.tmp --time hour --seed 1 -o demand.csv
awk -F, 'NR == 1 { print "hour,demand,temperature"; next } { printf "%s,%.2f,%s\n", $1, $2, $3 }' demand.csv >demand.tmp
mv demand.tmp demand.csv
