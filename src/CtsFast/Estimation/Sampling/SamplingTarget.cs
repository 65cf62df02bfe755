using CtsFast.Numerics;

namespace CtsFast.Estimation;

/// <summary>A column of a posterior's draws.</summary>
/// <param name="Name">Its name.</param>
/// <param name="Prior">Its prior in words; null if it follows from other columns.</param>
/// <param name="IsScale">Whether it is above zero, and best seen on a logarithmic axis.</param>
internal sealed record DrawnQuantity(string Name, string? Prior, bool IsScale);

/// <summary>
/// The posterior of a problem: its likelihood times the priors of its space, where a parameter with no prior is flat between
/// its bounds. A point that the problem rejects or moves has no density. A family derives from this to narrow the support, or
/// to record more than the free parameters.
/// </summary>
internal class SamplingTarget
{
    public SamplingTarget(Problem problem)
    {
        Problem = problem;
        ParameterSpace space = problem.Space;
        for (int i = 0; i < space.Count; i++)
        {
            if (space[i].IsFixed)
            {
                Fixed.Add(new(space[i].Name, space[i].Lower));
                continue;
            }

            Axes.Add(new SamplingAxis(i, space[i]));
            Quantities.Add(new DrawnQuantity(space[i].Name, Axes[^1].Statement, Axes[^1].IsLogarithmic));
        }
    }

    public Problem Problem { get; }

    /// <summary>One for each free parameter.</summary>
    public List<SamplingAxis> Axes { get; } = [];

    /// <summary>The columns of the draws: the free parameters, and then any that a family adds.</summary>
    public List<DrawnQuantity> Quantities { get; } = [];

    public List<KeyValuePair<string, double>> Fixed { get; } = [];

    public virtual Trial NewTrial() => Problem.NewTrial();

    /// <summary>Whether a point of the problem's space lies in the support. It is asked before the point is evaluated.</summary>
    public virtual bool Admits(ReadOnlySpan<double> point) => true;

    /// <summary>The point in the support that stands for a mode, which a climb may have reached under other labels.</summary>
    public virtual double[] Settle(Trial mode) => mode.Point;

    /// <summary>
    /// Writes the quantities of an evaluated trial. One that was integrated out can be drawn here, given the rest.
    /// </summary>
    public virtual void Record(Trial trial, SeededRandom random, Span<double> quantities)
    {
        for (int i = 0; i < Axes.Count; i++)
            quantities[i] = Problem.Space.ValueAt(Axes[i].Index, trial.Point[Axes[i].Index]);
    }
}
