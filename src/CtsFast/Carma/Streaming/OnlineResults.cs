namespace CtsFast;

/// <summary>How one point compares with what the points before it predicted.</summary>
/// <param name="Predicted">The expected value of the point.</param>
/// <param name="Sd">The standard deviation of that prediction, with the model's noise and the point's error.</param>
/// <param name="Z">(value − Predicted)/Sd, which is standard normal where the model is right.</param>
/// <param name="LogLikelihood">The log-likelihood of all points so far, this one included.</param>
public readonly record struct OnlineUpdate(double Predicted, double Sd, double Z, double LogLikelihood);

/// <summary>What the points so far say about a time at or after the last of them.</summary>
/// <param name="Mean">The expected value.</param>
/// <param name="Variance">The variance of the process.</param>
/// <param name="ObservationVariance">The variance of a new observation: that of the process plus the model's noise.</param>
public readonly record struct OnlineForecast(double Mean, double Variance, double ObservationVariance);
