namespace CtsFast.Estimation;

/// <summary>The parameters of a problem, and the box that their bounds make in the coordinates of a search. Immutable.</summary>
internal sealed class ParameterSpace
{
    private readonly Parameter[] _parameters;
    private readonly double[] _lower, _upper;
    private readonly bool _hasPriors;

    public ParameterSpace(params Parameter[] parameters)
    {
        _parameters = parameters;
        (_lower, _upper) = (new double[Count], new double[Count]);
        for (int i = 0; i < Count; i++)
        {
            ref readonly Parameter parameter = ref parameters[i];
            (_lower[i], _upper[i]) = (parameter.CoordinateOf(parameter.Lower), parameter.CoordinateOf(parameter.Upper));
            FreeCount += parameter.IsFixed ? 0 : 1;
            _hasPriors |= parameter.Prior is { IsFlat: false };
        }
    }

    public int Count => _parameters.Length;

    /// <summary>The number of parameters that are not fixed.</summary>
    public int FreeCount { get; }

    public ReadOnlySpan<Parameter> Parameters => _parameters;

    public ReadOnlySpan<double> Lower => _lower;

    public ReadOnlySpan<double> Upper => _upper;

    public ref readonly Parameter this[int index] => ref _parameters[index];

    /// <summary>−1 if there is no such parameter.</summary>
    public int IndexOf(string name) => Array.FindIndex(_parameters, parameter => parameter.Name == name);

    /// <summary>A parameter's value at a coordinate. One on its bound gives that bound exactly.</summary>
    public double ValueAt(int index, double coordinate)
    {
        ref readonly Parameter parameter = ref _parameters[index];
        return coordinate <= _lower[index] ? parameter.Lower
            : coordinate >= _upper[index] ? parameter.Upper
            : Math.Clamp(parameter.ValueAt(coordinate), parameter.Lower, parameter.Upper);
    }

    public double[] ValuesAt(ReadOnlySpan<double> point)
    {
        var values = new double[Count];
        for (int i = 0; i < Count; i++)
            values[i] = ValueAt(i, point[i]);
        return values;
    }

    /// <summary>The point of some values, brought within the bounds.</summary>
    public double[] PointOf(ReadOnlySpan<double> values)
    {
        var point = new double[Count];
        for (int i = 0; i < Count; i++)
            point[i] = Math.Clamp(_parameters[i].CoordinateOf(values[i]), _lower[i], _upper[i]);
        return point;
    }

    /// <summary>Adds the priors to an evaluated trial, each as its negative log density on its own scale.</summary>
    public void AddPriors(Trial trial)
    {
        trial.PriorCost = 0;
        for (int i = 0; _hasPriors && i < Count; i++)
        {
            if (_parameters[i] is not { Prior: { IsFlat: false } prior, IsFixed: false })
                continue;

            // Where a standard deviation is zero, its slope by the coordinate is infinite.
            double value = ValueAt(i, trial.Point[i]) is var given and not 0 ? given : 1e-4 * _parameters[i].Unit;
            var (z, slope) = prior.Standardize(value);
            slope *= _parameters[i].SlopeAt(value);
            trial.PriorCost += 0.5 * z * z;
            if (trial.Wanted >= Wanted.Gradient)
                trial.Gradient[i] += z * slope;
            if (trial.Wanted == Wanted.Information)
                trial.Information[i * (Count + 1)] += slope * slope;
        }

        trial.Value += trial.PriorCost;
    }
}
