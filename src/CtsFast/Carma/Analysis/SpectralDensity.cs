using System.Collections.Immutable;
using System.Numerics;
using CtsFast.Numerics;

namespace CtsFast.Carma;

/// <summary>A model's spectral density, worked out from its roots in logarithms so that no order or unit overflows.</summary>
internal sealed class SpectralDensity(ProcessModel model)
{
    private readonly double _rate = model.Process.Rate;
    private readonly Complex[] _poles = model.Process.Modes.Roots;
    private readonly Complex[] _zeros = model.Process.Factored.Zeros();
    private readonly double _logLevel =
        (2 * Math.Log(model.Process.Sd)) - Math.Log(model.Process.Rate) - Math.Log(StandardForm.Variance(model.Process.Factored));

    public double Log(double frequency)
    {
        double omega = Math.Min(Math.Tau * Math.Abs(frequency) / _rate, double.MaxValue);
        double sum = 0;
        foreach (Complex zero in _zeros)
            sum += Math.Log(double.Hypot(zero.Real, omega - zero.Imaginary));
        foreach (Complex pole in _poles)
            sum -= Math.Log(double.Hypot(pole.Real, omega - pole.Imaginary));
        return _logLevel + (2 * sum);
    }

    /// <summary>
    /// How far a 95% band reaches from the log density, by the delta method. The density grows only as a power of the
    /// parameters of its numerator, which limits the reach upward from a notch, where the logarithm is far from straight.
    /// </summary>
    public static (double Down, double Up) Reach(double[] gradient, Func<int, int, double> covariance, Range numerator, int power)
    {
        (int first, int count) = numerator.GetOffsetAndLength(gradient.Length);
        bool IsInNumerator(int i) => i >= first && i < first + count;
        double Width(Predicate<int> counts)
        {
            double variance = 0;
            for (int i = 0; i < gradient.Length; i++)
            {
                for (int j = 0; j < gradient.Length; j++)
                    variance += counts(i) && counts(j) ? gradient[i] * covariance(i, j) * gradient[j] : 0;
            }

            return variance >= 0 ? Distributions.Normal95 * Math.Sqrt(variance) : double.PositiveInfinity;
        }

        double whole = Width(_ => true);
        return (whole, Math.Min(whole, Width(i => !IsInNumerator(i)) + (power * Math.Log(1 + (Width(IsInNumerator) / power)))));
    }

    public (double Down, double Up) Reach(double frequency, ParameterCovariance covariance)
    {
        double[] gradient = model is CarModel car ? Gradient(car, frequency) : Gradient((CarmaModel)model, frequency);
        return Reach(gradient, (i, j) => covariance[i, j], model.Order..^1, 2);
    }

    /// <summary>
    /// Brackets each fall of the slope through zero, on a grid that is finest where a root is nearest the axis.
    /// </summary>
    public ImmutableArray<SpectralPeak> Peaks()
    {
        Complex[] roots = [.. _poles, .. _zeros];
        double end = 4 * roots.Max(root => root.Magnitude);
        List<SpectralPeak> peaks = [];
        for (double low = Math.Max(1e-300, 0.01 * roots.Min(root => root.Magnitude)), high; low < end; low = high)
        {
            double nearest = roots.Min(root => double.Hypot(root.Real, low - root.Imaginary));
            high = low + Math.Max(0.05 * nearest, 1e-12 * low);
            if (!(Slope(low) > 0 && Slope(high) <= 0))
                continue;
            double above = high;
            for (int i = 0; i < 50; i++)
                (low, above) = 0.5 * (low + above) is var middle && Slope(middle) > 0 ? (middle, above) : (low, middle);
            double frequency = low * _rate / Math.Tau;
            peaks.Add(new SpectralPeak(frequency, Math.Exp(Log(frequency))));
        }

        return [.. peaks.OrderByDescending(peak => peak.Density)];
    }

    // The density is σ²·φ(−1)²/|φ(q)|² times a fixed function, where φ(q) = 1 + Σφₖqᵏ and q = (κ − s)/(κ + s).
    private static double[] Gradient(CarModel car, double frequency)
    {
        Complex q = Complex.FromPolarCoordinates(1, -2 * Math.Atan(Math.Tau * frequency / car.Scale));
        double[] here = LogSlopes(car.Phi, q);
        double[] atInfinity = LogSlopes(car.Phi, -1);
        return [.. here.Select((slope, k) => atInfinity[k] - slope), 1];
    }

    private static double[] Gradient(CarmaModel carma, double frequency)
    {
        // α(s) is sᵖ times 1 + Σαₖ/sᵏ, of which only the last term is left at s = 0.
        var s = new Complex(0, Math.Tau * frequency);
        double[] alpha = frequency == 0 ? [.. new double[carma.Order - 1], 2 / carma.Alpha[^1]] : LogSlopes(carma.Alpha, 1 / s);
        return [.. alpha.Select(slope => -slope), .. LogSlopes(carma.Beta, s), 1];
    }

    /// <summary>∂ log|1 + Σcₖzᵏ|²/∂cₖ.</summary>
    private static double[] LogSlopes(ImmutableArray<double> coefficients, Complex z)
    {
        Complex value = 0;
        for (int k = coefficients.Length - 1; k >= 0; k--)
            value = (value + coefficients[k]) * z;
        Complex term = 2 / (1 + value);
        var slopes = new double[coefficients.Length];
        for (int k = 0; k < slopes.Length; k++)
            slopes[k] = (term *= z).Real;
        return slopes;
    }

    /// <summary>Half the slope of the log density, at a dimensionless angular frequency.</summary>
    private double Slope(double omega)
    {
        double sum = 0;
        foreach (Complex zero in _zeros)
            sum += Complex.Reciprocal(new Complex(omega - zero.Imaginary, zero.Real)).Real;
        foreach (Complex pole in _poles)
            sum -= Complex.Reciprocal(new Complex(omega - pole.Imaginary, pole.Real)).Real;
        return sum;
    }
}
