using CtsFast.Numerics;

namespace CtsFast.StateSpace;

/// <summary>
/// The variances of a structural model: irregular, level, slope, seasonal. Its state is the level, the slope, and the last
/// effects of the season. In the differences each noise is a moving average of its own, so the autocovariances are linear in the
/// variances.
/// </summary>
internal sealed class StructuralShape : DifferencedModel
{
    private static readonly string[] Names = ["irregular", "level", "slope", "seasonal"];

    private readonly double[][] _autocovariances;

    public StructuralShape(StructuralOptions options)
    {
        if (!Enum.IsDefined(options.Type))
            throw InvalidInputException.About("type", "The type is not a named value.", "Choose one of them.");
        if (options.Type == StructuralType.Bsm && !(options.Period > 1))
        {
            throw InvalidInputException.About(
                "period", "The season has no usable period.", "Give the number of points in a season, such as 12.");
        }

        SeriesFaults.CheckIterations(options.MaxIterations);
        int period = options.Type == StructuralType.Bsm ? options.Period!.Value : 1;
        MatrixChecks.LimitStates(period + 1L);
        (Count, Differences) = ((int)options.Type + 2, options.Type == StructuralType.Level ? 1 : 2);

        // With S = 1 + B + … over a period, the differences are (1 − B)S, and once more by 1 − B where there is a slope.
        double[] sum = [.. Enumerable.Repeat(1.0, period)];
        double[] level = Differences == 1 ? sum : Differenced(sum), whole = Differenced(level);
        Delta = Array.ConvertAll(whole[1..], c => 0 - c);
        MaOrder = States = Delta.Length;
        _autocovariances = Array.ConvertAll(((double[][])[whole, level, sum, [1, -2, 1]])[..Count], weights =>
        {
            var autocovariances = new double[MaOrder + 1];
            AddAutocovariances(weights, 1, autocovariances);
            return autocovariances;
        });
    }

    public override bool HasScale => false;

    public override double[] Plain => [0, 1 / Weight(1), .. new double[Count - 2]];

    public override string Name(int parameter) => Names[parameter];

    /// <summary>The variance that a component's variance of 1 gives the differences.</summary>
    public double Weight(int parameter) => _autocovariances[parameter][0];

    public override void Describe(ReadOnlySpan<double> parameters, Span<double> phi, Span<double> autocovariances)
    {
        for (int i = 0; i < Count; i++)
            Dense.AddScaled(autocovariances, parameters[i], _autocovariances[i]);
    }

    public override StateSpaceModel? Build(ReadOnlySpan<double> parameters)
    {
        int n = States;
        var (transition, design, noise) = (new double[n * n], new double[n], new double[n * n]);
        for (int i = 0; i < Count - 1; i++)
            noise[i * (n + 1)] = parameters[i + 1];
        (transition[0], design[0]) = (1, 1);
        if (n > 1)
            (transition[1], transition[n + 1]) = (1, 1);
        for (int i = 2; i < n; i++)
        {
            (transition[(2 * n) + i], design[2]) = (-1, 1);
            if (i > 2)
                transition[(i * n) + i - 1] = 1;
        }

        return parameters[..Count].ContainsAnyExcept(0)
            ? new StateSpaceModel(transition, design, noise, noise, new double[n], parameters[0])
            {
                DiffuseStates = [.. Enumerable.Range(0, n)],
            }
            : null;
    }

    private static double[] Differenced(double[] weights)
    {
        double[] result = [.. weights, 0];
        Dense.AddScaled(result.AsSpan(1), -1, weights);
        return result;
    }
}
