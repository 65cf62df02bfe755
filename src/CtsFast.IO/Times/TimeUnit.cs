namespace CtsFast.IO;

/// <summary>The unit that dates are counted in, from 1970-01-01 UTC.</summary>
public enum TimeUnit
{
    /// <summary>Days of 86,400 seconds.</summary>
    Days,

    /// <summary>Seconds.</summary>
    Seconds,

    /// <summary>Minutes.</summary>
    Minutes,

    /// <summary>Hours.</summary>
    Hours,

    /// <summary>Julian years of 365.25 days.</summary>
    Years,
}
