using CtsFast.IO;

namespace CtsFast.Operations;

/// <summary>The words for the components of a prediction.</summary>
internal static class ComponentText
{
    public static string Kind(ProcessComponent component) => component.Kind switch
    {
        ComponentKind.Trend => "trend",
        ComponentKind.Cycle => "cycle",
        _ => "fast",
    };

    /// <summary>
    /// A share of the variance. Parts that cancel each other have shares beyond 0 and 1, which mean nothing more.
    /// </summary>
    public static string Share(double share) => share switch
    {
        < 0.01 => "under 1%",
        > 0.99 => "over 99%",
        _ => $"{Figures.Fixed(100 * share, 0)}%",
    };

    public static string Describe(ProcessComponent component, SourcedSeries data)
    {
        string period = component.Period is { } length ? $"period {Durations.Of(length, data)}, " : "";
        string joint = component.IsJoint ? $" (the joint part of {component.Roots.Length} roots that coincide)" : "";
        return $"{Kind(component)}, {period}time scale {Durations.Of(component.TimeScale, data, 3)}{joint}";
    }
}
