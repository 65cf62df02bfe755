using System.Collections.Immutable;
using CtsFast.Numerics;

namespace CtsFast.Diagnostics;

/// <summary>How far the tests of residuals reach.</summary>
public sealed record DiagnosticOptions
{
    /// <summary>The highest lag. Null takes 20 autocorrelations and 10 Ljung-Box tests, or as many as there are.</summary>
    public int? Lags { get; init; }
}

/// <summary>
/// Tests of whether standardised residuals are independent standard normal draws. Lags count points. Immutable.
/// </summary>
public sealed class ResidualDiagnostics
{
    private const int FewestResiduals = 3;

    private ResidualDiagnostics(double[] residuals, int autocorrelationLags, int testLags)
    {
        int n = residuals.Length;
        double mean = residuals.Average();
        double size = residuals.Max(residual => Math.Abs(residual - mean));
        double[] centred = Array.ConvertAll(residuals, residual => (residual - mean) / size);
        double total = Dense.Dot(centred, centred);
        Residuals = residuals.Freeze();
        Autocorrelation =
            [.. Enumerable.Range(0, autocorrelationLags + 1).Select(lag => Dense.Dot(centred.AsSpan(lag), centred) / total)];

        // Q = n(n + 2)·Σρₖ²/(n − k)
        var ljungBox = new double[testLags];
        double sum = 0;
        for (int lag = 1; lag <= testLags; lag++)
        {
            sum += Autocorrelation[lag] * Autocorrelation[lag] / (n - lag);
            ljungBox[lag - 1] = Distributions.ChiSquaredTail(n * (n + 2.0) * sum, lag);
        }

        LjungBoxP = ljungBox.Freeze();
        CumulativePeriodogram = new CumulativePeriodogram(centred);
        double[] sorted = [.. residuals];
        Array.Sort(sorted);
        SortedResiduals = sorted.Freeze();
        double offset = n <= 10 ? 0.375 : 0.5;
        NormalQuantiles =
            [.. Enumerable.Range(1, n).Select(i => Distributions.NormalQuantile((i - offset) / (n + 1 - (2 * offset))))];
        (LooksAdequate, Verdict) = ResidualVerdict.Of(this, centred);
    }

    /// <summary>The residuals, in their order.</summary>
    public ImmutableArray<double> Residuals { get; }

    /// <summary>Their autocorrelation about their mean, from lag 0.</summary>
    public ImmutableArray<double> Autocorrelation { get; }

    /// <summary>1.96/√n: each autocorrelation of white noise stays within this 95% of the time.</summary>
    public double AutocorrelationBound => Distributions.Normal95 / Math.Sqrt(Residuals.Length);

    /// <summary>The Ljung-Box p value of lags 1 to k on k degrees of freedom, from k = 1, as R's Box.test gives it.</summary>
    public ImmutableArray<double> LjungBoxP { get; }

    /// <summary>The cumulative periodogram and its bounds.</summary>
    public CumulativePeriodogram CumulativePeriodogram { get; }

    /// <summary>The residuals in rising order: the vertical axis of a QQ plot.</summary>
    public ImmutableArray<double> SortedResiduals { get; }

    /// <summary>The standard normal quantile that each of <see cref="SortedResiduals"/> should be near.</summary>
    public ImmutableArray<double> NormalQuantiles { get; }

    /// <summary>Whether the residuals pass the tests of correlation, size and shape, each at about the 1% level.</summary>
    public bool LooksAdequate { get; }

    /// <summary>What the tests found, in one sentence.</summary>
    public string Verdict { get; }

    /// <summary>Runs the tests.</summary>
    /// <param name="residuals">Prediction errors over their standard deviations, in time order. Leave missing ones out.</param>
    /// <param name="options">Null takes the defaults.</param>
    /// <exception cref="InvalidInputException">The residuals or the options cannot be used.</exception>
    public static ResidualDiagnostics Of(ReadOnlySpan<double> residuals, DiagnosticOptions? options = null)
    {
        int? lags = options?.Lags;
        double[] copy = residuals.ToArray();
        if (copy.Length < FewestResiduals)
        {
            throw new InvalidInputException(
                InputProblem.TooFewPoints,
                $"There are too few points to test: {Wording.Count(copy.Length, "residual")}.",
                $"Give at least {FewestResiduals}.");
        }

        if (Array.FindIndex(copy, residual => !double.IsFinite(residual)) is var bad and >= 0)
            throw new InvalidInputException(InputProblem.NotFinite, "A residual is not finite.", "Leave missing ones out.", bad);
        if (!residuals.ContainsAnyExcept(copy[0]))
            throw new InvalidInputException(InputProblem.NoVariation, "The residuals have no variation.", "Check the data.");
        int most = copy.Length - 1;
        if (lags < 1 || lags > most)
        {
            throw InvalidInputException.About(
                "lags",
                $"Lags up to {Wording.Exact(lags.Value)} cannot be tested on {Wording.Count(copy.Length, "residual")}.",
                $"Ask for 1 to {Wording.Exact(most)}.");
        }

        return new ResidualDiagnostics(copy, lags ?? Math.Min(20, most), lags ?? Math.Min(10, most));
    }
}
