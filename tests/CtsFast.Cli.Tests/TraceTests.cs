using CtsFast.IO;
using CtsFast.Tests;

namespace CtsFast.Cli.Tests;

public class TraceTests
{
    [Fact]
    public void The_trace_has_the_coefficients_of_each_iteration()
    {
        string file = Path.Combine(SharedData.RepositoryRoot, "samples", "cycle.csv");
        List<FitProgress> trials = [];
        var options = new FitOptions { Order = 2, Search = SearchMode.Local, Threads = 1, Trace = trials.Add };

        var fit = ProcessFit.Fit(SeriesReader.ReadFile(file, null, Halt).Series, options, Halt);

        double[] last = trials.Where(trial => trial.Order == 2).MaxBy(trial => trial.LogLikelihood).Coefficients.ToArray();
        Assert.Equal(((CarModel)fit.Model).Phi, last, (a, b) => Math.Abs(a - b) < 1e-4);
        Assert.NotEqual(last, trials[0].Coefficients.ToArray());
        Cli.Run("fit", file, "--order", "2", "--trace").Succeeded().Error.Has(", coefficients ");
    }
}
