namespace CtsFast.StateSpace;

/// <summary>Puts a known regression into a constant model of one output, as further states without variance.</summary>
internal static class RegressionStates
{
    /// <summary>
    /// Appends a state for any line, a + b·t from t = 1, another for its slope, and one for each regressor's coefficient. Z then
    /// varies, and ends where the regressors do.
    /// </summary>
    public static StateSpaceModel Append(
        StateSpaceModel model, double? intercept, double? drift, IReadOnlyList<Regressor> regressors, ReadOnlySpan<double> slopes)
    {
        double[] line = drift is { } b ? [intercept ?? 0, b] : intercept is { } a ? [a] : [];
        double[] state = [.. model.InitialState, .. line, .. slopes];
        int old = model.StateCount, n = state.Length, steps = regressors.Count == 0 ? 1 : regressors.Min(x => x.Values.Length);
        MatrixChecks.LimitStates(n);
        double[] Widen(SystemMatrix matrix)
        {
            var wide = new double[n * n];
            for (int i = 0; i < old; i++)
                Array.Copy(matrix.Entries, i * old, wide, i * n, old);
            return wide;
        }

        double[] transition = Widen(model.Transition), design = new double[SeriesFaults.CheckedLength(steps, n)];
        for (int i = old; i < n; i++)
            transition[i * (n + 1)] = 1;
        if (drift is not null)
            transition[(old * (n + 1)) + 1] = 1;
        for (int t = 0; t < steps; t++)
        {
            model.Design.Entries.CopyTo(design, t * n);
            if (line.Length > 0)
                design[(t * n) + old] = 1;
            for (int j = 0; j < regressors.Count; j++)
                design[(t * n) + old + line.Length + j] = regressors[j].Values[t];
        }

        return new StateSpaceModel(
            transition,
            design,
            Widen(model.StateNoise),
            Widen(model.PredictedCovariance),
            state,
            model.ObservationNoise.Entries[0])
        {
            DiffuseStates = model.DiffuseStates,
        };
    }
}
