using CtsFast.Numerics;

namespace CtsFast;

/// <summary>A rising function g of positive values, for a model that describes g(value). Immutable.</summary>
public sealed record ValueTransform
{
    private const double MostLambda = 5;

    /// <summary>Moments are sums over the normal density, at this many steps of half a standard deviation to each side.</summary>
    private const int Nodes = 12;

    private ValueTransform(string name, double? lambda) => (Name, Lambda) = (name, lambda);

    /// <summary>The natural logarithm.</summary>
    public static ValueTransform Log { get; } = new("log", 0);

    /// <summary>The square root.</summary>
    public static ValueTransform SquareRoot { get; } = new("sqrt", 0.5);

    /// <summary>"log", "sqrt" or "boxcox".</summary>
    public string Name { get; }

    /// <summary>The power: 0 for the logarithm. Null asks a fit to estimate it.</summary>
    public double? Lambda { get; }

    /// <summary>The standard error of a power that was estimated; null for one that was given.</summary>
    internal double? LambdaError { get; init; }

    private double Power => Lambda ?? throw InvalidInputException.About(
        "transform", "The Box-Cox transform has no power.", "Give one, or take the transform of a fitted model.");

    private bool IsRoot => Name == "sqrt";

    /// <summary>(value^λ − 1)/λ, which is the logarithm at λ = 0.</summary>
    /// <param name="lambda">λ, from −5 to 5. Null asks a fit to estimate it, between −2 and 2.</param>
    /// <exception cref="InvalidInputException">λ is out of range.</exception>
    public static ValueTransform BoxCox(double? lambda = null) => lambda is null or (>= -MostLambda and <= MostLambda)
        ? new("boxcox", lambda)
        : throw InvalidInputException.About(
            "transform", $"The Box-Cox power is {Wording.Exact(lambda.Value)}.", "Give a number from -5 to 5.");

    /// <summary>g(value).</summary>
    /// <param name="value">A number above zero.</param>
    /// <exception cref="InvalidInputException">The power is not known.</exception>
    public double Apply(double value) =>
        IsRoot ? Math.Sqrt(value) : Power == 0 ? Math.Log(value) : Special.ExpMinusOne(Power * Math.Log(value)) / Power;

    /// <summary>The value that has a given transform: 0 below the range of g, and infinite above it.</summary>
    /// <param name="transformed">g(value).</param>
    /// <exception cref="InvalidInputException">The power is not known.</exception>
    public double Invert(double transformed) => IsRoot ? Math.Pow(Math.Max(transformed, 0), 2)
        : Math.Exp(Power == 0 ? transformed : Special.LogOnePlus(Math.Max(Power * transformed, -1)) / Power);

    /// <summary>The name, and after a colon any Box-Cox power.</summary>
    public override string ToString() => this is { Name: "boxcox", Lambda: { } power } ? $"{Name}:{Wording.Exact(power)}" : Name;

    /// <summary>log g′(value), the point's part of the Jacobian.</summary>
    internal double LogSlope(double value) => ((Power - 1) * Math.Log(value)) - (IsRoot ? Math.Log(2) : 0);

    /// <summary>g(value), or a refusal that names any row.</summary>
    internal double Checked(double value, params ReadOnlySpan<int> row) =>
        value > 0 && Apply(value) is var transformed && double.IsFinite(transformed) ? transformed : throw Refusal(value, row);

    /// <summary>
    /// The mean and variance of a value whose transform is normal. Under a negative power they are infinite if the top of g's
    /// range lies within six standard deviations.
    /// </summary>
    internal (double Mean, double Variance) Moments(double mean, double variance)
    {
        if (Power == 0)
        {
            double expected = Math.Exp(mean + (0.5 * variance));
            return (expected, expected * expected * Special.ExpMinusOne(variance));
        }

        double median = Invert(mean), step = 0.5 * Math.Sqrt(variance), total = 0, first = 0, second = 0;
        for (int node = -Nodes; node <= Nodes; node++)
        {
            double weight = Math.Exp(-0.125 * node * node), deviation = Invert(mean + (node * step)) - median;
            (total, first, second) = (total + weight, first + (weight * deviation), second + (weight * deviation * deviation));
        }

        return double.IsFinite(second)
            ? (median + (first / total), Math.Max(0, (second / total) - (first / total * (first / total))))
            : (double.PositiveInfinity, double.PositiveInfinity);
    }

    private InvalidInputException Refusal(double value, ReadOnlySpan<int> row) => new(
        InputProblem.InvalidOption,
        $"The value {Wording.Exact(value)} is out of the range of the {Name} transform, which takes values above zero.",
        "Correct that value, add a constant to all of them, or leave out the transform.",
        row)
    {
        Option = "transform",
    };
}
