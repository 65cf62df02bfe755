using System.Numerics;
using CsCheck;
using CtsFast.Carma;

namespace CtsFast.Tests.Carma;

[Trait("Category", "Numerical")]
public class StandardFormTests
{
    [Theory]
    [InlineData(6)]
    [InlineData(10)]
    [InlineData(20)]
    public void The_variance_keeps_its_digits_when_poles_and_zeros_span_decades(int order)
    {
        var random = PCG.Parse("00000decades");
        int compared = 0;
        for (int i = 0; i < 400; i++)
        {
            Complex[] poles = Roots(order, random), zeros = Roots(order - 1 - (i % 3), random);
            Complex[] residues = [.. poles.Select(pole => Residue(pole, poles, zeros))];
            double expected = residues.Sum(residue => residue.Real);

            // The residues are an oracle only where they do not cancel.
            if (residues.Sum(residue => residue.Magnitude) > 100 * expected)
                continue;
            compared++;
            Assert.Equal(1, StandardForm.Variance(FactoredModel.Of(poles, zeros)) / expected, 1e-7);
        }

        Assert.InRange(compared, 100, 400);
    }

    /// <summary>Stable roots of sizes from 0.001 to 1,000, of which some are conjugate pairs.</summary>
    private static Complex[] Roots(int count, PCG random)
    {
        double Uniform() => Gen.Double.Unit.Generate(random, null, out _);
        List<Complex> roots = [];
        while (roots.Count < count)
        {
            double size = Math.Pow(10, (6 * Uniform()) - 3);
            var upper = Complex.FromPolarCoordinates(size, Math.PI * (0.51 + (0.48 * Uniform())));
            roots.AddRange(roots.Count + 1 < count && Uniform() < 0.6 ? [upper, Complex.Conjugate(upper)] : [-size]);
        }

        return [.. roots];
    }

    /// <summary>The residue of H(s)·H(−s) at a pole.</summary>
    private static Complex Residue(Complex at, Complex[] poles, Complex[] zeros) =>
        zeros.Aggregate(Complex.One, (product, zero) => product * (at - zero) * (-at - zero))
        / poles.Aggregate(Complex.One, (product, pole) => product * (-at - pole) * (pole == at ? 1 : at - pole));
}
