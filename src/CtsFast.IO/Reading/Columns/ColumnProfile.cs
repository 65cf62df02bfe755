namespace CtsFast.IO;

/// <summary>A column's name, and what its first rows hold.</summary>
internal sealed class ColumnProfile
{
    private int _numbers;
    private int _dates;
    private int _datesOnDayZero;
    private int _clocks;
    private int _texts;
    private int _distinct = -1;

    public ColumnProfile(int index, string name)
    {
        Index = index;
        Name = name;
        Key = ColumnNames.Key(name);
        Words = ColumnNames.Words(name);
    }

    public int Index { get; }

    /// <summary>Empty where the column has none.</summary>
    public string Name { get; }

    public string Key { get; }

    public List<string> Words { get; }

    /// <summary>The name, or "column 3".</summary>
    public string Title => Name.Length > 0 ? Name : $"column {Index + 1}";

    /// <summary>What messages call it.</summary>
    public string Description => Name.Length > 0 ? $"column {Phrases.Quote(Name)}" : Title;

    public List<string> Texts { get; } = [];

    /// <summary>Each cell as a number, or as seconds if it is a date; NaN otherwise. Good enough to see a trend.</summary>
    public List<double> Values { get; } = [];

    public MarkEvidence Marks { get; } = new();

    public int Filled => _numbers + _dates + _texts;

    public bool IsNumeric => _numbers > 0 && _numbers >= _dates + _texts;

    /// <summary>Whether it holds times of day. 10.03.04 is one only under a name that says so.</summary>
    public bool IsClock => IsOnDayZero || (2 * _clocks > Filled && (_dates < _clocks || (Key is "time" or "zeit" or "uhrzeit")));

    /// <summary>Whether its dates are all on a day around 1900-01-01, where programs put a bare time of day.</summary>
    public bool IsOnDayZero => _dates > 0 && _datesOnDayZero == _dates && !HasWholeDays;

    public bool IsDate => 2 * _dates > Filled && !IsClock;

    public bool HoldsDates => 2 * _dates > Filled;

    public bool IsText => Filled > 0 && !IsNumeric && !IsDate && !IsClock;

    public bool HasWholeDays => Values.TrueForAll(seconds => !(Math.Abs(seconds % 86400) > 0));

    public int Distinct => _distinct >= 0 ? _distinct : _distinct = new HashSet<string>(Texts).Count;

    public bool IsConstant => Texts.Count > 2 && Distinct == 1;

    public bool HasFewLabels => Distinct <= Math.Min(6, Texts.Count / 4);

    /// <summary>
    /// Whether it holds nothing but the signs that mark a neighbouring value as a limit. It may be empty so far.
    /// </summary>
    public bool MayFlagLimits => Texts.TrueForAll(text => text.Trim() is "" or "=" or "<" or ">");

    public bool IsUnique => Texts.Count > 2 && Distinct == Texts.Count;

    /// <summary>Whether nine steps in ten go the same way.</summary>
    public bool IsOrdered
    {
        get
        {
            (int up, int down) = (0, 0);
            for (int i = 1; i < Values.Count; i++)
            {
                up += Values[i] > Values[i - 1] ? 1 : 0;
                down += Values[i] < Values[i - 1] ? 1 : 0;
            }

            return 10 * Math.Min(up, down) <= up + down;
        }
    }

    public void Add(RowCursor row)
    {
        ReadOnlySpan<byte> cell = row[Index];
        CellKind kind = Cells.KindOf(cell);
        double value = double.NaN;
        if (kind == CellKind.Number)
        {
            value = Marks.Add(cell);
        }
        else if (kind == CellKind.Date && DateText.TryParse(cell, out WrittenDate date))
        {
            value = date.Resolve(null) is var only and not double.NaN ? only : date.Resolve(DateOrder.DayFirst);
            _datesOnDayZero += Math.Floor(value / 86400) is >= -25569 and <= -25567 ? 1 : 0;
        }

        _numbers += kind is CellKind.Number or CellKind.Limit ? 1 : 0;
        _dates += kind == CellKind.Date ? 1 : 0;
        _texts += kind is CellKind.Text or CellKind.Clock ? 1 : 0;
        _clocks += kind == CellKind.Clock || (kind is CellKind.Date or CellKind.Text && DateText.ParseClock(cell) >= 0) ? 1 : 0;
        Texts.Add(row.Text(Index));
        Values.Add(value);
    }

    /// <summary>Whether another column is this one in another unit or from another origin.</summary>
    public bool Mirrors(ColumnProfile other)
    {
        int first = Values.FindIndex(double.IsFinite);
        (int n, double x, double y, double xx, double yy, double xy) = (0, 0, 0, 0, 0, 0);
        for (int i = Math.Max(first, 0); first >= 0 && i < Values.Count; i++)
        {
            (double a, double b) = (Values[i] - Values[first], other.Values[i] - other.Values[first]);
            if (double.IsFinite(a + b))
                (n, x, y, xx, yy, xy) = (n + 1, x + a, y + b, xx + (a * a), yy + (b * b), xy + (a * b));
        }

        return n > 2 && ((n * xy) - (x * y)) / Math.Sqrt(((n * xx) - (x * x)) * ((n * yy) - (y * y))) > 1 - 1e-7;
    }
}
