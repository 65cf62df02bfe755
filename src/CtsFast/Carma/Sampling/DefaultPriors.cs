using System.Globalization;
using CtsFast.Estimation;

namespace CtsFast.Carma;

/// <summary>
/// The priors of the parameters that the caller gave none. They are proper, since the likelihood stays level as a time scale
/// grows or shrinks without end, and they follow the units of the data. Their ends are rounded to two digits, to be quoted.
/// </summary>
internal static class DefaultPriors
{
    /// <summary>The sd of a damping ratio's logarithm, which is centred on critical damping.</summary>
    private const double DampingSpread = 2;

    /// <summary>How far past the best fit a range reaches, where it has to be widened.</summary>
    private const double Widening = 10;

    /// <summary>The caller's rules, and a prior for every other parameter but the means.</summary>
    /// <param name="setup">The series and the caller's rules.</param>
    /// <param name="space">The parameters, under those rules.</param>
    /// <param name="reach">Values of the parameters that the ranges must take in; empty for none.</param>
    public static List<ParameterRule> For(FitSetup setup, ParameterSpace space, ReadOnlySpan<double> reach)
    {
        List<ParameterRule> rules = [.. setup.Options.Rules];
        for (int i = 0; i < space.Count; i++)
        {
            string name = space[i].Name;
            if (space[i] is { IsFixed: true } or { Prior: not null } or { Transform: Transform.Linear })
                continue;
            if (RangeOf(name, setup) is not var (lower, upper))
            {
                rules.Add(ParameterRule.LogNormal(name, 0, DampingSpread));
                continue;
            }

            if (!reach.IsEmpty && reach[i] > 0)
                (lower, upper) = (reach[i] < lower ? reach[i] / Widening : lower, reach[i] > upper ? reach[i] * Widening : upper);
            (lower, upper) = (Rounded(lower), Rounded(upper));

            // The caller's bounds take the place of the usual ends.
            ParameterRule? bounds = rules.Find(rule => rule.Name == name);
            bool hasLower = bounds?.Lower > 0, hasUpper = bounds?.Upper < double.PositiveInfinity;
            lower = hasLower ? bounds!.Lower : hasUpper ? Math.Min(lower, bounds!.Upper / 100) : lower;
            upper = hasUpper ? bounds!.Upper : hasLower ? Math.Max(upper, 100 * lower) : upper;
            rules.Add(ParameterRule.LogUniform(name, lower, upper));
        }

        return rules;
    }

    private static double Rounded(double value) => double.Parse(Wording.Rounded(value, 2), CultureInfo.InvariantCulture);

    /// <summary>The ends of a log-uniform prior; null for a damping ratio.</summary>
    private static (double Lower, double Upper)? RangeOf(string name, FitSetup setup)
    {
        // A few close pairs of times show what happens between them, but one very close pair shows little.
        TimeSeries series = setup.Series.Observed;
        double shortest = 0.1 * Math.Max(series.Sampling.SmallestGap, 0.01 * series.MedianGap), longest = 10 * series.Span;
        double[] sds = setup.Moments.BandSds;
        bool Is(string kind) => name.Contains(kind, StringComparison.OrdinalIgnoreCase);
        int band =
            name.EndsWith(']') ? series.BandNames.IndexOf(name[(name.IndexOf('[', StringComparison.Ordinal) + 1)..^1]) : -1;
        double sd = sds[setup.Reference], own = band < 0 ? setup.Unit : sds[band];
        return name.StartsWith("amplitude[", StringComparison.Ordinal) ? (0.01 * own / sd, 100 * own / sd)
            : name == "sd" ? (0.01 * sd, 100 * sd)
            : Is("noiseSd") ? (1e-3 * own * Math.Sqrt(Math.Max(setup.Moments.StepVariance, 1e-12)), 10 * own)
            : Is("timeScale") ? (shortest, longest)
            : Is("naturalFrequency") ? (1 / longest, 1 / shortest)
            : null;
    }
}
