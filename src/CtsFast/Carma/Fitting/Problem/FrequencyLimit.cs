using CtsFast.Numerics;

namespace CtsFast.Carma;

/// <summary>
/// Keeps every root of α at or under a setup's highest frequency. In a factor's local coordinates that is a bound on W, though
/// in those of a search it is curved. So a trial beyond it is put back on it, and one that presses against it is pinned there.
/// </summary>
internal static class FrequencyLimit
{
    /// <summary>A pinned coordinate gets this many times its information, which keeps the next step along the limit.</summary>
    private const double Stiffness = 1e4;

    /// <summary>
    /// Brings a model within the limit, with each pair's decay rate or its damping ratio kept. True if it had to.
    /// </summary>
    public static bool Enforce(FactoredModel factored, double highest, bool keepsRatio = false)
    {
        bool moved = false;
        foreach (ref Factor factor in factored.Ar.AsSpan())
        {
            if (factor.W <= highest * highest)
                continue;
            double real = keepsRatio ? factor.P * highest / Math.Sqrt(factor.W) : factor.P;
            (factor, moved) = (new Factor(real, real, highest * highest * (1 - 1e-9)), true);
        }

        return moved;
    }

    public static bool Binds(Factor factor, double highest) => factor.W > highest * highest * (1 - 1e-6);

    /// <summary>
    /// Takes out the slopes, by local coordinates, that press a trial against the limit, and stiffens any information.
    /// </summary>
    public static void Pin(ProcessTrial trial, Span<double> slopes, Span<double> information)
    {
        for (int local = 1; local < trial.Order; local += 2)
        {
            if (!Binds(trial.Model.Ar[local / 2], trial.Setup.HighestFrequency) || slopes[local] > 0)
                continue;
            (slopes[local], trial.Pinned) = (0, true);
            if (!information.IsEmpty)
                information[local * (slopes.Length + 1)] *= Stiffness;
        }
    }
}
