using CtsFast.Numerics;

namespace CtsFast.Carma;

/// <summary>
/// One run of the filter and smoother over a timeline, for the unit-variance process U. The filter's state is kept once a
/// block, and a block's steps are worked out again on the way back, so memory beyond the answers is next to nothing. Requests,
/// and the order in which a filtered pass sees the points, follow the clock of the process: see <see cref="LaggedSeries"/>.
/// </summary>
internal sealed unsafe class SmoothingPass
{
    private const int BlockLength = 256;

    /// <summary>The largest relative error in any prediction variance with which the diagonal form is trusted.</summary>
    private const double ModalRoundingLimit = 1e-7;

    private readonly Process _process;
    private readonly Observations _observations;
    private readonly ArraySegment<Stop> _stops;
    private readonly RootGroup[] _groups;

    public SmoothingPass(ProcessModel model, TimeSeries series, ReadOnlySpan<double> requests, RootGroup[] groups)
    {
        _process = model.Process;
        _observations = new Observations(model, series);
        _stops = Timeline.Merge(LaggedSeries.Of(model, series), requests);
        _groups = groups;
        Means = new double[groups.Length + 1][];
        Variances = new double[groups.Length + 1][];
        for (int target = 0; target <= groups.Length; target++)
        {
            Means[target] = GC.AllocateUninitializedArray<double>(requests.Length);
            Variances[target] = GC.AllocateUninitializedArray<double>(requests.Length);
        }
    }

    /// <summary>For U and then each group of roots, the mean at each requested time.</summary>
    public double[][] Means { get; }

    /// <summary>Likewise the variances, which rounding may have taken just below zero.</summary>
    public double[][] Variances { get; }

    /// <summary>Whether to skip the way back, so that each answer rests on the data up to its time.</summary>
    public bool Filtered { get; init; }

    /// <summary>Points from this one on are predicted, but not taken in. Only for a filtered pass.</summary>
    public int FirstUnseen { get; init; } = int.MaxValue;

    /// <summary>If given, receives each point's prediction error and its variance, noise included.</summary>
    public (double Error, double Variance)[]? Innovations { get; init; }

    /// <summary>If given, receives each point's standardised leave-one-out residual.</summary>
    public double[]? LeaveOneOut { get; init; }

    /// <summary>If given, receives the sd of each point's prediction from all the others, noise included.</summary>
    public double[]? LeaveOneOutSd { get; init; }

    /// <summary>Looked at once a block.</summary>
    public CancellationToken Cancellation { get; init; }

    public Observations Observations => _observations;

    /// <summary>The smallest prediction variance that the diagonal form follows well enough.</summary>
    public static VarianceFloor ModalFloor(Process process) => VarianceFloor.OfDiagonal(process, ModalRoundingLimit);

    public SmoothingPass Run()
    {
        using Workspace workspace = Workspace.Rent();
        VarianceFloor floor = ModalFloor(_process);
        if (floor.Least < 0.01
            && !Array.Exists(_groups, group => group.IsJoint)
            && Run(new ModalSmoother(_process, _groups, workspace), floor, workspace))
        {
            return this;
        }

        return Run(new StandardSmoother(_process.Factored, _groups, workspace), VarianceFloor.Standard, workspace)
            ? this
            : throw Likelihood.NotFinite();
    }

    /// <summary>False if a prediction variance falls below the least that the form can follow.</summary>
    private bool Run<TForm>(TForm form, VarianceFloor floor, Workspace workspace)
        where TForm : ISmoothingForm, allows ref struct
    {
        // A stop's record: the transition into it, a gain for each target, then the observation's gain, v and F.
        int stride = form.TransitionLength + ((Means.Length + 1) * form.Width) + 4;
        double* records = workspace.Take<double>(Math.Min(BlockLength, _stops.Count) * stride);
        int last = (_stops.Count - 1) / BlockLength;
        double[] saved = Filtered || last == 0 ? [] : new double[last * form.StateLength];
        for (int block = 0; block <= last; block++)
        {
            if (!Filtered && block < last)
                form.Save(saved.AsSpan(block * form.StateLength, form.StateLength));
            if (!Forward(ref form, block, records, stride, Filtered || block == last, floor))
                return false;
        }

        for (int block = last; block >= 0 && !Filtered; block--)
        {
            if (block < last)
            {
                form.Load(saved.AsSpan(block * form.StateLength, form.StateLength));
                Forward(ref form, block, records, stride, true, floor);
            }

            Backward(ref form, block, records, stride);
        }

        return true;
    }

    private ReadOnlySpan<Stop> Block(int block) =>
        _stops.AsSpan(block * BlockLength, Math.Min(BlockLength, _stops.Count - (block * BlockLength)));

    private bool Forward<TForm>(ref TForm form, int block, double* record, int stride, bool answer, VarianceFloor floor)
        where TForm : ISmoothingForm, allows ref struct
    {
        Cancellation.ThrowIfCancellationRequested();
        double time = _stops[Math.Max(0, (block * BlockLength) - 1)].Time;
        foreach (Stop stop in Block(block))
        {
            form.Advance((stop.Time - time) * _process.Rate, record);
            time = stop.Time;
            double* gains = record + form.TransitionLength;
            if (stop.Point >= 0)
            {
                double* gain = gains + (Means.Length * form.Width);
                var (mean, variance) = form.Look(0, gain);
                double noise = _observations.NoiseVariance(stop.Point);
                double innovation = gain[form.Width] = _observations.Value(stop.Point) - mean;
                variance = gain[form.Width + 1] = variance + noise;
                if (!(floor.Admits(variance, noise) && double.IsFinite(innovation)))
                    return false;
                Innovations?[stop.Point] = (innovation, variance);
                if (stop.Point < FirstUnseen)
                    form.Observe(gain, innovation, variance, noise);
            }

            for (int target = 0; answer && stop.Request >= 0 && target < Means.Length; target++)
                (Means[target][stop.Request], Variances[target][stop.Request]) = form.Look(target, gains + (target * form.Width));
            record += stride;
        }

        return true;
    }

    private void Backward<TForm>(ref TForm form, int block, double* records, int stride)
        where TForm : ISmoothingForm, allows ref struct
    {
        ReadOnlySpan<Stop> stops = Block(block);
        for (int i = stops.Length - 1; i >= 0; i--)
        {
            Stop stop = stops[i];
            double* record = records + (i * stride);
            double* gains = record + form.TransitionLength;
            for (int target = 0; stop.Request >= 0 && target < Means.Length; target++)
            {
                var (shift, reduction) = form.Weigh(gains + (target * form.Width));
                Means[target][stop.Request] += shift;
                Variances[target][stop.Request] -= reduction;
            }

            if (stop.Point >= 0)
            {
                double* gain = gains + (Means.Length * form.Width);
                var (error, precision) = form.Absorb(gain, gain[form.Width], gain[form.Width + 1]);
                LeaveOneOut?[stop.Point] = error / Math.Sqrt(precision);
                LeaveOneOutSd?[stop.Point] = 1 / Math.Sqrt(precision);
            }

            form.Retreat(record);
        }
    }
}
