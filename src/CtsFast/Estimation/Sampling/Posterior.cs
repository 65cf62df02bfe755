using System.Collections.Immutable;
using CtsFast.Estimation;
using CtsFast.Numerics;

namespace CtsFast;

/// <summary>Draws from the posterior of a model of any family, with their summaries and checks. Immutable.</summary>
public class Posterior
{
    private static readonly OptionMention DrawsOption = new("draws", "Draws"), EffortOption = new("effort", "Effort");
    private static readonly OptionMention PriorOption = new("prior", "Rules");

    /// <summary>Takes the draws of each quantity, from chains of equal length.</summary>
    internal Posterior(SamplingTarget target, PosteriorOptions options, double[][] draws, int chains, int thinning)
    {
        var diagnostics = new ChainDiagnostics(chains, draws[0].Length / chains);
        var parameters = new PosteriorParameter[draws.Length];
        for (int i = 0; i < parameters.Length; i++)
            parameters[i] = new PosteriorParameter(target.Quantities[i], draws[i], options.Draws, diagnostics);
        (Parameters, Fixed, Options, Chains, Thinning) = (parameters.Freeze(), [.. target.Fixed], options, chains, thinning);

        PosteriorParameter worst = parameters[0], fewest = parameters[0];
        foreach (PosteriorParameter parameter in parameters)
        {
            worst = parameter.RHat <= worst.RHat ? worst : parameter;
            fewest = parameter.EffectiveDraws >= fewest.EffectiveDraws ? fewest : parameter;
        }

        LeastEffectiveDraws = fewest.EffectiveDraws;
        Converged = worst.RHat <= PosteriorParameter.MostRHat && LeastEffectiveDraws >= PosteriorParameter.LeastEffectiveDraws;
        Notice?[] warnings = [Converged ? null : NotConverged(worst, fewest), LimitedByPriors(target)];
        Warnings = [.. warnings.OfType<Notice>()];
    }

    /// <summary>For a family's own result.</summary>
    private protected Posterior(Posterior drawn)
    {
        (Parameters, Fixed, Options) = (drawn.Parameters, drawn.Fixed, drawn.Options);
        (Chains, Thinning, Converged, LeastEffectiveDraws) =
            (drawn.Chains, drawn.Thinning, drawn.Converged, drawn.LeastEffectiveDraws);
        Warnings = drawn.Warnings;
    }

    /// <summary>Every parameter that is not fixed, each with its prior and its draws.</summary>
    public ImmutableArray<PosteriorParameter> Parameters { get; }

    /// <summary>The parameters that were held, and their values.</summary>
    public ImmutableArray<KeyValuePair<string, double>> Fixed { get; }

    /// <summary>Whether every parameter has an R-hat of at most 1.01, and at least 400 effective draws.</summary>
    public bool Converged { get; }

    /// <summary>
    /// What to know before trusting the draws. The codes are "notConverged", and "limitedByPrior" for an interval that reaches
    /// the end of a flat prior.
    /// </summary>
    public ImmutableArray<Notice> Warnings { get; }

    /// <summary>The options that give these draws again.</summary>
    public PosteriorOptions Options { get; }

    /// <summary>The number of draws.</summary>
    public int DrawCount => Options.Draws;

    /// <summary>The number of chains.</summary>
    public int Chains { get; }

    /// <summary>The number of moves that a chain made between two draws.</summary>
    public int Thinning { get; }

    internal double LeastEffectiveDraws { get; }

    /// <summary>Whether even independent draws would be too few to pass the checks.</summary>
    internal bool HasTooFewDraws => DrawCount < 1.5 * PosteriorParameter.LeastEffectiveDraws;

    /// <summary>The parameter of a name.</summary>
    /// <param name="name">The name.</param>
    /// <exception cref="InvalidInputException">There is no such parameter, or it was fixed.</exception>
    public PosteriorParameter this[string name] => Find(name) ?? throw new InvalidInputException(
        InputProblem.InvalidOption,
        $"The posterior has no parameter '{name}'.",
        $"Its parameters are {string.Join(", ", Parameters.Select(parameter => parameter.Name))}.");

    /// <summary>Each parameter's median and 95% interval, in one line.</summary>
    public override string ToString() => string.Join(", ", Parameters) + (Converged ? "" : "; not converged");

    internal PosteriorParameter? Find(string name) => Parameters.FirstOrDefault(parameter => parameter.Name == name);

    private Notice? LimitedByPriors(SamplingTarget target)
    {
        List<string> limits = [];
        foreach (var (axis, parameter) in target.Axes.Zip(Parameters))
        {
            var (low, high) = axis.EndsReached(parameter.Lower, parameter.Upper);
            if (low || high)
                limits.Add($"{parameter.Name} from {(low && high ? "either side" : low ? "below" : "above")}");
        }

        string text = $"The data do not bound {string.Join(", or ", limits)}. The interval there is set by the end of the prior";
        return limits.Count == 0
            ? null
            : new Notice("limitedByPrior", $"{text}, so quote the prior with it, or choose your own with {PriorOption}.")
            {
                IsWarning = true,
            };
    }

    private Notice NotConverged(PosteriorParameter worst, PosteriorParameter fewest)
    {
        string cause = worst.RHat <= PosteriorParameter.MostRHat
            ? $"{fewest.Name} has {(int)fewest.EffectiveDraws} effective draws, where 400 are wanted"
            : $"R-hat is {Wording.Brief(worst.RHat)} for {worst.Name}, where at most 1.01 is wanted";
        string effort = Wording.Exact(Math.Min(1000, 10 * Options.Effort)), draws = Wording.Exact(PosteriorOptions.UsualDraws);
        Sentence remedy = DrawCount < PosteriorOptions.UsualDraws
            ? Sentence.Of($"Take more draws, with {DrawsOption.Is(draws, draws)}.")
            : Sentence.Of(
                $"Let them run longer, with {EffortOption.Is(effort, effort)}, or try a simpler model or narrower priors.");
        return new Notice("notConverged", $"The chains have not converged: {cause}. {remedy}") { IsWarning = true };
    }
}
