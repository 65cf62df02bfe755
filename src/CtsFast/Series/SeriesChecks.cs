namespace CtsFast.Series;

/// <summary>What every series must satisfy, whatever is done with it.</summary>
internal static class SeriesChecks
{
    public static void Validate(
        ReadOnlySpan<double> times, ReadOnlySpan<double> values, ReadOnlySpan<double> errors, ReadOnlySpan<string> bands)
    {
        RequireLength(values.Length, times.Length, "value");
        if (times.IsEmpty)
            throw new InvalidInputException(InputProblem.TooFewPoints, "Too few points: there are none.", "Give some data.");
        if (!errors.IsEmpty)
            RequireLength(errors.Length, times.Length, "error");
        if (!bands.IsEmpty)
            RequireLength(bands.Length, times.Length, "band");

        RequireFinite(times, "time");
        RequireFinite(values, "value");
        RequireFinite(errors, "error");
        for (int i = 0; i < errors.Length; i++)
        {
            if (errors[i] < 0)
            {
                throw new InvalidInputException(
                    InputProblem.NegativeError,
                    $"The error {Wording.Exact(errors[i])} is negative.",
                    "Errors are standard deviations: correct that point or leave it out.",
                    i);
            }
        }

        for (int i = 0; i < bands.Length; i++)
        {
            if (bands[i] is null)
                throw new InvalidInputException(InputProblem.ShapeMismatch, "A band is null.", "Name every point's band.", i);
        }
    }

    private static void RequireLength(int length, int expected, string noun)
    {
        if (length != expected)
        {
            throw new InvalidInputException(
                InputProblem.ShapeMismatch,
                $"There are {Wording.Count(expected, "time")} but {Wording.Count(length, noun)}.",
                $"Give one {noun} for each time.");
        }
    }

    private static void RequireFinite(ReadOnlySpan<double> numbers, string noun)
    {
        for (int i = 0; i < numbers.Length; i++)
        {
            if (!double.IsFinite(numbers[i]))
            {
                throw new InvalidInputException(
                    InputProblem.NotFinite,
                    $"The {noun} {Wording.Exact(numbers[i])} is not a finite number.",
                    "Correct that point or leave it out.",
                    i);
            }
        }
    }
}
