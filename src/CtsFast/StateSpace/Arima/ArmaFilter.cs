using CtsFast.Numerics;

namespace CtsFast.StateSpace;

/// <summary>
/// The exact innovations of a stationary ARMA series without gaps, in O(r) a point. From a stationary start the covariance
/// changes by a matrix of rank one, μ·wwᵀ, so only K = TPZᵀ, F, w and μ are carried (the Chandrasekhar recursions).
/// </summary>
internal static class ArmaFilter
{
    /// <summary>False if φ is not stationary.</summary>
    public static bool Run(
        ReadOnlySpan<double> phi,
        ReadOnlySpan<double> theta,
        ReadOnlySpan<double> values,
        double mean,
        Span<double> innovations,
        Span<double> variances)
    {
        if (StationaryCovariance.FirstRow(phi, [1, .. theta]) is not { } row)
            return false;

        int r = row.Length - 1;
        using var workspace = Workspace.Rent();
        Span<double> ar = workspace.TakeSpan<double>(r);
        Span<double> gain = workspace.TakeSpan<double>(r);
        Span<double> state = workspace.TakeSpan<double>(r + 1);
        Span<double> change = workspace.TakeSpan<double>(r + 1);
        phi.CopyTo(ar);
        for (int i = 0; i < r; i++)
            change[i] = gain[i] = (row[i + 1] + (row[0] * ar[i])).High;

        double f = row[0].High;
        double mu = -1 / f;
        bool steady = false;
        for (int t = 0; t < values.Length; t++)
        {
            double prediction = state[0];
            double inverse = 1 / f;
            double weight = (innovations[t] = values[t] - mean - prediction) * inverse;
            variances[t] = f;
            for (int i = 0; i < r; i++)
                state[i] = state[i + 1] + (ar[i] * prediction) + (gain[i] * weight);
            if (steady)
                continue;

            double w = change[0];
            double size = 0;
            for (int i = 0; i < r; i++)
            {
                double advanced = change[i + 1] + (ar[i] * w);
                double next = change[i] = advanced - (gain[i] * (w * inverse));
                gain[i] += advanced * (mu * w);
                size += next * next;
            }

            f += mu * w * w;
            mu -= mu * w * (mu * w) / f;
            steady = -mu * size < 1e-20 * f;
        }

        return true;
    }
}
