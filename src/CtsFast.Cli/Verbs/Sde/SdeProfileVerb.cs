using System.Collections.Immutable;
using CtsFast.GreyBox;
using CtsFast.IO;

namespace CtsFast.Cli;

/// <summary><c>sde profile</c>: a fit, then the likelihood along each parameter.</summary>
internal sealed class SdeProfileVerb : Verb
{
    private readonly Flag _parameter;
    private readonly Flag _values;
    private readonly Flag _level;
    private readonly SdeModelOptions _model;
    private readonly SdeFitOptions _fitting;
    private readonly SdeDataOptions _data;
    private readonly OutputOptions _output;

    public SdeProfileVerb()
        : base("profile", "Fit, then give profile-likelihood intervals beside the Wald intervals.")
    {
        _parameter = AddFlag("--parameter", "NAME", "The parameter to profile. Repeatable. Default: all that are estimated.");
        _values = AddFlag("--values", "A,B,...", "Where to report one parameter's profile. Default: across its interval.");
        _level = AddFlag("--level", "P", "The confidence level. Default: 0.95.");
        _model = new SdeModelOptions(this);
        _fitting = new SdeFitOptions(this);
        _data = new SdeDataOptions(this);
        _output = new OutputOptions(this);
    }

    public override IReadOnlyList<string> Examples =>
    [
        "sde profile house.sde data.csv",
        "sde profile house.sde data.csv --from fit.json --parameter Ci -o profile.csv",
    ];

    /// <summary>Profiles a fit, and warns where that finds a better one.</summary>
    public static ImmutableArray<SdeProfile> Profile(Call call, SdeFit fit, SdeProfileOptions? options = null)
    {
        ImmutableArray<SdeProfile> profiles = SdeProfile.Of(fit, options, call.Cancellation);
        foreach (SdeProfile profile in profiles.Where(profile => profile.FoundBetter))
        {
            double best = profile.Values[profile.Rise.IndexOf(profile.Rise.Where(double.IsFinite).Min())];
            call.Terminal.Warning(
                $"The profile found a better optimum. Fit again with --set {profile.Estimate.Name}={Figures.Plain(best)}.");
        }

        return profiles;
    }

    public override void Run(Call call) => _output.Deliver(call, () =>
    {
        var options = new SdeProfileOptions
        {
            Parameters = [.. call.All(_parameter).SelectMany(names => names.Split(','))],
            Values = [.. call.Numbers(_values) ?? []],
            Level = call.Number(_level) ?? 0.95,
        };
        SdeModel model = _model.Read(call);
        options.Check(model);
        if (!model.Parameters.Any(parameter => parameter.IsEstimated))
            throw new UsageException(
                "Every parameter is fixed, so there is nothing to profile. Give some bounds, as in 'in [0, 10]'.");

        ImmutableArray<SdeProfile> profiles = Profile(call, _fitting.Fit(call, model, _data.Read(call, model)), options);
        ResultTable Tabulate() => new ResultTable()
            .Add("parameter", [.. profiles.SelectMany(each => Enumerable.Repeat(each.Estimate.Name, each.Values.Length))])
            .Add("value", [.. profiles.SelectMany(each => each.Values)])
            .Add("nll", [.. profiles.SelectMany(each => each.Nll)])
            .Add("rise", [.. profiles.SelectMany(each => each.Rise)]);
        return new VerbResult
        {
            Text = report =>
            {
                report.Line($"Profile likelihoods of {_model.Source(call)}");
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
    });
}
