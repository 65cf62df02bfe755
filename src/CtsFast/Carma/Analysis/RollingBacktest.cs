using System.Collections.Immutable;
using CtsFast.Numerics;

namespace CtsFast;

/// <summary>Where the origins of a rolling backtest lie, and how far each forecast reaches. All are counted in points.</summary>
public sealed record RollingOptions
{
    /// <summary>The points forecast from each origin. Null takes 10, or a tenth of a series of under 100 points.</summary>
    public int? Horizon { get; init; }

    /// <summary>From one origin to the next. Null takes the horizon, or less to keep the origins in the second half.</summary>
    public int? Stride { get; init; }

    /// <summary>Whether to fit again at every origin, rather than once at the first. A given model is never fitted.</summary>
    public bool Refit { get; init; }
}

/// <summary>The forecast of one point from one origin.</summary>
public readonly record struct RollingForecast
{
    /// <summary>The time of the last point that the forecast saw.</summary>
    public double Origin { get; internal init; }

    /// <summary>How many points after the origin this one is, from 1.</summary>
    public int Horizon { get; internal init; }

    /// <summary>The point's time.</summary>
    public double Time { get; internal init; }

    /// <summary>Its band; null in a series without bands.</summary>
    public string? Band { get; internal init; }

    /// <summary>Its value.</summary>
    public double Observed { get; internal init; }

    /// <summary>The forecast.</summary>
    public double Mean { get; internal init; }

    /// <summary>The variance of the forecast's error, with the noise and the point's own error bar.</summary>
    public double Variance { get; internal init; }

    /// <summary>The last value of its band up to the origin: the forecast that needs no model.</summary>
    public double LastValue { get; internal init; }

    /// <summary>Whether the value lies in the 95% interval, which is symmetric on the scale of any transform.</summary>
    internal bool IsCovered { get; init; }
}

/// <summary>How well some forecasts did, beside the last value carried forward.</summary>
public sealed class ForecastScore
{
    internal ForecastScore(IReadOnlyCollection<RollingForecast> forecasts)
    {
        double[] errors = [.. forecasts.Select(each => each.Observed - each.Mean)];
        double[] changes = [.. forecasts.Select(each => each.Observed - each.LastValue)];
        Lead = forecasts.Average(each => each.Time - each.Origin);
        Bias = errors.Average();
        Rmse = RootMeanSquare(errors);
        Mae = errors.Average(Math.Abs);
        Coverage95 = forecasts.Average(each => each.IsCovered ? 1 : 0);
        LastValueRmse = RootMeanSquare(changes);
        LastValueMae = changes.Average(Math.Abs);
    }

    /// <summary>The mean time from the origin to the point.</summary>
    public double Lead { get; }

    /// <summary>The mean of the observed values less the forecasts.</summary>
    public double Bias { get; }

    /// <summary>The root mean square error.</summary>
    public double Rmse { get; }

    /// <summary>The mean absolute error.</summary>
    public double Mae { get; }

    /// <summary>The share of the points that lie within their 95% interval, from 0 to 1.</summary>
    public double Coverage95 { get; }

    /// <summary>The root mean square error of the last value carried forward.</summary>
    public double LastValueRmse { get; }

    /// <summary>Its mean absolute error.</summary>
    public double LastValueMae { get; }

    private static double RootMeanSquare(double[] errors) => Math.Sqrt(errors.Average(error => error * error));
}

/// <summary>Forecasts from many origins, none of which sees a point after its origin. Immutable.</summary>
public sealed class RollingBacktest
{
    internal RollingBacktest(ProcessModel model, ProcessFit? fit, int stride, RollingForecast[] forecasts)
    {
        Model = model;
        Fit = fit;
        Stride = stride;
        Forecasts = forecasts.Freeze();
        ByHorizon = [.. forecasts.GroupBy(each => each.Horizon).Select(group => new ForecastScore([.. group]))];
        Overall = new ForecastScore(forecasts);
    }

    /// <summary>The model that made the forecasts from the last origin.</summary>
    public ProcessModel Model { get; }

    /// <summary>The fit that gave that model, with its warnings; null where a model was given.</summary>
    public ProcessFit? Fit { get; }

    /// <summary>The points from one origin to the next.</summary>
    public int Stride { get; }

    /// <summary>Every forecast, by origin and then by horizon.</summary>
    public ImmutableArray<RollingForecast> Forecasts { get; }

    /// <summary>The scores at one point ahead, two points ahead, and so on.</summary>
    public ImmutableArray<ForecastScore> ByHorizon { get; }

    /// <summary>The scores of all the forecasts together.</summary>
    public ForecastScore Overall { get; }
}
