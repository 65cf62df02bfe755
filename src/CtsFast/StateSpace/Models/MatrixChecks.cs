using System.Collections.Immutable;
using CtsFast.Numerics;

namespace CtsFast.StateSpace;

/// <summary>The checks on a model's matrices. Each message names the matrix by its letter.</summary>
internal static class MatrixChecks
{
    public const int MaxStates = 2048;

    /// <summary>Checks a transition matrix, which sets the number of states.</summary>
    public static SystemMatrix Transition(SystemMatrix matrix, string name)
    {
        ArgumentNullException.ThrowIfNull(matrix, name);
        LimitStates(matrix.Rows);
        return Shaped(matrix, name, matrix.Rows, matrix.Rows, "states × states");
    }

    public static void LimitStates(long states)
    {
        if (states > MaxStates)
        {
            throw new InvalidInputException(
                InputProblem.InvalidModel, $"The model has {states} states.", $"Use one with at most {MaxStates}.");
        }
    }

    /// <summary>Checks a matrix with a row for each output. One column with an entry for each state is taken as a row.</summary>
    public static SystemMatrix Design(SystemMatrix matrix, string name, int states)
    {
        ArgumentNullException.ThrowIfNull(matrix, name);
        if (matrix.Columns == 1 && matrix.Rows == states)
            matrix = new SystemMatrix(matrix.Entries, 1, states);
        return Shaped(matrix, name, matrix.Rows, states, "outputs × states");
    }

    /// <summary>Checks a state vector; an empty one is all zeros.</summary>
    public static double[] State(ReadOnlySpan<double> vector, string name, int states)
    {
        if (vector.IsEmpty)
            return new double[states];
        return vector.Length == states
            ? Shaped(new SystemMatrix(1, states, vector), name, 1, states, "").Entries
            : throw new InvalidInputException(
                InputProblem.ShapeMismatch,
                $"{name} has length {vector.Length}.",
                $"It must have length {states}, one for each state.");
    }

    public static ImmutableArray<int> StateList(ImmutableArray<int> list, int states)
    {
        var seen = new bool[states];
        foreach (int state in list)
        {
            if (state < 0 || state >= states || seen[state])
            {
                throw new InvalidInputException(
                    InputProblem.InvalidModel,
                    "A diffuse state is named twice, or is not in the model.",
                    $"Name each once, among the model's {Wording.Count(states, "state")}.");
            }

            seen[state] = true;
        }

        return list;
    }

    public static SystemMatrix Shaped(SystemMatrix matrix, string name, int rows, int columns, string meaning)
    {
        ArgumentNullException.ThrowIfNull(matrix, name);
        if (matrix.Rows != rows || matrix.Columns != columns)
        {
            throw new InvalidInputException(
                InputProblem.ShapeMismatch,
                $"{name} is {matrix.Rows} × {matrix.Columns}.",
                $"It must be {rows} × {columns} ({meaning}).");
        }

        for (int k = 0; k < matrix.Entries.Length; k++)
        {
            if (!double.IsFinite(matrix.Entries[k]))
            {
                string place =
                    $"row {(k / columns % rows) + 1}, column {(k % columns) + 1}{AtStep(matrix, k / (rows * columns))}";
                throw new InvalidInputException(
                    InputProblem.NotFinite, $"{name} is not finite in {place}.", "Give a finite number for every entry.");
            }
        }

        return matrix;
    }

    /// <summary>
    /// Checks the covariance of the first state, which may carry the rounding of a filter with that state noise.
    /// </summary>
    public static SystemMatrix Start(SystemMatrix matrix, string name, SystemMatrix stateNoise)
    {
        int states = stateNoise.Rows;
        return matrix.Steps == 1
            ? Covariance(matrix, name, states, "states × states", 1e-7 * Largest(stateNoise.At(0)))
            : throw new InvalidInputException(
                InputProblem.ShapeMismatch, $"{name} varies with time.", $"It must be one {states} × {states} matrix.");
    }

    /// <summary>Checks for symmetry and positive semi-definiteness up to rounding, and returns the symmetric part.</summary>
    public static SystemMatrix Covariance(SystemMatrix matrix, string name, int size, string meaning, double rounding = 0)
    {
        double[] entries = [.. Shaped(matrix, name, size, size, meaning).Entries];
        var factor = new double[size * size];
        var slack = new double[size];
        for (int step = 0; step < matrix.Steps; step++)
        {
            Span<double> a = entries.AsSpan(step * factor.Length, factor.Length);
            double floor = rounding + (1e-13 * size * Largest(a)) + 1e-300;
            for (int i = 0; i < size; i++)
            {
                slack[i] = floor + (1e-6 * Math.Abs(a[(i * size) + i]));
                factor[(i * size) + i] = a[(i * size) + i] + slack[i];
                for (int j = 0; j < i; j++)
                {
                    var (below, above) = (a[(i * size) + j], a[(j * size) + i]);
                    if (Math.Abs(below - above) > Math.Sqrt(slack[i]) * Math.Sqrt(slack[j]))
                        throw NotCovariance(
                            $"{name} is not symmetric in row {i + 1}, column {j + 1}{AtStep(matrix, step)}.", size);
                    factor[(i * size) + j] = a[(i * size) + j] = a[(j * size) + i] = below + (0.5 * (above - below));
                }
            }

            if (!Cholesky.Factor(factor, size))
                throw NotCovariance($"{name} is not positive semi-definite{AtStep(matrix, step)}.", size);
        }

        return new SystemMatrix(entries, size, size);
    }

    private static InvalidInputException NotCovariance(string cause, int size) => new(
        InputProblem.InvalidModel,
        cause,
        size == 1
            ? "It must be a variance, at least 0."
            : $"It must be a {size} × {size} covariance: symmetric, with no negative variance and no correlation beyond ±1.");

    private static string AtStep(SystemMatrix matrix, int step) => matrix.Steps == 1 ? "" : $" at step {step + 1}";

    private static double Largest(ReadOnlySpan<double> entries)
    {
        double largest = 0;
        foreach (double entry in entries)
            largest = Math.Max(largest, Math.Abs(entry));
        return largest;
    }
}
