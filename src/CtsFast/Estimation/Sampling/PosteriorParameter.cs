using System.Collections.Immutable;
using CtsFast.Estimation;
using CtsFast.Numerics;

namespace CtsFast;

/// <summary>The draws of one parameter from a posterior, and what they come to. Immutable.</summary>
public sealed class PosteriorParameter
{
    /// <summary>
    /// Chains have converged when no R-hat is above this, and no parameter has fewer effective draws than that.
    /// </summary>
    internal const double MostRHat = 1.01, LeastEffectiveDraws = 400;

    private readonly double[] _sorted;

    /// <summary>Keeps the first draws. The chains are of equal length, and may hold a few more.</summary>
    internal PosteriorParameter(DrawnQuantity quantity, double[] draws, int count, ChainDiagnostics diagnostics)
    {
        (Name, Prior, IsScale) = quantity;
        (_sorted, RHat, double effective) = diagnostics.Judge(draws);
        EffectiveDraws = effective * count / draws.Length;
        if (count < draws.Length)
            Array.Sort(_sorted = [.. draws = draws[..count]]);
        Draws = draws.Freeze();

        double shift = 0, squares = 0, median = Median;
        foreach (double draw in draws)
            shift += (draw - median) / count;
        Mean = median + shift;
        foreach (double draw in draws)
            squares += (draw - Mean) * (draw - Mean);
        Sd = Math.Sqrt(squares / Math.Max(count - 1, 1));
    }

    /// <summary>The name, as a <see cref="ParameterRule"/> takes it.</summary>
    public string Name { get; }

    /// <summary>The prior, such as "loguniform(1,10000)" or "flat"; null if the parameter follows from others.</summary>
    public string? Prior { get; }

    /// <summary>The median of the draws.</summary>
    public double Median => Quantile(0.5);

    /// <summary>The 2.5% quantile.</summary>
    public double Lower => Quantile(0.025);

    /// <summary>The 97.5% quantile.</summary>
    public double Upper => Quantile(0.975);

    /// <summary>The mean of the draws.</summary>
    public double Mean { get; }

    /// <summary>The standard deviation of the draws.</summary>
    public double Sd { get; }

    /// <summary>The rank-normalised split R-hat, which is near 1 where the chains agree.</summary>
    public double RHat { get; }

    /// <summary>How many independent draws would be as good: the lesser of the figures for the bulk and for the tails.</summary>
    public double EffectiveDraws { get; }

    /// <summary>The draws. Draw i is from chain i mod <see cref="Posterior.Chains"/>, for every parameter alike.</summary>
    public ImmutableArray<double> Draws { get; }

    /// <summary>Whether it is above zero, and best seen on a logarithmic axis.</summary>
    internal bool IsScale { get; }

    /// <summary>The value below which a share of the draws lies, interpolated between neighbours.</summary>
    /// <param name="probability">The share, from 0 to 1.</param>
    /// <exception cref="InvalidInputException">The share is not from 0 to 1.</exception>
    public double Quantile(double probability)
    {
        if (probability is not (>= 0 and <= 1))
        {
            throw new InvalidInputException(
                InputProblem.InvalidOption, $"The probability is {Wording.Exact(probability)}.", "Give one from 0 to 1.");
        }

        double place = probability * (_sorted.Length - 1), below = _sorted[(int)place];
        return below + ((place - (int)place) * (_sorted[(int)Math.Ceiling(place)] - below));
    }

    /// <summary>The median and the 95% interval, in one line.</summary>
    public override string ToString() => $"{Name} {Wording.Brief(Median)} ({Wording.Brief(Lower)} to {Wording.Brief(Upper)})";
}
