using System.Collections.Immutable;
using System.Numerics;
using CtsFast.Estimation;

namespace CtsFast.Carma;

/// <summary>The warnings of a fit.</summary>
internal static class FitAdvice
{
    /// <summary>Fitted to a random walk, a real root's time scale is above a tenth of the span about nine times in ten.</summary>
    private const double LeastTimeScalesInSpan = 10;

    /// <summary>κ times the typical gap should be within this factor of 1.</summary>
    private const double ScaleLatitude = 15;

    public static ImmutableArray<FitWarning> For(
        Optima optima, ProcessModel model, Uncertainty uncertainty, Estimate? timeScale, FitChecks checks)
    {
        LocalSearch climb = optima.Best;
        FitSetup setup = ProcessTrial.Of(climb).Setup;
        if (climb.Outcome?.Reason == StopReason.NoMaximum)
        {
            const string NoNoise =
                "The series has no noise: like a straight line or a pure sine, it can be predicted almost exactly, so the "
                + "likelihood grows without limit. The search stopped there and tried no higher order, and its figures mean "
                + "little. Check that these are measured values, or give their errors.";
            return [new FitWarning(FitWarningKind.NoNoise, NoNoise)];
        }

        var warnings = ImmutableArray.CreateBuilder<FitWarning>();
        void Include(FitWarning? warning)
        {
            if (warning is not null)
                warnings.Add(warning);
        }

        void Add(FitWarningKind kind, string? message) => Include(
            message is null ? null
            : kind == FitWarningKind.RivalOptima ? new(kind, message) { Option = "effort" }
            : new(kind, message));

        double span = setup.Series.Observed.Span;
        Include(checks.Outliers);
        Include(checks.Clipping);
        Add(FitWarningKind.NotConverged, NotConverged(climb));
        Include(timeScale is null ? SlowRoot(model, span) : Unbounded(timeScale, span));
        Add(FitWarningKind.Boundary, VanishedPart(setup, model));
        Add(FitWarningKind.Boundary, OnBound(ProcessTrial.Of(climb)));
        Add(FitWarningKind.Boundary, RootOutOfReach(model, setup.Series));
        Add(FitWarningKind.Boundary, SilentBand(model, uncertainty.StandardErrors, setup.Reference));
        Include(checks.WhiteNoise);
        Include(checks.HighestOrder);
        Add(FitWarningKind.ScaleFarFromSampling, FarScale(setup));
        Add(FitWarningKind.RivalOptima, Doubt(optima, model));
        Include(AtFrequencyLimit(ProcessTrial.Of(climb)));
        if (!setup.LagEstimates.IsEmpty)
            warnings.AddRange(LagAdvice.For(setup.LagEstimates));
        if (uncertainty.Inflation > 1e11)
        {
            Add(
                FitWarningKind.NotIdentified,
                "The data cannot tell some of the parameters apart, so their standard errors mean little. A lower order may "
                + "fit as well.");
        }

        return warnings.DrainToImmutable();
    }

    private static string? NotConverged(LocalSearch climb) => climb.Outcome!.Value.Reason switch
    {
        StopReason.IterationLimit => "The search reached its iteration limit before an optimum. Allow more iterations.",
        StopReason.Stalled => "The search stalled before an optimum. Try a lower order, or allow for observation noise.",
        _ => null,
    };

    private static FitWarning? Unbounded(Estimate timeScale, double span) => timeScale.Upper == double.PositiveInfinity
        ? new(
            FitWarningKind.Boundary,
            wording => $"The series is too short to bound the time scale: it spans {wording.Duration(span)}, and a root on the "
                + "boundary of stationarity, a random walk, cannot be ruled out. The time scale "
                + (timeScale.Lower > 0 ? $"is above {wording.Duration(timeScale.Lower.Value)}, and " : "")
                + "has no upper bound.")
        : null;

    private static string? Doubt(Optima optima, ProcessModel model) => optima.IsLonely && model is CarmaModel { Order: > 1 }
        ? $"Only one of {optima.Starts} starts found this optimum, so a search with more effort may find a better one."
        : null;

    private static FitWarning? AtFrequencyLimit(ProcessTrial top) =>
        Array.Exists(top.Model.Ar, factor => RootLimits.IsAtHighestFrequency(factor, top.Setup))
            ? HeldAt(top.Setup.Options.MinPeriod!.Value)
            : null;

    private static FitWarning HeldAt(double period) => new(
        FitWarningKind.FrequencyLimit,
        wording => $"A cycle is held at the shortest period allowed, {wording.Duration(period)}. On evenly spaced times a faster "
            + "one cannot be told from its aliases, and would interpolate badly between the points.");

    private static FitWarning? SlowRoot(ProcessModel model, double span)
    {
        foreach (Complex root in model.Roots)
        {
            if (-root.Real * span < (root.Imaginary == 0 ? LeastTimeScalesInSpan : 1))
                return NearBoundary(root, span);
        }

        return null;
    }

    private static FitWarning NearBoundary(Complex root, double span) => new(
        FitWarningKind.Boundary,
        wording => "A root is near the boundary of stationarity: " + (root.Imaginary == 0
            ? $"its time scale is {wording.Duration(-1 / root.Real)}, and the series spans only {wording.Duration(span)}. "
                + "That is too short to tell it from a trend or a random walk, so the time scale has no upper bound."
            : $"the cycle of period {wording.Duration(Math.Tau / root.Imaginary)} does not decay within the series. It may be "
                + "strictly periodic, or a chance pattern of too high an order."));

    private static string? VanishedPart(FitSetup setup, ProcessModel model)
    {
        if (model.Outline.Sd < 0.02 * setup.Unit)
            return "The errors and noise explain all the variation: there is no sign of a process, and its roots mean nothing.";
        return setup.Options.EstimateNoise && model.NoiseVariance == 0 && !model.HasBandNoise
            && !setup.Options.Rules.Contains(ParameterRule.Fix("noiseSd", 0))
            ? "The noise variance is estimated at its boundary, zero: the model fits as well without it."
            : null;
    }

    /// <summary>Names the estimates that a bound or the end of a flat prior holds back.</summary>
    private static string? OnBound(ProcessTrial top)
    {
        List<string>? held = null;
        ParameterSpace space = top.Problem.Space;
        for (int i = 0; i < top.Setup.Options.Rules.Count; i++)
        {
            ParameterRule rule = top.Setup.Options.Rules[i];
            int index = space.IndexOf(rule.Name);
            if (index < 0 || space[index].IsFixed)
                continue;
            double value = space.ValueAt(index, top.Point[index]);
            if (value == rule.Upper || (value == rule.Lower && (value != 0 || rule.Name != "noiseSd")))
                (held ??= []).Add($"{rule.Name} = {Wording.Exact(value)}");
        }

        return held is null ? null
            : $"The fit is held at a bound that was given: {string.Join(", ", held.Distinct())}. The data favour values beyond "
                + "it, so the standard errors mean little. Widen the bounds, unless they are certain.";
    }

    private static string? SilentBand(ProcessModel model, ModelStandardErrors errors, int reference)
    {
        for (int i = 0; i < model.Bands.Length; i++)
        {
            if (errors.BandAmplitudes[i] > model.Bands[i].Amplitude)
            {
                string first = model.Bands[reference].Name;
                return $"The bands '{first}' and '{model.Bands[i].Name}' show no sign of one process: the ratio of "
                    + "their amplitudes is not determined. One may have too few points, or move against the other, as a flux "
                    + "does against a magnitude. If so, change its sign.";
            }
        }

        return null;
    }

    private static string? RootOutOfReach(ProcessModel model, TimeSeries series)
    {
        if (model is not CarmaModel || model.Order == 1)
            return null;
        FactoredModel factored = model.Outline.Factored;
        bool IsFast(Complex root) => root.Magnitude * model.Outline.Rate * series.Sampling.SmallestGap > 100;
        bool IsSlow(Complex root) => root.Magnitude * model.Outline.Rate * series.Span < 0.1;
        return Array.Exists(factored.Poles(), IsFast) || Array.Exists(factored.Zeros(), root => IsFast(root) || IsSlow(root))
            ? "A root of alpha or beta has left the range of time scales that the data show. This fit is the limit of its "
                + "family, and the size of that root, and of the coefficients with it, means nothing."
            : null;
    }

    private static string? FarScale(FitSetup setup)
    {
        // The mean gap settles most cases without sorting the gaps.
        double perMeanGap = setup.Rate * setup.Series.Span / (setup.Series.Count - 1);
        if (perMeanGap is > 0.2 and < 5)
            return null;
        double suggested = 1 / setup.Series.Sampling.TypicalGap;
        return setup.Rate / suggested is > ScaleLatitude or < 1 / ScaleLatitude
            ? $"The scale {Wording.Brief(setup.Rate)} is far from the sampling rate, so the coefficients have little hold on the "
                + $"frequencies that the data show. A scale near {Wording.Brief(suggested)} suits this series."
            : null;
    }
}
