using System.Globalization;

namespace CtsFast.GreyBox;

/// <summary>What it takes to compare a fit with another, without its data.</summary>
/// <param name="Nll">The negative log-likelihood.</param>
/// <param name="EstimateCount">The number of estimated parameters.</param>
/// <param name="ObservedCount">The number of output values that are not missing.</param>
/// <param name="HuberThreshold">That of the objective, if it has one.</param>
/// <param name="DataDigest">A checksum of the observed values, whatever their order.</param>
public sealed record SdeFitSummary(double Nll, int EstimateCount, int ObservedCount, double? HuberThreshold, string DataDigest)
{
    /// <summary>Summarises a fit.</summary>
    /// <param name="fit">The fit.</param>
    public static SdeFitSummary Of(SdeFit fit)
    {
        ArgumentNullException.ThrowIfNull(fit);
        ulong digest = 0;
        foreach (SdeData set in fit.Data)
        {
            foreach (string output in fit.Model.Outputs)
            {
                foreach (double value in set.Find(output)!)
                {
                    ulong bits = double.IsNaN(value) ? 0 : BitConverter.DoubleToUInt64Bits(value + 0.0);
                    bits = (bits ^ (bits >> 32)) * 0x9E3779B97F4A7C15;
                    digest += bits ^ (bits >> 29);
                }
            }
        }

        return new SdeFitSummary(
            fit.Likelihood.Nll, fit.Estimates.Length, fit.ObservedCount, fit.Options.HuberThreshold,
            digest.ToString("x16", CultureInfo.InvariantCulture));
    }
}
