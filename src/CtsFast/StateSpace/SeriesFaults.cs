namespace CtsFast.StateSpace;

/// <summary>The checks and errors that the discrete models share.</summary>
internal static class SeriesFaults
{
    /// <summary>The most numbers in one result, and the most steps of a forecast.</summary>
    public const int MostNumbers = 1 << 29, MostSteps = 100_000_000;

    public static InvalidInputException Option(string cause, string remedy) => new(InputProblem.InvalidOption, cause, remedy);

    public static ComputationException Impossible(int step) => new(
        $"The model leaves point {step + 1} no variance, and predicts another value. Add observation noise, or give the start "
        + "a variance: with nit = 0 the filter starts from Pn, and with nit = -1 from P.");

    /// <summary>Explains a result that is not finite: by an infinite value if there is one, and otherwise by overflow.</summary>
    public static Exception NotFinite(ReadOnlySpan<double> values)
    {
        int infinite = values.IndexOfAny(double.PositiveInfinity, double.NegativeInfinity);
        return infinite >= 0
            ? new InvalidInputException(
                InputProblem.NotFinite, "A value is infinite.", "Mark a missing value with NaN.", infinite)
            : new ComputationException(
                "The filter overflowed. Rescale the values, or check the transition for a state that grows without bound.");
    }

    /// <summary>The number, mean and root mean squared deviation of the values that are not missing.</summary>
    public static (int Count, double Mean, double Sd) CheckedMoments(ReadOnlySpan<double> values)
    {
        var (count, mean, squares) = (0, 0.0, 0.0);
        foreach (double value in values)
        {
            if (double.IsNaN(value))
                continue;
            double deviation = value - mean;
            mean += deviation / ++count;
            squares += deviation * (value - mean);
        }

        if (count == 0)
            throw new InvalidInputException(InputProblem.TooFewPoints, "The series has no values.", "Give at least one.");
        return double.IsFinite(squares) ? (count, mean, Math.Sqrt(squares / count)) : throw NotFinite(values);
    }

    public static InvalidInputException NoVariation(string what) =>
        new(
            InputProblem.NoVariation,
            $"{what} has no variation, so there is nothing to fit.",
            "Check that the right column was read.");

    public static void CheckSteps(int steps)
    {
        if (steps is < 0 or > MostSteps)
        {
            throw InvalidInputException.About(
                "steps",
                $"The number of steps to forecast is {Wording.Exact(steps)}.",
                steps < 0 ? "It must be at least 0." : $"Forecast fewer steps: at most {MostSteps}.");
        }
    }

    public static void CheckIterations(int iterations)
    {
        if (iterations < 0)
            throw InvalidInputException.About("max-iterations", "The limit on iterations is negative.", "It must be at least 0.");
    }

    /// <summary>The length of a result, if an array can hold it.</summary>
    public static int CheckedLength(long steps, int each) => steps * each <= MostNumbers
        ? (int)(steps * each)
        : throw Option(
            $"{steps} steps of {Wording.Count(each, "number")} are too many to hold.",
            "Use fewer points, estimate fewer steps after them, or use a model with fewer states.");
}
