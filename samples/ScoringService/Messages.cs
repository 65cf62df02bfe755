using System.Text.Json;
using Microsoft.AspNetCore.Http.Json;
using Microsoft.Extensions.Options;

namespace ScoringService;

/// <summary>A series to fit. Without an order, BIC chooses one.</summary>
internal sealed record SeriesRequest(
    double[] Times, double[] Values, double[]? Errors = null, int? Order = null, bool Noise = false)
{
    /// <summary>Takes in the body, and gives the function that parses it.</summary>
    public static async Task<Func<SeriesRequest>> Receive(HttpRequest request, CancellationToken cancellation)
    {
        if (!request.HasJsonContentType())
            throw new BadHttpRequestException("Send the series as application/json.", StatusCodes.Status415UnsupportedMediaType);

        var body = new MemoryStream();
        await request.Body.CopyToAsync(body, cancellation);
        body.Position = 0;
        JsonOptions json = request.HttpContext.RequestServices.GetRequiredService<IOptions<JsonOptions>>().Value;
        return () => JsonSerializer.Deserialize<SeriesRequest>(body, json.SerializerOptions)
            ?? throw new BadHttpRequestException("The body is null. Send an object with times and values.");
    }
}

internal sealed record PointRequest(double Time, double Value, double Error = 0);

internal sealed record FitSummary(string Model, int Order, bool Converged, double LogLikelihood, string[] Warnings);
