using System.Numerics;
using CtsFast.Numerics;

namespace CtsFast.Carma;

/// <summary>Searches that start from a caller's model.</summary>
internal static class GivenStart
{
    public static Climb From(FitSetup setup, ProcessModel start, int order, int maOrder)
    {
        if (start.Order > order || (start is CarmaModel && start.Process.Shape.MaOrder > maOrder))
        {
            throw FitPlan.Invalid(
                "The start model is of a higher order than the one to fit.",
                "Leave out the order, or start from a smaller model.");
        }

        if (start is CarmaModel carma)
            return Of(setup, carma, order, maOrder).ToSeed(setup, setup.Moments.Means, 0).Begin();

        // A zero appended to φ leaves the process as it is.
        Complex[] poles = [.. start.Roots.Select(root => root / setup.Rate)];
        Shape shape = Shape.ForCar(start.Order);
        Polynomial.Group(poles, shape.Ar);
        var phi = new double[order];
        CarMap.ToPhi(poles, phi.AsSpan(0, start.Order));
        double[] extras = Extras(setup, start, StandardForm.Variance(shape) * shape.CarIntensity());
        return new Climb(setup, new CarCoordinates(order), [.. phi, .. extras], setup.Moments.Means, 0);
    }

    public static Start Of(FitSetup setup, CarmaModel start, int order, int maOrder) =>
        Padded(start.Process.MinimumPhaseShape(setup.Rate), Extras(setup, start, 1), order, maOrder);

    /// <summary>Brings a shape up to some orders with roots near the sampling rate, whose effects largely cancel.</summary>
    public static Start Padded(Shape shape, double[] extras, int order, int maOrder)
    {
        static IEnumerable<Complex> Added(int count, double first) =>
            Enumerable.Range(0, count).Select(i => (Complex)(-first * Math.Pow(3, i)));
        return new Start(
            Shape.Of(
                [.. shape.Poles(), .. Added(order - shape.Order, 1.1)],
                [.. shape.Zeros(), .. Added(maOrder - shape.MaOrder, 1.2)]),
            extras);
    }

    /// <summary>The extra coordinates of a model whose shape has some variance at a level of 1.</summary>
    private static double[] Extras(FitSetup setup, ProcessModel start, double shapeVariance)
    {
        double sd = start.Process.Sd / setup.Unit;
        return setup.ExtrasFor(sd * sd / shapeVariance, start.NoiseVariance / setup.Unit / setup.Unit);
    }
}
