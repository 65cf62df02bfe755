namespace CtsFast.IO;

/// <summary>Turns the times of a block into the engine's, once all its rows have shown how its dates are written.</summary>
internal sealed class TimeSettler(Table table, TimeCells? time, DateOrderFinder? dateOrder)
{
    public TimeAxis Settle(RowBlock block)
    {
        SeriesReadOptions options = table.Options;
        Span<double> times = block.Times.AsSpan(0, block.Count);
        if (time is { IsClock: true })
            CheckNoMidnight(block);

        DateOrder? order = dateOrder?.Order;
        bool wasOpen = false;
        bool inSeconds = time is { IsDates: true } or { IsClock: true };
        for (int i = 0; inSeconds && i < times.Length; i++)
        {
            if (dateOrder is not null && block.DateParts[i] > 0 && !double.IsNaN(times[i]))
            {
                wasOpen = true;
                times[i] = new WrittenDate(times[i], block.DateParts[i]).Resolve(order ?? throw new InvalidFileException(
                    FileProblem.AmbiguousDates,
                    $"{table.Place(block.Lines[i])}: the dates in {time!.Column.Description} {dateOrder.Question}"));
            }

            times[i] /= TimeAxis.SecondsIn(options.TimeUnit);
        }

        if (wasOpen && dateOrder!.Doubt is { } doubt)
            table.Notices.NoteOnce(NoteKind.DateOrderAssumed, $"Read {time!.Column.Description} {doubt}");

        if (dateOrder is not null)
            CheckCentury(block, 365.25 * 86400 / TimeAxis.SecondsIn(options.TimeUnit));

        for (int i = 0; options.Ages && i < times.Length; i++)
            times[i] = TimeAxis.Ages.ToEngine(times[i]);

        return dateOrder is not null
            ? TimeAxis.Dates(options.TimeUnit, wasOpen ? order : options.DateOrder)
            : options.Ages ? TimeAxis.Ages : TimeAxis.Numbers;
    }

    private void CheckNoMidnight(RowBlock block)
    {
        for (int i = 1; i < block.Count; i++)
        {
            if (block.Times[i] < block.Times[i - 1] - (12 * 3600))
            {
                throw new InvalidFileException(
                    FileProblem.BadRow,
                    $"{table.Place(block.Lines[i])}: the clock passes midnight, and there is no date. " +
                    $"Give {ReadOption.Time.Is("DATE,CLOCK")}.");
            }
        }
    }

    /// <summary>Years of two digits that pass from 49 to 50 would be read as 2049 and then 1950.</summary>
    private void CheckCentury(RowBlock block, double year)
    {
        for (int i = 1; i < block.Count; i++)
        {
            (double from, double to) = (block.Times[i - 1], block.Times[i]);
            if (Math.Abs(to - from) > 90 * year && Math.Max(from, to) < 80.01 * year && Math.Min(from, to) > -20.01 * year)
            {
                throw new InvalidFileException(
                    FileProblem.BadRow,
                    $"{table.Place(block.Lines[i])}: the dates jump by a century. Write the years with four digits.");
            }
        }
    }
}
