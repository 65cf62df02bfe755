using System.Collections.Immutable;

namespace CtsFast.Series;

/// <summary>
/// The terms of a mean beyond its constant, in this order: the powers of the time since an origin, the regressors, and a cosine
/// and a sine for each harmonic of each cycle. A harmonic that an earlier cycle already has is left out.
/// </summary>
internal sealed class MeanTerms
{
    public const int MostTrend = 8, MostHarmonics = 100, MostTerms = 256;

    /// <summary>Each pair of cosine and sine: its cycle, and its harmonic.</summary>
    private readonly (int Cycle, int Harmonic)[] _waves;

    public MeanTerms(double origin, int trend, IEnumerable<string> regressors, IEnumerable<MeanCycle> cycles)
    {
        (Origin, Trend, Regressors, Cycles) = (origin, trend, [.. regressors], [.. cycles]);
        if (!double.IsFinite(origin))
            throw InvalidInputException.About(null, "The origin of the mean's terms is not finite.", "Give a finite time.");
        Check(trend, Cycles);
        List<(int Cycle, int Harmonic)> waves = [];
        List<string> names = [];
        for (int power = 1; power <= trend; power++)
            names.Add($"trend{power}");
        names.AddRange(Regressors);
        for (int cycle = 0; cycle < Cycles.Length && names.Count <= MostTerms; cycle++)
        {
            for (int harmonic = 1; harmonic <= Cycles[cycle].Harmonics; harmonic++)
            {
                double period = Cycles[cycle].Period / harmonic;
                if (waves.Exists(wave => Math.Abs((Cycles[wave.Cycle].Period / wave.Harmonic) - period) < 1e-12 * period))
                    continue;
                waves.Add((cycle, harmonic));
                names.AddRange([$"cycle{cycle + 1}cos{harmonic}", $"cycle{cycle + 1}sin{harmonic}"]);
            }
        }

        (_waves, Names) = ([.. waves], [.. names]);
        if (Count > MostTerms)
            throw InvalidInputException.About(
                "cycle", $"The mean has over {MostTerms} terms.", "Give fewer harmonics or columns.");
        foreach (string name in Regressors)
        {
            if (names.IndexOf(name) != names.LastIndexOf(name))
                throw InvalidInputException.About("regressors", $"Two terms are named '{name}'.", "Leave out or rename one.");
        }
    }

    public double Origin { get; }

    public int Trend { get; }

    public ImmutableArray<string> Regressors { get; }

    public ImmutableArray<MeanCycle> Cycles { get; }

    public ImmutableArray<string> Names { get; }

    public int Count => Names.Length;

    /// <summary>The position of the first cosine.</summary>
    public int FirstWave => Trend + Regressors.Length;

    public static void Check(int trend, IReadOnlyList<MeanCycle> cycles)
    {
        if (trend is < 0 or > MostTrend)
            throw InvalidInputException.About(
                "trend", $"The trend's degree is {Wording.Exact(trend)}.", $"Give 0 to {MostTrend}.");
        for (int i = 0; i < cycles.Count; i++)
        {
            if (cycles[i] is not { Period: > 0 and < double.PositiveInfinity, Harmonics: >= 1 and <= MostHarmonics })
            {
                throw InvalidInputException.About(
                    "cycle",
                    $"Cycle {i + 1} has a period or a number of harmonics that is out of range.",
                    $"Give a finite period above zero, and 1 to {MostHarmonics} harmonics.");
            }
        }
    }

    /// <summary>The cycle and the harmonic of a term from <see cref="FirstWave"/> on.</summary>
    public (int Cycle, int Harmonic) WaveOf(int term) => _waves[(term - FirstWave) / 2];

    /// <summary>Writes the terms at a time, a stride apart. It allocates nothing.</summary>
    public void Evaluate(double time, ReadOnlySpan<double> regressors, Span<double> terms, int stride = 1)
    {
        double elapsed = time - Origin, power = 1;
        int place = 0;
        for (int i = 0; i < Trend; i++, place += stride)
            terms[place] = power *= elapsed;
        for (int i = 0; i < regressors.Length; i++, place += stride)
            terms[place] = regressors[i];

        // Each harmonic is the one before it, turned by the first.
        var (cycle, harmonic, firstCos, firstSin, cos, sin) = (-1, 0, 0.0, 0.0, 0.0, 0.0);
        foreach ((int Cycle, int Harmonic) wave in _waves)
        {
            if (wave.Cycle != cycle)
            {
                double turns = elapsed / Cycles[wave.Cycle].Period;
                (firstSin, firstCos) = double.SinCosPi(2 * (turns - Math.Round(turns)));
                (cycle, harmonic, cos, sin) = (wave.Cycle, 1, firstCos, firstSin);
            }

            for (; harmonic < wave.Harmonic; harmonic++)
                (cos, sin) = ((cos * firstCos) - (sin * firstSin), (sin * firstCos) + (cos * firstSin));
            (terms[place], terms[place + stride]) = (cos, sin);
            place += 2 * stride;
        }
    }

    /// <summary>The terms at some times, one column after another. The regressors are found by name.</summary>
    /// <exception cref="InvalidInputException">A regressor is absent, or has another length.</exception>
    public double[] Columns(ReadOnlySpan<double> times, IReadOnlyList<Regressor> regressors)
    {
        if ((long)times.Length * Count > Array.MaxLength)
        {
            throw InvalidInputException.About(
                null, $"{Count} terms at {times.Length} times are too many to hold.", "Give fewer terms or times.");
        }

        ImmutableArray<double>[] found = Find(regressors, times.Length);
        double[] columns = GC.AllocateUninitializedArray<double>(times.Length * Count);
        Span<double> row = stackalloc double[found.Length];
        for (int point = 0; point < times.Length && Count > 0; point++)
        {
            for (int i = 0; i < row.Length; i++)
                row[i] = found[i][point];
            Evaluate(times[point], row, columns.AsSpan(point), times.Length);
        }

        return columns;
    }

    /// <summary>The values of this mean's regressors among some, in this mean's order.</summary>
    /// <exception cref="InvalidInputException">A regressor is absent, or has another length.</exception>
    public ImmutableArray<double>[] Find(IReadOnlyList<Regressor> regressors, int count)
    {
        var found = new ImmutableArray<double>[Regressors.Length];
        for (int i = 0; i < found.Length; i++)
        {
            string name = Regressors[i];
            found[i] = regressors.FirstOrDefault(regressor => regressor.Name == name)?.Values ?? [];
            if (found[i].Length != count)
            {
                throw InvalidInputException.About(
                    "regressors",
                    $"The model needs the regressor '{name}' at {Wording.Count(count, "time")}, and has "
                    + $"{Wording.Count(found[i].Length, "value")} of it.",
                    "Give its value at each time.");
            }
        }

        return found;
    }
}
