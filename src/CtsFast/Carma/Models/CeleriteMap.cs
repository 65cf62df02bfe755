using System.Numerics;
using CtsFast.Numerics;

namespace CtsFast.Carma;

/// <summary>Between a model and the sum of exponentials that is its autocovariance.</summary>
internal static class CeleriteMap
{
    public static CeleriteTerm[] ToTerms(ProcessModel model)
    {
        Modes modes = model.Process.Modes;
        if (!(modes.Cancellation < 1e16))
        {
            throw ModelChecks.Invalid(
                "The model has repeated roots, so its autocovariance is not a sum of celerite terms.",
                "Move the roots slightly apart.");
        }

        List<CeleriteTerm> terms = [];
        for (int k = 0; k < modes.Roots.Length; k++)
        {
            Complex root = modes.Roots[k] * model.Process.Rate;
            Complex weight = modes.Weights[k] * model.Variance;
            if (root.Imaginary == 0)
                terms.Add(new CeleriteTerm(weight.Real, 0, -root.Real, 0));
            else if (root.Imaginary > 0)
                terms.Add(new CeleriteTerm(2 * weight.Real, -2 * weight.Imaginary, -root.Real, root.Imaginary));
        }

        return [.. terms];
    }

    // The spectrum is Σₖ −2rₖwₖ/(rₖ² − s²). Over the common denominator, its numerator is σ²·β(s)·β(−s).
    public static CarmaModel FromTerms(IEnumerable<CeleriteTerm> terms, double mean, double noiseVariance)
    {
        var (roots, weights) = Exponentials(terms);
        double rate = Math.Exp(roots.Average(root => Math.Log(root.Magnitude)));
        Complex[] poles = Array.ConvertAll(roots, root => root / rate);

        // Coefficients in u = −s², highest power first, and the size of what was added up in each.
        var numerator = new double[poles.Length];
        var sizes = new double[poles.Length];
        for (int k = 0; k < poles.Length; k++)
        {
            var product = new Complex[poles.Length];
            product[0] = -2 * poles[k] * weights[k];
            foreach (Complex pole in poles.Where((_, j) => j != k))
            {
                for (int i = product.Length - 1; i > 0; i--)
                    product[i] += product[i - 1] * pole * pole;
            }

            for (int i = 0; i < product.Length; i++)
                (numerator[i], sizes[i]) = (numerator[i] + product[i].Real, sizes[i] + product[i].Magnitude);
        }

        int lead = 0;
        while (lead + 1 < numerator.Length && Math.Abs(numerator[lead]) < 1e-11 * sizes[lead])
            lead++;
        var zeros = new Complex[numerator.Length - lead - 1];

        // u is ω² on the frequency axis, so a real root that is not negative is a frequency where the power changes sign.
        if (!(numerator[lead] > 0)
            || !Polynomial.FindRoots([.. numerator[(lead + 1)..].Select(c => c / numerator[lead])], zeros)
            || zeros.Any(u => u.Imaginary == 0 && u.Real >= 0))
        {
            throw ModelChecks.Invalid(
                "The terms add up to a spectrum that is not positive at every frequency.",
                "Check their signs; a single complex term needs |b·d| ≤ a·c.");
        }

        zeros = Array.ConvertAll(zeros, u => u.Imaginary == 0 ? -Math.Sqrt(-u.Real) : -Complex.Sqrt(-u));
        return CarmaMap.ToModel(
            FactoredModel.Of(poles, zeros), rate, Math.Sqrt(weights.Sum(weight => weight.Real)), mean, noiseVariance);
    }

    private static (Complex[] Roots, Complex[] Weights) Exponentials(IEnumerable<CeleriteTerm> terms)
    {
        var parts = new OrderedDictionary<Complex, Complex>();
        foreach (var (a, b, c, d) in terms)
        {
            ModelChecks.RequireFinite([a, b, d], "celerite term");
            ModelChecks.RequirePositive(c, "celerite rate c");
            foreach (int sign in (ReadOnlySpan<int>)[1, -1])
            {
                Complex root = d == 0 ? -c : new Complex(-c, sign * d);
                parts[root] = parts.GetValueOrDefault(root) + (0.5 * new Complex(a, -sign * b));
            }
        }

        return parts.Count is 0 or > CarModel.MaxOrder
            ? throw ModelChecks.Invalid($"The terms have {parts.Count} roots in all.", $"Give from 1 to {CarModel.MaxOrder}.")
            : ([.. parts.Keys], [.. parts.Values]);
    }
}
