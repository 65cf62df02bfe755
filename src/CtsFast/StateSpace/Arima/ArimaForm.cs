namespace CtsFast.StateSpace;

/// <summary>
/// Lays an ARIMA model out as a state: first the ARMA part in observer form, of length max(p, q + 1), then the last values of
/// the series, one for each differencing coefficient.
/// </summary>
internal static class ArimaForm
{
    public const double Kappa = 1e6;

    public static StateSpaceModel Checked(
        ReadOnlySpan<double> phi, ReadOnlySpan<double> theta, ReadOnlySpan<double> delta, double kappa)
    {
        MatrixChecks.LimitStates((long)Math.Max(phi.Length, theta.Length + 1) + delta.Length);
        MatrixChecks.State(phi, "phi", phi.Length);
        MatrixChecks.State(theta, "theta", theta.Length);
        MatrixChecks.State(delta, "delta", delta.Length);
        if (!(kappa >= 0 && double.IsFinite(kappa)))
            throw InvalidInputException.About(
                "kappa", $"kappa is {Wording.Brief(kappa)}.", "It must be a finite variance, at least 0.");

        StateSpaceModel model = Build(phi, theta, delta, kappa) ?? throw new InvalidInputException(
            InputProblem.NotStationary,
            "phi is not stationary, so the state has no covariance to start from.",
            "Move a unit root to delta, or check the signs: y[t] = phi1·y[t-1] + phi2·y[t-2] + ….");
        MatrixChecks.Shaped(model.PredictedCovariance, "The stationary covariance", model.StateCount, model.StateCount, "");
        return model;
    }

    /// <summary>Null if φ is not stationary. An infinite κ gives an exactly diffuse start.</summary>
    public static StateSpaceModel? Build(
        ReadOnlySpan<double> phi, ReadOnlySpan<double> theta, ReadOnlySpan<double> delta, double kappa)
    {
        double[] loading = [1, .. theta];
        if (StationaryCovariance.FirstRow(phi, loading) is not { } firstRow)
            return null;

        bool isDiffuse = double.IsPositiveInfinity(kappa);
        int r = firstRow.Length - 1;
        int n = r + delta.Length;
        var (transition, design, noise, start) = (new double[n * n], new double[n], new double[n * n], new double[n * n]);
        StationaryCovariance.Fill(firstRow, phi, loading, start, n);
        design[0] = 1;
        delta.CopyTo(design.AsSpan(r));
        for (int i = 0; i < r; i++)
        {
            transition[i * n] = i < phi.Length ? phi[i] : 0;
            if (i + 1 < r)
                transition[(i * n) + i + 1] = 1;
            for (int j = 0; i < loading.Length && j < loading.Length; j++)
                noise[(i * n) + j] = (loading[i] * loading[j]) + 0.0;
        }

        for (int i = r; i < n; i++)
        {
            start[(i * n) + i] = isDiffuse ? 0 : kappa;
            if (i == r)
                design.CopyTo(transition, i * n);
            else
                transition[(i * n) + i - 1] = 1;
        }

        return new StateSpaceModel(transition, design, noise, start, new double[n])
        {
            DiffuseStates = isDiffuse ? [.. Enumerable.Range(r, delta.Length)] : [],
        };
    }
}
