namespace CtsFast;

/// <summary>How one point compares with what the points before it predicted.</summary>
public readonly record struct OnlineUpdate
{
    internal OnlineUpdate(double predicted, double sd, double z, double logLikelihood)
    {
        Predicted = predicted;
        Sd = sd;
        Z = z;
        LogLikelihood = logLikelihood;
    }

    /// <summary>The expected value of the point.</summary>
    public double Predicted { get; }

    /// <summary>The standard deviation of that prediction, with the model's noise and the point's error.</summary>
    public double Sd { get; }

    /// <summary>(value − Predicted)/Sd, which is standard normal where the model is right.</summary>
    public double Z { get; }

    /// <summary>The log-likelihood of all points so far, this one included, but none that raised an alarm.</summary>
    public double LogLikelihood { get; }

    /// <summary>What a robust filter makes of the point. Any other filter raises no alarm.</summary>
    public Alarm Alarm { get; internal init; }
}

/// <summary>What the points so far say about a time at or after the last of them.</summary>
public readonly record struct OnlineForecast
{
    internal OnlineForecast(double mean, double variance, double observationVariance)
    {
        Mean = mean;
        Variance = variance;
        ObservationVariance = observationVariance;
    }

    /// <summary>The expected value.</summary>
    public double Mean { get; }

    /// <summary>The variance of the process.</summary>
    public double Variance { get; }

    /// <summary>The variance of a new observation: that of the process plus the model's noise.</summary>
    public double ObservationVariance { get; }
}
