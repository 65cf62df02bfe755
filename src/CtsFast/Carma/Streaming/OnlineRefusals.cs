namespace CtsFast.Carma;

/// <summary>Why an online filter refuses a point. The messages are built here, away from the path of an update.</summary>
internal static class OnlineRefusals
{
    private const string Correct = "Correct that point or leave it out.";

    public static InvalidInputException NotFinite(double number, string noun) =>
        new(InputProblem.NotFinite, $"The {noun} {Wording.Exact(number)} is not a finite number.", Correct);

    public static InvalidInputException BadPoint(double value, double error)
    {
        if (!double.IsFinite(value))
            return NotFinite(value, "value");
        return double.IsFinite(error)
            ? new(InputProblem.NegativeError, $"The error {Wording.Exact(error)} is negative.", Correct)
            : NotFinite(error, "error");
    }

    public static InvalidInputException EarlierTime(double time, double lastTime) => new(
        InputProblem.EarlierTime,
        $"The time {Wording.Exact(time)} is earlier than that of the last point, {Wording.Exact(lastTime)}.",
        "An online filter only goes forward: give the times in order.");

    public static InvalidInputException RepeatedTime(double time) => new(
        InputProblem.RepeatedTimes,
        $"The time {Wording.Exact(time)} is repeated, and without errors or noise the model allows only one value at a time.",
        "Give the point an error, or use a model with observation noise.");

    public static InvalidInputException Lags() => new(
        InputProblem.InvalidModel,
        "The model's bands have lags, so a new point can belong before earlier ones, and an online filter only goes forward.",
        "Predict from the whole series instead, or take each band's lag off its times and out of the model.");

    public static InvalidInputException OtherBands() => new(
        InputProblem.ShapeMismatch,
        "The new model has none of the old one's bands, or only one of the two has bands.",
        "Fit it with the same bands, or start a new filter.");

    public static InvalidInputException OtherTransform() => new(
        InputProblem.InvalidModel,
        "The new model has another transform than the filter's, so the state means nothing under it.",
        "Refit with the same transform and power, or start a new filter.");

    public static InvalidInputException NoBand(ProcessModel model) => new(
        InputProblem.ShapeMismatch,
        $"The model has bands, such as '{model.Bands[0].Name}', but none was named.",
        "Say which band each point belongs to.");
}
