using System.Collections.Immutable;
using CtsFast.Numerics;

namespace CtsFast.GreyBox;

/// <summary>The likelihood along one parameter, with the objective minimised over the others. Immutable.</summary>
public sealed class SdeProfile
{
    private SdeProfile(
        SdeFit fit, SdeEstimate estimate, double z, ProfileSide below, ProfileSide above, List<ProfilePoint> points)
    {
        Estimate = estimate;
        points.Sort((a, b) => a.Value.CompareTo(b.Value));
        (var values, var nll, var rise) = (new double[points.Count], new double[points.Count], new double[points.Count]);
        for (int i = 0; i < points.Count; i++)
            (values[i], nll[i], rise[i]) = (points[i].Value, points[i].Nll, points[i].Rise);
        (Values, Nll, Rise) = (values.Freeze(), nll.Freeze(), rise.Freeze());
        Lower = double.IsNaN(below.Limit) ? double.NegativeInfinity : below.Limit;
        Upper = double.IsNaN(above.Limit) ? double.PositiveInfinity : above.Limit;
        (WaldLower, WaldUpper) = (estimate.Value - (z * estimate.StandardError), estimate.Value + (z * estimate.StandardError));
        Threshold = 0.5 * z * z;
        FoundBetter = points.Exists(point => point.Objective < fit.Likelihood.Objective - 0.01);
    }

    /// <summary>The parameter, as the fit found it.</summary>
    public SdeEstimate Estimate { get; }

    /// <summary>The values at which it was held, rising.</summary>
    public ImmutableArray<double> Values { get; }

    /// <summary>The negative log-likelihood at each; NaN where it has no value.</summary>
    public ImmutableArray<double> Nll { get; }

    /// <summary>How far that, with any prior, lies above its value at the fit.</summary>
    public ImmutableArray<double> Rise { get; }

    /// <summary>The rise that ends the interval: 1.92 at the 95% level.</summary>
    public double Threshold { get; }

    /// <summary>
    /// The lower end of the interval; infinite where the rise stays below the threshold as far as the parameter can go.
    /// </summary>
    public double Lower { get; }

    /// <summary>The upper end, likewise.</summary>
    public double Upper { get; }

    /// <summary>The lower end of the interval that the standard error gives.</summary>
    public double WaldLower { get; }

    /// <summary>Its upper end.</summary>
    public double WaldUpper { get; }

    /// <summary>Whether some point is better than the fit, which was then not the best optimum.</summary>
    public bool FoundBetter { get; }

    /// <summary>Profiles some parameters of a fit, on the threads that its options allow.</summary>
    /// <param name="fit">The fit.</param>
    /// <param name="options">Which parameters, and the level; null takes all at 95%.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <exception cref="InvalidInputException">A parameter is unknown or fixed, or an option is out of range.</exception>
    public static ImmutableArray<SdeProfile> Of(
        SdeFit fit, SdeProfileOptions? options = null, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(fit);
        options ??= new SdeProfileOptions();
        options.Check(fit.Model);
        int[] chosen = options.Parameters.Count == 0
            ? fit.Free
            : [.. options.Parameters.Distinct().Select(fit.Model.IndexOf)];
        double z = Distributions.NormalQuantile(0.5 * (1 + options.Level));
        AlignedData[] sets = AlignedData.All(fit.Model.Compiled, fit.Data);
        var objective = new SdeObjective(fit.Start, sets, fit.Options with { Threads = 1, Trace = null }, cancellationToken);
        var problem = new SdeProblem(objective);
        var sides = new ProfileSide[2 * chosen.Length];
        Work.ForEach(sides.Length, fit.Options.Threads, k =>
        {
            sides[k] = new ProfileSide(problem, fit, Array.IndexOf(fit.Free, chosen[k / 2]), k % 2 == 0 ? -1 : 1);
            sides[k].Walk(z);
            if (options.Values.Count > 0)
                sides[k].Visit([.. options.Values]);
        });

        var profiles = new SdeProfile[chosen.Length];
        for (int i = 0; i < profiles.Length; i++)
        {
            (ProfileSide below, ProfileSide above) = (sides[2 * i], sides[(2 * i) + 1]);
            List<ProfilePoint> points = [.. below.Points, .. above.Points];
            if (options.Values.Count == 0)
                points.Add(above.Centre);
            profiles[i] = new SdeProfile(fit, fit.Estimates[Array.IndexOf(fit.Free, chosen[i])], z, below, above, points);
        }

        return profiles.Freeze();
    }
}
