namespace CtsFast;

/// <summary>How many draws to take from a posterior, and which.</summary>
public sealed record PosteriorOptions
{
    internal const int UsualDraws = 4000, MostDraws = 10_000_000;

    /// <summary>The number of draws to keep, over all chains, after warming up and thinning.</summary>
    public int Draws { get; init; } = UsualDraws;

    /// <summary>Picks the draws. They are the same on any number of threads, and in a batch.</summary>
    public long Seed { get; init; }

    /// <summary>
    /// Multiplies the most moves that a chain may make between two draws, from 1 to 1000. Easy posteriors need few.
    /// </summary>
    public int Effort { get; init; } = 1;

    internal void Check()
    {
        if (Draws is < 1 or > MostDraws)
            throw InvalidInputException.About(
                "draws", $"The number of draws is {Wording.Exact(Draws)}.", $"Give 1 to {MostDraws}.");
        if (Effort is < 1 or > 1000)
            throw InvalidInputException.About("effort", $"The effort is {Wording.Exact(Effort)}.", "Give 1 to 1000.");
    }
}
