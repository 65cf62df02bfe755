using System.Text;

namespace CtsFast.IO;

/// <summary>What the name of a column says of its role.</summary>
internal static class ColumnNames
{
    private static readonly string[] ErrorMarks =
        ["uncertainty", "stderr", "stdev", "error", "sigma", "err", "sig", "unc", "std", "sd", "se"];

    /// <summary>The name without case, marks or a unit in brackets: "Mag_Err (AB)" is "magerr".</summary>
    public static string Key(string name)
    {
        int bracket = name.AsSpan().IndexOfAny("([（");
        return string.Concat(Words(bracket > 0 ? name[..bracket] : name));
    }

    /// <summary>The words of a name in lower case, also those joined as in "obsTime".</summary>
    public static List<string> Words(string name)
    {
        var words = new List<string>();
        var word = new StringBuilder();
        for (int i = 0; i <= name.Length; i++)
        {
            bool inWord = i < name.Length && char.IsLetterOrDigit(name[i]);
            if (word.Length > 0 && (!inWord || (char.IsUpper(name[i]) && char.IsLower(name[i - 1]))))
            {
                words.Add(word.ToString());
                word.Clear();
            }

            if (inWord)
                word.Append(char.ToLowerInvariant(name[i]));
        }

        return words;
    }

    public static bool IsKnown(string name) =>
        Key(name) is var key && (IsTime(key) || key is "t" or "age" or "year" || IsValue(key) || IsError(key) || IsId(key)
            || Words(name).Exists(IsTime));

    public static bool IsTime(string key) => IsJulian(key)
        || key is "time" or "times" or "date" or "dates" or "datetime" or "timestamp" or "datum" or "zeit" or "zeitstempel"
            or "fecha" or "temps" or "tid" or "decimaldate" or "decimalyear";

    public static bool IsClock(string key) =>
        key is "clock" or "uhrzeit" or "heure" or "hora" or "ora" or "tijd" or "ut" or "utc";

    public static bool IsJulian(string key) => key is "mjd" or "jd" or "hjd" or "bjd" or "btjd" or "bkjd" or "rjd" or "hmjd";

    /// <summary>Whether a name mentions time, and not an exposure or another length of it.</summary>
    public static bool MentionsTime(List<string> words) =>
        words.Exists(word => IsTime(word) || IsAgeWord(word) || word is "year" or "years" or "epoch" or "elapsed")
        && !words.Exists(word => word is "live" or "exp" or "exposure" or "dead" or "duration" or "delta" or "lag" or "zone");

    public static bool IsTimeUnit(string key) =>
        key is "day" or "days" or "hour" or "hours" or "minute" or "minutes" or "second" or "seconds" or "sec" or "week"
            or "month" or "quarter" or "yr";

    public static bool SuggestsAges(List<string> words) =>
        words.Exists(IsAgeWord) && !words.Exists(word => word is "ce" || word.StartsWith("ad", StringComparison.Ordinal));

    public static bool SuggestsDates(List<string> words) =>
        words.Exists(word => word is "date" or "dates" or "datetime" or "timestamp" or "datum" or "fecha")
        && !words.Exists(word => IsJulian(word) || word is "julian" or "decimal");

    public static bool IsValue(string key) =>
        key is "value" or "values" or "val" or "y" or "mag" or "magnitude" or "flux" or "wert" or "messwert" or "valeur";

    public static bool IsError(string key) =>
        key is "error" or "errors" or "err" or "yerr" or "dy" or "magerr" or "fluxerr" or "sigma" or "uncertainty" or "unc"
            or "stderr" or "merr" or "dmag" or "dflux" or "1s" or "1sigma" or "fehler";

    /// <summary>Whether a name is another with a mark of error in it, as "flux_err", "e_Vmag" and "w1sigmpro" are.</summary>
    public static bool IsErrorOf(ColumnProfile error, ColumnProfile value)
    {
        (string key, string stem) = (error.Key, value.Key);
        if (stem.Length == 0 || key.Length <= stem.Length)
            return false;

        if ((error.Words is ["e", ..] && key == "e" + stem) || (stem is "mag" or "flux" or "y" && key == "d" + stem))
            return true;

        foreach (string mark in ErrorMarks)
        {
            int at = key.Length == stem.Length + mark.Length ? key.IndexOf(mark, StringComparison.Ordinal) : -1;
            bool isWord = mark.Length > 2 || error.Words.Contains(mark);
            if (at >= 0 && isWord && key.Remove(at, mark.Length) == stem)
                return true;
        }

        return stem.StartsWith("mag", StringComparison.Ordinal) && key == "sigma" + stem[3..];
    }

    public static bool IsId(string key) =>
        key is "id" or "oid" or "objid" or "objectid" or "sourceid" or "seriesid" or "series" or "object";

    public static bool MayBeId(List<string> words) =>
        words is [_, .., "id"]
        || words is ["name" or "star" or "target" or "station" or "site" or "subject" or "patient" or "sensor" or "device"
            or "symbol" or "ticker" or "group", ..] and ([_] or [_, "name" or "no" or "number" or "code"]);

    public static bool IsBand(string key) =>
        key is "band" or "filter" or "filtercode" or "filt" or "fid" or "passband" or "channel" or "variable" or "parameter"
            or "instrument" or "telescope" or "eventtype" or "recordtype";

    /// <summary>Row numbers and flags, which are neither times nor values.</summary>
    public static bool IsBookkeeping(string key) =>
        key is "index" or "unnamed0" or "row" or "rownames" or "no" or "nr" or "record" or "flag" or "flags" or "quality"
            or "indexlevel0";

    /// <summary>Whether a cell of a header row gives a unit, a type or a format rather than a name.</summary>
    public static bool IsUnit(string cell) =>
        cell is ['(' or '[', .., ')' or ']'] or ['°' or '%', ..]
        || (cell is [>= '0' and <= '9', .., 's' or 'd' or 'n'] && cell.Length <= 4)
        || cell.ToLowerInvariant() is "s" or "sec" or "min" or "h" or "hr" or "d" or "days" or "yr" or "ka" or "m" or "cm" or "mm"
            or "km" or "kg" or "deg" or "degc" or "ppm" or "ppb" or "hpa" or "utc" or "m/s" or "mg/l" or "jy" or "mjy" or "-"
            or "unit" or "units" or "double" or "float" or "int" or "char" or "string";

    /// <summary>Whether a word of a comment shows it to be a sentence, and no list of names.</summary>
    public static bool IsProse(string word) =>
        word.EndsWith(':')
        || word.ToLowerInvariant() is "the" or "of" or "and" or "for" or "from" or "with" or "by" or "is" or "in" or "vs" or "vs."
            or "versus" or "against" or "over" or "series" or "data" or "curve" or "=";

    private static bool IsAgeWord(string word) =>
        word is "age" or "ages" or "bp" or "yrbp" or "kyrbp" or "kabp" or "calbp" or "b2k" or "ka" or "kyr" or "myr";
}
