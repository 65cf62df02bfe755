using System.Collections.Immutable;
using CtsFast.Carma;

namespace CtsFast;

/// <summary>The fits of a range of orders to one series. The likelihood never falls as the order rises. Immutable.</summary>
public sealed class OrderScan
{
    internal OrderScan(ImmutableArray<ProcessFit> fits, ProcessFit best)
    {
        Fits = fits;
        Best = best;
    }

    /// <summary>The fits, by rising p and then q.</summary>
    public ImmutableArray<ProcessFit> Fits { get; }

    /// <summary>The one of <see cref="Fits"/> with the lowest <see cref="FitOptions.Criterion"/>.</summary>
    public ProcessFit Best { get; }

    /// <summary>
    /// Fits every order up to <see cref="FitOptions.MaxOrder"/> and, for CARMA, <see cref="FitOptions.MaxMovingAverageOrder"/>.
    /// </summary>
    /// <param name="series">The data.</param>
    /// <param name="options">What to fit; null takes the defaults.</param>
    /// <param name="cancellationToken">Stops the search.</param>
    /// <exception cref="InvalidInputException">The series or the options cannot be used.</exception>
    /// <exception cref="ComputationException">No start has a finite likelihood.</exception>
    public static OrderScan Run(TimeSeries series, FitOptions? options = null, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(series);
        options ??= new FitOptions();
        return EngineMetrics.Measure("scan", series.Count, () => Fitter.Scan(series, options, cancellationToken));
    }
}
