using System.Reflection;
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
    var measurements = (args.Length > 0 ? args : names).SelectMany(name => SuiteRunner.Run(suites[name])).ToList();
    RatioTable.Write(Console.Out, measurements);
    return measurements.Any(measurement => measurement.Agreement == Agreement.Differs) ? 1 : 0;
}
catch (Exception error) when (error is IOException or InvalidOperationException)
{
    Console.Error.WriteLine(error.Message);
    return 1;
}
