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

    public static string Describe(ProcessComponent component)
    {
        string period = component.Period is { } length ? $"period {Figures.Significant(length, 4)}, " : "";
        string joint = component.IsJoint ? $" (the joint part of {component.Roots.Length} roots that coincide)" : "";
        return $"{Kind(component)}, {period}time scale {Figures.Significant(component.TimeScale, 3)}{joint}";
    }
}
