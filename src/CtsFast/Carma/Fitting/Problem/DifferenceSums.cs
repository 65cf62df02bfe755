using CtsFast.Numerics;

namespace CtsFast.Carma;

/// <summary>
/// What a pass of differences says about a point, kept in the lanes' own terms. Rows and columns are the perturbed
/// lanes, followed by the means. The symbols are those of <see cref="LaneInformation"/>.
/// </summary>
internal sealed class DifferenceSums(int dimension, FitSetup setup)
{
    private readonly int _size = dimension + setup.MeanColumns;

    /// <summary>Σjjᵀ/F over the common factor.</summary>
    private readonly double[] _residualPart = new double[(dimension + setup.MeanColumns) * (dimension + setup.MeanColumns)];

    /// <summary>Σbbᵀ.</summary>
    private readonly double[] _variancePart = new double[dimension * dimension];

    /// <summary>The mean of b, where the common factor is concentrated out, else 0. Both parts are centred on it.</summary>
    public double[] MeanVarianceChange { get; } = new double[dimension];

    /// <summary>Entry (k, l): how many of lane l's steps make a unit step in coordinate k.</summary>
    public double[] Sensitivity { get; } = new double[dimension * dimension];

    /// <summary>Where the means were solved for first, the pass held them, and they bring their own information.</summary>
    public unsafe void Gather(in LaneInformation information, double squares, double factor, ReadOnlySpan<double> ofMeans)
    {
        var (count, mix, filtered) = (setup.Series.Count, information.Mix, setup.SolvesMeansFirst ? dimension : _size);
        for (int i = filtered; i < _size; i++)
        {
            for (int j = dimension; j <= i; j++)
                _residualPart[(i * _size) + j] = _residualPart[(j * _size) + i] =
                    ofMeans[((i - dimension) * setup.MeanColumns) + j - dimension];
        }

        Span<int> places = stackalloc int[_size];
        Span<double> shift = stackalloc double[_size];
        for (int i = 0; i < filtered; i++)
        {
            places[i] = i < dimension ? i + 1 : information.PlaceOfMean(i - dimension);
            if (i < dimension && setup.Concentrated)
                shift[i] = mix * (MeanVarianceChange[i] = information.VarianceSums[i + 1] / count);
        }

        // Centring b turns j into j + mix·v·mean(b).
        double inverseFactor = 1 / factor;
        for (int i = 0; i < filtered; i++)
        {
            for (int j = 0; j <= i; j++)
            {
                int entry = (Math.Min(places[i], places[j]) * information.Width) + Math.Max(places[i], places[j]);
                double centring = (shift[i] * (information.ResidualSums[places[j]] + (shift[j] * squares)))
                    + (shift[j] * information.ResidualSums[places[i]]);
                _residualPart[(i * _size) + j] = _residualPart[(j * _size) + i] =
                    (information.ResidualProducts[entry] + centring) * inverseFactor;
                if (i < dimension)
                {
                    _variancePart[(i * dimension) + j] =
                        information.VarianceProducts[entry] - (count * MeanVarianceChange[i] * MeanVarianceChange[j]);
                }
            }
        }
    }

    /// <summary>The information about the lanes and the means, with some weight on Σbbᵀ.</summary>
    public void Combine(double varianceWeight, Span<double> information)
    {
        _residualPart.CopyTo(information);
        for (int i = 0; i < dimension; i++)
        {
            for (int j = 0; j <= i; j++)
                information[(j * _size) + i] = information[(i * _size) + j] +=
                    varianceWeight * _variancePart[(i * dimension) + j];
        }
    }

    /// <summary>The information about the lanes alone, with the means following them: the Schur complement.</summary>
    public void CombineWithoutMeans(double varianceWeight, Span<double> information, Span<double> scratch)
    {
        Combine(varianceWeight, scratch);
        for (int mean = _size - 1; mean >= dimension && !setup.SolvesMeansFirst; mean--)
        {
            ReadOnlySpan<double> pivot = scratch.Slice(mean * _size, mean + 1);
            double inverse = -1 / pivot[mean];
            for (int i = 0; i < mean; i++)
                Dense.AddScaled(scratch.Slice(i * _size, mean), pivot[i] * inverse, pivot);
        }

        for (int i = 0; i < dimension; i++)
            scratch.Slice(i * _size, dimension).CopyTo(information[(i * dimension)..]);
    }
}
