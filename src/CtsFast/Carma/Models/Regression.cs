using System.Collections.Immutable;
using System.Runtime.CompilerServices;
using CtsFast.Carma;
using CtsFast.Numerics;
using CtsFast.Series;

namespace CtsFast;

/// <summary>What a trend, regressors and cycles add to a model's mean, with their coefficients. Immutable.</summary>
public sealed class Regression
{
    /// <summary>Creates one from its coefficients.</summary>
    /// <param name="origin">The time from which the trend and the cycles count.</param>
    /// <param name="trend">The degree of the polynomial in the time since the origin; 0 for none.</param>
    /// <param name="regressors">The regressors' names.</param>
    /// <param name="cycles">The cycles.</param>
    /// <param name="coefficients">One for each of <see cref="Names"/>.</param>
    /// <exception cref="InvalidInputException">A number is out of range, or the coefficients do not match the terms.</exception>
    public Regression(
        double origin, int trend, IEnumerable<string> regressors, IEnumerable<MeanCycle> cycles,
        ReadOnlySpan<double> coefficients)
        : this(new MeanTerms(origin, trend, NotNull(regressors), NotNull(cycles)), coefficients)
    {
    }

    internal Regression(MeanTerms terms, ReadOnlySpan<double> coefficients)
    {
        ModelChecks.RequireFinite(coefficients, "regression");
        if (coefficients.Length != terms.Count)
        {
            throw ModelChecks.Invalid(
                $"There are {Wording.Count(coefficients.Length, "coefficient")} for {Wording.Count(terms.Count, "term")}.",
                $"Give one for each of: {string.Join(", ", terms.Names)}.");
        }

        Terms = terms;
        Coefficients = [.. coefficients];
    }

    /// <summary>The time from which the trend and the cycles count: that of the first point fitted.</summary>
    public double Origin => Terms.Origin;

    /// <summary>The degree of the polynomial in the time since the origin; 0 for none.</summary>
    public int Trend => Terms.Trend;

    /// <summary>The regressors' names.</summary>
    public ImmutableArray<string> Regressors => Terms.Regressors;

    /// <summary>The cycles.</summary>
    public ImmutableArray<MeanCycle> Cycles => Terms.Cycles;

    /// <summary>
    /// The terms: trend1 and on, the regressors, then cycle1cos1, cycle1sin1, cycle1cos2 and on, for each harmonic that no
    /// earlier cycle has.
    /// </summary>
    public ImmutableArray<string> Names => Terms.Names;

    /// <summary>The coefficient of each of <see cref="Names"/>.</summary>
    public ImmutableArray<double> Coefficients { get; }

    internal MeanTerms Terms { get; }

    /// <summary>
    /// Independent errors of one standard deviation, whose outer products sum to the covariance of the estimates. Each has an
    /// entry for every band's mean, or the one mean, and then for every coefficient. Empty if the coefficients are known.
    /// </summary>
    internal double[][] Errors { get; init; } = [];

    /// <summary>What the terms add to the mean at one time. It allocates nothing.</summary>
    /// <param name="time">The time.</param>
    /// <param name="regressors">The value of each of <see cref="Regressors"/> at that time.</param>
    /// <exception cref="InvalidInputException">A regressor's value is absent or not finite.</exception>
    public double At(double time, params ReadOnlySpan<double> regressors)
    {
        if (regressors.Length != Regressors.Length)
            throw WrongCount(regressors.Length);
        for (int i = 0; i < regressors.Length; i++)
        {
            if (!double.IsFinite(regressors[i]))
                throw Regressor.NotFinite(Regressors[i], regressors[i]);
        }

        Span<double> terms = stackalloc double[Terms.Count];
        Terms.Evaluate(time, regressors, terms);
        return Dense.Dot(terms, Coefficients.AsSpan());
    }

    /// <summary>Adds a multiple of the terms at some times to the numbers there.</summary>
    internal void AddTo(Span<double> numbers, double factor, ReadOnlySpan<double> times, IReadOnlyList<Regressor> regressors)
    {
        ImmutableArray<double>[] found = Terms.Find(regressors, times.Length);
        Span<double> row = stackalloc double[found.Length];
        for (int point = 0; point < times.Length; point++)
        {
            for (int i = 0; i < row.Length; i++)
                row[i] = found[i][point];
            numbers[point] += factor * At(times[point], row);
        }
    }

    private static T NotNull<T>(T items, [CallerArgumentExpression(nameof(items))] string? name = null)
        where T : class => items ?? throw new ArgumentNullException(name);

    private InvalidInputException WrongCount(int given) => InvalidInputException.About(
        "regressors",
        $"The model has {Wording.Count(Regressors.Length, "regressor")}, and got {Wording.Count(given, "value")} for them.",
        Regressors.IsEmpty ? "Give none." : $"Give the value of each of '{string.Join("', '", Regressors)}'.");
}
