using CtsFast.Numerics;

namespace CtsFast.Carma;

/// <summary>
/// Gives each lane after the first one small step from it, and notes the steps in <see cref="DifferenceSums.Sensitivity"/>.
/// </summary>
internal readonly struct Perturbations(ProcessTrial trial, LaneModels models, double step)
{
    private readonly ModelCoordinates _coordinates = trial.Problem.Coordinates;
    private readonly double[] _sensitivity = trial.Differences.Sensitivity;

    private int Dimension => models.Count - 1;

    /// <summary>Begins the sensitivity anew, and steps the coordinates that follow the model's.</summary>
    public void StepExtras()
    {
        ReadOnlySpan<double> extras = trial.Extras;
        Array.Clear(_sensitivity);
        Span<double> moved = stackalloc double[extras.Length];
        for (int i = 0, k = _coordinates.Dimension; i < extras.Length; i++, k++)
        {
            extras.CopyTo(moved);
            moved[i] += step;
            trial.Setup.Observe(models, k + 1, moved, trial.Offsets);
            _sensitivity[(k * Dimension) + k] = 1 / (moved[i] - extras[i]);
        }
    }

    /// <summary>Steps each local coordinate in proportion to the width of its factor's spectral feature.</summary>
    public void StepFactors()
    {
        FactoredModel factored = trial.Model;
        double resolution = 1 / (trial.Setup.Series.Span * trial.Setup.Rate);
        _coordinates.Differentiate(factored, _sensitivity, Dimension);
        for (int local = 0; local < _coordinates.Dimension; local++)
        {
            bool isAr = local < factored.Order;
            var (index, second) = Math.DivRem(isAr ? local : local - factored.Order, 2);
            Factor factor = (isAr ? factored.Ar : factored.Ma)[index];
            var (p, q, w) = factor;
            if (second == 0)
            {
                p += step * p;
                q = factor.IsSplit ? q : p;
            }
            else if (factor.IsSplit)
            {
                q += step * q;
            }
            else
            {
                double frequency = Math.Sqrt(Math.Abs(w));
                w += 2 * step * Math.Max(-p, frequency) * Math.Max(-p, Math.Min(frequency, resolution));
            }

            if (isAr)
                models.SetAr(local + 1, index, new Factor(p, q, w));
            else
                models.SetMa(local + 1, index, new Factor(p, q, w));
            double inverse = 1 / (second == 0 ? p - factor.P : (q - factor.Q) + (w - factor.W));
            for (int k = 0; k < _coordinates.Dimension; k++)
                _sensitivity[(k * Dimension) + local] *= inverse;
        }
    }

    /// <summary>Steps each coordinate itself, which stays regular where roots of different factors meet.</summary>
    public bool StepCoordinates()
    {
        ReadOnlySpan<double> point = trial.ModelPoint;
        FactoredModel scratch = _coordinates.NewModel();
        Span<double> moved = stackalloc double[point.Length];
        for (int k = 0; k < point.Length; k++)
        {
            point.CopyTo(moved);
            moved[k] = point[k] + step;
            if (!_coordinates.PlaceExactly(moved, scratch))
            {
                moved[k] = point[k] - step;
                if (!_coordinates.PlaceExactly(moved, scratch))
                    return false;
            }

            models.SetProcess(k + 1, scratch, trial.Setup.Rate, trial.Setup.Unit);
            _sensitivity[(k * Dimension) + k] = 1 / (moved[k] - point[k]);
        }

        return true;
    }
}
