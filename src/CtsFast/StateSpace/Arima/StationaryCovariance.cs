namespace CtsFast.StateSpace;

/// <summary>
/// The solution of P = TPTᵀ + RRᵀ for an ARMA state of length r = max(p, q + 1), with R = (1, θ), in O(r²). The autocovariances
/// are worked out in double length, because near a unit root they are huge and cancel.
/// </summary>
internal static class StationaryCovariance
{
    /// <summary>
    /// P₀ⱼ = Σₖ φⱼ₊ₖγ(k + 1) + Rⱼ₊ₖψₖ, with γ the autocovariances and ψ the impulse response, and a 0 appended. Null if φ is
    /// not stationary.
    /// </summary>
    public static DoubleDouble[]? FirstRow(ReadOnlySpan<double> phi, ReadOnlySpan<double> loading)
    {
        int r = Math.Max(phi.Length, loading.Length);
        if (Autocovariances(phi, loading) is not { } gamma)
            return null;

        var psi = new DoubleDouble[loading.Length];
        for (int k = 0; k < psi.Length; k++)
        {
            psi[k] = loading[k];
            for (int j = 0; j < Math.Min(k, phi.Length); j++)
                psi[k] += psi[k - 1 - j] * phi[j];
        }

        var row = new DoubleDouble[r + 1];
        for (int k = 0; k < r; k++)
        {
            for (int j = 0; k < phi.Length && phi[k] != 0 && j <= k; j++)
                row[j] += gamma[k - j + 1] * phi[k];
            for (int j = 0; k < loading.Length && loading[k] != 0 && j <= k; j++)
                row[j] += psi[k - j] * loading[k];
        }

        return row;
    }

    /// <summary>
    /// The start of <see cref="ArmaLanes{T}"/>, from the autocovariances of the moving average: r entries of K, and then F. Null
    /// if φ is not stationary.
    /// </summary>
    public static double[]? FirstGain(ReadOnlySpan<double> phi, ReadOnlySpan<double> moving, int r)
    {
        if (OfAutoregression(phi, r + moving.Length) is not { } pure)
            return null;

        var gamma = new DoubleDouble[r + 1];
        for (int lag = 1 - moving.Length; lag < moving.Length; lag++)
        {
            for (int k = 0; moving[Math.Abs(lag)] != 0 && k <= r; k++)
                gamma[k] += pure[Math.Abs(k + lag)] * moving[Math.Abs(lag)];
        }

        DoubleDouble[] gain = [.. gamma.AsSpan(1), gamma[0]];
        for (int j = 0; j < phi.Length; j++)
        {
            for (int i = j + 1; phi[j] != 0 && i < r; i++)
                gain[i] -= gamma[i - j] * phi[j];
        }

        return Array.ConvertAll(gain, entry => entry.High);
    }

    /// <summary>Fills the leading block of a matrix along its diagonals, by the equation itself.</summary>
    public static void Fill(
        DoubleDouble[] row, ReadOnlySpan<double> phi, ReadOnlySpan<double> loading, Span<double> matrix, int stride)
    {
        int r = row.Length - 1;
        for (int lag = 0; lag < r; lag++)
        {
            DoubleDouble entry = 0;
            for (int j = r - 1, i = j - lag; i >= 0; i--, j--)
            {
                if (j < loading.Length && loading[i] != 0)
                    entry += (DoubleDouble)loading[i] * loading[j];
                if (i < phi.Length)
                    entry += row[j + 1] * phi[i];
                if (j < phi.Length)
                    entry += (row[i + 1] + (row[0] * phi[i])) * phi[j];
                matrix[(i * stride) + j] = matrix[(j * stride) + i] = entry.High;
            }
        }
    }

    /// <summary>γ(0) to γ(p): those of the autoregression, filtered by R from both sides.</summary>
    private static DoubleDouble[]? Autocovariances(ReadOnlySpan<double> phi, ReadOnlySpan<double> loading)
    {
        var gamma = new DoubleDouble[phi.Length + 1];
        if (phi.IsEmpty)
            return gamma;
        if (OfAutoregression(phi, phi.Length + loading.Length) is not { } pure)
            return null;

        for (int i = 0; i < loading.Length; i++)
        {
            for (int j = 0; loading[i] != 0 && j < loading.Length; j++)
            {
                for (int k = 0; loading[j] != 0 && k < gamma.Length; k++)
                    gamma[k] += pure[Math.Abs(k + i - j)] * loading[i] * loading[j];
            }
        }

        return gamma;
    }

    /// <summary>Levinson's recursion down to the partial autocorrelations, and up again to the autocovariances.</summary>
    private static DoubleDouble[]? OfAutoregression(ReadOnlySpan<double> phi, int count)
    {
        int p = phi.Length;
        var a = new DoubleDouble[p];
        var gamma = new DoubleDouble[count];
        for (int i = 0; i < p; i++)
            a[i] = phi[i];
        gamma[0] = 1;
        for (int m = p - 1; m >= 0; m--)
        {
            DoubleDouble kept = 1 - (a[m] * a[m]);
            if (!(kept.High > 1e-24))
                return null;
            DoubleDouble inverse = 1 / kept;
            gamma[0] *= inverse;
            Reflect(a, m, a[m] * inverse, inverse);
        }

        for (int m = 0; m + 1 < count; m++)
        {
            if (m < p)
                Reflect(a, m, 0 - a[m], 1);
            for (int j = 0; j <= Math.Min(m, p - 1); j++)
                gamma[m + 1] += a[j] * gamma[m - j];
        }

        return gamma;
    }

    /// <summary>aⱼ ← own·aⱼ + mirrored·aₘ₋₁₋ⱼ, for j below m.</summary>
    private static void Reflect(DoubleDouble[] a, int m, DoubleDouble mirrored, DoubleDouble own)
    {
        for (int i = 0, j = m - 1; mirrored.High != 0 && i <= j; i++, j--)
            (a[i], a[j]) = ((own * a[i]) + (mirrored * a[j]), (own * a[j]) + (mirrored * a[i]));
    }
}
