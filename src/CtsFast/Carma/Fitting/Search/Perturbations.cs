using CtsFast.Numerics;

namespace CtsFast.Carma;

/// <summary>
/// Gives each lane after the first one small step from it, and notes the steps in <see cref="Evaluation.Sensitivity"/>.
/// </summary>
internal readonly struct Perturbations(
    FitSetup setup, ShapeCoordinates coordinates, LaneModels models, double[] sensitivity, double step)
{
    private int Dimension => models.Count - 1;

    /// <summary>Begins the sensitivity anew, and steps the coordinates that follow the shape's.</summary>
    public void StepExtras(ReadOnlySpan<double> extras, ReadOnlySpan<double> means)
    {
        Array.Clear(sensitivity);
        Span<double> moved = stackalloc double[extras.Length];
        for (int i = 0, k = coordinates.Dimension; i < extras.Length; i++, k++)
        {
            extras.CopyTo(moved);
            moved[i] += step;
            setup.Observe(models, k + 1, moved, means);
            sensitivity[(k * Dimension) + k] = 1 / (moved[i] - extras[i]);
        }
    }

    /// <summary>Steps each local coordinate in proportion to the width of its factor's spectral feature.</summary>
    public void StepFactors()
    {
        Shape shape = coordinates.Shape;
        double resolution = 1 / (setup.Series.Span * setup.Rate);
        coordinates.Differentiate(sensitivity, Dimension);
        for (int local = 0; local < coordinates.Dimension; local++)
        {
            bool isAr = local < shape.Order;
            var (index, second) = Math.DivRem(isAr ? local : local - shape.Order, 2);
            Factor factor = (isAr ? shape.Ar : shape.Ma)[index];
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
            for (int k = 0; k < coordinates.Dimension; k++)
                sensitivity[(k * Dimension) + local] *= inverse;
        }
    }

    /// <summary>Steps each coordinate itself, which stays regular where roots of different factors meet.</summary>
    public bool StepCoordinates(ReadOnlySpan<double> point)
    {
        Shape scratch = coordinates.NewShape();
        Span<double> moved = stackalloc double[point.Length];
        for (int k = 0; k < point.Length; k++)
        {
            point.CopyTo(moved);
            moved[k] = point[k] + step;
            if (!coordinates.PlaceExactly(moved, scratch))
            {
                moved[k] = point[k] - step;
                if (!coordinates.PlaceExactly(moved, scratch))
                    return false;
            }

            models.SetShape(k + 1, scratch);
            sensitivity[(k * Dimension) + k] = 1 / (moved[k] - point[k]);
        }

        return true;
    }
}
