using System.Text;

namespace CtsFast.IO;

/// <summary>Decides from all the dates of a column whether the day, the month or the year comes first.</summary>
internal sealed class DateOrderFinder
{
    private const int Orders = 3;

    private readonly bool[] _ruledOut = new bool[Orders];
    private readonly double[] _earliest = [double.MaxValue, double.MaxValue, double.MaxValue];
    private readonly double[] _latest = [double.MinValue, double.MinValue, double.MinValue];
    private readonly double[] _previous = [double.NaN, double.NaN, double.NaN];
    private readonly long[] _rises = new long[Orders];
    private readonly long[] _falls = new long[Orders];
    private readonly bool _isGiven;
    private bool _dayAndMonthDiffer;
    private int _example;

    public DateOrderFinder(DateOrder? given, ColumnProfile column)
    {
        _isGiven = given is not null;
        for (int order = 0; order < Orders; order++)
            _ruledOut[order] = _isGiven && (int)given! != order;

        foreach (string text in column.HoldsDates ? column.Texts : [])
        {
            if (DateText.TryParse(Encoding.UTF8.GetBytes(text), out WrittenDate date) && date.IsOpen)
                Add(date.Parts);
        }

        Array.Fill(_previous, double.NaN);
    }

    /// <summary>The order; null while the dates so far could be read in more than one.</summary>
    public DateOrder? Order
    {
        get
        {
            bool dayFirst = !_ruledOut[0];
            bool monthFirst = !_ruledOut[1];
            if (!dayFirst && !monthFirst)
                return DateOrder.YearFirst;

            return YearFirstIsLikely || (dayFirst && monthFirst && _dayAndMonthDiffer)
                ? null
                : dayFirst ? DateOrder.DayFirst : DateOrder.MonthFirst;
        }
    }

    /// <summary>The sentences that ask for the order.</summary>
    public Sentence Question
    {
        get
        {
            var choices = new List<Sentence>();
            for (int order = 0; order < Orders; order++)
            {
                if (!_ruledOut[order] && (order == 2 ? YearFirstIsLikely : order == 0 || _dayAndMonthDiffer))
                    choices.Add($"{ReadOption.DatesIn((DateOrder)order)}");
            }

            string rival = YearFirstIsLikely ? "year-first" : "month-first";
            if (choices is [var first, var second, var third])
                choices = [$"{first}, {second}", third];

            return $"are ambiguous: they could be day-first or {rival}. Give {Sentence.Join(" or ", choices)}.";
        }
    }

    public Sentence Origin => _isGiven ? Sentence.Of($"the order of {ReadOption.DateOrder}") : "the order of the others";

    /// <summary>The note for dates that are taken to end in the year, though they could start with it; otherwise null.</summary>
    public Sentence? Doubt => !_isGiven && !_ruledOut[2] && _example > 0 && Order is { } order and not DateOrder.YearFirst
        ? Sentence.Of(
            $"with the year last, so that one is {Day(order)}. " +
            $"If it is {Day(DateOrder.YearFirst)}, give {ReadOption.DatesIn(DateOrder.YearFirst)}.")
        : null;

    private bool YearFirstIsLikely => !_ruledOut[2] && YearFirstRivals(0) && YearFirstRivals(1);

    /// <summary>Takes in a date. False if it exists in no order that is still possible, and then it changes nothing.</summary>
    public bool Add(int parts)
    {
        var date = new WrittenDate(0, parts);
        Span<double> seconds = stackalloc double[Orders];
        for (int order = 0; order < Orders; order++)
            seconds[order] = _ruledOut[order] ? double.NaN : date.Resolve((DateOrder)order);

        if (double.IsNaN(seconds[0]) && double.IsNaN(seconds[1]) && (double.IsNaN(seconds[2]) || !MayTurnYearFirst))
            return false;

        for (int order = 0; order < Orders; order++)
        {
            _ruledOut[order] = double.IsNaN(seconds[order]);
            _earliest[order] = Math.Min(_earliest[order], seconds[order]);
            _latest[order] = Math.Max(_latest[order], seconds[order]);
            _rises[order] += seconds[order] > _previous[order] ? 1 : 0;
            _falls[order] += seconds[order] < _previous[order] ? 1 : 0;
            _previous[order] = seconds[order];
        }

        _dayAndMonthDiffer |= seconds[0] != seconds[1];
        _example = _example == 0 && seconds[0] != seconds[2] ? parts : _example;
        return true;
    }

    private bool MayTurnYearFirst => !(Span(2) > 0) || YearFirstIsLikely;

    /// <summary>
    /// Years of two digits seldom come first. That reading counts if it puts the rows in far better order than another, or in
    /// much the same order and about as close together.
    /// </summary>
    private bool YearFirstRivals(int order) =>
        _ruledOut[order]
        || 2 * Turns(2) < Turns(order)
        || (!(2 * Turns(order) < Turns(2)) && Span(2) < 1.1 * Span(order));

    private string Day(DateOrder order) =>
        TimeAxis.Dates(TimeUnit.Seconds).Format(new WrittenDate(0, _example).Resolve(order))[..10];

    private long Turns(int order) => Math.Min(_rises[order], _falls[order]);

    private double Span(int order) => _latest[order] - _earliest[order];
}
