using System.Numerics;
using CtsFast.Estimation;
using CtsFast.Numerics;
using Pair = CtsFast.Numerics.RootPair<CtsFast.Numerics.Lane>;

namespace CtsFast.Carma;

/// <summary>
/// A CAR model by its φ, in which the likelihood is nearly quadratic. Its level is measured against
/// <see cref="FactoredModel.CarIntensity"/>.
/// </summary>
internal sealed class CarCoordinates(int order) : ModelCoordinates(order, null)
{
    /// <summary>The least 1 − |w| that a search may reach: φ in doubles must still hold a stationary model.</summary>
    public const double Margin = 1e-9;

    private static readonly string?[] Names = new string?[CarModel.MaxOrder];

    public static string NameOf(int index) => Names[index] ??= $"phi{index + 1}";

    /// <summary>The φ that has some roots, whose model goes into the target.</summary>
    public static double[] PhiOf(ReadOnlySpan<Complex> roots, FactoredModel target)
    {
        var phi = new double[roots.Length];
        Polynomial.Group(roots, target.Ar);
        Polynomial.Expand(target.Ar, phi);
        SetModel(roots, target);
        return phi;
    }

    public override void Describe(FitSetup setup, Span<Parameter> parameters)
    {
        for (int k = 0; k < Order; k++)
            parameters[k] = new Parameter(NameOf(k));
    }

    public override bool Place(ProcessTrial trial)
    {
        // The roots of a trial nearby are a quicker start than the eigenvalues.
        Span<double> phi = trial.Point.AsSpan(0, Order);
        Span<Complex> roots = stackalloc Complex[Order];
        FactoredModel? near =
            Order > 2 && trial.Near is ProcessTrial { MaOrder: null } other && other.Order == Order ? other.Model : null;
        if (near is not null)
        {
            Polynomial.Ungroup(near.Ar, roots);
            foreach (ref Complex root in roots)
                root = CarMap.ToDisc(root);
        }

        if (!(near is not null && RootPolisher.Polish(phi, roots)) && !Polynomial.FindRoots(phi, roots))
            return false;

        // A root outside the circle gives the same spectrum as its mirror image, but for the level.
        foreach (ref Complex root in roots)
        {
            double square = (root.Real * root.Real) + (root.Imaginary * root.Imaginary);
            if (square <= 1 - (2 * Margin))
                continue;
            root *= Math.Min(1 / square, (1 - Margin) / Math.Sqrt(square));
            trial.Relabelled = true;
        }

        if (trial.Relabelled)
            PhiOf(roots, trial.Model).CopyTo(phi);
        if (!SetModel(roots, trial.Model))
            return false;
        if (RootLimits.Enforce(trial.Model, trial.Setup))
            CarMap.ToPhi(trial.Model.Poles(), phi);
        return true;
    }

    public override bool PlaceExactly(ReadOnlySpan<double> point, FactoredModel target)
    {
        Span<Complex> roots = stackalloc Complex[Order];
        return Polynomial.FindRoots(point[..Order], roots) && SetModel(roots, target);
    }

    // With z = (1 + s)/(1 − s), φ(z)·(1 − s)ᵖ = 2ᵖ·α(s)/α(1). So a change in φₖ changes factor i of α by
    // z^(p−k)·∏ⱼ[(1 − s)²·fⱼ(1)/4] / ∏ⱼ≠ᵢ fⱼ(s), taken at its own roots.
    public override void Differentiate(FactoredModel factored, Span<double> sensitivity, int stride)
    {
        for (int i = 0; i < factored.Ar.Length; i++)
        {
            Factor factor = factored.Ar[i];
            Span<double> first = sensitivity[(2 * i)..];
            if (i == Dimension / 2)
            {
                DifferentiateRoot(factored, i, factor.P, 1, first, stride);
            }
            else if (factor.IsSplit)
            {
                DifferentiateRoot(factored, i, factor.P, factor.P - factor.Q, first, stride);
                DifferentiateRoot(factored, i, factor.Q, factor.Q - factor.P, first[1..], stride);
            }
            else
            {
                var (change, z) = ChangeOfFactor(factored, i, factor.P, -factor.W);
                for (int k = Dimension - 1; k >= 0; k--, change = change.Times(z, -factor.W))
                    (first[k * stride], first[(k * stride) + 1]) = (-0.5 * change.Odd.Value, change.Even.Value);
            }
        }
    }

    // σ² = 2·κ²ᵖ⁻¹/c² at a level of 1.
    public override double[] Coefficients(ReadOnlySpan<double> point, double rate) =>
        [.. point, Math.Log(2 / Math.Pow(AtMinusOne(point), 2)) + (((2 * Order) - 1) * Math.Log(rate))];

    public override void DifferentiateCoefficients(ReadOnlySpan<double> point, double rate, Span<double> jacobian, int stride)
    {
        double c = AtMinusOne(point);
        for (int k = 0; k < Order; k++)
        {
            jacobian[(k * stride) + k] = 1;
            jacobian[(Order * stride) + k] = (k % 2 == 0 ? 2 : -2) / c;
        }
    }

    /// <summary>c = 1 − φ₁ + φ₂ − …, which is ± φ's polynomial at z = −1.</summary>
    private static double AtMinusOne(ReadOnlySpan<double> phi)
    {
        double c = 1;
        for (int k = 0; k < phi.Length; k++)
            c += k % 2 == 0 ? -phi[k] : phi[k];
        return c;
    }

    private static bool SetModel(ReadOnlySpan<Complex> roots, FactoredModel factored)
    {
        Span<Complex> poles = stackalloc Complex[roots.Length];
        for (int i = 0; i < roots.Length; i++)
        {
            poles[i] = CarMap.ToPole(roots[i]);
            if (!(poles[i].Real < 0))
                return false;
        }

        Polynomial.Group(poles, factored.Ar);
        return true;
    }

    private void DifferentiateRoot(FactoredModel factored, int index, double root, double slope, Span<double> column, int stride)
    {
        var (change, z) = ChangeOfFactor(factored, index, root, 0);
        double shift = -change.Even.Value / slope;
        for (int k = Dimension - 1; k >= 0; k--, shift *= z.Even.Value)
            column[k * stride] = shift;
    }

    /// <summary>The change in one factor for a unit change in φₚ, and z, both at s = m ± √d.</summary>
    private (Pair Change, Pair Z) ChangeOfFactor(FactoredModel factored, int index, double m, double d)
    {
        var oneLess = new Pair(1 - m, -1);
        var change = new Pair(1, 0);
        for (int j = 0; j < factored.Ar.Length; j++)
        {
            var (p, q, w) = factored.Ar[j];
            bool linear = j == Dimension / 2;
            change = change.Times(oneLess, d);
            double size = linear ? (1 - p) / 2 : factored.Ar[j].At(1) / 4;
            change = change.Times(linear ? new Pair(size, 0) : new Pair((1 - m) * size, -size), d);
            if (j != index)
                change = change.Over(linear ? new Pair(m - p, 1) : new Pair(((m - p) * (m - q)) + (w + d), (m - p) + (m - q)), d);
        }

        return (change, new Pair(1 + m, 1).Over(oneLess, d));
    }
}
