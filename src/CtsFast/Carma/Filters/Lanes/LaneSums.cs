using CtsFast.Numerics;

namespace CtsFast.Carma;

/// <summary>
/// What a pass over the series leaves for each lane. Column 0 of the data is the values; any further ones are the
/// indicators of the bands, whose coefficients are the means, and then the terms: the series' own columns.
/// </summary>
internal readonly unsafe struct LaneSums(int stride, int meanColumns, Workspace workspace, int terms = 0)
{
    /// <summary>The unit roundoff of a double.</summary>
    public const double Epsilon = 1.1e-16;

    public int MeanColumns { get; } = meanColumns;

    /// <summary>How many of the mean columns, the last ones, are the series' own.</summary>
    public int Terms { get; } = terms;

    /// <summary>Whether the one mean column is all ones, which the steps filter by themselves.</summary>
    public bool HasOnlyOnes => MeanColumns == 1 && Terms == 0;

    /// <summary>Σ log F.</summary>
    public double* LogDeterminant { get; } = workspace.TakeZeros<double>(stride);

    /// <summary>The typical relative rounding error in F: infinite or NaN where the lane failed.</summary>
    public double* Rounding { get; } = workspace.TakeZeros<double>(stride);

    /// <summary>Σ vᵢvⱼ/F for the columns j ≤ i, a row of lanes each.</summary>
    public double* Products { get; } = workspace.TakeZeros<double>(Triangle(meanColumns + 1) * stride);

    public static int Triangle(int n) => n * (n + 1) / 2;

    public ref double Product(int lane, int i, int j) => ref Products[((Triangle(i) + j) * stride) + lane];

    public void Clear() => new Span<double>(Products, Triangle(MeanColumns + 1) * stride).Clear();

    /// <summary>
    /// Finds the means by generalised least squares, as shifts from the lane's offsets. Returns what is left of Σv²/F
    /// (NaN if there is no solution), and the log-determinant of the means' information.
    /// </summary>
    public (double Squares, double LogInformation) SolveMeans(int lane, Span<double> shifts, bool needInformation)
    {
        int n = MeanColumns;
        double squares = Product(lane, 0, 0);
        if (n == 0)
            return (squares, 0);
        if (n == 1)
        {
            shifts[0] = Product(lane, 1, 0) / Product(lane, 1, 1);
            return (squares - (shifts[0] * Product(lane, 1, 0)), needInformation ? Math.Log(Product(lane, 1, 1)) : 0);
        }

        Span<double> information = n <= 32 ? stackalloc double[n * n] : new double[n * n];
        for (int i = 0; i < n; i++)
        {
            shifts[i] = Product(lane, i + 1, 0);
            for (int j = 0; j <= i; j++)
                information[(i * n) + j] = Product(lane, i + 1, j + 1);
        }

        if (!Cholesky.Factor(information, n))
            return (double.NaN, 0);
        Cholesky.Forward(information, shifts[..n]);
        squares -= Dense.Dot(shifts[..n], shifts);
        Cholesky.Backward(information, shifts[..n]);
        double logInformation = 0;
        for (int i = 0; needInformation && i < n; i++)
            logInformation += 2 * Math.Log(information[(i * n) + i]);
        return (squares, logInformation);
    }
}
