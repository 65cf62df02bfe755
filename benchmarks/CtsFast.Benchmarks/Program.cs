using System.Diagnostics;
using System.Reflection;
using CtsFast;
using CtsFast.Benchmarks;

var suites = Assembly.GetExecutingAssembly().GetTypes()
    .Where(type => type.IsDefined(typeof(SuiteAttribute)))
    .ToDictionary(type => type.GetCustomAttribute<SuiteAttribute>()!.Name);
string[] all = [.. suites.Keys.Order()];
if (BenchOptions.Parse(args) is not { } options || !options.Suites.All(suites.ContainsKey))
{
    Console.Error.WriteLine($"Usage: {BenchOptions.Usage}\nThe suites are {string.Join(", ", all)}.");
    return 2;
}

BenchOptions.Current = options;
var (bits, chosen) = (options.Bits, options.Suites);
int width = EngineInfo.VectorBits;
string[] names = chosen.Length > 0 ? chosen : all;
string[] narrow = [.. names.Where(name => PerformancePage.HasTableAt(name, 256))];
bool canNarrow = width == 512 && !PerformancePage.IsWidthForced;
if (bits == "256" && canNarrow)
    return RunWithoutAvx512(chosen.Length > 0 ? chosen : narrow);
if (bits is not null && bits != $"{width}")
{
    Console.Error.WriteLine($"The engine runs at {width} bits here. Leave out --bits, or unset CTSFAST_VECTOR_BITS.");
    return 2;
}

var run = new BenchRun();
foreach (string name in names)
    run.Measure(name, suites[name]);
bool failed = bits is null && canNarrow && narrow.Length > 0 && RunWithoutAvx512(narrow) != 0;
run.Summarise();
return failed || run.Failed ? 1 : 0;

// Forcing the width alone would keep the 32 registers of AVX-512, which a processor without it does not have.
static int RunWithoutAvx512(string[] names)
{
    string[] arguments = [typeof(BenchRun).Assembly.Location, .. BenchOptions.Current.Variations, .. names];
    var start = new ProcessStartInfo(Environment.ProcessPath!, arguments);
    start.Environment["DOTNET_EnableAVX512"] = "0";
    using var process = Process.Start(start)!;
    process.WaitForExit();
    return process.ExitCode;
}
