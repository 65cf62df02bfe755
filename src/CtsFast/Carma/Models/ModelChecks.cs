using System.Collections.Immutable;

namespace CtsFast.Carma;

/// <summary>The ranges of a model's parameters.</summary>
internal static class ModelChecks
{
    public static void RequirePositive(double value, string name)
    {
        if (!(value > 0 && double.IsFinite(value)))
            throw Invalid($"The model's {name} is {Wording.Exact(value)}.", "It must be a finite number above zero.");
    }

    public static void RequireFinite(ReadOnlySpan<double> values, string name)
    {
        foreach (double value in values)
        {
            if (!double.IsFinite(value))
                throw Invalid($"The model's {name} holds {Wording.Exact(value)}.", "Give finite numbers.");
        }
    }

    public static void ValidateCoefficients(ReadOnlySpan<double> coefficients, string name)
    {
        if (coefficients.Length is < 1 or > CarModel.MaxOrder)
        {
            throw Invalid(
                $"The model's {name} has {Wording.Count(coefficients.Length, "coefficient")}.",
                $"Give from 1 to {CarModel.MaxOrder}.");
        }

        RequireFinite(coefficients, name);
    }

    public static void ValidateObservation(double mean, double noiseVariance, ImmutableArray<Band> bands)
    {
        RequireFinite([mean], "mean");
        if (!(noiseVariance >= 0 && double.IsFinite(noiseVariance)))
            throw Invalid(
                $"The model's noiseVariance is {Wording.Exact(noiseVariance)}.", "It must be finite, and zero or more.");
        if (bands.IsEmpty)
            return;

        HashSet<string> names = [];
        foreach (Band band in bands)
        {
            if (band?.Name is null || !names.Add(band.Name))
                throw Invalid("A band of the model has no name, or the same name as another.", "Name each band once.");
            RequireFinite([band.Mean], $"mean of band '{band.Name}'");
            RequirePositive(band.Amplitude, $"amplitude of band '{band.Name}'");
            if (!(Math.Abs(band.Lag) < 1e100))
                throw Invalid($"The lag of band '{band.Name}' is {Wording.Exact(band.Lag)}.", "Give a finite time.");
            if (!(band.NoiseVariance >= 0 && double.IsFinite(band.NoiseVariance)))
            {
                throw Invalid(
                    $"The noiseVariance of band '{band.Name}' is {Wording.Exact(band.NoiseVariance)}.",
                    "It must be finite, and zero or more.");
            }
        }
    }

    public static InvalidInputException Invalid(string cause, string remedy) => new(InputProblem.InvalidModel, cause, remedy);
}
