using System.Globalization;
using CtsFast.Estimation;

namespace CtsFast;

/// <summary>
/// What is known of a named parameter beforehand: its value, its bounds or its prior. Values are in the units of the data.
/// Bounds and a prior for one parameter combine. Immutable.
/// </summary>
/// <remarks>
/// A fit gives the posterior mode, with each prior's density taken on its own scale: that of the logarithm for the log-uniform
/// and the log-normal. So the two uniform priors act on a fit as bounds do, and differ only in a posterior.
/// </remarks>
public sealed record ParameterRule
{
    private readonly string _text;

    private ParameterRule(string option, string name, string? family, double first, double second)
    {
        ArgumentNullException.ThrowIfNull(name);
        string numbers = option == "fix" ? Wording.Exact(first) : $"{Wording.Exact(first)},{Wording.Exact(second)}";
        (Option, Name, _text) = (option, name, family is null ? numbers : $"{family}({numbers})");
        bool ofLog = family is "loguniform" or "lognormal", isNormal = family is "normal" or "lognormal";
        (Lower, Upper) = isNormal ? (ofLog ? 0 : double.NegativeInfinity, double.PositiveInfinity) : (first, second);
        Prior = family is null ? null : isNormal ? new PriorDensity(ofLog, first, second) : new PriorDensity(ofLog);
        string? remedy = option != "bounds" && !(double.IsFinite(first) && double.IsFinite(second)) ? "Give finite numbers."
            : isNormal ? second > 0 ? null : "Give a standard deviation above zero."
            : option != "fix" && !(first < second) ? "Give the lower end first, and below the upper one."
            : ofLog && first <= 0 ? "Give ends above zero." : null;
        if (remedy is not null)
            throw InvalidInputException.About(option, $"'{this}' cannot be used.", remedy);
    }

    /// <summary>The parameter's name.</summary>
    public string Name { get; }

    /// <summary>The option that states such a rule: fix, bounds or prior.</summary>
    internal string Option { get; }

    internal double Lower { get; }

    internal double Upper { get; }

    internal PriorDensity? Prior { get; }

    /// <summary>The rule without its name, such as "loguniform(1,10000)".</summary>
    internal string Statement => _text;

    /// <summary>Holds a parameter at a value. It then does not count in the criteria.</summary>
    /// <exception cref="InvalidInputException">The value is not finite.</exception>
    public static ParameterRule Fix(string name, double value) => new("fix", name, null, value, value);

    /// <summary>Keeps a parameter between two bounds, either of which may be infinite.</summary>
    /// <exception cref="InvalidInputException">The lower bound is not below the upper.</exception>
    public static ParameterRule Bounds(string name, double lower, double upper) => new("bounds", name, null, lower, upper);

    /// <summary>A prior that is flat between two ends.</summary>
    /// <exception cref="InvalidInputException">The ends are not finite and in order.</exception>
    public static ParameterRule Uniform(string name, double lower, double upper) => new("prior", name, "uniform", lower, upper);

    /// <summary>A prior that is flat in the logarithm, between two ends.</summary>
    /// <exception cref="InvalidInputException">The ends are not finite, above zero and in order.</exception>
    public static ParameterRule LogUniform(string name, double lower, double upper) =>
        new("prior", name, "loguniform", lower, upper);

    /// <summary>A normal prior.</summary>
    /// <exception cref="InvalidInputException">A number is not finite, or the standard deviation is not above zero.</exception>
    public static ParameterRule Normal(string name, double mean, double sd) => new("prior", name, "normal", mean, sd);

    /// <summary>A prior under which the natural logarithm of the parameter is normal, with some mean and sd.</summary>
    /// <exception cref="InvalidInputException">A number is not finite, or the standard deviation is not above zero.</exception>
    public static ParameterRule LogNormal(string name, double meanOfLog, double sdOfLog) =>
        new("prior", name, "lognormal", meanOfLog, sdOfLog);

    /// <summary>The rule as its option takes it, such as "timeScale=loguniform(1,10000)".</summary>
    public override string ToString() => $"{Name}={_text}";

    /// <summary>Reads the value of the option fix (NAME=VALUE), bounds (NAME=LO,HI) or prior (NAME=FAMILY(A,B)).</summary>
    internal static ParameterRule Parse(string option, string text)
    {
        int equals = text.LastIndexOf('=');
        string name = text[..Math.Max(equals, 0)].Trim(), rest = text[(equals + 1)..].Trim();
        int open = option == "prior" && rest.EndsWith(')') ? rest.IndexOf('(', StringComparison.Ordinal) : -1;
        string? family = open < 0 ? null : rest[..open].Trim().Replace("-", "", StringComparison.Ordinal).ToLowerInvariant();
        double[] numbers = Array.ConvertAll((open < 0 ? rest : rest[(open + 1)..^1]).Split(','), Number);
        bool known = option != "prior" || family is "uniform" or "loguniform" or "normal" or "lognormal";
        if (name.Length > 0 && known && numbers.Length == (option == "fix" ? 1 : 2) && !Array.Exists(numbers, double.IsNaN))
            return new ParameterRule(option, name, family, numbers[0], numbers[^1]);

        throw InvalidInputException.About(option, $"'{text}' cannot be read.", option switch
        {
            "fix" => "Write NAME=VALUE.",
            "bounds" => "Write NAME=LO,HI, with inf or -inf for an open end.",
            _ => "Write NAME=loguniform(A,B), uniform(A,B), normal(M,S) or lognormal(M,S), in quotes in a shell.",
        });
    }

    /// <summary>Applies some rules to the parameters that they name.</summary>
    /// <param name="rules">The rules.</param>
    /// <param name="parameters">The parameters. Rules for others are passed over, since a scan's orders differ in theirs.</param>
    internal static void Apply(IReadOnlyList<ParameterRule> rules, Span<Parameter> parameters)
    {
        for (int i = 0; i < rules.Count; i++)
        {
            foreach (ref Parameter parameter in parameters)
                parameter = parameter.Name == rules[i].Name ? rules[i].ApplyTo(parameter) : parameter;
        }
    }

    /// <summary>Refuses a rule whose name is not among some, or that contradicts another.</summary>
    internal static void Check(IReadOnlyList<ParameterRule> rules, IReadOnlyCollection<string> names)
    {
        for (int i = 0; i < rules.Count; i++)
        {
            ParameterRule rule = rules[i];
            if (!names.Contains(rule.Name))
            {
                throw InvalidInputException.About(
                    rule.Option, $"The model has no parameter '{rule.Name}'.", $"Its parameters are {string.Join(", ", names)}.");
            }

            if (rules.Take(i).FirstOrDefault(rule.Clashes) is { } other)
                throw InvalidInputException.About(rule.Option, $"'{other}' contradicts '{rule}'.", "Leave out one.");
        }
    }

    private static double Number(string text) => text.Trim().ToLowerInvariant() switch
    {
        "inf" or "+inf" or "infinity" => double.PositiveInfinity,
        "-inf" or "-infinity" => double.NegativeInfinity,
        _ => double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double number) ? number : double.NaN,
    };

    private bool Clashes(ParameterRule other) => other.Name == Name && other != this
        && (other.Option == Option || Math.Max(Lower, other.Lower) > Math.Min(Upper, other.Upper));

    private Parameter ApplyTo(Parameter parameter)
    {
        // A log-normal prior has no density at zero.
        double lower = Math.Max(parameter.Lower, Prior is { OfLog: true } ? Math.Max(Lower, 1e-30 * parameter.Unit) : Lower);
        double upper = Math.Min(parameter.Upper, Upper);
        return lower <= upper
            ? parameter with { Lower = lower, Upper = upper, Prior = Prior ?? parameter.Prior }
            : throw InvalidInputException.About(
                Option,
                $"'{this}' lies outside the range that {Name} can take here.",
                $"Give values from {Wording.Rough(parameter.Lower)} to {Wording.Rough(parameter.Upper)}.");
    }
}
