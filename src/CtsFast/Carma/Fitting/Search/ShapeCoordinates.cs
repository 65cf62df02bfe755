using CtsFast.Numerics;

namespace CtsFast.Carma;

/// <summary>
/// The coordinates in which a search moves a family of shapes. The lanes perturb the factors instead, each by its two
/// local coordinates: P and Q if it is split, else P = Q and W; a linear factor has P alone. They are counted through α's
/// factors and then, if it is free, β's.
/// </summary>
internal abstract class ShapeCoordinates(Shape shape, int dimension)
{
    /// <summary>The shape at the point placed last.</summary>
    public Shape Shape { get; } = shape;

    public int Dimension { get; } = dimension;

    /// <summary>Whether the level is measured against <see cref="Shape.CarIntensity"/>; otherwise it is the variance.</summary>
    public abstract bool IsCar { get; }

    /// <summary>The longest step that a search may take.</summary>
    public virtual double LongestStep => 8;

    /// <summary>A shape of this family, to place points in.</summary>
    public Shape NewShape() => IsCar ? Shape.ForCar(Shape.Order) : new Shape(Shape.Order, Shape.MaOrder);

    /// <summary>The same coordinates, for another search.</summary>
    public abstract ShapeCoordinates Fresh();

    public abstract void SetBounds(Span<double> lower, Span<double> upper);

    /// <summary>Sets <see cref="Shape"/> for a point, which it may replace by an equivalent one.</summary>
    public abstract Placement Place(Span<double> point);

    /// <summary>Sets a shape for a point exactly as it is, with no memory of earlier ones. False if it has none.</summary>
    public abstract bool PlaceExactly(ReadOnlySpan<double> point, Shape target);

    /// <summary>Writes ∂(local l)/∂(coordinate k), at the point placed last, to sensitivity[k·stride + l].</summary>
    public abstract void Differentiate(Span<double> sensitivity, int stride);

    /// <summary>The point placed last is the best so far.</summary>
    public virtual void Accept()
    {
    }

    /// <summary>
    /// The model's coefficients at a point, in the series' units, followed by log σ² for a level of 1. Their derivatives by
    /// coordinate k go to jacobian[i·stride + k].
    /// </summary>
    public abstract double[] Coefficients(ReadOnlySpan<double> point, double rate, Span<double> jacobian, int stride);
}
