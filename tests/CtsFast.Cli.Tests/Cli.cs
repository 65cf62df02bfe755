using System.Text;
using System.Text.Json;

namespace CtsFast.Cli.Tests;

/// <summary>What one run of the program gave.</summary>
internal sealed record Outcome(int Code, string Output, string Error)
{
    /// <summary>The JSON on stdout, of a run that must have succeeded.</summary>
    internal JsonElement Json => JsonElement.Parse(Succeeded().Output);

    public Outcome Succeeded()
    {
        Assert.True(Code == 0, $"Exit {Code}: {Error}");
        return this;
    }

    /// <summary>Asserts exit 2, an empty stdout, and a last line on stderr that holds every phrase.</summary>
    public void Refused(params string[] phrases)
    {
        Assert.True(Code == 2, $"Exit {Code}: {Error}");
        Assert.Empty(Output);
        string message = Error.TrimEnd().Split('\n')[^1];
        Assert.StartsWith("error: ", message, StringComparison.Ordinal);
        message.Has(phrases);
    }
}

/// <summary>Runs the program in this process.</summary>
internal static class Cli
{
    public static Outcome Run(params string[] args) => Pipe("", args);

    public static Outcome Pipe(string input, params string[] args) =>
        RunUntil(input, args, Halt);

    public static Outcome RunUntil(string input, string[] args, CancellationToken cancellation)
    {
        using var output = new MemoryStream();
        using var error = new MemoryStream();
        var terminal = new Terminal(() => new MemoryStream(Encoding.UTF8.GetBytes(input)), output, error);
        int code = Application.Run(args, terminal, cancellation);
        return new Outcome(code, Encoding.UTF8.GetString(output.ToArray()), Encoding.UTF8.GetString(error.ToArray()));
    }

    /// <summary>The number at a path of keys.</summary>
    public static double Number(this JsonElement json, params string[] keys) => json.At(keys).GetDouble();

    public static double[] Numbers(this JsonElement json, params string[] keys) =>
        [.. json.At(keys).EnumerateArray().Select(item => item.GetDouble())];

    public static JsonElement At(this JsonElement json, params string[] keys) =>
        keys.Aggregate(json, (parent, key) => parent.GetProperty(key));

    /// <summary>Asserts that the text holds every phrase.</summary>
    public static void Has(this string text, params string[] phrases) =>
        Assert.All(phrases, phrase => Assert.True(text.Contains(phrase, StringComparison.Ordinal), $"No '{phrase}' in: {text}"));
}
