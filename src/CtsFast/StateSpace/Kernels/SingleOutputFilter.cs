using CtsFast.Numerics;

namespace CtsFast.StateSpace;

/// <summary>Where a filter's results go. An empty span skips that result.</summary>
internal ref struct FilterTrace
{
    /// <summary>Points × outputs.</summary>
    public Span<double> Residuals;

    /// <summary>The outputs one step ahead, and on for as many steps after the last point as there is room for.</summary>
    public Span<double> Predictions;

    /// <summary>The variances of <see cref="Predictions"/>, noise included.</summary>
    public Span<double> Variances;

    /// <summary>PZᵀ, points × states, for the single-output smoother.</summary>
    public Span<double> Gains;

    /// <summary>The filtered states, points × states.</summary>
    public Span<double> Means;

    /// <summary>Their covariances, points × states × states.</summary>
    public Span<double> Covariances;

    /// <summary>The diagonals of those alone, points × states, which only <see cref="GeneralFilter"/> gives.</summary>
    public Span<double> StateVariances;

    /// <summary>Looked at in every step, except by the kernels that hold their few states in registers.</summary>
    public CancellationToken Cancellation;
}

/// <summary>Runs a constant model of one output on the kernel that suits its size.</summary>
internal static unsafe class SingleOutputFilter
{
    /// <summary>
    /// False where the model is not of that kind, its start is wide, or a point has no variance: <see cref="GeneralFilter"/>
    /// takes those.
    /// </summary>
    public static bool TryRun(
        StateSpaceModel model, ReadOnlySpan<double> values, int nit, FilterTrace trace, out KalmanLikelihood result)
    {
        result = default;
        return !model.NeedsWideStart(nit)
            && TryResume(model, values, 0, default, model.FirstCovariance(values.IsEmpty ? -1 : nit), trace, out result, nit);
    }

    /// <summary>Filters from a step on, given its predicted state. An empty mean stands for Ta.</summary>
    public static bool TryResume(
        StateSpaceModel model,
        ReadOnlySpan<double> values,
        int first,
        ReadOnlySpan<double> mean,
        ReadOnlySpan<double> covariance,
        FilterTrace trace,
        out KalmanLikelihood result,
        int nit = 0)
    {
        result = default;
        if (model.SingleOutput is not { } system || !trace.StateVariances.IsEmpty)
            return false;

        int n = system.States;
        using var workspace = Workspace.Rent();
        fixed (double* y = values, residuals = trace.Residuals, predictions = trace.Predictions, variances = trace.Variances)
        fixed (double* gains = trace.Gains, means = trace.Means, covariances = trace.Covariances)
        {
            var pass = new FilterPass
            {
                Values = y,
                Start = first,
                Mean = workspace.Take<double>(n),
                Covariance = workspace.Take<double>(n * n),
                Sums = new InnovationSums(),
                Residuals = residuals,
                Predictions = predictions,
                Variances = variances,
                Gains = gains,
                FilteredMeans = means,
                FilteredCovariances = covariances,
            };
            fixed (double* start = model.InitialState.AsSpan())
                system.SparseT.Apply(start, pass.Mean);
            mean.CopyTo(new Span<double>(pass.Mean, n));

            // Every step up to nit starts from the same covariance.
            for (; pass.Start == 0 || pass.Start < values.Length; pass.Start = Math.Max(1, pass.End))
            {
                covariance.CopyTo(new Span<double>(pass.Covariance, n * n));
                pass.End = Math.Min(values.Length, pass.Start < nit ? pass.Start + 1 : int.MaxValue);
                if (!Run(system, &pass, workspace, trace.Cancellation))
                    return false;
            }

            result = pass.Sums.Likelihood;
            if (trace.Predictions.Length > values.Length)
            {
                // A forecast is a run over missing values. They are read from where the predictions will go.
                trace.Predictions[values.Length..].Fill(double.NaN);
                pass.Values = predictions;
                (pass.Start, pass.End) = (values.Length, trace.Predictions.Length);
                pass.Residuals = pass.Gains = pass.FilteredMeans = pass.FilteredCovariances = null;
                Run(system, &pass, workspace, trace.Cancellation);
            }
        }

        return true;
    }

    /// <summary>Runs a job on vectors no wider than its rows need.</summary>
    public static void Dispatch<TJob>(ref TJob job, int states)
        where TJob : ILaneJob, allows ref struct
    {
        if (states <= 4 && VectorWidth.Bits > 256)
            job.Run<Lanes256>();
        else
            LaneDispatch.Run(ref job);
    }

    private static bool Run(SingleOutputSystem system, FilterPass* pass, Workspace workspace, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        if (system.States <= 2)
            return PairKernel.Filter(system, ref *pass);
        if (system.States <= 4 && VectorWidth.Bits >= 256)
            return QuadKernel.Filter(system, ref *pass);

        var mark = workspace.Mark;
        var job = new WideFilter(system, pass, workspace, cancellation);
        LaneDispatch.Run(ref job);
        workspace.Mark = mark;
        return job.Succeeded;
    }
}
