using CtsFast.Numerics;

namespace CtsFast.Estimation;

/// <summary>What the data say of one parameter.</summary>
internal enum ParameterStatus
{
    Identified,
    Fixed,
    OnBound,

    /// <summary>It has no effect on the likelihood, or next to none.</summary>
    Flat,

    /// <summary>Other parameters can undo any change in it.</summary>
    Confounded,
}

/// <summary>Which parameters the information at an optimum identifies.</summary>
internal sealed class Identifiability
{
    /// <summary>Information below which even a move of many units in a coordinate changes nothing.</summary>
    private const double Negligible = 1e-4;

    /// <summary>A parameter is redundant when the others leave it less than this share of its information.</summary>
    private const double Redundant = 1e-9;

    private readonly double[] _information;
    private readonly int _n;

    public Identifiability(Trial optimum)
    {
        ParameterSpace space = optimum.Problem.Space;
        (_information, _n, Status) = (optimum.Information, space.Count, new ParameterStatus[space.Count]);
        for (int i = 0; i < _n; i++)
        {
            // Within a thousandth of a standard error of a bound counts as on it.
            double distance = Math.Min(optimum.Point[i] - space.Lower[i], space.Upper[i] - optimum.Point[i]);
            double information = _information[i * (_n + 1)];
            Status[i] = space[i].IsFixed ? ParameterStatus.Fixed
                : distance < 1e-12 || (distance < 1e-4 && distance * distance * information < 1e-6) ? ParameterStatus.OnBound
                : information > Negligible ? ParameterStatus.Identified
                : ParameterStatus.Flat;
        }

        Basis = FindBasis();
    }

    public ParameterStatus[] Status { get; }

    /// <summary>A largest set of coordinates, off their bounds, whose information is not singular.</summary>
    public int[] Basis { get; }

    /// <summary>The inverse information of the <see cref="Basis"/>.</summary>
    public Covariance BasisCovariance => field ??= InvertBasis();

    /// <summary>Whether a parameter is identified, and cannot move by a large factor cheaply, the others following.</summary>
    public bool IsWellIdentified(int i) =>
        Status[i] == ParameterStatus.Identified && !(BasisCovariance.Matrix[Array.IndexOf(Basis, i) * (Basis.Length + 1)] > 4);

    private Covariance InvertBasis()
    {
        int m = Basis.Length;
        var block = new double[m * m];
        for (int entry = 0; entry < block.Length; entry++)
            block[entry] = _information[(Basis[entry / m] * _n) + Basis[entry % m]];
        return Covariance.FromInformation(block, m);
    }

    /// <summary>Sweeps the information, as correlations, on the largest pivots. The rest regresses on what was swept.</summary>
    private int[] FindBasis()
    {
        int n = _n;
        var r = new double[n * n];
        List<int> waiting = [], basis = [];
        for (int i = 0; i < n; i++)
        {
            if (Status[i] == ParameterStatus.Identified)
                waiting.Add(i);
        }

        foreach (int i in waiting)
        {
            foreach (int j in waiting)
                r[(i * n) + j] = _information[(i * n) + j] / Math.Sqrt(_information[i * (n + 1)] * _information[j * (n + 1)]);
        }

        while (waiting.Count > 0)
        {
            int pivot = waiting[0];
            foreach (int i in waiting)
                pivot = r[i * (n + 1)] > r[pivot * (n + 1)] ? i : pivot;
            if (!(r[pivot * (n + 1)] > Redundant))
                break;

            Span<double> row = r.AsSpan(pivot * n, n);
            Dense.Scale(row, 1 / row[pivot]);
            for (int i = 0; i < n; i++)
            {
                if (i != pivot)
                    Dense.AddScaled(r.AsSpan(i * n, n), -r[(i * n) + pivot], row);
            }

            waiting.Remove(pivot);
            basis.Add(pivot);
        }

        foreach (int j in waiting)
        {
            Status[j] = ParameterStatus.Confounded;
            foreach (int i in basis)
                Status[i] = Math.Abs(r[(i * n) + j]) > 0.01 ? ParameterStatus.Confounded : Status[i];
        }

        return [.. basis];
    }
}
