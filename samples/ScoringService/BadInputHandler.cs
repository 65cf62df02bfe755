using System.Text.Json;
using CtsFast;
using CtsFast.Operations;
using Microsoft.AspNetCore.Diagnostics;

namespace ScoringService;

/// <summary>Answers a caller's mistake, or a full queue, with its cause. Any other failure stays a bare 500.</summary>
internal sealed class BadInputHandler : IExceptionHandler
{
    public async ValueTask<bool> TryHandleAsync(HttpContext httpContext, Exception exception, CancellationToken cancellationToken)
    {
        const int BadRequest = StatusCodes.Status400BadRequest;
        IResult? answer = exception switch
        {
            InvalidInputException fault => Results.Problem(fault.Message, statusCode: BadRequest, title: $"{fault.Problem}"),
            RequestException fault => Results.Problem(fault.Message, statusCode: BadRequest, title: fault.Code),
            ComputationException or JsonException => Results.Problem(exception.Message, statusCode: BadRequest),
            BadHttpRequestException { InnerException: JsonException json } =>
                Results.Problem(json.Message, statusCode: BadRequest),
            BadHttpRequestException request => Results.Problem(request.Message, statusCode: request.StatusCode),
            _ => null,
        };
        if (exception is BadHttpRequestException { StatusCode: StatusCodes.Status503ServiceUnavailable })
            httpContext.Response.Headers.RetryAfter = "1";
        if (answer is not null)
            await answer.ExecuteAsync(httpContext);
        return answer is not null;
    }
}
