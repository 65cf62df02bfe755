using static CtsFast.GreyBox.Functions;

namespace CtsFast.GreyBox;

/// <summary>A function as R spells it.</summary>
/// <param name="names">The names of its arguments; none where it takes any number.</param>
/// <param name="defaults">The values of its last arguments, where they are left out.</param>
/// <param name="build">Makes the formula.</param>
internal sealed class BuiltIn(string[] names, double[] defaults, Func<Node[], Node> build)
{
    private static readonly Dictionary<string, BuiltIn> All = new(StringComparer.Ordinal)
    {
        ["abs"] = Plain(Abs),
        ["sign"] = Plain(Sign),
        ["sqrt"] = Plain(Sqrt),
        ["exp"] = Plain(Exp),
        ["expm1"] = Plain(Expm1),
        ["log"] = new(["x", "base"], [Math.E], a => Log.Of(a[0]) / Log.Of(a[1])),
        ["log2"] = Plain(Log2),
        ["log10"] = Plain(Log10),
        ["log1p"] = Plain(Log1p),
        ["sin"] = Plain(Sin),
        ["cos"] = Plain(Cos),
        ["tan"] = Plain(Tan),
        ["sinpi"] = OfOne(a => Sin.Of(Math.PI * a[0])),
        ["cospi"] = OfOne(a => Cos.Of(Math.PI * a[0])),
        ["tanpi"] = OfOne(a => Tan.Of(Math.PI * a[0])),
        ["asin"] = Plain(Asin),
        ["acos"] = Plain(Acos),
        ["atan"] = Plain(Atan),
        ["arcsin"] = Plain(Asin),
        ["arccos"] = Plain(Acos),
        ["arctan"] = Plain(Atan),
        ["atan2"] = new(["y", "x"], [], a => Atan2.Of(a[0], a[1])),
        ["sinh"] = Plain(Sinh),
        ["cosh"] = Plain(Cosh),
        ["tanh"] = Plain(Tanh),
        ["asinh"] = Plain(Asinh),
        ["acosh"] = Plain(Acosh),
        ["atanh"] = Plain(Atanh),
        ["floor"] = Plain(Floor),
        ["ceiling"] = Plain(Ceiling),
        ["trunc"] = Plain(Truncate),
        ["round"] = new(["x", "digits"], [0], a => Round.Of(a[0] * PowerOfTen(a[1])) / PowerOfTen(a[1])),
        ["min"] = Extremum(largest: false),
        ["max"] = Extremum(largest: true),
        ["pmin"] = Extremum(largest: false),
        ["pmax"] = Extremum(largest: true),
        ["ifelse"] = new(["test", "yes", "no"], [], a => Algebra.Choose(Truth(a[0]), a[1], a[2])),
        ["as.numeric"] = OfOne(a => a[0]),
        ["gamma"] = Plain(Gamma),
        ["lgamma"] = Plain(LogGamma),
        ["digamma"] = OfOne(a => Psi(a[0], 0)),
        ["trigamma"] = OfOne(a => Psi(a[0], 1)),
        ["factorial"] = OfOne(a => Gamma.Of(a[0] + 1)),
        ["lfactorial"] = OfOne(a => LogGamma.Of(a[0] + 1)),
        ["beta"] = new(["a", "b"], [], a => Exp.Of(LogBeta(a))),
        ["lbeta"] = new(["a", "b"], [], LogBeta),
        ["dnorm"] = new(["x", "mean", "sd"], [0, 1], a => NormalDensity((a[0] - a[1]) / a[2]) / a[2]),
        ["pnorm"] = new(["q", "mean", "sd"], [0, 1], a => NormalCdf.Of((a[0] - a[1]) / a[2])),
        ["qnorm"] = new(["p", "mean", "sd"], [0, 1], a => a[1] + (a[2] * NormalQuantile.Of(a[0]))),
        ["plogis"] = new(["q", "location", "scale"], [0, 1], a => Logistic.Of((a[0] - a[1]) / a[2])),
        ["qlogis"] = new(["p", "location", "scale"], [0, 1], a => a[1] + (a[2] * Log.Of(a[0] / (1 - a[0])))),
    };

    public static BuiltIn Find(Token name) => All.GetValueOrDefault(name.Text)
        ?? throw name.Fault(
            $"{name.Quoted} is not a function.", $"A product needs *. {Spelling.Offer(name.Text, "functions", All.Keys)}");

    /// <summary>Matches arguments as R does: those with a label first, then the others in order.</summary>
    public Node Apply(Token call, Graph graph, List<(Token? Label, Node Value)> arguments)
    {
        string usage = $"Write {call.Text}({(names.Length == 0 ? "a, b" : string.Join(", ", names))}).";
        var matched = new Node[names.Length == 0 ? Math.Max(1, arguments.Count) : names.Length];
        if (arguments.Count > matched.Length)
            throw call.Fault($"{call.Quoted} has too many arguments.", usage);
        foreach (var (label, value) in arguments)
        {
            if (label is null)
                continue;
            int position = Array.IndexOf(names, label.Text);
            if (position < 0 || matched[position] is not null)
                throw label.Fault($"the argument {label.Quoted} is unknown or repeated.", usage);
            matched[position] = value;
        }

        int next = 0;
        for (int i = 0; i < matched.Length; i++)
        {
            while (next < arguments.Count && arguments[next].Label is not null)
                next++;
            int fallback = i - (matched.Length - defaults.Length);
            matched[i] ??= next < arguments.Count ? arguments[next++].Value
                : fallback >= 0 ? graph.Constant(defaults[fallback])
                : throw call.Fault($"{call.Quoted} has too few arguments.", usage);
        }

        return build(matched);
    }

    private static BuiltIn Plain(Function function) => OfOne(a => function.Of(a[0]));

    private static BuiltIn OfOne(Func<Node[], Node> build) => new(["x"], [], build);

    private static BuiltIn Extremum(bool largest) => new([], [], a => a.Aggregate((best, next) => Extreme(best, next, largest)));

    private static Node PowerOfTen(Node exponent) => Algebra.Power(exponent.Graph.Constant(10), exponent);

    private static Node LogBeta(Node[] a) => LogGamma.Of(a[0]) + LogGamma.Of(a[1]) - LogGamma.Of(a[0] + a[1]);
}
