using System.Globalization;

namespace CtsFast.Benchmarks;

/// <summary>The arguments of build/bench.</summary>
internal sealed record BenchOptions
{
    public const string Usage = "build/bench [--bits 512|256] [--against COMMIT] [--only TEXT] [--every N] [SUITE...]";

    /// <summary>Static, because suites are made without arguments.</summary>
    public static BenchOptions Current { get; set; } = new();

    public string? Bits { get; private init; }

    /// <summary>The commit of the earlier build; null is the release.</summary>
    public string? Against { get; private init; }

    /// <summary>Keeps those rows of the comparison with an earlier build whose work has this text.</summary>
    public string Only { get; private init; } = "";

    /// <summary>Takes every N-th quasar in that comparison; null leaves it to each row.</summary>
    public int? Every { get; private init; }

    public string[] Suites { get; private init; } = [];

    /// <summary>The flags that change the comparison, to pass on to another process.</summary>
    public string[] Variations { get; private init; } = [];

    /// <summary>Null if the arguments make no sense.</summary>
    public static BenchOptions? Parse(ReadOnlySpan<string> arguments)
    {
        BenchOptions? options = new();
        while (options is not null && arguments is [['-', ..] flag, var value, ..])
        {
            BenchOptions varied = options with { Variations = [.. options.Variations, flag, value] };
            options = flag switch
            {
                "--bits" when value is "512" or "256" => options with { Bits = value },
                "--against" => varied with { Against = value },
                "--only" => varied with { Only = value },
                "--every" when int.TryParse(value, CultureInfo.InvariantCulture, out int n) && n > 0 => varied with { Every = n },
                _ => null,
            };
            arguments = arguments[2..];
        }

        return options is null ? null : options with { Suites = [.. arguments] };
    }
}
