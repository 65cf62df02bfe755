using CtsFast.Numerics;

namespace CtsFast.Carma;

/// <summary>The uncertainty of the density of a CARMA fit in which a root of β has run to zero or to infinity.</summary>
internal sealed class LimitBand(CarmaModel model, LimitCovariance limit)
{
    private readonly SpectralDensity _density = new(model);
    private readonly List<SpectralDensity> _moved = limit.Neighbours.ConvertAll(neighbour => new SpectralDensity(neighbour));

    /// <summary>
    /// Whether the covariance is of no use: log σ² has so large a variance that the density's, in which it cancels, is lost to
    /// rounding; it runs off together with a coefficient of β; or the band is absurd at the frequency of every root.
    /// </summary>
    public static bool IsNeeded(CarmaModel model, ParameterCovariance covariance)
    {
        int row = model.Order + model.Beta.Length;
        for (int k = 0; k < model.Beta.Length && covariance[row, row] > 100; k++)
        {
            if (!(covariance[model.Order + k, model.Order + k] < 100 * model.Beta[k] * model.Beta[k]))
                return true;
        }

        var density = new SpectralDensity(model);
        return !(covariance[row, row] < 1e10
            && model.Roots.Any(root => density.Reach(root.Magnitude / Math.Tau, covariance).Down < 30));
    }

    /// <summary>How far the 95% band reaches from the log density.</summary>
    public (double Down, double Up) Reach(double frequency)
    {
        double here = _density.Log(frequency);
        double[] gradient = [.. _moved.Select(density => Special.ExpMinusOne(density.Log(frequency) - here))];
        return SpectralDensity.Reach(gradient, (i, j) => limit[i, j], ..(model.Beta.Length), 1);
    }
}
