using System.Numerics;
using CtsFast.Numerics;

namespace CtsFast.Carma;

/// <summary>A search that starts from a caller's model.</summary>
internal static class GivenStart
{
    public static Climb From(FitSetup setup, ProcessModel start, int order, int maOrder)
    {
        if (start.Order > order || (start is CarmaModel carma && carma.Beta.Length > maOrder))
        {
            throw FitPlan.Invalid(
                "The start model is of a higher order than the one to fit.", "Leave out the order, or start from a smaller model.");
        }

        Complex[] poles = [.. start.Roots.Select(root => root / setup.Rate)];
        double level = start.Variance / setup.Unit / setup.Unit;
        double noise = start.NoiseVariance / setup.Unit / setup.Unit;

        // A zero appended to φ leaves the process as it is.
        Shape shape = Shape.ForCar(start.Order);
        Polynomial.Group(poles, shape.Ar);
        level /= StandardForm.Variance(shape) * shape.CarIntensity();
        var phi = new double[order];
        Polynomial.Group(Array.ConvertAll(poles, CarMap.ToDisc), shape.Ar);
        Polynomial.Expand(shape.Ar, phi.AsSpan(0, start.Order));
        return new Climb(setup, new CarCoordinates(order), [.. phi, .. setup.ExtrasFor(level, noise)], setup.Moments.Means, 0);
    }
}
