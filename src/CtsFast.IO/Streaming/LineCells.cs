using System.Globalization;
using System.Text;
using System.Text.Json;

namespace CtsFast.IO;

/// <summary>The cells of one line that stands alone: delimited text, a JSON list, or a JSON object, which names them.</summary>
internal sealed record LineCells(string[] Cells, string[]? Names = null)
{
    public static LineCells Split(string line) => line[0] is '{' or '[' ? OfJson(line) : OfText(line);

    public static InvalidInputException Refusal(string cause, Sentence remedy) =>
        InvalidInputException.Advising(InputProblem.Unreadable, cause, remedy);

    private static LineCells OfText(string line)
    {
        List<string> cells = [];
        foreach (char separator in line.Contains(",\t", StringComparison.Ordinal) ? ";, " : "\t;|, ")
        {
            cells = Cut(line, separator);
            if (cells.Count > 1)
                return new LineCells([.. cells.ConvertAll(cell => Plain(cell, commaIsDecimal: separator == ';'))]);
        }

        return new LineCells([.. cells]);
    }

    /// <summary>Respells a number in any form that a file may hold. One that stays ambiguous is left to be refused.</summary>
    private static string Plain(string cell, bool commaIsDecimal)
    {
        if (IO.Cells.TryNumber(cell, out _))
            return cell;
        NumberReadings readings = NumberText.Read(Encoding.UTF8.GetBytes(cell));
        double number = !readings.IsAmbiguous ? readings.Either : commaIsDecimal ? readings.WithComma : double.NaN;
        return double.IsFinite(number) ? number.ToString(CultureInfo.InvariantCulture) : cell;
    }

    private static List<string> Cut(string line, char separator)
    {
        var cells = new List<string>();
        bool quoted = false;
        for (int i = 0, start = 0; i <= line.Length; i++)
        {
            quoted = i < line.Length && quoted != (line[i] == '"');
            if (i < line.Length && (quoted || line[i] != separator))
                continue;

            // Among blanks, a clock belongs to the date before it.
            string cell = line.AsSpan(start..i).Trim().Trim('"').ToString();
            if (separator == ' ' && cells.Count > 0 && cell is [_, ':', ..] or [_, _, ':', ..])
                cells[^1] += $" {cell}";
            else if (separator != ' ' || i > start)
                cells.Add(cell);

            start = i + 1;
        }

        return cells;
    }

    private static LineCells OfJson(string line)
    {
        try
        {
            using var document = JsonDocument.Parse(line);
            var cells = new List<string>();
            if (document.RootElement.ValueKind == JsonValueKind.Array)
            {
                foreach (JsonElement item in document.RootElement.EnumerateArray())
                    cells.Add(item.ToString());

                return new LineCells([.. cells]);
            }

            var names = new List<string>();
            foreach (JsonProperty property in document.RootElement.EnumerateObject())
            {
                names.Add(property.Name);
                cells.Add(property.Value.ToString());
            }

            return new LineCells([.. cells], [.. names]);
        }
        catch (Exception cause) when (cause is JsonException or InvalidOperationException)
        {
            throw Refusal("The line is not valid JSON.", """Write one object a line, such as {"time": 1, "value": 0.5}.""");
        }
    }
}
