using CtsFast.IO;
using CtsFast.StateSpace;

namespace CtsFast.Operations;

/// <summary>Filter, smooth and forecast an evenly spaced series under a state-space model.</summary>
[Verb("kalman", HasCharts = true, HasReport = true)]
public sealed partial class KalmanRequest : Request<KalmanResponse>
{
    /// <summary>A table of times and values.</summary>
    [Option("FILE", IsOperand = true)]
    public required Input Data { get; init; }

    /// <summary>A state-space model file, in R's letters or Kitagawa's.</summary>
    [Option("MODEL")]
    public required Input Model { get; init; }

    /// <summary>Steps 0 to N take Pn as their predicted covariance; -1 starts from P.</summary>
    [Option("N", Lowest = -1)]
    public int Nit { get; init; } = 0;

    /// <summary>How many steps to forecast.</summary>
    [Option("N", Highest = EvenData.MostSteps)]
    public int Steps { get; init; } = 0;

    /// <summary>Add the full smoothed covariances to the JSON.</summary>
    [Option]
    public bool Covariances { get; init; }

    /// <summary>How to read the data.</summary>
    [OptionGroup]
    public ReadingOptions Reading { get; init; } = new();

    private protected override Response Respond(Job job)
    {
        StateSpaceModel model = Model.Read(StateSpaceFile.Read);
        EvenData data = job.ReadEven(Data, Reading, model.OutputCount);
        var options = new KalmanOptions
        {
            Nit = Nit,
            Steps = Steps,
            Covariances = Covariances || EvenData.KeepsCovariances(data.Count, model.StateCount),
        };
        KalmanResult result = Kalman.Run(model, data.Values, options, job.Cancellation);
        string title = $"State-space model of {Phrases.Count(model.StateCount, "state")}";
        return new KalmanResponse(result)
        {
            Text = report =>
            {
                report.Line($"{title}: {data.Description}");
                Summarize(report, data, result);
            },
            Json = json =>
            {
                json.WriteTimes(data.Axis, data.Times(0, data.Count));
                StateSpaceJson.WriteKeys(json, result, Covariances);
                json.WriteStartObject("forecast");
                json.WriteTimes(data.Axis, data.Times(data.Count, options.Steps));
                json.WriteOutputs("mean", result.Forecast.Mean.AsSpan(), model.OutputCount);
                json.WriteOutputs("unscaledVariance", result.Forecast.Variance.AsSpan(), model.OutputCount);
                json.WriteEndObject();
            },
            Table = () => Tabulate(data, result, data.Count + options.Steps),
            Charts = () => DiscreteView.Charts(data, Views(data, result)),
            Report = stream =>
                DiscreteView.WritePage(stream, title, data, Views(data, result), page => Summarize(page, data, result)),
        };
    }

    private static void Summarize(TextReport report, EvenData data, KalmanResult result)
    {
        KalmanLikelihood likelihood = result.Likelihood;
        report.Line();
        report.Table(
        [
            ["lik", Figures.Significant(likelihood.Lik, 8)],
            ["s2, the estimated scale", Figures.Significant(likelihood.S2, 8)],
            ["log-likelihood at scale s2", Figures.Fixed(likelihood.LogLikelihood, 4)],
            ["log-likelihood at scale 1", Figures.Fixed(likelihood.UnscaledLogLikelihood, 4)],
        ]);
        for (int i = 0; i < data.Names.Count; i++)
            DiscreteView.PrintForecast(report, data, $"{data.Names[i]}, at scale s2", Scaled(result, result.Forecast, i));
    }

    private static ResultTable Tabulate(EvenData data, KalmanResult result, int rows)
    {
        if (rows > 2 * data.Count && 3L * rows * result.Model.StateCount > 1 << 27)
        {
            throw new UsageException(
                $"A table of {result.Model.StateCount} states with so long a forecast is too large to hold. Give fewer "
                + $"{Named("steps")}, or take the forecast from the JSON.");
        }

        ResultTable table = new ResultTable().AddTime(data.Axis, data.Times(0, rows));
        int outputs = result.Model.OutputCount;
        for (int i = 0; i < outputs; i++)
        {
            string suffix = outputs == 1 ? "" : $"{i + 1}";
            table.AddExact($"value{suffix}", DiscreteView.Column(Pick(data.Values, i, outputs), rows))
                .Add($"residual{suffix}", DiscreteView.Column(Pick(result.Residuals.AsSpan(), i, outputs), rows))
                .Add(
                    $"mean{suffix}",
                    [
                        .. Pick(result.SmoothedSignal!.Mean.AsSpan(), i, outputs),
                        .. Pick(result.Forecast.Mean.AsSpan(), i, outputs),
                    ])
                .Add(
                    $"unscaledVariance{suffix}",
                    [
                        .. Pick(result.SmoothedSignal.Variance.AsSpan(), i, outputs),
                        .. Pick(result.Forecast.Variance.AsSpan(), i, outputs),
                    ]);
        }

        void AddStates(string name, Func<int, int, double> at)
        {
            for (int i = 0; i < result.Model.StateCount; i++)
            {
                double[] column = DiscreteView.Column([], rows);
                for (int step = 0; step < data.Count; step++)
                    column[step] = at(step, i);
                table.Add($"{name}{i + 1}", column);
            }
        }

        AddStates("state", (step, i) => result.Filtered.Mean(step)[i]);
        AddStates("smooth", (step, i) => result.Smoothed!.Mean(step)[i]);
        AddStates("smoothVariance", (step, i) => result.Smoothed!.Variance(step, i));
        return table;
    }

    private static OutputView[] Views(EvenData data, KalmanResult result) =>
    [
        .. data.Names.Select((name, i) => new OutputView(
            name,
            Pick(data.Values, i, data.Names.Count),
            Scaled(result, result.SmoothedSignal!, i),
            Scaled(result, result.Forecast, i))
        {
            Residuals = Pick(result.Residuals.AsSpan(), i, data.Names.Count, 1 / Math.Sqrt(result.Likelihood.S2)),
        }),
    ];

    private static Curve Scaled(KalmanResult result, OutputEstimates estimates, int output) => new(
        Pick(estimates.Mean.AsSpan(), output, result.Model.OutputCount),
        Pick(estimates.Variance.AsSpan(), output, result.Model.OutputCount, result.Likelihood.S2));

    /// <summary>One of several outputs that stand side by side, times a factor.</summary>
    private static double[] Pick(ReadOnlySpan<double> values, int output, int outputs, double factor = 1)
    {
        var picked = new double[values.Length / outputs];
        for (int step = 0; step < picked.Length; step++)
            picked[step] = factor * values[(step * outputs) + output];
        return picked;
    }
}

/// <summary>The result of <see cref="KalmanRequest"/>.</summary>
public sealed class KalmanResponse : Response
{
    internal KalmanResponse(KalmanResult result) => Result = result;

    /// <summary>The likelihood, the filtered and smoothed states, and the forecast.</summary>
    public KalmanResult Result { get; }
}
