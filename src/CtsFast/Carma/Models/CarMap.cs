using System.Numerics;
using CtsFast.Numerics;

namespace CtsFast.Carma;

/// <summary>The map between a root w of φ and the root r of α, in units of κ. It takes the unit disc to Re r &lt; 0.</summary>
internal static class CarMap
{
    /// <summary>r = −(1 − w)/(1 + w).</summary>
    public static Complex ToPole(Complex w)
    {
        var (x, y) = (w.Real, w.Imaginary);
        double norm = ((1 + x) * (1 + x)) + (y * y);
        return new Complex((((x - 1) * (x + 1)) + (y * y)) / norm, 2 * y / norm);
    }

    /// <summary>The φ of α's roots.</summary>
    public static void ToPhi(Complex[] poles, Span<double> phi)
    {
        Span<Factor> factors = stackalloc Factor[Factor.CountFor(poles.Length)];
        Polynomial.Group(Array.ConvertAll(poles, ToDisc), factors);
        Polynomial.Expand(factors, phi);
    }

    /// <summary>w = (1 + r)/(1 − r).</summary>
    public static Complex ToDisc(Complex r)
    {
        var (x, y) = (r.Real, r.Imaginary);
        double norm = ((1 - x) * (1 - x)) + (y * y);
        return new Complex((((1 - x) * (1 + x)) - (y * y)) / norm, 2 * y / norm);
    }
}
