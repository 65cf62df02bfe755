using System.Globalization;

namespace CtsFast.IO;

/// <summary>Finds the columns that a user or a model names, and words the refusal where none or several match.</summary>
internal static class ColumnLookup
{
    /// <summary>The column with a name: exactly, else in any case, else without its marks and unit. Null if none.</summary>
    public static ColumnProfile? TryFind(this Table table, string name, OptionMention? option = null)
    {
        name = name.Trim();
        string key = string.Concat(ColumnNames.Words(name));
        ColumnProfile[] found = Array.FindAll(table.Columns, column => column.Title == name);
        if (found.Length == 0)
            found = Array.FindAll(table.Columns, column => column.Name.Equals(name, StringComparison.OrdinalIgnoreCase));

        bool isNumber = int.TryParse(name, CultureInfo.InvariantCulture, out int number);
        if (found.Length != 1 && isNumber && number >= 1 && number <= table.Columns.Length)
            return table.Columns[number - 1];

        if (found.Length == 0 && key.Length > 0)
            found = Array.FindAll(table.Columns, column => column.Key == key || string.Concat(column.Words) == key);

        return found.Length > 1
            ? throw new InvalidFileException(
                FileProblem.AmbiguousColumn,
                $"{table.Source} has more than one column {Phrases.Quote(name)}. " +
                $"Give {(object?)option ?? "the column"} one of {Choices([.. found])}.")
            : Array.Find(found, _ => true);
    }

    public static ColumnProfile Find(this Table table, string name, OptionMention option) => table.TryFind(name, option)
        ?? throw new InvalidFileException(
            FileProblem.NoColumn,
            $"{table.Source} has no column {Phrases.Quote(name)}. Give {option} one of {Choices([.. table.Columns])}.");

    /// <summary>One column, or several with commas between.</summary>
    public static ColumnProfile[] FindAll(this Table table, string names, OptionMention option)
    {
        bool isOne = Array.Exists(table.Columns, column => column.Name.Equals(names, StringComparison.OrdinalIgnoreCase));
        return Array.ConvertAll(isOne ? [names] : names.Split(','), name => table.Find(name, option));
    }

    public static InvalidFileException Ambiguous(this Table table, List<ColumnProfile> candidates, OptionMention option) =>
        candidates.Count == 0
            ? new(FileProblem.NoColumn,
                $"{table.Source}: no column seems to hold the {option.Name}s. " +
                $"Give {option} one of {Choices([.. table.Columns])}.")
            : new(FileProblem.AmbiguousColumn,
                $"{table.Source}: several columns could hold the {option.Name}s. Give {option} one of {Choices(candidates)}.");

    public static string Choices(List<ColumnProfile> columns) => Phrases.List(
        columns.ConvertAll(column =>
            column.Name == "" ? $"{column.Index + 1}" : $"{Phrases.Quote(column.Name)} ({column.Index + 1})"),
        "or",
        limit: 60);

    /// <summary>The columns that a model names, with those of the names that were found.</summary>
    public static (List<ColumnProfile> Columns, List<string> Names) FindNamed(
        this Table table, IReadOnlyList<string> required, IReadOnlyList<string> optional)
    {
        List<string> asked = [.. required, .. optional];
        var names = new List<string>();
        var columns = new List<ColumnProfile>();
        for (int i = 0; i < asked.Count; i++)
        {
            // A column "t" does not stand in for a missing "T", nor any column for a name that is not its own.
            ColumnProfile? column = table.TryFind(asked[i]);
            if (column is not null && (column.Name == asked[i] || !(column.Name == "t" || asked.Contains(column.Name))))
            {
                names.Add(asked[i]);
                columns.Add(column);
            }
            else if (i < required.Count)
            {
                throw new InvalidFileException(
                    FileProblem.NoColumn,
                    $"{table.Source} has no column {Phrases.Quote(asked[i])}. Add it, or give that name to one of " +
                    $"{Choices([.. table.Columns])}.");
            }
        }

        return (columns, names);
    }
}
