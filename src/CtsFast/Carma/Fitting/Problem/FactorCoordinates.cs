using System.Numerics;
using CtsFast.Estimation;
using CtsFast.Numerics;

namespace CtsFast.Carma;

/// <summary>
/// A model by the factors of α and then β: log ω and log ζ for each s² + 2ζωs + ω², and log τ for a last s + 1/τ. It is
/// stationary and minimum-phase at every point, and its level is its variance. A CAR model takes these coordinates where roots
/// crowd the unit circle and φ is ill-conditioned.
/// </summary>
internal sealed class FactorCoordinates(int order, int? maOrder) : ModelCoordinates(order, maOrder)
{
    private static readonly string?[,] Names = new string?[4, CarModel.MaxOrder];

    /// <summary>
    /// The name of a coordinate, by its place among those of α or β. Pairs are numbered where there are several.
    /// </summary>
    public static string NameOf(bool isMa, int place, int degree)
    {
        string kind = place % 2 == 1 ? "dampingRatio" : place + 1 == degree ? "timeScale" : "naturalFrequency";
        bool isPlain = kind == "timeScale" || degree < 4;
        return Names[(isMa ? 2 : 0) + (isPlain ? 1 : 0), kind == "timeScale" ? 2 : place] ??=
            (isMa ? $"ma{char.ToUpperInvariant(kind[0])}{kind[1..]}" : kind) + (isPlain ? "" : $"{(place / 2) + 1}");
    }

    /// <summary>The point of a model, followed by the further coordinates of its setup.</summary>
    public double[] PointOf(FactoredModel factored, ReadOnlySpan<double> extras)
    {
        var point = new double[Dimension + extras.Length];
        FromFactors(factored.Ar, point.AsSpan(..Order));
        FromFactors(factored.Ma, point.AsSpan(Order..Dimension));
        extras.CopyTo(point.AsSpan(Dimension));
        return point;
    }

    public override void Describe(FitSetup setup, Span<Parameter> parameters)
    {
        // φ cannot hold roots as slow or as fast as α can. β's must be able to outrun α's, to hold the model without them.
        double slowest = MaOrder is null ? 1e3 * CarCoordinates.Margin : 1e-6 / (setup.Series.Span * setup.Rate);
        double fastest = MaOrder is null ? 1e-3 / CarCoordinates.Margin : 1e12;
        for (int k = 0; k < Dimension; k++)
        {
            var (isMa, place, degree) = k < Order ? (false, k, Order) : (true, k - Order, Dimension - Order);
            var (slow, fast) = isMa ? (slowest, 1e5 * fastest) : (Math.Max(slowest, setup.SlowestDecay), fastest);
            var (unit, lower, upper) = (place % 2, place + 1 == degree) switch
            {
                (1, _) => (1, 0.1 * slowest, fast),
                (_, true) => (1 / setup.Rate, 1 / fast, 1 / slow),
                _ => (setup.Rate / Math.Tau, slow, fast),
            };
            parameters[k] =
                new Parameter(NameOf(isMa, place, degree), Transform.Log, unit) { Lower = lower * unit, Upper = upper * unit };
        }
    }

    public override bool Place(ProcessTrial trial)
    {
        FactoredModel factored = trial.Model;
        PlaceExactly(trial.Point, factored);
        trial.Relabelled = trial.Problem.MayRegroup
            && (LogFactors.Regroup(factored.Ar, Order) | (MaOrder is { } q && LogFactors.Regroup(factored.Ma, q)));
        bool moved = RootLimits.Enforce(factored, trial.Setup);
        trial.LeastDamped = MaOrder is null ? DampForPhi(factored) : 0;
        if (!(moved || trial.LeastDamped != 0 || trial.Relabelled))
            return true;

        // A point that the limits push out of the caller's bounds has no model.
        ParameterSpace space = trial.Problem.Space;
        double[] placed = PointOf(factored, []);
        for (int k = 0; k < Dimension; k++)
        {
            trial.Point[k] = Math.Clamp(placed[k], space.Lower[k], space.Upper[k]);
            if (trial.Setup.Options.Rules.Count > 0 && Math.Abs(trial.Point[k] - placed[k]) > 1e-6)
                return false;
        }

        return PlaceExactly(trial.Point, factored);
    }

    public override bool PlaceExactly(ReadOnlySpan<double> point, FactoredModel target)
    {
        ToFactors(point[..Order], target.Ar);
        ToFactors(point[Order..Dimension], target.Ma);
        return true;
    }

    // With a = 2ζω and b = ω², ∂/∂log ω = ∂/∂log a + 2·∂/∂log b, and ∂/∂log ζ = ∂/∂log a.
    public override void Differentiate(FactoredModel factored, Span<double> sensitivity, int stride)
    {
        LogFactors.Differentiate(factored, Dimension, sensitivity, stride);
        for (int k = 0; k < Dimension; k += 2)
        {
            Span<double> own = sensitivity[(k * (stride + 1))..];
            if (k + 1 == Order || k + 1 == Dimension)
            {
                own[0] = -own[0];
                k--;
                continue;
            }

            for (int l = 0; l < 2; l++)
                (own[l], own[stride + l]) = (own[l] + (2 * own[stride + l]), own[l]);
        }
    }

    public override double[] Coefficients(ReadOnlySpan<double> point, double rate)
    {
        FactoredModel factored = NewModel();
        PlaceExactly(point, factored);
        var result = new double[Dimension + 1];
        if (MaOrder is null)
            CarMap.ToPhi(factored.Poles(), result.AsSpan(..Order));
        result[^1] = MaOrder is null
            ? (((2 * Order) - 1) * Math.Log(rate)) - Math.Log(StandardForm.Variance(factored))
            : CarmaMap.ToCoefficients(factored, rate, result.AsSpan(..Order), result.AsSpan(Order..Dimension));
        return result;
    }

    public override void DifferentiateCoefficients(ReadOnlySpan<double> point, double rate, Span<double> jacobian, int stride)
    {
        const double Step = 1e-7;
        double[] moved = [.. point], coefficients = Coefficients(point, rate);
        for (int k = 0; k < Dimension; k++)
        {
            moved[k] += Step;
            double[] shifted = Coefficients(moved, rate);
            moved[k] = point[k];
            for (int i = 0; i <= Dimension; i++)
                jacobian[(i * stride) + k] = (shifted[i] - coefficients[i]) / Step;
        }
    }

    /// <summary>
    /// Rounding φ moves its root w by about ε·∏(1 + |wⱼ|)/∏|w − wⱼ|. This damps any cycle that lies so close to the unit circle
    /// that φ could not hold it. It returns a bit for each such factor.
    /// </summary>
    private static int DampForPhi(FactoredModel factored)
    {
        Span<Complex> roots = stackalloc Complex[factored.Order];
        Polynomial.Ungroup(factored.Ar, roots);
        foreach (ref Complex root in roots)
            root = CarMap.ToDisc(root);

        int atLimit = 0;
        for (int i = 0; i < factored.Order / 2; i++)
        {
            var (p, _, w) = factored.Ar[i];
            double error = LaneSums.Epsilon;
            for (int j = 0; w > 1e4 * p * p && j < roots.Length; j++)
                error *= (1 + roots[j].Magnitude) / (j == 2 * i ? 1 : (roots[2 * i] - roots[j]).Magnitude);

            // Near the circle, 1 − |w| = 2|Re r|/(1 + |r|²).
            double least = Math.Min(5 * error * (1 + w), 0.01 * Math.Sqrt(w));
            if (w > 1e4 * p * p && -p < 1.01 * least)
                (factored.Ar[i], atLimit) = (new Factor(-least, -least, w), atLimit | (1 << i));
        }

        return atLimit;
    }

    private static void ToFactors(ReadOnlySpan<double> logs, Span<Factor> factors)
    {
        for (int i = 0; i + 1 < logs.Length; i += 2)
        {
            double frequency = Math.Exp(logs[i]);
            factors[i / 2] = Factor.OfCoefficients(2 * Math.Exp(logs[i + 1]) * frequency, frequency * frequency);
        }

        if (logs.Length % 2 == 1)
            factors[logs.Length / 2] = Factor.Linear(-Math.Exp(-logs[^1]));
    }

    private static void FromFactors(ReadOnlySpan<Factor> factors, Span<double> logs)
    {
        for (int i = 0; i + 1 < logs.Length; i += 2)
        {
            double frequency = Math.Sqrt(factors[i / 2].B);
            (logs[i], logs[i + 1]) = (Math.Log(frequency), Math.Log(0.5 * factors[i / 2].A / frequency));
        }

        if (logs.Length % 2 == 1)
            logs[^1] = -Math.Log(-factors[logs.Length / 2].P);
    }
}
