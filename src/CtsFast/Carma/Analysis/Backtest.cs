using System.Collections.Immutable;
using CtsFast.Numerics;

namespace CtsFast;

/// <summary>What the forecasts of a backtest may see.</summary>
public sealed record BacktestOptions
{
    /// <summary>Whether each sees all the points before it, rather than only those before the tested ones.</summary>
    public bool OneStep { get; init; }
}

/// <summary>Forecasts of a series' last points, beside what was observed. Immutable.</summary>
public sealed class Backtest
{
    internal Backtest(ProcessModel model, ProcessFit? fit, TimeSeries series, double[] mean, double[] variance)
    {
        int first = series.Count - mean.Length;
        Model = model;
        Fit = fit;
        Times = series.Times[first..];
        Observed = series.Values[first..];
        Mean = mean.Freeze();
        Variance = variance.Freeze();
        double[] errors = [.. Observed.Select((value, i) => value - mean[i])];
        Rmse = Math.Sqrt(errors.Average(error => error * error));
        IsCovered = [.. errors.Select((error, i) => Math.Abs(error) <= Distributions.Normal95 * Math.Sqrt(variance[i]))];
    }

    /// <summary>The model that made the forecasts.</summary>
    public ProcessModel Model { get; }

    /// <summary>The fit that gave the model, with its warnings; null where a model was given.</summary>
    public ProcessFit? Fit { get; }

    /// <summary>The times of the tested points.</summary>
    public ImmutableArray<double> Times { get; }

    /// <summary>Their values.</summary>
    public ImmutableArray<double> Observed { get; }

    /// <summary>The forecast of each, in its own band.</summary>
    public ImmutableArray<double> Mean { get; }

    /// <summary>The variance of each forecast's error, with the noise and the point's own error bar.</summary>
    public ImmutableArray<double> Variance { get; }

    /// <summary>The root mean square of the forecast errors.</summary>
    public double Rmse { get; }

    /// <summary>The share of the points that lie within their 95% interval, from 0 to 1.</summary>
    public double Coverage95 => IsCovered.Average(covered => covered ? 1 : 0);

    /// <summary>Whether each point lies in its 95% interval, which is symmetric on the scale of any transform.</summary>
    internal bool[] IsCovered { get; init; }
}
