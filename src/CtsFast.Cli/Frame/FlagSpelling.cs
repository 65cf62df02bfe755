namespace CtsFast.Cli;

/// <summary>Writes the options that a message mentions as flags that can be pasted into a shell.</summary>
internal static class FlagSpelling
{
    public static string Spell(string option, string? value) => option switch
    {
        "fit:save" or "ar:save" => $"'ctsfast {option.Split(':')[0]} FILE --save MODEL'",
        "make-arima:output" => "'ctsfast make-arima'",
        _ when option.Split(':') is [var verb, var name] => $"'{verb} --{name}'",
        _ when value is null => $"--{option}",

        // A code is often negative, and would be taken for a flag.
        "missing" when value != "none" => $"--{option}={value}",

        // These are only ever given numbers of columns or placeholders.
        "time" or "value" => $"--{option} {value}",
        _ => $"--{option} {Quoted(value)}",
    };

    /// <summary>Users' text in quotes, if a shell would split or expand it.</summary>
    private static string Quoted(string text) => text.All(next => char.IsLetterOrDigit(next) || next is '=' or '_' or '.' or '-')
        ? text
        : $"'{text.Replace("'", "'\\''", StringComparison.Ordinal)}'";
}
