using CtsFast.Numerics;

namespace CtsFast.GreyBox;

/// <summary>The functions that formulas are made of. Truth is 1 or 0, and NaN passes through a comparison, as in R.</summary>
internal static class Functions
{
    public static readonly Function Exp = new(Math.Exp, (_, y) => y);
    public static readonly Function Expm1 = new(Special.ExpMinusOne, (_, y) => y + 1);
    public static readonly Function Log = new(Math.Log, (x, _) => 1 / x);
    public static readonly Function Log2 = new(Math.Log2, (x, _) => 1 / Math.Log(2) / x);
    public static readonly Function Log10 = new(Math.Log10, (x, _) => 1 / Math.Log(10) / x);
    public static readonly Function Log1p = new(Special.LogOnePlus, (x, _) => 1 / (x + 1));
    public static readonly Function Sqrt = new(Math.Sqrt, (_, y) => 0.5 / y);
    public static readonly Function Sign = new(x => double.IsNaN(x) ? x : Math.Sign(x));
    public static readonly Function Abs = new(Math.Abs, (x, _) => Sign.Of(x));
    public static readonly Function Sin = new(Math.Sin, (x, _) => Cos!.Of(x));
    public static readonly Function Cos = new(Math.Cos, (x, _) => -Sin.Of(x));
    public static readonly Function Tan = new(Math.Tan, (_, y) => (y * y) + 1);
    public static readonly Function Asin = new(Math.Asin, (x, _) => 1 / Sqrt.Of(1 - (x * x)));
    public static readonly Function Acos = new(Math.Acos, (x, _) => -1 / Sqrt.Of(1 - (x * x)));
    public static readonly Function Atan = new(Math.Atan, (x, _) => 1 / ((x * x) + 1));
    public static readonly Function Sinh = new(Math.Sinh, (x, _) => Cosh!.Of(x));
    public static readonly Function Cosh = new(Math.Cosh, (x, _) => Sinh.Of(x));
    public static readonly Function Tanh = new(Math.Tanh, (_, y) => 1 - (y * y));
    public static readonly Function Asinh = new(Math.Asinh, (x, _) => 1 / Sqrt.Of((x * x) + 1));
    public static readonly Function Acosh = new(Math.Acosh, (x, _) => 1 / Sqrt.Of((x * x) + -1));
    public static readonly Function Atanh = new(Math.Atanh, (x, _) => 1 / (1 - (x * x)));
    public static readonly Function Floor = new(Math.Floor);
    public static readonly Function Ceiling = new(Math.Ceiling);
    public static readonly Function Round = new(x => Math.Round(x));
    public static readonly Function Truncate = new(Math.Truncate);
    public static readonly Function Logistic = new(x => 1 / (1 + Math.Exp(-x)), (_, y) => y * (1 - y));
    public static readonly Function NormalCdf = new(Distributions.NormalCdf, (x, _) => NormalDensity(x));
    public static readonly Function NormalQuantile = new(Distributions.NormalQuantile, (_, y) => 1 / NormalDensity(y));
    public static readonly Function Gamma = new(Special.Gamma, (x, y) => y * Psi(x, 0));
    public static readonly Function LogGamma = new(Special.LogGamma, (x, _) => Psi(x, 0));

    public static readonly Function Power =
        new(Math.Pow, (a, b) => b * Algebra.Power(a, b + -1), (a, b) => Algebra.Power(a, b) * Log.Of(a));

    public static readonly Function Atan2 =
        new(Math.Atan2, (a, b) => b / ((a * a) + (b * b)), (a, b) => -a / ((a * a) + (b * b)));

    public static readonly Function Less = new((a, b) => a < b ? 1 : a >= b ? 0 : double.NaN, null, null);
    public static readonly Function Equal = new((a, b) => a == b ? 1 : a < b || a > b ? 0 : double.NaN, null, null);

    private static readonly Function Polygamma = new(Special.Polygamma, (x, k) => Psi(x, k.Value + 1), (x, _) => 0 * x);

    public static Node NormalDensity(Node x) => 1 / Math.Sqrt(2 * Math.PI) * Exp.Of(-0.5 * (x * x));

    /// <summary>A derivative of the digamma function, which is that of order 0.</summary>
    public static Node Psi(Node x, double order) => Polygamma.Of(x, x.Graph.Constant(order));

    public static Node Not(Node x) => Equal.Of(x, x.Graph.Constant(0));

    public static Node Truth(Node x) => x.Function == Less || x.Function == Equal ? x : 1 - Not(x);

    /// <summary>The larger or the smaller of two. A tie goes to one without a state, whose slope is 0.</summary>
    public static Node Extreme(Node a, Node b, bool largest)
    {
        if (!a.Has(Uses.State))
            (a, b) = (b, a);
        return Algebra.Choose(largest ? Less.Of(b, a) : Less.Of(a, b), a, b);
    }

    public static double Choose(double test, double then, double otherwise) =>
        test == 0 ? otherwise : double.IsNaN(test) ? test : then;
}
