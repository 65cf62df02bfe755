using CtsFast.Numerics;

namespace CtsFast.Carma;

/// <summary>
/// Keeps the roots of α at or under a setup's highest frequency, and its real roots at or above the slowest decay. In a factor's
/// local coordinates those are bounds on W and P, though in those of a search they are curved. So a trial beyond one is put back
/// on it, and a trial that presses against one is pinned there.
/// </summary>
internal static class RootLimits
{
    /// <summary>A pinned coordinate gets this many times its information, which keeps the next step along the limit.</summary>
    private const double Stiffness = 1e4;

    /// <summary>Brings a model within the limits. True if it had to.</summary>
    public static bool Enforce(FactoredModel factored, FitSetup setup)
    {
        var (highest, slowest, moved) = (setup.HighestFrequency, setup.SlowestDecay, false);
        for (int i = 0; i < factored.Ar.Length; i++)
        {
            ref Factor factor = ref factored.Ar[i];
            if (factor.W > highest * highest)
            {
                // The decay rate is kept, unless a rule needs the damping ratio kept.
                double real = setup.HasRule("dampingRatio") ? factor.P * highest / Math.Sqrt(factor.W) : factor.P;
                (factor, moved) = (new Factor(real, real, highest * highest * (1 - 1e-9)), true);
            }
            else if (factor.P > -slowest && factor.W == 0)
            {
                bool isLinear = i == factored.Order / 2;
                factor = isLinear ? Factor.Linear(-slowest) : Factor.OfRealRoots(-slowest, Math.Min(factor.Q, -slowest));
                moved = true;
            }
        }

        return moved;
    }

    public static bool IsAtHighestFrequency(Factor factor, FitSetup setup) =>
        factor.W > setup.HighestFrequency * setup.HighestFrequency * (1 - 1e-6);

    public static bool IsAtSlowestDecay(Factor factor, FitSetup setup) =>
        factor.W == 0 && factor.P > -setup.SlowestDecay * (1 + 1e-6);

    /// <summary>Takes out the slopes that press a trial against a limit, and stiffens any information.</summary>
    /// <param name="trial">The trial.</param>
    /// <param name="slopes">By each local coordinate, or by a step in it: a step in P is downward, and one in W upward.</param>
    /// <param name="information">That of the steps; empty if the slopes are by the coordinates themselves.</param>
    public static void Pin(ProcessTrial trial, Span<double> slopes, Span<double> information)
    {
        for (int local = 0; local < trial.Order; local++)
        {
            Factor factor = trial.Model.Ar[local / 2];
            bool presses = local % 2 == 1
                ? IsAtHighestFrequency(factor, trial.Setup) && slopes[local] <= 0
                : (IsAtSlowestDecay(factor, trial.Setup) || (trial.LeastDamped & (1 << (local / 2))) != 0)
                    && slopes[local] > 0 != information.IsEmpty;
            if (!presses)
                continue;
            (slopes[local], trial.Pinned) = (0, true);
            if (!information.IsEmpty)
                information[local * (slopes.Length + 1)] = (Stiffness * information[local * (slopes.Length + 1)]) + 1e-10;
        }
    }
}
