// Uses the packed engine as an outside program would. The argument is the LAPACK backend that must load.
using CtsFast;

// An Ornstein-Uhlenbeck process of variance 1 and time scale 2. The expected value is from its dense covariance.
var model = new CarModel(0.5, [0.0], 1, 0);
var logLikelihood = model.LogLikelihood(new TimeSeries([0, 1, 3, 7], [0.5, 0.3, -0.2, 0.1], [0.1, 0.1, 0.1, 0.1]));

var random = new Random(1);
var times = Enumerable.Range(0, 200).Select(i => i + random.NextDouble() / 2).ToArray();
var values = times.Select(time => Math.Sin(time / 2) + random.NextDouble()).ToArray();
var series = new TimeSeries(times, values);
var first = ProcessFit.Fit(series, new FitOptions { Order = 1 });
var third = ProcessFit.Fit(series, new FitOptions { Order = 3 });

Console.WriteLine($"{EngineInfo.LapackBackend}: {logLikelihood}, {first.LogLikelihood}, {third.LogLikelihood}");
var isRight = Math.Abs(logLikelihood + 3.5786092083) < 1e-9 && third.LogLikelihood > first.LogLikelihood;
return isRight && EngineInfo.LapackBackend == args[0] ? 0 : 1;
