namespace CtsFast.GreyBox;

/// <summary>
/// Finds where the dynamics jump between two rows, so that no step passes over a pulse. The two ends of a pulse are separate
/// step functions, each of which differs at the ends of the interval; in a periodic one, so does the count of periods.
/// </summary>
internal sealed class SwitchFinder(Evaluator evaluator, Kernel switches)
{
    private const int Halvings = 52;

    private readonly double[] _first = new double[switches.Count];
    private readonly double[] _later = new double[switches.Count];

    /// <summary>Null for a model that has no switch.</summary>
    public static SwitchFinder? Of(Evaluator evaluator) =>
        evaluator.Model.Switches is { } switches ? new SwitchFinder(evaluator, switches) : null;

    /// <summary>Whether a switch stands differently at two times after the row.</summary>
    public bool Differ(double from, double to)
    {
        evaluator.MoveTo(from);
        evaluator.Run(switches, [], _first);
        return HasChanged(to);
    }

    /// <summary>The times just before and just after the next switch; both are the end if there is none.</summary>
    public (double Before, double After) Next(double from, double to)
    {
        if (!Differ(from, to))
            return (to, to);

        for (int i = 0; i < Halvings; i++)
        {
            double middle = 0.5 * (from + to);
            (from, to) = HasChanged(middle) ? (from, middle) : (middle, to);
        }

        return (from, to);
    }

    private bool HasChanged(double time)
    {
        evaluator.MoveTo(time);
        evaluator.Run(switches, [], _later);
        return !_first.AsSpan().SequenceEqual(_later);
    }
}
