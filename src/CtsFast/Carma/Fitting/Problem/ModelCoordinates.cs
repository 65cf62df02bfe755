using CtsFast.Estimation;

namespace CtsFast.Carma;

/// <summary>
/// The coordinates in which a search moves α and β. The filters give slopes by the factors' local coordinates instead, as
/// <see cref="LaneSlopes"/> describes them, and these are turned into slopes by the former.
/// </summary>
/// <param name="order">p.</param>
/// <param name="maOrder">q, or null for a CAR model, whose β is fixed.</param>
internal abstract class ModelCoordinates(int order, int? maOrder)
{
    public int Order { get; } = order;

    public int? MaOrder { get; } = maOrder;

    public int Dimension { get; } = order + (maOrder ?? 0);

    /// <summary>A model of this family, to place points in.</summary>
    public FactoredModel NewModel() => MaOrder is { } q ? new FactoredModel(Order, q) : FactoredModel.ForCar(Order);

    public abstract void Describe(FitSetup setup, Span<Parameter> parameters);

    /// <summary>Sets a model for a point exactly as it is. False if it has none.</summary>
    public abstract bool PlaceExactly(ReadOnlySpan<double> point, FactoredModel target);

    /// <summary>Sets a trial's model, and may replace its point by an equivalent one. False if it has none.</summary>
    public abstract bool Place(ProcessTrial trial);

    /// <summary>Writes ∂(local l)/∂(coordinate k) to sensitivity[k·stride + l], which starts at zero.</summary>
    public abstract void Differentiate(FactoredModel factored, Span<double> sensitivity, int stride);

    /// <summary>The model's coefficients at a point, in the series' units, followed by log σ² for a level of 1.</summary>
    public abstract double[] Coefficients(ReadOnlySpan<double> point, double rate);

    /// <summary>
    /// Writes the derivative of entry i of <see cref="Coefficients"/> by coordinate k to jacobian[i·stride + k].
    /// </summary>
    public abstract void DifferentiateCoefficients(ReadOnlySpan<double> point, double rate, Span<double> jacobian, int stride);
}
