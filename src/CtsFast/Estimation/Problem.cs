namespace CtsFast.Estimation;

/// <summary>
/// What a family of models supplies: its parameters, and the negative log-likelihood of many points at once. A problem does
/// not change as it is searched, so any number of searches and threads can share it. What one search learns goes in its trials.
/// </summary>
internal abstract class Problem(ParameterSpace space)
{
    /// <summary>The kind of a trial that takes a pass to itself.</summary>
    public const long Alone = 0;

    public ParameterSpace Space { get; } = space;

    /// <summary>The longest step to take, however well the last one went.</summary>
    public virtual double LongestStep => 8;

    /// <summary>Whether a gradient costs much less without the information.</summary>
    public virtual bool HasCheapGradient => false;

    /// <summary>Roughly how many nanoseconds a pass takes.</summary>
    public abstract double Cost { get; }

    public virtual Trial NewTrial() => new(this);

    /// <summary>
    /// Readies a trial for its pass, and gives its kind. Trials of one kind can share the lanes of a pass, even those of
    /// different problems of this type.
    /// </summary>
    public virtual long Prepare(Trial trial) => Alone;

    /// <summary>Answers up to a vector of trials of one kind, without their priors. No answer may depend on the others.</summary>
    public abstract void Evaluate(ReadOnlySpan<Trial> trials);
}
