using OxyPlot;

namespace CtsFast.Operations;

/// <summary>The colours of all plots. The hues are Okabe and Ito's, which colour-blind readers can tell apart.</summary>
internal static class Palette
{
    public static readonly OxyColor Data = OxyColor.Parse("#30363D");
    public static readonly OxyColor Model = OxyColor.Parse("#0072B2");
    public static readonly OxyColor Tint = OxyColor.Parse("#A6CEE4");
    public static readonly OxyColor Accent = OxyColor.Parse("#D55E00");
    public static readonly OxyColor Muted = OxyColor.Parse("#9AA4AF");
    public static readonly OxyColor Text = OxyColor.Parse("#444C56");
    public static readonly OxyColor Grid = OxyColor.Parse("#EAEDF0");

    private static readonly OxyColor[] Hues =
        [Model, Accent, .. new[] { "#009E73", "#CC79A7", "#E69F00", "#56B4E9" }.Select(OxyColor.Parse), Data];

    /// <summary>The colour of the index-th of several like things.</summary>
    public static OxyColor Nth(int index) => Hues[index % Hues.Length];
}
