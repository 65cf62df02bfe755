// A user's program, written for this release. ReleasedProgramTests compiles it against the released assemblies, runs it on them
// and on today's, and compares what it prints: a name and a value to a line. It runs beside a copy of samples/.
using CtsFast;
using CtsFast.Batch;
using CtsFast.Diagnostics;
using CtsFast.GreyBox;
using CtsFast.IO;
using CtsFast.StateSpace;

var drw = new FitOptions { Order = 1, MovingAverageOrder = 0, Threads = 1 };
SourcedSeries source = SeriesReader.ReadFile("samples/quasar.csv", new SeriesReadOptions { Time = "mjd", Error = "magerr" });
TimeSeries quasar = source.Series, cycle = SeriesReader.ReadFile("samples/cycle.csv").Series;
ProcessModel known = ModelFile.Load("samples/cycle-model.json");

Reading();
Processes();
Analysis();
Samplers();
Streaming();
Batches();
Discrete();
GreyBox();
Refusals();

void Reading()
{
    Show("columns", $"{source.TimeColumn} {source.ValueColumn} {source.ErrorColumn} {source.LineOf(3)} {source.SkippedRows}");
    Show("series", quasar.Count, quasar.MedianGap, quasar.Times[^1], quasar.Values[0], quasar.Errors[0]);
    Show("dates", TimeAxis.Dates(TimeUnit.Hours, DateOrder.DayFirst).Parse("02/03/2020"));
    Show("notes", source.Notes.Length + source.Warnings.Length >= 0);
}

void Processes()
{
    Show("CAR likelihood", new CarModel(0.5, [0.1], 1, 20).LogLikelihood(cycle), known.LogLikelihood(cycle));
    CarmaModel terms = CarmaModel.FromCeleriteTerms([new(0.04, 0, 0.005, 0), new(0.01, 0.001, 0.02, 0.3)], mean: 19.5);
    Show("CARMA likelihood", terms.LogLikelihood(quasar), terms.Variance, terms.ToCeleriteTerms().Sum(term => term.A));

    int trials = 0;
    ProcessFit car = ProcessFit.Fit(cycle, new FitOptions { Order = 3, Trace = _ => Interlocked.Increment(ref trials) });
    Show("CAR fit", car.LogLikelihood, car.Aic, car.Bic, car.ParameterCount, car.Model.Mean);
    Show("CAR search", $"{car.Converged} {car.StopReason} {trials > 0} {string.Join(',', car.Covariance.Names)}");
    Show("CAR errors", car.StandardErrors.Phi.All(error => error > 0));

    ProcessFit walk = ProcessFit.Fit(quasar, drw);
    Estimate timeScale = walk.Describe().TimeScale!;
    Show("DRW fit", walk.LogLikelihood, Math.Log(timeScale.Value));
    Show("DRW interval", timeScale.Lower < timeScale.Value);
    Show("scan", OrderScan.Run(cycle, new FitOptions { MaxOrder = 3, Criterion = InformationCriterion.Bic }).Best.Model.Order);

    ModelFile.Save(walk.Model.WithTimeUnit(TimeUnit.Days), "model.json");
    Show("saved model", ModelFile.Load("model.json").LogLikelihood(quasar));
    FitWarning warning = ProcessFit.Fit(cycle, new FitOptions { Order = 3, MaxIterations = 1 }).Warnings
        .First(each => each.Kind == FitWarningKind.NotConverged);
    Show("warning", warning.Message.Length > 0);
}

void Analysis()
{
    Prediction gap = known.Predict(cycle, [185, 190], new PredictionOptions { Components = true });
    Show("prediction", gap.Mean[1], gap.Variance[1], gap.Components.Length, known.Smooth(cycle).Mean[5]);
    Show("spectrum", known.Spectrum([0.05, 0.1]).Density[1], known.Autocovariance([2])[0], known.StructureFunction([2])[0]);
    Show("backtest", known.Backtest(cycle, 10, new BacktestOptions { OneStep = true }).Rmse);
    Show("simulation", known.Simulate([0, 1, 2], seed: 1)[2], known.SimulateConditional(cycle, [185], seed: 1)[0]);
    Show("residuals", known.LeaveOneOutResiduals(cycle)[7], known.Diagnose(cycle).LjungBoxP[^1]);
    Show("diagnostics", ResidualDiagnostics.Of(known.StandardizedResiduals(cycle)).Autocorrelation[1]);
    Show("periodogram", Periodogram.Of(cycle, new PeriodogramOptions { Detrend = true }).Peaks[0].Period);
}

void Samplers()
{
    var likelihood = new CarmaLikelihood(quasar, order: 2, movingAverageOrder: 1);
    double[] point = likelihood.ToParameters(new CarmaModel([0.1, 0.001], [5], 1e-6, 19.5));
    double[] values = new double[2], gradient = new double[point.Length];
    likelihood.Evaluate([.. point, .. point.Select(x => x + 0.01)], values);
    Show("sampler's names", string.Join(',', likelihood.ParameterNames));
    Show("sampler", [.. values, likelihood.Gradient(point, gradient), .. gradient, likelihood.ToModel(point).Sigma2]);
}

void Streaming()
{
    var filter = new OnlineFilter(known);
    filter.Add(0, 19.05);
    OnlineStateFile.Save(filter.GetState(), "state.json");
    var resumed = new OnlineFilter(OnlineStateFile.Load("state.json"));
    OnlineUpdate update = resumed.Add(1.42, 20.0, error: 0.1);
    Show("online", update.Z, update.LogLikelihood, resumed.Forecast(3).Variance, resumed.Count);
}

void Batches()
{
    using FileStream stream = File.OpenRead("samples/survey.csv");
    using var table = SeriesTable.Open(stream, "survey");
    Show("batch", BatchFit.Run(table.Read(), entry => entry.GetSeries(), drw).Sum(result => result.Fit!.LogLikelihood));

    foreach (int shard in (int[])[0, 1])
    {
        var options = new BatchOptions { Shard = shard, ShardCount = 2, Note = _ => { }, Progress = _ => { } };
        BatchFile.Fit(["samples/survey.csv"], $"part-{shard}.jsonl", drw, options: options);
    }

    BatchProgress merged = BatchFile.Merge(["part-0.jsonl", "part-1.jsonl"], "fits.parquet");
    Show("merged", merged.Rows, merged.Failed);
}

void Discrete()
{
    EvenSeries monthly = SeriesReader.ReadEvenFile("samples/monthly.csv");
    double[] values = [.. monthly.Values];
    StateSpaceFile.Save(StateSpaceModel.FromArima([0.6], [0.3], [1]), "arima.json");
    StateSpaceModel model = StateSpaceFile.Load("arima.json");
    KalmanResult run = Kalman.Run(model, values, new KalmanOptions { Steps = 2 });
    Show("Kalman", Kalman.Likelihood(model, values).Lik, run.Smoothed!.Mean(3)[0], run.Forecast.Mean[1], monthly.MissingCount);

    var level = new StateSpaceModel(transition: 1, design: 1, stateNoise: 0.5, observationNoise: 0.1, initialCovariance: 1e4);
    Show("local level", Kalman.Likelihood(level, values).LogLikelihood);
    ArimaFit arima = ArimaFit.Fit(values, new ArimaOptions { Order = new(2, 0, 0) });
    Show("ARIMA", arima.LogLikelihood, arima.Coefficients[0], arima.Forecast(3).Mean[2]);

    double[] inside = [.. SeriesReader.ReadEvenFile("samples/house.csv", new SeriesReadOptions { Value = "inside" }).Values];
    ArFit ar = ArFit.Fit(inside, new ArOptions { MaxOrder = 4 });
    var missed = new SmoothingOptions { Missed = [new MissedInterval(10, 3)] };
    Show("AR", ar.Order, ar.Sigma2, SmoothedSeries.Of(ar.Model.ToStateSpaceModel(), inside, missed).Mean[11]);
}

void GreyBox()
{
    SdeModel house = SdeModelFile.Load("samples/house-simple.sde");
    SdeFit fit = SdeFit.Fit(house, SdeDataReader.ReadFile(house, "samples/house.csv").Sets, new SdeOptions { Threads = 1 });
    SdeFitFile.Save(fit, "sde-fit.json");
    SdeModel fitted = SdeFitFile.Load("sde-fit.json").ApplyTo(house);
    Show("grey-box fit", fit.LogLikelihood, fit.Summarize().ParameterCount, fitted.Smooth(fit.Data[0]).States[0].Mean[9]);
    SdeProfile profile = SdeProfile.Of(fit, new SdeProfileOptions { Parameters = ["Ci"] })[0];
    Show("grey-box profile", profile.Lower, profile.Upper);
    Show("grey-box batch", SdeBatchFile.Fit(fitted, ["samples/house.csv"], "houses.csv").Rows);

    SdeModel built = new SdeModelBuilder()
        .System("dx ~ a*(u - x^3)*dt + s*dw1").Observe("y ~ x").Variance("y ~ 0.01").Input("u")
        .Fix("x0", 0).Estimate("a", 1, 0, 10).Estimate("s", 0.1, 0, 5)
        .Build();
    var data = new SdeData([0, 1, 2, 4], new Dictionary<string, double[]> { ["u"] = [1, 1, 0, 0], ["y"] = [0, 0.7, 0.9, 0.4] });
    Show("nonlinear", built.Likelihood([data]).Nll, built.With("a", 2).Predict(data).Outputs[0].Sd[2]);
    Show("paths", built.Simulate(data, seed: 1, new SdeSimulationOptions { Paths = 2 }).Length);
}

void Refusals()
{
    InvalidInputException error = Thrown<InvalidInputException>(() => _ = new TimeSeries([0, 1], [1, 2], [0.1, -1]));
    Show("bad series", $"{error.Problem} {error.Rows[0]} {error.Cause.Length > 0} {error.Remedy.Length > 0}");
    Show("bad option", Thrown<InvalidInputException>(() => ProcessFit.Fit(cycle, new FitOptions { Order = -1 })).Problem);
    Show("bad file", Thrown<InvalidFileException>(() => SeriesReader.ReadFile("absent.csv")).Message.Contains("absent.csv"));
    Show("own errors", new InvalidInputException(InputProblem.NotFinite, "A cause.", "A remedy.", 2).Message
        + new ComputationException(" No result.").Message);
}

static T Thrown<T>(Action action) where T : Exception
{
    try
    {
        action();
    }
    catch (T expected)
    {
        return expected;
    }

    throw new InvalidOperationException($"No {typeof(T).Name} was thrown.");
}

static void Show(string name, params object[] values)
{
    foreach (object value in values)
        Console.WriteLine(FormattableString.Invariant($"{name}\t{value}"));
}
