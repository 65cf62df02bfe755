using CtsFast.Numerics;

namespace CtsFast.Carma;

/// <summary>
/// Models of one order side by side, one to a lane. In band b, a value y is seen as
/// (y − offset)/unit = amplitude·U + noise, where U has the lane's shape.
/// </summary>
internal readonly unsafe struct LaneModels
{
    public LaneModels(int count, int order, int maOrder, int bands, Workspace workspace)
    {
        Count = count;
        Stride = count == 1 ? 1 : LaneDispatch.Pad(count);
        Order = order;
        MaOrder = maOrder;
        Bands = bands;
        Ar = workspace.Take<double>(3 * Factor.CountFor(order) * Stride);
        Ma = workspace.Take<double>(3 * Factor.CountFor(maOrder) * Stride);
        Offset = workspace.Take<double>(bands * Stride);
        Amplitude = workspace.Take<double>(bands * Stride);
        Noise = workspace.Take<double>(Stride);
    }

    public int Count { get; }

    /// <summary>The length of each row of lanes below: Count, padded to whole vectors.</summary>
    public int Stride { get; }

    public int Order { get; }

    public int MaOrder { get; }

    public int Bands { get; }

    /// <summary>Dimensionless time per unit of the series' time.</summary>
    public required double Rate { get; init; }

    /// <summary>The unit of values, in the series' own.</summary>
    public required double Unit { get; init; }

    /// <summary>Whether U is driven at <see cref="Shape.CarIntensity"/>. Otherwise its variance is 1.</summary>
    public bool AtCarIntensity { get; init; }

    /// <summary>
    /// Whether every lane is a tiny step from lane 0, with its factors in the same form. The transitions then follow from
    /// lane 0's to first order, with no transcendentals of their own.
    /// </summary>
    public bool ArePerturbations { get; init; }

    /// <summary>Three rows for each factor of α: P, Q and W.</summary>
    public double* Ar { get; }

    /// <summary>Likewise for β.</summary>
    public double* Ma { get; }

    /// <summary>A row for each band.</summary>
    public double* Offset { get; }

    /// <summary>A row for each band.</summary>
    public double* Amplitude { get; }

    /// <summary>One row: the variance of the noise, in units squared.</summary>
    public double* Noise { get; }

    public Factor GetAr(int lane, int index) => Get(Ar + (3 * index * Stride) + lane);

    public void SetAr(int lane, int index, Factor factor) => Set(Ar + (3 * index * Stride) + lane, factor);

    public void SetMa(int lane, int index, Factor factor) => Set(Ma + (3 * index * Stride) + lane, factor);

    public void SetShape(int lane, Shape shape)
    {
        for (int i = 0; i < shape.Ar.Length; i++)
            SetAr(lane, i, shape.Ar[i]);
        for (int i = 0; i < shape.Ma.Length; i++)
            SetMa(lane, i, shape.Ma[i]);
    }

    public void GetShape(int lane, Shape shape)
    {
        for (int i = 0; i < shape.Ar.Length; i++)
            shape.Ar[i] = GetAr(lane, i);
        for (int i = 0; i < shape.Ma.Length; i++)
            shape.Ma[i] = Get(Ma + (3 * i * Stride) + lane);
    }

    public void SetBand(int lane, int band, double offset, double amplitude)
    {
        Offset[(band * Stride) + lane] = offset;
        Amplitude[(band * Stride) + lane] = amplitude;
    }

    /// <summary>Copies a lane to models of the same orders and of one band.</summary>
    public void CopyTo(int lane, in LaneModels target, int targetLane)
    {
        for (int i = 0; i < Factor.CountFor(Order); i++)
            target.SetAr(targetLane, i, GetAr(lane, i));
        for (int i = 0; i < Factor.CountFor(MaOrder); i++)
            target.SetMa(targetLane, i, Get(Ma + (3 * i * Stride) + lane));
        target.SetBand(targetLane, 0, Offset[lane], Amplitude[lane]);
        target.Noise[targetLane] = Noise[lane];
    }

    /// <summary>Copies a lane into all that follow it, padding included.</summary>
    public void RepeatFrom(int lane)
    {
        Repeat(Ar, 3 * Factor.CountFor(Order), lane);
        Repeat(Ma, 3 * Factor.CountFor(MaOrder), lane);
        Repeat(Offset, Bands, lane);
        Repeat(Amplitude, Bands, lane);
        Repeat(Noise, 1, lane);
    }

    private Factor Get(double* entry) => new(entry[0], entry[Stride], entry[2 * Stride]);

    private void Set(double* entry, Factor factor) => (entry[0], entry[Stride], entry[2 * Stride]) = factor;

    private void Repeat(double* row, int rows, int lane)
    {
        for (int i = 0; i < rows; i++, row += Stride)
            new Span<double>(row + lane, Stride - lane).Fill(row[lane]);
    }
}
