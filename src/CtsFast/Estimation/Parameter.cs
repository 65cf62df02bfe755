using CtsFast.Numerics;

namespace CtsFast.Estimation;

/// <summary>How a parameter's value v gives its coordinate, from x = v/unit.</summary>
internal enum Transform
{
    /// <summary>x.</summary>
    Linear,

    /// <summary>log x, for a value above zero.</summary>
    Log,

    /// <summary>asinh x: a value moves by factors over most of its range, yet can reach or cross zero.</summary>
    Asinh,

    /// <summary>log(1 + x²), for a standard deviation that may be zero. The likelihood keeps its slope there.</summary>
    LogOnePlusSquare,

    /// <summary>atanh x, for a correlation.</summary>
    Atanh,
}

/// <summary>
/// A named quantity of a model, and its coordinate stretch·transform(value/unit). A change of 1 in a coordinate should be a
/// large move, whatever the units of the data. Equal bounds fix the parameter.
/// </summary>
internal readonly record struct Parameter(
    string Name, Transform Transform = Transform.Linear, double Unit = 1, double Stretch = 1)
{
    public double Lower { get; init; } = Transform switch
    {
        Transform.Log or Transform.LogOnePlusSquare => 0,
        Transform.Atanh => -Unit,
        _ => double.NegativeInfinity,
    };

    public double Upper { get; init; } = Transform == Transform.Atanh ? Unit : double.PositiveInfinity;

    /// <summary>What a linear parameter is measured from.</summary>
    public double Origin { get; init; }

    public PriorDensity? Prior { get; init; }

    public bool IsFixed => Lower == Upper;

    public double CoordinateOf(double value)
    {
        double x = (value - Origin) / Unit;
        return Stretch * Transform switch
        {
            Transform.Log => Math.Log(x),
            Transform.Asinh => Math.Asinh(x),
            Transform.LogOnePlusSquare => Special.LogOnePlus(x * x),
            Transform.Atanh => Math.Atanh(x),
            _ => x,
        };
    }

    public double ValueAt(double coordinate)
    {
        double z = coordinate / Stretch;
        double x = Transform switch
        {
            Transform.Log => Math.Exp(z),
            Transform.Asinh => Math.Sinh(z),
            Transform.LogOnePlusSquare => Math.Sqrt(Special.ExpMinusOne(z)),
            Transform.Atanh => Math.Tanh(z),
            _ => z,
        };
        return Origin + (Unit * x);
    }

    /// <summary>The Jacobian d(value)/d(coordinate), at a value.</summary>
    public double SlopeAt(double value) => Transform switch
    {
        Transform.Log => value,
        Transform.Asinh => double.Hypot(Unit, value),
        Transform.LogOnePlusSquare => 0.5 * (value + (Unit * (Unit / value))),
        Transform.Atanh => Unit - (value * (value / Unit)),
        _ => Unit,
    } / Stretch;
}
