namespace CtsFast.Carma;

/// <summary>A CARMA shape to start from, with the extra coordinates that suit it and the objective there.</summary>
internal sealed record Start(Shape Shape, double[] Extras, double Value = double.NaN)
{
    public Seed ToSeed(FitSetup setup, ReadOnlySpan<double> means, int number)
    {
        var coordinates = new FactorCoordinates(setup, Shape.Order, Shape.MaOrder);
        return new Seed(new FitObjective(setup, coordinates, means), [.. coordinates.PointOf(Shape), .. Extras], number);
    }
}

/// <summary>A climb before its first evaluation: the objective, the point to start from, and its number in the trace.</summary>
internal sealed record Seed(FitObjective Objective, double[] Point, int Number)
{
    public Climb Begin() => new(Objective, Point, Number);
}
