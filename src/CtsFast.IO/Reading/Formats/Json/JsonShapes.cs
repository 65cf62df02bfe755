using System.Text;
using System.Text.Json;

namespace CtsFast.IO;

/// <summary>Finds the rows of a JSON document, in any of the shapes that pandas and web services give a table.</summary>
internal sealed class JsonShapes(NoticeList notices)
{
    /// <summary>The labels that are looked at to tell what they are.</summary>
    private const int LabelsExamined = 300;

    public IEnumerable<JsonRecord> RowsOf(JsonElement root) => root.ValueKind == JsonValueKind.Array
        ? root.EnumerateArray().Select(row => new JsonRecord().AddRow(row))
        : Within(root, "") ?? [new JsonRecord().AddRow(root)];

    private static bool IsObject(JsonElement value) => value.ValueKind == JsonValueKind.Object;

    private static bool IsArray(JsonElement value) => value.ValueKind == JsonValueKind.Array;

    private static int Size(JsonElement value) =>
        IsObject(value) ? value.GetPropertyCount() : IsArray(value) ? value.GetArrayLength() : 0;

    /// <summary>The most entries of any object or array in a value.</summary>
    private static int Longest(JsonElement value) => IsObject(value)
        ? value.EnumerateObject().Select(member => Longest(member.Value)).Append(Size(value)).Max()
        : Size(value);

    private static IEnumerable<string> Keys(JsonElement value) => value.EnumerateObject().Select(member => member.Name);

    private static string NameOf(JsonElement column) =>
        JsonRecord.TextOf(IsObject(column) && column.TryGetProperty("name", out JsonElement name) ? name : column);

    private static bool AreTimes(IEnumerable<string> labels) => labels.Any() && labels.Take(LabelsExamined)
        .All(label => Cells.KindOf(Encoding.UTF8.GetBytes(label)) is CellKind.Number or CellKind.Date or CellKind.Clock);

    /// <summary>The name for the rows' labels. Small whole numbers only count the rows, as pandas' default index does.</summary>
    private static string LabelName(IEnumerable<string> labels, IEnumerable<string> columns)
    {
        bool counts = labels.Take(LabelsExamined).All(label => int.TryParse(label, null, out int row) && row < 100_000_000);
        string name = counts || !AreTimes(labels) || columns.Contains("time") ? "index" : "time";
        return columns.Contains(name) ? "\0label" : name;
    }

    /// <summary>{"label": {"a": 1, "b": 2}, …} or {"label": 1, …}.</summary>
    private static IEnumerable<JsonRecord> ByLabel(JsonElement table)
    {
        JsonElement first = table.EnumerateObject().First().Value;
        string[] names = Size(first) == 0 ? ["value"] : [];
        string label = LabelName(Keys(table), IsObject(first) ? Keys(first) : names);
        return table.EnumerateObject().Select(row => new JsonRecord().Add(label, row.Name).AddRow(row.Value, names));
    }

    /// <summary>{"a": {"label": 1, …}, "b": {"label": 2, …}}, whose columns may list the labels in different orders.</summary>
    private static List<JsonRecord> ByColumn(JsonElement table)
    {
        string label = LabelName(Keys(table.EnumerateObject().First().Value), Keys(table));
        var rows = new List<JsonRecord>();
        var byLabel = new Dictionary<string, JsonRecord>();
        foreach (JsonProperty column in table.EnumerateObject())
        {
            string name = column.Name;
            foreach (JsonProperty cell in column.Value.EnumerateObject())
            {
                if (!byLabel.TryGetValue(cell.Name, out JsonRecord? row))
                    rows.Add(byLabel[cell.Name] = row = new JsonRecord().Add(label, cell.Name));
                else if (row.Cells[^1].Key == name)
                    throw new InvalidDataException($"the label {Phrases.Quote(cell.Name)} is repeated");

                row.Add(name, cell.Value);
            }
        }

        return rows;
    }

    /// <summary>{"columns": ["a", "b"], "index": […], "data": [[1, 2], …]}. Null if the table is not so.</summary>
    private static IEnumerable<JsonRecord>? Split(JsonElement table)
    {
        JsonElement Member(params string[] names) =>
            table.EnumerateObject().FirstOrDefault(member => names.Contains(member.Name) && IsArray(member.Value)).Value;

        JsonElement data = Member("data", "rows", "values");
        JsonElement columns = Member("columns", "fields", "columnNames", "column_names");
        JsonElement index = Member("index");
        bool hasIndex = Size(index) == Size(data);
        bool isFrame = Size(data) > 0 && IsArray(data[0]) && Size(columns) == Size(data[0]);
        bool isSeries = Size(data) > 0 && hasIndex && table.TryGetProperty("name", out _) && Size(table) == 3;
        if (!isFrame && !isSeries)
            return null;

        string[] names = isFrame ? [.. columns.EnumerateArray().Select(NameOf)] : [NameOf(table)];
        if (!hasIndex)
            return data.EnumerateArray().Select(row => new JsonRecord().AddRow(row, names));

        IEnumerable<string> labels = index.EnumerateArray().Select(JsonRecord.TextOf);
        string label = LabelName(labels, names);
        return labels.Zip(data.EnumerateArray(), (first, row) => new JsonRecord().Add(label, first).AddRow(row, names));
    }

    /// <summary>A table whose rows have keys. Those are the keys that are numbers or dates, or else the more numerous.</summary>
    private static IEnumerable<JsonRecord>? Keyed(JsonElement table)
    {
        JsonElement first = table.EnumerateObject().First().Value;
        bool outer = AreTimes(Keys(table));
        bool isGrid = Size(first) > 0
            && table.EnumerateObject().All(member => IsObject(member.Value) && Size(member.Value) == Size(first))
            && table.EnumerateObject().All(member => member.Value.EnumerateObject().All(cell => Size(cell.Value) == 0))
            && table.EnumerateObject().All(member => member.Value.TryGetProperty(Keys(first).First(), out _));
        if (!isGrid)
            return outer && !(Size(first) > Size(table) && IsArray(first)) ? ByLabel(table) : null;

        bool inner = AreTimes(Keys(first));
        return (outer == inner ? Size(table) > Size(first) : outer) ? ByLabel(table) : ByColumn(table);
    }

    /// <summary>The table that an object is, or else the one in its longest member. Null if there is none.</summary>
    private IEnumerable<JsonRecord>? Within(JsonElement table, string path)
    {
        if (Size(table) == 0)
            return null;

        IEnumerable<JsonRecord>? rows = Split(table) ?? Keyed(table);
        JsonProperty longest = rows is null ? table.EnumerateObject().MaxBy(member => Longest(member.Value)) : default;
        bool hasArrays = table.EnumerateObject().Any(member => IsArray(member.Value) && Size(member.Value) > 0);
        if (IsObject(longest.Value) && (!hasArrays || longest.Name != "schema")
            && Within(longest.Value, path == "" ? longest.Name : $"{path}.{longest.Name}") is { } inner)
            return inner;

        rows ??= hasArrays ? Arrays(table) : null;
        if (rows is not null && path != "")
            notices.Note(NoteKind.TableChosen, $"Read the table in {Phrases.Quote(path)}, the longest part of the document.");

        return rows;
    }

    /// <summary>An array for each column, or one array of rows.</summary>
    private IEnumerable<JsonRecord> Arrays(JsonElement table)
    {
        List<(string Name, JsonElement[] Items)> arrays = [.. table.EnumerateObject()
            .Where(member => IsArray(member.Value))
            .Select(member => (member.Name, member.Value.EnumerateArray().ToArray()))];
        int rows = arrays.Max(array => array.Items.Length);
        foreach ((string name, JsonElement[] items) in arrays)
        {
            if (items.Length > 0 && items.Length < rows)
            {
                notices.Note(
                    NoteKind.ColumnUnused, $"Left out {Phrases.Quote(name)}, which has {items.Length} entries for {rows} rows.");
            }
        }

        arrays.RemoveAll(array => array.Items.Length < rows);
        return Enumerable.Range(0, rows).Select(row =>
            arrays is [var only] && only.Items[row].ValueKind <= JsonValueKind.Array
                ? new JsonRecord().AddRow(only.Items[row])
                : arrays.Aggregate(new JsonRecord(), (record, array) => record.Add(array.Name, array.Items[row])));
    }
}
