using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using CtsFast.Numerics;

namespace CtsFast.Estimation;

/// <summary>
/// Fills the vector lanes. Jobs hand in trials and wait; when all wait, the trials of each kind are evaluated side by side,
/// whichever start or series they come from, and the jobs go on in the order in which they stopped. A trial's result does not
/// depend on its neighbours, so neither does a job's.
/// </summary>
/// <param name="threads">The most threads for the passes of a round; null for one a core. Jobs run on the caller's.</param>
/// <param name="cancellation">Checked before every pass.</param>
internal sealed class Scheduler(int? threads, CancellationToken cancellation) : INotifyCompletion
{
    /// <summary>A round that takes fewer nanoseconds than this is not worth waking other threads for.</summary>
    private const double LeastParallelCost = 150_000;

    private readonly Dictionary<long, List<Trial>> _byKind = [];
    private readonly List<(List<Trial> Trials, int Start, int Count)> _passes = [];
    private List<Action> _waiting = [], _resuming = [];

    public CancellationToken Cancellation => cancellation;

#pragma warning disable CA1822 // The compiler asks the instance.
    /// <summary>Every wait takes one round, so that the jobs of a series keep step whatever else runs.</summary>
    public bool IsCompleted => false;
#pragma warning restore CA1822

    /// <summary>Runs one job to its end.</summary>
    public static T Run<T>(Func<Scheduler, Job<T>> start, int? threads, CancellationToken cancellation)
    {
        var scheduler = new Scheduler(threads, cancellation);
        Job<T> job = start(scheduler);
        while (!job.IsCompleted)
            scheduler.RunRound();
        return job.GetResult();
    }

    /// <summary>Hands in a trial. Awaiting the scheduler waits for all that were handed in.</summary>
    public void Submit(Trial trial)
    {
        long kind = trial.Problem.Prepare(trial);
        (CollectionsMarshal.GetValueRefOrAddDefault(_byKind, kind, out _) ??= []).Add(trial);
    }

    /// <summary>Hands in a trial, to be awaited at once.</summary>
    public Scheduler Evaluate(Trial trial)
    {
        Submit(trial);
        return this;
    }

    /// <summary>Evaluates all waiting trials, and lets each waiting job go on until it waits again.</summary>
    public void RunRound()
    {
        double cost = 0;
        foreach (var (kind, trials) in _byKind)
        {
            int width = kind == Problem.Alone ? 1 : LaneDispatch.Count;
            for (int start = 0; start < trials.Count; start += width)
            {
                _passes.Add((trials, start, Math.Min(width, trials.Count - start)));
                cost += trials[start].Problem.Cost;
            }
        }

        Work.ForEach(_passes.Count, cost < LeastParallelCost ? 1 : threads, RunPass);
        foreach (var (trials, _, _) in _passes)
            trials.Clear();
        _passes.Clear();

        (_waiting, _resuming) = (_resuming, _waiting);
        foreach (Action resume in _resuming)
            resume();
        _resuming.Clear();
    }

    public Scheduler GetAwaiter() => this;

    public void OnCompleted(Action continuation) => _waiting.Add(continuation);

    public void GetResult() => cancellation.ThrowIfCancellationRequested();

    private void RunPass(int index)
    {
        cancellation.ThrowIfCancellationRequested();
        var (all, start, count) = _passes[index];
        ReadOnlySpan<Trial> trials = CollectionsMarshal.AsSpan(all).Slice(start, count);
        trials[0].Problem.Evaluate(trials);
        foreach (Trial trial in trials)
        {
            trial.Problem.Space.AddPriors(trial);
            if (!double.IsFinite(trial.Value))
                trial.Value = double.PositiveInfinity;
        }
    }
}
