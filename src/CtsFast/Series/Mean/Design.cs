using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using CtsFast.Numerics;

namespace CtsFast.Series;

/// <summary>
/// Prepares a series for a fit with terms in its mean or a transform. The terms X become columns Q = (X − centres)·W that are
/// orthogonal and of mean square 1, so that nothing depends on their units or origin. The values become g(y) − Q·b, for a first
/// estimate b, so that the search starts from the process alone. A fit's coefficients are then W·(b + what the filter adds).
/// </summary>
internal sealed class Design
{
    /// <summary>A term is collinear if less than this share of its size is left by the terms before it.</summary>
    private const double LeastOwnShare = 1e-6;

    /// <summary>A wave that is smaller than this at the data's times vanishes there, but for the rounding of the times.</summary>
    private const double LeastWave = 1e-4;

    private readonly int _count, _bands;

    private Design(TimeSeries original, MeanTerms terms, ValueTransform? transform)
    {
        (Original, Terms, Transform) = (original, terms, transform);
        (_count, _bands) = (original.Count, Math.Max(1, original.BandNames.Length));
        Weights = new double[terms.Count * terms.Count];
        Centres = new double[_bands * terms.Count];
    }

    public TimeSeries Original { get; }

    public MeanTerms Terms { get; }

    public ValueTransform? Transform { get; }

    /// <summary>Σ log g′(y).</summary>
    public double LogJacobian { get; private set; }

    /// <summary>
    /// The number of columns. A sine at half the rate of evenly spaced times is zero at all of them, and has none.
    /// </summary>
    public int Width { get; private set; }

    /// <summary>W: entry (term, column) is at term·Terms.Count + column. It is triangular.</summary>
    public double[] Weights { get; }

    /// <summary>
    /// By band and then term, what was subtracted before the weights. Zero if the columns were not left centred.
    /// </summary>
    public double[] Centres { get; }

    /// <summary>b.</summary>
    public double[] FirstEstimate { get; private set; } = [];

    /// <summary>The series to search on.</summary>
    /// <param name="series">The data.</param>
    /// <param name="terms">The terms of its mean.</param>
    /// <param name="transform">Any transform, with its power.</param>
    /// <param name="centred">False where the mean at X = 0 is held or ruled, so that the columns must keep their means.</param>
    public static TimeSeries Prepare(TimeSeries series, MeanTerms terms, ValueTransform? transform, bool centred)
    {
        var design = new Design(series, terms, transform);
        (double[] values, double[] errors, design.LogJacobian) = Transformed(series, transform);
        double[] columns = terms.Columns(series.Times.AsSpan(), series.Regressors);
        design.Orthogonalise(columns);
        design.SubtractFirstEstimate(columns, values);
        if (!centred)
            design.Uncentre(columns, values);
        return series.WithValues(values, errors, design, columns);
    }

    /// <summary>
    /// The values and errors on the scale of a transform, the errors by its slope, and the log of the Jacobian.
    /// </summary>
    public static (double[] Values, double[] Errors, double LogJacobian) Transformed(TimeSeries series, ValueTransform? transform)
    {
        (double[] values, double[] errors, double logJacobian) = ([.. series.Values], [.. series.Errors], 0);
        for (int i = 0; transform is not null && i < values.Length; i++)
        {
            double logSlope = transform.LogSlope(values[i]);
            (values[i], logJacobian) = (transform.Checked(values[i], series.SourceIndex(i)), logJacobian + logSlope);
            if (errors.Length > 0)
                errors[i] *= Math.Exp(logSlope);
        }

        return (values, errors, logJacobian);
    }

    /// <summary>Whether a part of a prepared series can still tell its columns apart, and from a constant.</summary>
    public static bool HasFullRank(TimeSeries part)
    {
        int size = part.ColumnCount + 1;
        double[] ones = new double[part.Count], gram = new double[size * size];
        Array.Fill(ones, 1);
        ReadOnlySpan<double> Of(int i) => i == 0 ? ones : part.Column(i - 1);
        for (int i = 0; i < size; i++)
        {
            for (int j = 0; j <= i; j++)
                gram[(i * size) + j] = (Dot(Of(i), Of(j)) / part.Count) - (i == j ? 1e-4 : 0);
        }

        return Cholesky.Factor(gram, size);
    }

    /// <summary>False for a sine that vanishes at the data's times, whose coefficient is held at 0.</summary>
    public bool HasColumn(int term) => Weights.AsSpan(term * Terms.Count, Width).ContainsAnyExcept(0.0);

    /// <summary>Turns a change in the bands' means and the columns' coefficients into that in the model's own.</summary>
    public double[] ToTerms(ReadOnlySpan<double> means, ReadOnlySpan<double> coefficients)
    {
        int size = Terms.Count;
        double[] result = [.. means, .. new double[size]];
        for (int term = 0; term < size; term++)
            result[_bands + term] = Dense.Dot(coefficients, Weights.AsSpan(term * size));
        for (int band = 0; band < _bands; band++)
            result[band] -= Dense.Dot(result.AsSpan(_bands), Centres.AsSpan(band * size));
        return result;
    }

    /// <summary>The model's means and then its coefficients, from a search's means and then its coefficients.</summary>
    public double[] Estimates(ReadOnlySpan<double> found)
    {
        double[] total = [.. FirstEstimate];
        Dense.AddScaled(total, 1, found[_bands..]);
        return ToTerms(found[.._bands], total);
    }

    private static double Dot(ReadOnlySpan<double> a, ReadOnlySpan<double> b)
    {
        ReadOnlySpan<Vector256<double>> x = MemoryMarshal.Cast<double, Vector256<double>>(a);
        ReadOnlySpan<Vector256<double>> y = MemoryMarshal.Cast<double, Vector256<double>>(b[..a.Length]);
        Vector256<double> sum = default;
        for (int i = 0; i < x.Length; i++)
            sum += x[i] * y[i];
        return sum[0] + sum[1] + sum[2] + sum[3] + Dense.Dot(a[(4 * x.Length)..], b[(4 * x.Length)..]);
    }

    private static double Largest(ReadOnlySpan<double> numbers)
    {
        double largest = 0;
        foreach (double number in numbers)
            largest = Math.Abs(number) > largest ? Math.Abs(number) : largest;
        return largest;
    }

    private Span<double> Column(double[] columns, int column) => columns.AsSpan(column * _count, _count);

    /// <summary>Subtracts each band's mean, and returns them.</summary>
    private double[] Centre(Span<double> numbers)
    {
        ReadOnlySpan<int> bands = Original.BandIndices.AsSpan();
        var means = new double[_bands];
        for (int band = 0; band < _bands; band++)
        {
            (double first, double sum, int count) = (numbers[_bands == 1 ? 0 : bands.IndexOf(band)], 0, 0);
            for (int i = 0; i < numbers.Length; i++)
            {
                if (_bands == 1 || bands[i] == band)
                    (sum, count) = (sum + (numbers[i] - first), count + 1);
            }

            means[band] = first + (sum / count);
        }

        for (int i = 0; i < numbers.Length; i++)
            numbers[i] -= means[_bands == 1 ? 0 : bands[i]];
        return means;
    }

    /// <summary>Modified Gram-Schmidt, in place. Each step on a column is also made on its weights.</summary>
    private void Orthogonalise(double[] columns)
    {
        int size = Terms.Count;
        for (int term = 0; term < size; term++)
        {
            Span<double> column = Column(columns, Width);
            Column(columns, term).CopyTo(column);
            double largest = Largest(column);
            bool isWave = term >= Terms.FirstWave;
            if (isWave && largest < LeastWave && (term - Terms.FirstWave) % 2 == 1)
                continue;
            if (!(largest < 1e140) || largest is > 0 and < 1e-140)
                throw Refusal(term, "is too large or too small for double precision", "Change its unit.");

            double[] means = Centre(column);
            for (int band = 0; band < _bands; band++)
                Centres[(band * size) + term] = means[band];
            double spread = Math.Sqrt(Dot(column, column) / _count);
            if (spread <= (isWave ? LeastWave : 1e-13 * largest))
            {
                string where = _bands > 1 ? " within each band" : "";
                throw Refusal(term, $"is constant{where}, so it cannot be told from the mean", "Leave it out.");
            }

            Weights[(term * size) + Width] = 1;
            for (int earlier = 0; earlier < Width; earlier++)
            {
                double share = Dot(column, Column(columns, earlier)) / _count;
                Dense.AddScaled(column, -share, Column(columns, earlier));
                for (int other = 0; other < term; other++)
                    Weights[(other * size) + Width] -= share * Weights[(other * size) + earlier];
            }

            double left = Math.Sqrt(Dot(column, column) / _count);
            if (left < (isWave ? LeastWave : LeastOwnShare) * spread || left < 1e-13 * largest)
                throw Collinear(term, spread);
            Dense.Scale(column, 1 / left);
            for (int other = 0; other <= term; other++)
                Weights[(other * size) + Width] /= left;
            Width++;
        }
    }

    /// <summary>
    /// Minimises Σ(Δr)² + λ·Σr², which is least squares under a first-order process whose steps are those of the ordinary
    /// residuals r. Ordinary least squares alone would leave a rough regressor's error as noise in a smooth series.
    /// </summary>
    private void SubtractFirstEstimate(double[] columns, double[] values)
    {
        FirstEstimate = new double[Width];
        if (Width == 0)
            return;

        double[] residuals = [.. values], correction = new double[Width], normal = new double[Width * Width];
        Centre(residuals);
        double range = Largest(residuals);
        if (range is < 1e-140 or > 1e140)
            return;
        for (int i = 0; i < Width; i++)
            Dense.AddScaled(residuals, -(FirstEstimate[i] = Dot(residuals, Column(columns, i)) / _count), Column(columns, i));
        if (Largest(residuals) < Math.Max(1e-11 * range, 1e-15 * Largest(values)))
        {
            throw InvalidInputException.About(
                null,
                "The trend, cycles and regressors explain the values exactly, which leaves no process to fit.",
                "Check that these are measured values, and that no regressor is a copy of them.");
        }

        // Σ Δa·Δb = a·DᵀDb, and DᵀDb is minus b's second difference.
        var bent = new double[_count];
        Bend(residuals, bent);
        double step = Math.Clamp(0.5 * Dot(residuals, bent) / Dot(residuals, residuals), 1e-6, 0.99);
        for (int i = 0; i < Width; i++)
        {
            Bend(Column(columns, i), bent);
            correction[i] = Dot(bent, residuals);
            for (int j = 0; j <= i; j++)
                normal[(i * Width) + j] = Dot(bent, Column(columns, j)) + (i == j ? _count * step * step / (1 - step) : 0);
        }

        if (Cholesky.Factor(normal, Width))
        {
            Cholesky.Solve(normal, correction);
            Dense.AddScaled(FirstEstimate, 1, correction);
        }

        for (int i = 0; i < Width; i++)
            Dense.AddScaled(values, -FirstEstimate[i], Column(columns, i));

        static void Bend(ReadOnlySpan<double> b, Span<double> bent)
        {
            for (int i = 1; i < b.Length - 1; i++)
                bent[i] = b[i] - b[i - 1] + (b[i] - b[i + 1]);
            (bent[0], bent[^1]) = (b[0] - b[1], b[^1] - b[^2]);
        }
    }

    private void Uncentre(double[] columns, double[] values)
    {
        int size = Terms.Count;
        var shifts = new double[_bands];
        for (int column = 0; column < Width; column++)
        {
            Array.Clear(shifts);
            for (int entry = 0; entry < Centres.Length; entry++)
                shifts[entry / size] += Centres[entry] * Weights[(entry % size * size) + column];
            for (int i = 0; i < _count; i++)
            {
                columns[(column * _count) + i] += shifts[Original.BandOf(i)];
                values[i] -= FirstEstimate[column] * shifts[Original.BandOf(i)];
            }
        }

        Array.Clear(Centres);
    }

    /// <summary>Names the earlier terms that make up a fair part of this one.</summary>
    private InvalidInputException Collinear(int term, double spread)
    {
        double[] raw = Terms.Columns(Original.Times.AsSpan(), Original.Regressors);
        List<string> others = [];
        for (int other = 0; other < term && others.Count < 6; other++)
        {
            Centre(Column(raw, other));
            double size = Math.Sqrt(Dot(Column(raw, other), Column(raw, other)) / _count);
            if (Math.Abs(Weights[(other * Terms.Count) + Width]) * size > 1e-3 * spread)
                others.Add($"'{Terms.Names[other]}'");
        }

        return Refusal(
            term,
            $"is collinear with {string.Join(", ", others)}, so their coefficients cannot be told apart",
            term < Terms.FirstWave ? "Leave out one of them." : "Give fewer harmonics, or leave out one of them.");
    }

    private InvalidInputException Refusal(int term, string fault, string remedy)
    {
        string name = Terms.Names[term];
        if (term < Terms.FirstWave)
        {
            var (option, noun) = term < Terms.Trend ? ("trend", "term") : ("regressors", "regressor");
            return InvalidInputException.About(option, $"The {noun} '{name}' {fault}.", remedy);
        }

        var (cycle, harmonic) = Terms.WaveOf(term);
        string period = Wording.Brief(Terms.Cycles[cycle].Period);
        return InvalidInputException.About(
            "cycle",
            $"At these times, the term '{name}' (harmonic {harmonic} of the period {period}) {fault}.",
            $"{remedy} Check the unit of the period: the median gap is {Wording.Brief(Original.MedianGap)}.");
    }
}
