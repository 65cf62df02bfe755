namespace ScoringService;

/// <summary>A series to fit. Without an order, BIC chooses one.</summary>
internal sealed record SeriesRequest(
    double[] Times, double[] Values, double[]? Errors = null, int? Order = null, bool Noise = false);

internal sealed record PointRequest(double Time, double Value, double Error = 0);

internal sealed record FitSummary(string Model, int Order, bool Converged, double LogLikelihood, string[] Warnings);
