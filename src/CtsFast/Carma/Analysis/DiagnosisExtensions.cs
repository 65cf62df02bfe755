using CtsFast.Diagnostics;

namespace CtsFast;

/// <summary>Checks of whether a model describes a series.</summary>
public static class DiagnosisExtensions
{
    /// <summary>Tests the standardised one-step residuals of a series under a model.</summary>
    /// <param name="model">The model.</param>
    /// <param name="series">The data.</param>
    /// <param name="lags">As in <see cref="ResidualDiagnostics.Of"/>.</param>
    /// <exception cref="InvalidInputException">The series is too short, or does not suit the model.</exception>
    /// <exception cref="ComputationException">A prediction has no finite, positive variance in double precision.</exception>
    public static ResidualDiagnostics Diagnose(this ProcessModel model, TimeSeries series, int? lags = null)
    {
        ArgumentNullException.ThrowIfNull(model);
        return ResidualDiagnostics.Of(model.StandardizedResiduals(series), lags);
    }

    /// <summary>Tests the standardised one-step residuals of a fit.</summary>
    /// <param name="fit">The fit.</param>
    /// <param name="lags">As in <see cref="ResidualDiagnostics.Of"/>.</param>
    /// <exception cref="InvalidInputException">The series is too short for the lags.</exception>
    public static ResidualDiagnostics Diagnose(this ProcessFit fit, int? lags = null)
    {
        ArgumentNullException.ThrowIfNull(fit);
        return fit.Model.Diagnose(fit.Series, lags);
    }
}
