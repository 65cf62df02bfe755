using System.Collections.Immutable;

namespace CtsFast.StateSpace;

/// <summary>Which autoregressions to fit.</summary>
public sealed record ArOptions
{
    /// <summary>The highest order to try. Null for ⌊2√n⌋.</summary>
    public int? MaxOrder { get; init; }
}

/// <summary>
/// An autoregression fitted by Yule-Walker, with its order chosen by AIC, as by TSSS's <c>arfit</c>. Immutable.
/// </summary>
public sealed class ArFit
{
    private KitagawaModel? _model;

    private ArFit()
    {
    }

    /// <summary>The order with the lowest AIC.</summary>
    public int Order => Coefficients.Length;

    /// <summary>The mean, which was subtracted before the fit.</summary>
    public double DataMean { get; private init; }

    /// <summary>The a of yₜ = a₁yₜ₋₁ + … + noise at the chosen order, for the centred series.</summary>
    public ImmutableArray<double> Coefficients { get; private init; }

    /// <summary>The innovation variance at the chosen order.</summary>
    public double Sigma2 => Sigma2ByOrder[Order];

    /// <summary>The AIC of the chosen order.</summary>
    public double Aic => AicByOrder[Order];

    /// <summary>n(log 2πσ² + 1) + 2(m + 1), for each order m from 0.</summary>
    public ImmutableArray<double> AicByOrder { get; private init; }

    /// <summary>The innovation variance for each order from 0.</summary>
    public ImmutableArray<double> Sigma2ByOrder { get; private init; }

    /// <summary>The partial autocorrelations from lag 1.</summary>
    public ImmutableArray<double> Parcor { get; private init; }

    /// <summary>The chosen autoregression as a model of the centred series, with its last values as the state.</summary>
    public KitagawaModel Model => _model ??= BuildModel();

    /// <summary>Fits every order up to a maximum.</summary>
    /// <param name="values">Evenly spaced, with NaN for a missing one.</param>
    /// <param name="options">Null takes the defaults.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <exception cref="InvalidInputException">The series or the order cannot be used.</exception>
    /// <exception cref="ComputationException">Some order predicts the series exactly.</exception>
    public static ArFit Fit(ReadOnlySpan<double> values, ArOptions? options = null, CancellationToken cancellationToken = default)
    {
        var (n, mean, sd) = SeriesFaults.CheckedMoments(values);
        if (n < 3)
            throw new InvalidInputException(
                InputProblem.TooFewPoints, $"The series has too few points: {n}.", "Give at least 3.");
        if (sd == 0)
            throw SeriesFaults.NoVariation("The series");
        int limit = Math.Min(n - 1, MatrixChecks.MaxStates);
        int highest = options?.MaxOrder ?? Math.Min((int)(2 * Math.Sqrt(n)), limit);
        if (highest < 0 || highest > limit)
            throw InvalidInputException.About(
                "max-order", $"The highest order is {Wording.Exact(highest)}.", $"With {n} points it must be from 0 to {limit}.");

        double[] centred = values.ToArray();
        foreach (ref double value in centred.AsSpan())
            value -= mean;
        var (partials, variances) = Levinson.YuleWalker(centred, highest, cancellationToken);
        var aic = new double[highest + 1];
        int best = 0;
        for (int m = 0; m <= highest; m++)
        {
            if (!(variances[m] > 0))
                throw new ComputationException($"The series is predicted exactly at order {m}. Give a highest order below that.");
            aic[m] = (n * (Math.Log(Math.Tau * variances[m]) + 1)) + (2 * (m + 1));
            best = aic[m] < aic[best] ? m : best;
        }

        double[] coefficients = partials[..best];
        Levinson.FromPartials(coefficients);
        return new ArFit
        {
            DataMean = mean,
            Coefficients = [.. coefficients],
            AicByOrder = [.. aic],
            Sigma2ByOrder = [.. variances],
            Parcor = [.. partials],
        };
    }

    /// <summary>The order and its AIC, in one line.</summary>
    public override string ToString() => $"AR({Order}); AIC {Wording.Exact(Math.Round(Aic, 3))}";

    private KitagawaModel BuildModel()
    {
        int n = Math.Max(1, Order);
        var companion = new double[n * n];
        Coefficients.CopyTo(companion);
        for (int i = 1; i < n; i++)
            companion[(i * n) + i - 1] = 1;
        var first = new double[n];
        first[0] = 1;
        return new KitagawaModel(new SystemMatrix(companion, n, n), first, first, Sigma2, 0);
    }
}
