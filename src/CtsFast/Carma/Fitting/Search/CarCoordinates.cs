using System.Numerics;
using CtsFast.Numerics;
using Pair = CtsFast.Numerics.RootPair<CtsFast.Numerics.Lane>;

namespace CtsFast.Carma;

/// <summary>A CAR model by its φ, in which the likelihood is nearly quadratic.</summary>
internal sealed class CarCoordinates(int order) : ShapeCoordinates(Shape.ForCar(order), order)
{
    /// <summary>The least 1 − |w| that a search may reach: φ in doubles must still hold a stationary model.</summary>
    public const double Margin = 1e-9;

    private Complex[] _accepted = new Complex[order];
    private Complex[] _placed = new Complex[order];
    private bool _hasAccepted;

    public override bool IsCar => true;

    public override ShapeCoordinates Fresh() => new CarCoordinates(Dimension);

    /// <summary>The φ that has these roots. They are kept, so that placing it needs no eigenvalues.</summary>
    public double[] PhiOf(ReadOnlySpan<Complex> roots)
    {
        var phi = new double[Dimension];
        Polynomial.Group(roots, Shape.Ar);
        Polynomial.Expand(Shape.Ar, phi);
        Polynomial.Ungroup(Shape.Ar, _accepted);
        _hasAccepted = true;
        return phi;
    }

    /// <summary>The shape at the point accepted last.</summary>
    public Shape AcceptedShape()
    {
        Shape shape = NewShape();
        SetShape(_accepted, shape);
        return shape;
    }

    public override void SetBounds(Span<double> lower, Span<double> upper)
    {
        lower.Fill(double.NegativeInfinity);
        upper.Fill(double.PositiveInfinity);
    }

    public override Placement Place(Span<double> point)
    {
        _accepted.CopyTo(_placed, 0);
        bool polished = _hasAccepted && Dimension > 2 && RootPolisher.Polish(point, _placed);
        if (!polished && !Polynomial.FindRoots(point, _placed))
            return Placement.Rejected;

        // A root outside the circle gives the same spectrum as its mirror image, but for the level.
        bool moved = false;
        foreach (ref Complex root in _placed.AsSpan())
        {
            double square = (root.Real * root.Real) + (root.Imaginary * root.Imaginary);
            if (square <= 1 - (2 * Margin))
                continue;
            root *= Math.Min(1 / square, (1 - Margin) / Math.Sqrt(square));
            moved = true;
        }

        if (moved)
        {
            Polynomial.Group(_placed, Shape.Ar);
            Polynomial.Expand(Shape.Ar, point);
        }

        SetShape(_placed, Shape);
        Polynomial.Ungroup(Shape.Ar, _placed);
        foreach (ref Complex root in _placed.AsSpan())
            root = CarMap.ToDisc(root);
        return moved ? Placement.Relabelled : Placement.Evaluated;
    }

    public override bool PlaceExactly(ReadOnlySpan<double> point, Shape target)
    {
        Span<Complex> roots = stackalloc Complex[Dimension];
        return Polynomial.FindRoots(point, roots) && SetShape(roots, target);
    }

    public override void Accept()
    {
        (_accepted, _placed) = (_placed, _accepted);
        _hasAccepted = true;
    }

    // With z = (1 + s)/(1 − s), φ(z)·(1 − s)ᵖ = 2ᵖ·α(s)/α(1). So a change in φₖ changes factor i of α by
    // z^(p−k)·∏ⱼ[(1 − s)²·fⱼ(1)/4] / ∏ⱼ≠ᵢ fⱼ(s), taken at its own roots.
    public override void Differentiate(Span<double> sensitivity, int stride)
    {
        for (int i = 0; i < Shape.Ar.Length; i++)
        {
            Factor factor = Shape.Ar[i];
            Span<double> first = sensitivity[(2 * i)..];
            if (i == Dimension / 2)
            {
                DifferentiateRoot(i, factor.P, 1, first, stride);
            }
            else if (factor.IsSplit)
            {
                DifferentiateRoot(i, factor.P, factor.P - factor.Q, first, stride);
                DifferentiateRoot(i, factor.Q, factor.Q - factor.P, first[1..], stride);
            }
            else
            {
                var (change, z) = ChangeOfFactor(i, factor.P, -factor.W);
                for (int k = Dimension - 1; k >= 0; k--, change = change.Times(z, -factor.W))
                    (first[k * stride], first[(k * stride) + 1]) = (-0.5 * change.Odd.Value, change.Even.Value);
            }
        }
    }

    // σ² = 2·κ²ᵖ⁻¹/c² at a level of 1, where c = 1 − φ₁ + φ₂ − … is ± φ's polynomial at z = −1.
    public override double[] Coefficients(ReadOnlySpan<double> point, double rate, Span<double> jacobian, int stride)
    {
        double c = 1;
        for (int k = 0; k < Dimension; k++)
            c += k % 2 == 0 ? -point[k] : point[k];
        for (int k = 0; k < Dimension; k++)
        {
            jacobian[(k * stride) + k] = 1;
            jacobian[(Dimension * stride) + k] = (k % 2 == 0 ? 2 : -2) / c;
        }

        return [.. point, Math.Log(2 / (c * c)) + (((2 * Dimension) - 1) * Math.Log(rate))];
    }

    private static bool SetShape(ReadOnlySpan<Complex> roots, Shape shape)
    {
        Span<Complex> poles = stackalloc Complex[roots.Length];
        for (int i = 0; i < roots.Length; i++)
        {
            poles[i] = CarMap.ToPole(roots[i]);
            if (!(poles[i].Real < 0))
                return false;
        }

        Polynomial.Group(poles, shape.Ar);
        return true;
    }

    private void DifferentiateRoot(int index, double root, double slope, Span<double> column, int stride)
    {
        var (change, z) = ChangeOfFactor(index, root, 0);
        double shift = -change.Even.Value / slope;
        for (int k = Dimension - 1; k >= 0; k--, shift *= z.Even.Value)
            column[k * stride] = shift;
    }

    /// <summary>The change in one factor for a unit change in φₚ, and z, both at s = m ± √d.</summary>
    private (Pair Change, Pair Z) ChangeOfFactor(int index, double m, double d)
    {
        var oneLess = new Pair(1 - m, -1);
        var change = new Pair(1, 0);
        for (int j = 0; j < Shape.Ar.Length; j++)
        {
            var (p, q, w) = Shape.Ar[j];
            bool linear = j == Dimension / 2;
            change = change.Times(oneLess, d);
            double size = linear ? (1 - p) / 2 : Shape.Ar[j].At(1) / 4;
            change = change.Times(linear ? new Pair(size, 0) : new Pair((1 - m) * size, -size), d);
            if (j != index)
                change = change.Over(linear ? new Pair(m - p, 1) : new Pair(((m - p) * (m - q)) + (w + d), (m - p) + (m - q)), d);
        }

        return (change, new Pair(1 + m, 1).Over(oneLess, d));
    }
}
