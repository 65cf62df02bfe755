using CtsFast.Numerics;

namespace CtsFast.Carma;

/// <summary>
/// A model by the <see cref="LogFactors"/> of α and then β, so that it is stationary and minimum-phase at every point. A CAR
/// model, whose β is fixed, takes these coordinates where roots crowd the unit circle and φ is ill-conditioned.
/// </summary>
/// <param name="setup">Sets the range of rates.</param>
/// <param name="order">p.</param>
/// <param name="maOrder">q, or null for a CAR model.</param>
internal sealed class FactorCoordinates(FitSetup setup, int order, int? maOrder)
    : ShapeCoordinates(maOrder is { } q ? new Shape(order, q) : Shape.ForCar(order), order + (maOrder ?? 0))
{
    public override bool IsCar => maOrder is null;

    /// <summary>Far from the sampling the likelihood is flat in a log rate, and a long step could strand a root there.</summary>
    public override double LongestStep => 3;

    public override ShapeCoordinates Fresh() => new FactorCoordinates(setup, order, maOrder);

    /// <summary>The point of a shape.</summary>
    public double[] PointOf(Shape shape)
    {
        var point = new double[Dimension];
        LogFactors.FromFactors(shape.Ar, point.AsSpan(..order));
        LogFactors.FromFactors(shape.Ma, point.AsSpan(order));
        return point;
    }

    public override void SetBounds(Span<double> lower, Span<double> upper)
    {
        // φ cannot hold roots as slow or as fast as α can. β's must be able to outrun α's, to hold the model without them.
        double logSlowest = Math.Log(IsCar ? 1e3 * CarCoordinates.Margin : 1e-6 / (setup.Series.Span * setup.Rate));
        double logFastest = Math.Log(IsCar ? 1e-3 / CarCoordinates.Margin : 1e12);
        for (int k = 0; k < Dimension; k++)
        {
            int power = ((k < order ? k : k - order) % 2) + 1;
            lower[k] = power * logSlowest;
            upper[k] = power * (logFastest + (k < order ? 0 : 12));
        }
    }

    public override Placement Place(Span<double> point)
    {
        PlaceExactly(point, Shape);
        if (!(LogFactors.Regroup(Shape.Ar, order) | (!IsCar && LogFactors.Regroup(Shape.Ma, Shape.MaOrder))))
            return Placement.Evaluated;
        PointOf(Shape).CopyTo(point);
        return Placement.Relabelled;
    }

    public override bool PlaceExactly(ReadOnlySpan<double> point, Shape target)
    {
        LogFactors.ToFactors(point[..order], target.Ar);
        LogFactors.ToFactors(point[order..], target.Ma);
        return true;
    }

    public override void Differentiate(Span<double> sensitivity, int stride)
    {
        LogFactors.Differentiate(Shape.Ar, order, sensitivity, stride);
        if (maOrder > 0)
            LogFactors.Differentiate(Shape.Ma, Shape.MaOrder, sensitivity[((order * stride) + order)..], stride);
    }

    public override double[] Coefficients(ReadOnlySpan<double> point, double rate, Span<double> jacobian, int stride)
    {
        const double Step = 1e-7;
        Shape scratch = NewShape();
        double[] moved = [.. point];
        double[] coefficients = Coefficients(moved, rate, scratch);
        for (int k = 0; k < Dimension; k++)
        {
            moved[k] += Step;
            double[] shifted = Coefficients(moved, rate, scratch);
            moved[k] = point[k];
            for (int i = 0; i <= Dimension; i++)
                jacobian[(i * stride) + k] = (shifted[i] - coefficients[i]) / Step;
        }

        return coefficients;
    }

    private double[] Coefficients(double[] point, double rate, Shape shape)
    {
        PlaceExactly(point, shape);
        var result = new double[Dimension + 1];
        if (IsCar)
            CarMap.ToPhi(shape.Poles(), result.AsSpan(..order));
        result[^1] = IsCar
            ? Math.Log(shape.CarIntensity()) + (((2 * order) - 1) * Math.Log(rate))
            : CarmaMap.ToCoefficients(shape, rate, result.AsSpan(..order), result.AsSpan(order..Dimension));
        return result;
    }
}
