namespace CtsFast.GreyBox;

/// <summary>A data set laid out for one model: inputs and outputs row by row, in the model's order.</summary>
internal sealed class AlignedData
{
    /// <summary>Checks the columns. Unless outputs are required, one that the data lack is missing in every row.</summary>
    public AlignedData(CompiledModel model, SdeData data, bool requireOutputs)
    {
        ArgumentNullException.ThrowIfNull(data);
        Source = data;
        Times = data.Times.AsSpan().ToArray();
        Inputs = new double[checked(Count * model.Inputs.Length)];
        Outputs = new double[checked(Count * model.Outputs.Length)];
        Outputs.AsSpan().Fill(double.NaN);
        for (int j = 0; j < model.Inputs.Length; j++)
            Take(model.Inputs[j], Inputs, j, isInput: true);
        for (int j = 0; j < model.Outputs.Length; j++)
        {
            if (requireOutputs || data.Find(model.Outputs[j]) is not null)
                Observed += Take(model.Outputs[j], Outputs, j, isInput: false);
        }

        Steps = new double[Count - 1];
        StepKinds = new int[Count - 1];
        GroupSteps();
    }

    public SdeData Source { get; }

    public int Count => Times.Length;

    /// <summary>The number of output values that are not missing.</summary>
    public int Observed { get; }

    public double[] Times { get; }

    public double[] Inputs { get; }

    public double[] Outputs { get; }

    /// <summary>The time from each row to the next. Steps that differ only by the rounding of the times are made equal.</summary>
    public double[] Steps { get; }

    /// <summary>For each step, its position among the distinct ones.</summary>
    public int[] StepKinds { get; }

    public static AlignedData[] All(CompiledModel model, IReadOnlyList<SdeData> data)
    {
        ArgumentNullException.ThrowIfNull(data);
        if (data.Count == 0)
            throw new InvalidInputException(InputProblem.TooFewPoints, "There is no data set.", "Give at least one.");
        var sets = new AlignedData[data.Count];
        for (int i = 0; i < sets.Length; i++)
            sets[i] = new AlignedData(model, data[i], requireOutputs: true);
        return sets;
    }

    private int Take(string name, double[] table, int column, bool isInput)
    {
        ReadOnlySpan<double> values = Source[name].AsSpan();
        int width = table.Length / Count;
        int present = 0;
        for (int row = 0; row < values.Length; row++)
        {
            double value = table[(row * width) + column] = values[row];
            if (double.IsFinite(value))
            {
                present++;
            }
            else if (isInput || !double.IsNaN(value))
            {
                throw new InvalidInputException(
                    InputProblem.NotFinite,
                    $"The {(isInput ? "input" : "output")} '{name}' is {(double.IsNaN(value) ? "missing" : "infinite")} "
                    + $"at time {Wording.Exact(Times[row])}{Source.Place}.",
                    isInput ? "Only outputs may be missing: fill it in, or remove the row." : "Mark it as missing.",
                    Source.Origin(row));
            }
        }

        return present;
    }

    private void GroupSteps()
    {
        for (int i = 0; i < Steps.Length; i++)
            Steps[i] = Times[i + 1] - Times[i];
        double[] sorted = [.. Steps];
        Array.Sort(sorted);

        // Times that were written with 15 digits are off by this much.
        double rounding = 2e-14 * Math.Max(Math.Abs(Times[0]), Math.Abs(Times[^1]));
        var least = new double[sorted.Length];
        var means = new double[sorted.Length];
        int kinds = 0;
        for (int start = 0, end = 0; start < sorted.Length; start = end)
        {
            double excess = 0;
            while (end < sorted.Length && sorted[end] - sorted[start] <= Math.Min(rounding, 1e-8 * sorted[start]))
                excess += sorted[end++] - sorted[start];
            least[kinds] = sorted[start];
            means[kinds++] = sorted[start] + (excess / (end - start));
        }

        for (int i = 0; i < Steps.Length; i++)
        {
            int found = Array.BinarySearch(least, 0, kinds, Steps[i]);
            StepKinds[i] = found >= 0 ? found : ~found - 1;
            Steps[i] = means[StepKinds[i]];
        }
    }
}
