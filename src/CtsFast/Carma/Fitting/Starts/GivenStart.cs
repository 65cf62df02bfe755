using System.Numerics;
using CtsFast.Estimation;
using CtsFast.Numerics;

namespace CtsFast.Carma;

/// <summary>Searches that start from a caller's model.</summary>
internal static class GivenStart
{
    public static LocalSearch From(FitSetup setup, ProcessModel start, int order, int maOrder)
    {
        if (start.Order > order || (start is CarmaModel && start.Process.Factored.MaOrder > maOrder))
        {
            throw FitPlan.Invalid(
                "The start model is of a higher order than the one to fit.",
                "Leave out the order, or start from a smaller model.",
                "start");
        }

        if (start is CarmaModel carma)
            return setup.ProblemOf(new FactorCoordinates(order, maOrder)).Climb(PointOf(setup, carma, order, maOrder), null, 0);

        // A zero appended to φ leaves the process as it is.
        Complex[] poles = [.. start.Roots.Select(root => root / setup.Rate)];
        FactoredModel factored = FactoredModel.ForCar(start.Order);
        Polynomial.Group(poles, factored.Ar);
        var phi = new double[order];
        CarMap.ToPhi(poles, phi.AsSpan(0, start.Order));
        double[] extras = Extras(setup, start, StandardForm.Variance(factored) * factored.CarIntensity());
        return setup.CarProblem(order).Climb([.. phi, .. extras], null, 0, CarSearch.MostTrialsInPhi);
    }

    public static double[] PointOf(FitSetup setup, CarmaModel start, int order, int maOrder) =>
        Padded(start.Process.MinimumPhase(setup.Rate), Extras(setup, start, 1), order, maOrder);

    /// <summary>Brings a model up to some orders with roots near the sampling rate, whose effects largely cancel.</summary>
    public static double[] Padded(FactoredModel factored, ReadOnlySpan<double> extras, int order, int maOrder)
    {
        static IEnumerable<Complex> Added(int count, double first) =>
            Enumerable.Range(0, count).Select(i => (Complex)(-first * Math.Pow(3, i)));
        FactoredModel larger = FactoredModel.Of(
            [.. factored.Poles(), .. Added(order - factored.Order, 1.1)],
                [.. factored.Zeros(), .. Added(maOrder - factored.MaOrder, 1.2)]);
        return new FactorCoordinates(order, maOrder).PointOf(larger, extras);
    }

    /// <summary>The extra coordinates of a model that has some variance at a level of 1.</summary>
    private static double[] Extras(FitSetup setup, ProcessModel start, double unitVariance)
    {
        double sd = start.Process.Sd / setup.Unit;
        double level = sd * sd / unitVariance;
        double[] extras = setup.ExtrasFor(level, start.NoiseVariance / setup.Unit / setup.Unit);
        foreach (Band band in setup.HasBandNoise ? start.Bands : [])
        {
            double noise = (start.NoiseVariance + band.NoiseVariance) / setup.Unit / setup.Unit;
            if (setup.Series.BandNames.IndexOf(band.Name) is >= 0 and var index)
                extras[setup.NoiseIndex + index] = setup.NoiseCoordinate(noise, level, index);
        }

        return extras;
    }
}
