// Uses the packed libraries as an outside program would. The arguments are the LAPACK backend that must load, and a file for
// a filter's state: the first run writes it, and later ones, on other backends and runtimes, go on from it.
using System.Diagnostics.Metrics;
using CtsFast;
using CtsFast.GreyBox;
using CtsFast.Operations;

long fits = 0;
using var listener = new MeterListener();
listener.InstrumentPublished = (instrument, _) =>
{
    if (instrument.Name == "ctsfast.operations")
        listener.EnableMeasurementEvents(instrument);
};
listener.SetMeasurementEventCallback<long>((_, count, _, _) => fits += count);
listener.Start();

// An Ornstein-Uhlenbeck process of variance 1 and time scale 2. The expected value is from its dense covariance.
var model = new CarModel(0.5, [0.0], 1, 0);
var logLikelihood = model.LogLikelihood(new TimeSeries([0, 1, 3, 7], [0.5, 0.3, -0.2, 0.1], [0.1, 0.1, 0.1, 0.1]));

var random = new Random(1);
var times = Enumerable.Range(0, 200).Select(i => i + random.NextDouble() / 2).ToArray();
var values = times.Select(time => Math.Sin(time / 2) + random.NextDouble()).ToArray();
var series = new TimeSeries(times, values);
var first = ProcessFit.Fit(series, new FitOptions { Order = 1 });
var third = ProcessFit.Fit(series, new FitOptions { Order = 3 });

// Three roots at −1, which each backend splits in its own way.
var triple = new CarmaModel([3, 3, 1], [], 16.0 / 3);
if (!File.Exists(args[1]))
{
    var filter = new OnlineFilter(triple);
    filter.Add(0, 0.5, 0.1);
    filter.Add(1, 0.3, 0.1);
    filter.Add(3, -0.2, 0.1);
    var state = filter.GetState();
    File.WriteAllText(args[1], string.Join<double>(" ", [state.LogLikelihood, .. state.Mean, .. state.CovarianceRoot]));
}

var saved = Array.ConvertAll(File.ReadAllText(args[1]).Split(' '), double.Parse);
var resumed = new OnlineFilter(new OnlineState(triple, 3, 3, false, saved[0], saved.AsSpan(1..4), saved.AsSpan(4..)));
var online = resumed.Add(7, 0.1, 0.1).LogLikelihood;

// The first model again, as a grey-box one. A term too small to matter sends it through the extended filter, and the many
// copies of the data make its derivatives worth compiling, wherever the runtime can.
var greyBox = SdeModel.Parse("""
    system dx ~ (-x/2 + 1e-30*sin(x))*dt + dw1
    observe y ~ x
    variance y ~ 0.01
    initial variance ~ 1
    parameter x0 = 0
    """);
var rows = new SdeData([0, 1, 3, 7], new Dictionary<string, double[]> { ["y"] = [0.5, 0.3, -0.2, 0.1] });
var nll = greyBox.Likelihood([.. Enumerable.Repeat(rows, 5000)]).Nll / 5000;

Console.WriteLine($"grey-box: {nll}");
Console.WriteLine($"online: {online}; fits counted: {fits}");
Console.WriteLine($"{EngineInfo.LapackBackend}: {logLikelihood}, {first.LogLikelihood}, {third.LogLikelihood}");
var isRight = Math.Abs(logLikelihood + 3.5786092083) < 1e-9 && third.LogLikelihood > first.LogLikelihood;
isRight &= Math.Abs(online + 2.9798476245) < 1e-9 && fits == 2;
isRight &= Math.Abs(nll - 3.5786092083) < 1e-7;

// The same fit as a request in JSON, with its report, and its table written as Parquet and read back.
var json = $$"""{"data": {"time": [{{string.Join(',', times)}}], "value": [{{string.Join(',', values)}}]}, "order": 3}""";
var report = (ReportResponse)Request.FromJson("report", json).Run();
isRight &= report.Fit.LogLikelihood == third.LogLikelihood && report.ToHtml().Contains("<svg");
using var parquet = new MemoryStream();
new ReadRequest { Data = Input.FromArrays(times, values) }.Run().Write(parquet, ResponseFormat.Parquet);
parquet.Position = 0;
isRight &= new ReadRequest { Data = Input.FromStream(parquet) }.Run().Data.Series.Values.SequenceEqual(values);
return isRight && EngineInfo.LapackBackend == args[0] ? 0 : 1;
