using CtsFast.Series;

namespace CtsFast.Carma;

/// <summary>A series as a model sees it: each point is the unit-variance process U plus noise, at a dimensionless time.</summary>
internal readonly struct Observations
{
    private readonly TimeSeries _series;
    private readonly ProcessModel _model;
    private readonly Band[] _bands;

    public Observations(ProcessModel model, TimeSeries series)
    {
        Check(model, series);
        (_model, _series) = (model, series);
        _bands = model.Bands.IsEmpty ? [] : [.. series.BandNames.Select(name => BandNamed(model, name))];
    }

    public int Count => _series.Count;

    /// <summary>Refuses a series that the model cannot describe.</summary>
    public static void Check(ProcessModel model, TimeSeries series)
    {
        if (model.NoiseVariance == 0 && !model.HasLags && !model.HasBandNoise)
            RepeatedTimes.RequireNoExactPair(series);
        if (!model.Bands.IsEmpty && series.BandIndices.IsEmpty)
        {
            throw new InvalidInputException(
                InputProblem.ShapeMismatch,
                $"The model has the bands {ListBands(model)}, but the points have none.",
                "Say which band each point belongs to.");
        }

        if (model.NoiseVariance == 0 && (model.HasLags || model.HasBandNoise) && series.SmallestError == 0)
            LaggedSeries.RequireNoExactPair(model, series);
    }

    public static Band BandNamed(ProcessModel model, string name)
    {
        foreach (Band band in model.Bands)
        {
            if (band.Name == name)
                return band;
        }

        throw new InvalidInputException(
            InputProblem.ShapeMismatch,
            $"The model has no band '{name}'.",
            model.Bands.IsEmpty ? "It was fitted without bands." : $"Its bands are {ListBands(model)}.");
    }

    /// <summary>The dimensionless gap between a point and the one before it.</summary>
    public double GapBefore(int point) => (_series.Times[point] - _series.Times[point - 1]) * _model.Process.Rate;

    public double Value(int point) =>
        (_series.Values[point] - (_bands.Length == 0 ? _model.Mean : _bands[_series.BandIndices[point]].Mean)) / Unit(point);

    public double NoiseVariance(int point)
    {
        double unit = Unit(point);
        double error = _series.Errors.IsEmpty ? 0 : _series.Errors[point] / unit;
        double noise = _model.NoiseVariance + (_bands.Length == 0 ? 0 : _bands[_series.BandIndices[point]].NoiseVariance);
        return (error * error) + (noise / unit / unit);
    }

    /// <summary>The size of U = 1 at a point, in the series' units.</summary>
    public double Unit(int point) => _model.Process.Sd * (_bands.Length == 0 ? 1 : _bands[_series.BandIndices[point]].Amplitude);

    private static string ListBands(ProcessModel model) => string.Join(", ", model.Bands.Select(band => $"'{band.Name}'"));
}
