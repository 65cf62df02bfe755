using System.Collections.Immutable;
using CtsFast.GreyBox;
using CtsFast.IO;

namespace CtsFast.Operations;

/// <summary>Fit, then give profile-likelihood intervals beside the Wald intervals.</summary>
[Verb("sde profile")]
public sealed partial class SdeProfileRequest : SdeRequest<SdeProfileResponse>
{
    /// <summary>Tables with the time and each input and output. Each is a data set.</summary>
    [Option("DATA", IsOperand = true)]
    public required IReadOnlyList<Input> Data { get; init; }

    /// <summary>The parameter to profile. Repeatable. Default: all that are estimated.</summary>
    [Option("NAME")]
    public IReadOnlyList<string> Parameter { get; init; } = [];

    /// <summary>Where to report one parameter's profile. Default: across its interval.</summary>
    [Option("A,B,...")]
    public IReadOnlyList<double> Values { get; init; } = [];

    /// <summary>The confidence level.</summary>
    [Option("P")]
    public double Level { get; init; } = 0.95;

    /// <summary>The objective and the search.</summary>
    [OptionGroup]
    public SdeFittingOptions Fitting { get; init; } = new();

    /// <summary>How to read the data. The model names the columns.</summary>
    [OptionGroup(Without = ["Value", "Error", "Band", "Duplicates"])]
    public ReadingOptions Reading { get; init; } = new();

    /// <summary>Profiles a fit, and warns where that finds a better one.</summary>
    internal static ImmutableArray<SdeProfile> Profile(Job job, SdeFit fit, SdeProfileOptions? options = null)
    {
        ImmutableArray<SdeProfile> profiles = SdeProfile.Of(fit, options, job.Cancellation);
        foreach (SdeProfile profile in profiles.Where(profile => profile.FoundBetter))
        {
            double best = profile.Values[profile.Rise.IndexOf(profile.Rise.Where(double.IsFinite).Min())];
            string setting = $"{profile.Estimate.Name}={Figures.Plain(best)}";
            job.Warn(
                "betterOptimum",
                $"The profile found a better optimum. Fit again with {Named("set", setting)}.");
        }

        return profiles;
    }

    private protected override Response Respond(Job job)
    {
        var options = new SdeProfileOptions
        {
            Parameters = [.. Parameter.SelectMany(names => names.Split(','))],
            Values = [.. Values],
            Level = Level,
        };
        SdeModel model = ReadModel(job);
        options.Check(model);
        if (!model.Parameters.Any(parameter => parameter.IsEstimated))
            throw new UsageException(
                "Every parameter is fixed, so there is nothing to profile. Give some bounds, as in 'in [0, 10]'.");

        SdeFit fit = Fitting.Fit(job, model, job.ReadSets(Data, Reading, model));
        ImmutableArray<SdeProfile> profiles = Profile(job, fit, options);
        ResultTable Tabulate() => new ResultTable()
            .Add("parameter", [.. profiles.SelectMany(each => Enumerable.Repeat(each.Estimate.Name, each.Values.Length))])
            .Add("value", [.. profiles.SelectMany(each => each.Values)])
            .Add("nll", [.. profiles.SelectMany(each => each.Nll)])
            .Add("rise", [.. profiles.SelectMany(each => each.Rise)]);
        return new SdeProfileResponse(fit, profiles)
        {
            Text = report =>
            {
                report.Line($"Profile likelihoods of {Model.Name}");
                SdeText.Intervals(report, profiles, options.Level);
                if (profiles.Length > 1)
                    return;
                report.Heading("Profile");
                report.Table(Tabulate());
            },
            Json = json =>
            {
                foreach (SdeProfile profile in profiles)
                {
                    json.WriteStartObject(profile.Estimate.Name);
                    json.WriteFinite("estimate", profile.Estimate.Value);
                    json.WriteNumbers("values", profile.Values.AsSpan());
                    json.WriteNumbers("nll", profile.Nll.AsSpan());
                    json.WriteNumbers("interval", [profile.Lower, profile.Upper]);
                    json.WriteNumbers("waldInterval", [profile.WaldLower, profile.WaldUpper]);
                    json.WriteEndObject();
                }
            },
            Table = Tabulate,
        };
    }
}

/// <summary>The result of <see cref="SdeProfileRequest"/>.</summary>
public sealed class SdeProfileResponse : Response
{
    internal SdeProfileResponse(SdeFit fit, ImmutableArray<SdeProfile> profiles)
    {
        Fit = fit;
        Profiles = profiles;
    }

    /// <summary>The fit.</summary>
    public SdeFit Fit { get; }

    /// <summary>One for each parameter that was asked for.</summary>
    public ImmutableArray<SdeProfile> Profiles { get; }
}
