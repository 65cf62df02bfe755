// A service that fits posted series, scores new points against them, forecasts and reports. See docs/embedding.md.
using CtsFast.Operations;
using Microsoft.AspNetCore.Http.Timeouts;
using ScoringService;

WebApplicationBuilder builder = WebApplication.CreateBuilder(args);
Limits limits = builder.Configuration.GetSection("Limits").Get<Limits>() ?? new Limits();
builder.WebHost.ConfigureKestrel(server => server.Limits.MaxRequestBodySize = limits.RequestBytes);
builder.Services.AddSingleton(limits);
builder.Services.AddSingleton<SeriesStore>();
builder.Services.AddSingleton<FitPool>();
builder.Services.AddProblemDetails();
builder.Services.AddExceptionHandler<BadInputHandler>();
builder.Services.Configure<RouteHandlerOptions>(routes => routes.ThrowOnBadRequest = true);
builder.Services.AddRequestTimeouts(timeouts =>
    timeouts.DefaultPolicy = new RequestTimeoutPolicy { Timeout = TimeSpan.FromSeconds(limits.RequestSeconds) });
builder.Services.ConfigureHttpJsonOptions(json =>
{
    // Otherwise a missing or misspelt value would be read as 0.
    json.SerializerOptions.RespectRequiredConstructorParameters = true;
    json.SerializerOptions.RespectNullableAnnotations = true;
    json.SerializerOptions.UnmappedMemberHandling = System.Text.Json.Serialization.JsonUnmappedMemberHandling.Disallow;
});

WebApplication app = builder.Build();
app.UseExceptionHandler();
app.UseRequestTimeouts();

RouteGroupBuilder series = app.MapGroup("/series/{name}");
series.MapPost("/", async (string name, HttpRequest request, SeriesStore store, FitPool pool, CancellationToken deadline) =>
{
    // Parsing a long series takes time too, so it is left to the fit's thread.
    Func<SeriesRequest> parse = await SeriesRequest.Receive(request, deadline);
    return await pool.Run(() => store.Fit(name, parse(), deadline), deadline);
});
series.MapGet("/report", (string name, SeriesStore store, FitPool pool, CancellationToken deadline) =>
{
    ReportRequest report = store.Report(name);
    return pool.Run(() => Results.Content(report.Run(null, deadline).ToHtml(), "text/html; charset=utf-8"), deadline);
});
series.MapPost("/points", (string name, PointRequest point, SeriesStore store) =>
    store.Use(name, filter => filter.Add(point.Time, point.Value, point.Error)));
series.MapGet("/forecast", (string name, double time, SeriesStore store) =>
    store.Use(name, filter => filter.Forecast(time)));
series.MapDelete("/", (string name, SeriesStore store) => store.Remove(name));

app.Run();
