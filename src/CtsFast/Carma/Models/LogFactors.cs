using System.Numerics;
using CtsFast.Numerics;

namespace CtsFast.Carma;

/// <summary>
/// A stable polynomial by the logarithms of its factors' coefficients: log a and log b for each s² + as + b, then log a for
/// a last s + a. Any real numbers give roots in the left half plane, and two real roots turn complex smoothly.
/// </summary>
internal static class LogFactors
{
    /// <summary>Real roots of different factors are regrouped when they are relatively closer than this.</summary>
    private const double Crowded = 0.2;

    /// <summary>Sets the factors of a polynomial of degree logs.Length.</summary>
    public static void ToFactors(ReadOnlySpan<double> logs, Span<Factor> factors)
    {
        for (int i = 0; i + 1 < logs.Length; i += 2)
            factors[i / 2] = Factor.OfCoefficients(Math.Exp(logs[i]), Math.Exp(logs[i + 1]));
        if (logs.Length % 2 == 1)
            factors[logs.Length / 2] = Factor.Linear(-Math.Exp(logs[^1]));
    }

    public static void FromFactors(ReadOnlySpan<Factor> factors, Span<double> logs)
    {
        for (int i = 0; i + 1 < logs.Length; i += 2)
            (logs[i], logs[i + 1]) = (Math.Log(factors[i / 2].A), Math.Log(factors[i / 2].B));
        if (logs.Length % 2 == 1)
            logs[^1] = Math.Log(-factors[logs.Length / 2].P);
    }

    /// <summary>
    /// Puts real roots that are about to meet into one factor, where they can go on to form a complex pair. True if it did.
    /// </summary>
    public static bool Regroup(Span<Factor> factors, int degree)
    {
        double distance = degree < 3 ? Crowded : LeastDistance(factors, degree);
        if (distance >= Crowded)
            return false;
        Span<Complex> roots = stackalloc Complex[degree];
        Span<Factor> regrouped = stackalloc Factor[factors.Length];
        Polynomial.Ungroup(factors, roots);
        Polynomial.Group(roots, regrouped);
        if (!(LeastDistance(regrouped, degree) > 1.2 * distance))
            return false;
        regrouped.CopyTo(factors);
        return true;
    }

    /// <summary>
    /// Writes ∂(local coordinate l)/∂(log k) to sensitivity[k·stride + l], for α and, if the count covers it, β.
    /// </summary>
    public static void Differentiate(FactoredModel factored, int count, Span<double> sensitivity, int stride)
    {
        Differentiate(factored.Ar, factored.Order, sensitivity, stride);
        if (count > factored.Order)
            Differentiate(factored.Ma, factored.MaOrder, sensitivity[(factored.Order * (stride + 1))..], stride);
    }

    private static void Differentiate(ReadOnlySpan<Factor> factors, int degree, Span<double> sensitivity, int stride)
    {
        for (int i = 0; i < degree; i += 2)
        {
            Factor factor = factors[i / 2];
            var (p, q, _) = factor;
            Span<double> byA = sensitivity[((i * stride) + i)..];
            if (i + 1 == degree)
                byA[0] = p;
            else if (factor.IsSplit)
                (byA[0], byA[1], byA[stride], byA[stride + 1]) =
                    (factor.A * p / (q - p), factor.A * q / (p - q), factor.B / (q - p), factor.B / (p - q));
            else
                (byA[0], byA[1], byA[stride + 1]) = (p, -2 * p * p, factor.B);
        }
    }

    private static double LeastDistance(ReadOnlySpan<Factor> factors, int degree)
    {
        Span<Complex> roots = stackalloc Complex[degree];
        Polynomial.Ungroup(factors, roots);
        double least = 1;
        for (int i = 2; i < degree; i++)
        {
            for (int j = 0; j < (i & -2); j++)
            {
                if (roots[i].Imaginary == 0 && roots[j].Imaginary == 0)
                    least = Math.Min(least, Polynomial.Distance(roots[i].Real, roots[j].Real));
            }
        }

        return least;
    }
}
