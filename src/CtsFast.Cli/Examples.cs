namespace CtsFast.Cli;

/// <summary>The command lines at the end of each verb's help, without the leading program name.</summary>
internal static class Examples
{
    public static string[] Of(string verb) => verb switch
    {
        "fit" =>
        [
            "fit data.csv",
            "fit data.csv --order 7 --scale 0.2 --save model.json",
            "fit curve.csv --drw --clip 4",
            "fit curve.txt --time mjd --value mag --error magerr --band filter --order 2 --ma 1 --json",
        ],
        "scan" =>
        [
            "scan data.csv --max-order 14",
            "scan data.csv --max-order 8 --criterion aic --save best.json -o orders.csv",
            "scan curve.csv --max-order 4 --max-ma 3",
        ],
        "posterior" =>
        [
            "posterior curve.csv --drw -o draws.csv",
            "posterior curve.csv --dho --prior 'dampingRatio=loguniform(0.1,10)' --seed 1 -o curve.html",
        ],
        "loglik" => ["loglik data.csv --model model.json", "loglik data.csv --order 4 -o residuals.csv"],
        "read" => ["read download.txt", "read export.xlsx --time Date,Time --value Glucose -o clean.csv"],
        "predict" =>
        [
            "predict data.csv --steps 20 -o forecast.svg",
            "predict data.csv --model model.json --at=10,12.5,400",
            "predict data.csv --order 4 --components -o parts.csv",
        ],
        "backtest" =>
        [
            "backtest data.csv --rolling 20 --horizon 5 -o backtest.svg",
            "backtest data.csv --last 10",
            "backtest data.csv --last 50 --order 4 --one-step --holdout",
        ],
        "spectrum" =>
        [
            "spectrum data.csv --order 4 --log -o spectrum.svg",
            "spectrum --model model.json --max-frequency 0.1 --count 50",
        ],
        "periodogram" =>
        [
            "periodogram data.csv --red-noise --seed 1",
            "periodogram data.csv --max-frequency 5 -o power.svg",
        ],
        "diagnose" => ["diagnose data.csv --model model.json", "diagnose data.csv --order 4 -o checks.svg"],
        "simulate" =>
        [
            "simulate --model model.json --count 1000 --step 0.5 --seed 1 -o draw.csv",
            "simulate --model model.json --times data.csv --seed 2",
            "simulate data.csv --conditional --count 50 --seed 3",
            "simulate data.csv --draws 100 --count 50 --seed 4 -o futures.csv",
        ],
        "report" => ["report data.csv -o report.html", "report curve.csv --order 2 --ma 1 --horizon 365 -o curve.html"],
        "describe" => ["describe --model model.json", "describe --term 0.04,0.005 --term 0.01,0.001,0.02,0.3 --save model.json"],
        "batch" =>
        [
            "batch survey.csv.gz --drw -o fits.parquet --report fits.html",
            "batch survey.csv.gz --drw --posterior -o posteriors.csv",
            "batch curves/ --max-order 6 -o fits.csv --resume",
            "batch survey.csv --id object --order 2 --ma 1 --shard 0/4 -o part-0.jsonl",
        ],
        "merge" => ["merge part-0.csv part-1.csv part-2.csv -o fits.csv", "merge parts/ -o fits.parquet --report fits.html"],
        "stream" =>
        [
            "stream --model model.json < points.csv",
            "stream --model model.json --robust --state state.json --save-every 1000",
            "stream --model refitted.json --state state.json --swap",
        ],
        "kalman" =>
        [
            "kalman data.csv --model model.json --steps 12 -o plot.svg",
            "kalman sensors.csv --model model.json --value north,south --json",
        ],
        "make-arima" => ["make-arima --phi=0.6,-0.2 --theta=0.3 --delta=1 -o model.json"],
        "arima" =>
        [
            "arima data.csv --order 1,0,1",
            "arima sales.csv --order 0,1,1 --seasonal 0,1,1 --period 12 --steps 24 -o report.html",
            "arima sales.csv --auto --regressors price",
        ],
        "structural" => ["structural sales.csv --type bsm --period 12 --steps 24 -o report.html"],
        "ar" => ["ar data.csv --max-order 20 --save model.json"],
        "tsmooth" =>
        [
            "tsmooth data.csv --model model.json --filter-end 120 --predict-end 156 -o plot.svg",
            "tsmooth data.csv --model model.json --missed 41:30,101:20 --minmax=-150,150",
        ],
        "bench" => ["bench", "bench --json", "bench --order 4 --count 500 --seconds 2"],
        "sde check" => ["sde check house.sde"],
        "sde fit" => ["sde fit house.sde data.csv --save fit.json", "sde fit dose.sde trial.csv --id patient --ctsmr --extended"],
        "sde predict" =>
        [
            "sde predict house.sde data.csv --from fit.json --ahead 6 -o predictions.csv",
            "sde predict house.sde weather.csv --set Ci=2.5 --open-loop",
        ],
        "sde loglik" => ["sde loglik house.sde data.csv --set Ci=2.5", "sde loglik house.sde data.csv --ctsmr"],
        "sde simulate" =>
        [
            "sde simulate house.sde weather.csv --seed 1 -o data.csv",
            "sde simulate house.sde data.csv --from fit.json --seed 2 --paths 100 --json",
        ],
        "sde profile" =>
        [
            "sde profile house.sde data.csv",
            "sde profile house.sde data.csv --from fit.json --parameter Ci -o profile.csv",
        ],
        "sde compare" => ["sde compare small.json large.json"],
        "sde report" => ["sde report house.sde data.csv --profiles -o report.html"],
        "sde batch" =>
        [
            "sde batch house.sde houses/ -o fits.csv --report fits.html",
            "sde batch dose.sde trial.csv --id patient --shard 0/4 -o part-0.jsonl",
        ],
        _ => [],
    };
}
