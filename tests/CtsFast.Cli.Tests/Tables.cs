using System.Text;
using CtsFast.Tests;
using static System.FormattableString;

namespace CtsFast.Cli.Tests;

/// <summary>Small inputs that tests share.</summary>
internal static class Tables
{
    /// <summary>Four points whose log-likelihood under <see cref="UnitModel"/> is −3.5786092083.</summary>
    public const string FourPoints = "time,value,error\n0,0.5,0.1\n1,0.3,0.1\n3,-0.2,0.1\n7,0.1,0.1\n";

    /// <summary>A damped random walk of mean 0, variance 1 and time scale 2.</summary>
    public const string UnitModel =
        """{"format":1,"kind":"carma","alpha":[0.5],"beta":[],"sigma2":1,"mean":0,"noiseVariance":0}""";

    /// <summary>A damped random walk of mean 10 and sd 1, with gaps near 1, plus white noise.</summary>
    public static string Walk(int count = 150, double timeScale = 3, double noiseSd = 0)
    {
        var random = new Random(7);
        double Uniform() => 1 - random.NextDouble();
        var text = new StringBuilder("time,value\n");
        double time = 0;
        double state = random.NextNormal();
        for (int i = 0; i < count; i++)
        {
            double gap = 0.5 + Uniform();
            double decay = Math.Exp(-gap / timeScale);
            time += gap;
            state = (decay * state) + (Math.Sqrt(1 - (decay * decay)) * random.NextNormal());
            text.Append(Invariant($"{time:F3},{10 + state + (noiseSd * random.NextNormal()):F4}\n"));
        }

        return text.ToString();
    }
}
