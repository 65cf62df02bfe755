using System.Collections.Immutable;
using CtsFast.Carma;
using CtsFast.Series;

namespace CtsFast;

public abstract partial class ProcessModel
{
    /// <summary>What a trend, regressors and cycles add to the mean, in every band; null if the mean is constant.</summary>
    public Regression? Regression { get; private set; }

    /// <summary>The function of the values that the model describes; null if it describes them as they are.</summary>
    public ValueTransform? Transform { get; private set; }

    /// <summary>Whether the values themselves are a stationary process around a constant.</summary>
    internal bool IsPlain => Regression is null && Transform is null;

    /// <summary>The model of what <see cref="Stationary(TimeSeries)"/> leaves of a series.</summary>
    internal ProcessModel Plain => IsPlain ? this : WithRegression(null).WithTransform(null);

    /// <summary>Each band's mean, or the one mean.</summary>
    internal double[] Means => Bands.IsEmpty ? [Mean] : [.. Bands.Select(band => band.Mean)];

    /// <summary>The same process, with other terms in its mean.</summary>
    /// <param name="regression">The terms; null for none.</param>
    public ProcessModel WithRegression(Regression? regression)
    {
        var copy = (ProcessModel)MemberwiseClone();
        copy.Regression = regression is { Names.IsEmpty: false } ? regression : null;

        // The errors of another model's estimates say nothing here.
        if (regression is { Errors: [var error, ..] } && error.Length != Math.Max(1, Bands.Length) + regression.Names.Length)
            copy.Regression = new Regression(regression.Terms, regression.Coefficients.AsSpan());
        return copy;
    }

    /// <summary>The same model, as one of transformed values. Nothing is rescaled.</summary>
    /// <param name="transform">The transform; null for none.</param>
    /// <exception cref="InvalidInputException">It is a Box-Cox transform without a power.</exception>
    public ProcessModel WithTransform(ValueTransform? transform)
    {
        var copy = (ProcessModel)MemberwiseClone();
        copy.Transform = transform is { Lambda: null }
            ? throw ModelChecks.Invalid("The model's Box-Cox transform has no power.", "Give one.")
            : transform;
        return copy;
    }

    /// <summary>The same model with each band's mean, or the one mean, and then any coefficients replaced, and known.</summary>
    internal ProcessModel WithMeans(ReadOnlySpan<double> numbers)
    {
        var copy = (ProcessModel)MemberwiseClone();
        Band[] bands = [.. Bands];
        for (int i = 0; i < bands.Length; i++)
            bands[i] = bands[i] with { Mean = numbers[i] };
        int main = Math.Max(0, Array.IndexOf(Means, Mean));
        (copy.Mean, copy.Bands) = (numbers[main], ImmutableArray.Create(bands));
        copy.Regression = Regression is null ? null : new Regression(Regression.Terms, numbers[Math.Max(1, bands.Length)..]);
        return copy;
    }

    /// <summary>A series with the transform applied and the regression subtracted.</summary>
    /// <exception cref="InvalidInputException">A value is out of the transform's range, or a regressor is absent.</exception>
    internal TimeSeries Stationary(TimeSeries series) => Stationary(series, out _);

    private TimeSeries Stationary(TimeSeries series, out double logJacobian)
    {
        logJacobian = 0;
        if (IsPlain)
            return series;
        (double[] values, double[] errors, logJacobian) = Design.Transformed(series, Transform);
        Regression?.AddTo(values, -1, series.Times.AsSpan(), series.Regressors);
        return series.WithValues(values, errors);
    }
}
