using System.Reflection;
using CtsFast;
using CtsFast.Benchmarks;

var suites = Assembly.GetExecutingAssembly().GetTypes()
    .Where(type => type.IsDefined(typeof(SuiteAttribute)))
    .ToDictionary(type => type.GetCustomAttribute<SuiteAttribute>()!.Name);
var names = suites.Keys.Order().ToArray();
if (args.FirstOrDefault(name => !suites.ContainsKey(name)) is { } unknown)
{
    Console.Error.WriteLine($"There is no suite '{unknown}'. Usage: build/bench [{string.Join('|', names)}]...");
    return 2;
}

try
{
    List<Measurement> measurements = [];
    foreach (var name in args.Length > 0 ? args : names)
    {
        var rows = SuiteRunner.Run(suites[name]).ToList();
        measurements.AddRange(rows);
        if (PerformancePage.Update(name, rows))
            Console.Error.WriteLine($"Wrote the table of '{name}' to docs/performance.md.");
    }

    RatioTable.Write(Console.Out, measurements);
    Console.WriteLine(
        $"\n{System.Runtime.InteropServices.RuntimeInformation.FrameworkDescription}, LAPACK {EngineInfo.LapackBackend}, "
        + $"{EngineInfo.VectorBits}-bit vectors.");
    return measurements.Any(measurement => measurement.Agreement == Agreement.Differs) ? 1 : 0;
}
catch (Exception error) when (error is IOException or InvalidOperationException)
{
    Console.Error.WriteLine(error.Message);
    return 1;
}
