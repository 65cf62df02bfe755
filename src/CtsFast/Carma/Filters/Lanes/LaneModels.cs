using CtsFast.Numerics;

namespace CtsFast.Carma;

/// <summary>
/// Models of one order side by side, one to a lane. In band b, a value y is seen as
/// (y − offset − Σ coefficient·column)/unit = amplitude·U(rate·t) + noise, where U has the lane's factors.
/// </summary>
internal readonly unsafe struct LaneModels
{
    public LaneModels(int count, int order, int maOrder, int bands, Workspace workspace, int columns = 0)
    {
        (Count, Order, MaOrder, Bands, Columns) = (count, order, maOrder, bands, columns);
        Stride = count == 1 ? 1 : LaneDispatch.Pad(count);
        int rows = (3 * (Factor.CountFor(order) + Factor.CountFor(maOrder) + bands + 1)) + columns;
        Ar = workspace.Take<double>(rows * Stride);
        Ma = Ar + (3 * Factor.CountFor(order) * Stride);
        Offset = Ma + (3 * Factor.CountFor(maOrder) * Stride);
        Amplitude = Offset + ((bands + columns) * Stride);
        BandNoise = Amplitude + (bands * Stride);
        Noise = BandNoise + (bands * Stride);
    }

    public int Count { get; }

    /// <summary>The length of each row of lanes below: Count, padded to whole vectors.</summary>
    public int Stride { get; }

    public int Order { get; }

    public int MaOrder { get; }

    public int Bands { get; }

    /// <summary>The number of the series' own columns that are subtracted from its values.</summary>
    public int Columns { get; }

    /// <summary>Whether U is driven at <see cref="FactoredModel.CarIntensity"/>. Otherwise its variance is 1.</summary>
    public bool AtCarIntensity { get; init; }

    /// <summary>Three rows for each factor of α: P, Q and W.</summary>
    public double* Ar { get; }

    /// <summary>Likewise for β.</summary>
    public double* Ma { get; }

    /// <summary>A row for each band, and then one of coefficients for each column.</summary>
    public double* Offset { get; }

    /// <summary>A row for each band.</summary>
    public double* Amplitude { get; }

    /// <summary>A row for each band: the variance of its own noise, which adds to <see cref="Noise"/>.</summary>
    public double* BandNoise { get; }

    /// <summary>The variance of the noise, in units squared.</summary>
    public double* Noise { get; }

    /// <summary>Dimensionless time per unit of the series' time.</summary>
    public double* Rate => Noise + Stride;

    /// <summary>The unit of values, in the series' own.</summary>
    public double* Unit => Noise + (2 * Stride);

    public Factor GetAr(int lane, int index) => Get(Ar + (3 * index * Stride) + lane);

    public void SetAr(int lane, int index, Factor factor) => Set(Ar + (3 * index * Stride) + lane, factor);

    public void SetMa(int lane, int index, Factor factor) => Set(Ma + (3 * index * Stride) + lane, factor);

    public void SetProcess(int lane, FactoredModel factored, double rate, double unit)
    {
        for (int i = 0; i < factored.Ar.Length; i++)
            SetAr(lane, i, factored.Ar[i]);
        for (int i = 0; i < factored.Ma.Length; i++)
            SetMa(lane, i, factored.Ma[i]);
        (Rate[lane], Unit[lane]) = (rate, unit);
    }

    public void GetFactors(int lane, FactoredModel factored)
    {
        for (int i = 0; i < factored.Ar.Length; i++)
            factored.Ar[i] = GetAr(lane, i);
        for (int i = 0; i < factored.Ma.Length; i++)
            factored.Ma[i] = Get(Ma + (3 * i * Stride) + lane);
    }

    public void SetBand(int lane, int band, double offset, double amplitude, double noise = 0)
    {
        Offset[(band * Stride) + lane] = offset;
        Amplitude[(band * Stride) + lane] = amplitude;
        BandNoise[(band * Stride) + lane] = noise;
    }

    /// <summary>The variance of all the noise in a band.</summary>
    public double NoiseOf(int lane, int band) => Noise[lane] + BandNoise[(band * Stride) + lane];

    /// <summary>Copies a lane into all that follow it, padding included.</summary>
    public void RepeatFrom(int lane)
    {
        int stride = Stride;
        for (double* row = Ar, last = Unit; row <= last; row += stride)
        {
            for (int other = lane + 1; other < stride; other++)
                row[other] = row[lane];
        }
    }

    private Factor Get(double* entry) => new(entry[0], entry[Stride], entry[2 * Stride]);

    private void Set(double* entry, Factor factor) => (entry[0], entry[Stride], entry[2 * Stride]) = factor;
}
