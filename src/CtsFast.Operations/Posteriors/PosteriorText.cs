using CtsFast.IO;

namespace CtsFast.Operations;

/// <summary>A posterior of any family, for a terminal or a page.</summary>
internal static class PosteriorText
{
    /// <summary>The summaries, the priors, and whether the chains converged.</summary>
    public static void Write(TextReport report, Posterior posterior)
    {
        report.Heading("Parameters");
        report.Table([["parameter", "median", "2.5%", "97.5%", "mean", "sd", "R-hat", "effective draws"],
            .. posterior.Parameters.Select(Row)]);
        report.Heading("Priors");
        report.Table(
            [
                ["parameter", "prior"],
                .. posterior.Parameters.Where(each => each.Prior is not null).Select(each => new[] { each.Name, each.Prior! }),
                .. posterior.Fixed.Select(each => new[] { each.Key, $"fixed at {Figures.Plain(each.Value)}" }),
            ],
            labelColumns: 2);
        report.Line();
        report.Paragraph(
            $"{Phrases.Count(posterior.DrawCount, "draw")} from {posterior.Chains} chains, with seed {posterior.Options.Seed}. "
            + (posterior.Converged ? "The chains converged." : "The chains did not converge, so do not rely on these figures."));
    }

    /// <summary>The same on a page, followed by the corner plot.</summary>
    public static void AddTo(HtmlPage page, Posterior posterior)
    {
        Write(page, posterior);
        page.Figure(CornerPlot.Of(posterior), CornerPlot.HowToRead(posterior));
    }

    private static string[] Row(PosteriorParameter parameter)
    {
        // Enough digits to tell the limits of a narrow interval apart.
        double sharpness = Math.Log10(Math.Abs(parameter.Median) / (parameter.Upper - parameter.Lower));
        int digits = double.IsFinite(sharpness) ? Math.Clamp((int)sharpness + 3, 4, 15) : 4;
        double[] places = [parameter.Median, parameter.Lower, parameter.Upper, parameter.Mean];
        return
        [
            parameter.Name, .. places.Select(place => Figures.Significant(place, digits)), Figures.Significant(parameter.Sd, 3),
            Figures.Fixed(parameter.RHat, 3), Figures.Fixed(parameter.EffectiveDraws, 0),
        ];
    }
}
