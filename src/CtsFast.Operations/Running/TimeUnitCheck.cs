using CtsFast.IO;

namespace CtsFast.Operations;

/// <summary>
/// Refuses to use a model with dates that are counted in another unit than those it was fitted to. Either may be read first.
/// </summary>
internal sealed class TimeUnitCheck
{
    private (TimeUnit Unit, string Source)? _model;
    private TimeAxis? _axis;

    /// <summary>The unit that a model of this request recorded; null if none did.</summary>
    public TimeUnit? OfModel => _model?.Unit;

    /// <summary>The unit of the request's dates, as it is stored; null if its times are numbers.</summary>
    public string? Name => _axis?.UnitName;

    public void SawModel(TimeUnit? unit, string source)
    {
        _model = unit is { } known ? (known, source) : _model;
        Check();
    }

    public void SawTimes(TimeAxis axis)
    {
        _axis = axis.IsDates ? axis : _axis;
        Check();
    }

    private void Check()
    {
        if (_model is not var (unit, source) || _axis is null || _axis.Unit == unit)
            return;

        string name = TimeAxis.Dates(unit).UnitName!;
        throw new UsageException(
            $"{source} was fitted to dates counted in {name}, and these are counted in {Name}. " +
            $"Give {Named("time-unit", unit == TimeUnit.Minutes ? "min" : name[..1])}.",
            "timeUnitMismatch");
    }
}
