using System.Numerics;
using CtsFast.Numerics;

namespace CtsFast.Carma;

/// <summary>
/// The transfer function H = β/α in dimensionless time, with both polynomials monic and factored. It fixes the
/// autocorrelation of a process, and is what every filter works from. A search rewrites the factors in place.
/// </summary>
internal sealed class FactoredModel(int order, int maOrder)
{
    public int Order { get; } = order;

    public int MaOrder { get; } = maOrder;

    /// <summary>α's factors.</summary>
    public Factor[] Ar { get; } = new Factor[Factor.CountFor(order)];

    /// <summary>β's factors.</summary>
    public Factor[] Ma { get; } = new Factor[Factor.CountFor(maOrder)];

    /// <summary>A model with the CAR model's β(s) = (1 + s)ᵖ⁻¹, whose α is yet to be set.</summary>
    public static FactoredModel ForCar(int order)
    {
        var factored = new FactoredModel(order, order - 1);
        foreach (ref Factor factor in factored.Ma.AsSpan())
            factor = Factor.Linear(-1);
        return factored;
    }

    /// <summary>The model with some roots, whose complex ones come in conjugate pairs.</summary>
    public static FactoredModel Of(ReadOnlySpan<Complex> poles, ReadOnlySpan<Complex> zeros)
    {
        var factored = new FactoredModel(poles.Length, zeros.Length);
        Polynomial.Group(poles, factored.Ar);
        Polynomial.Group(zeros, factored.Ma);
        return factored;
    }

    /// <summary>α's roots, factor by factor.</summary>
    public Complex[] Poles() => Roots(Ar, Order);

    /// <summary>β's roots, factor by factor.</summary>
    public Complex[] Zeros() => Roots(Ma, MaOrder);

    /// <summary>
    /// The intensity 2·(α(1)/2ᵖ)² that gives a CAR model the spectrum 2/((1 + ω²)·|φ(z)|²). That one's logarithm has a
    /// mean that does not depend on φ, which keeps a level measured against it nearly orthogonal to φ.
    /// </summary>
    public double CarIntensity()
    {
        double product = Order % 2 == 1 ? (1 - Ar[^1].P) / 2 : 1;
        for (int i = 0; i < Order / 2; i++)
            product *= Ar[i].At(1) / 4;
        return 2 * product * product;
    }

    private static Complex[] Roots(Factor[] factors, int degree)
    {
        var roots = new Complex[degree];
        Polynomial.Ungroup(factors, roots);
        return roots;
    }
}
