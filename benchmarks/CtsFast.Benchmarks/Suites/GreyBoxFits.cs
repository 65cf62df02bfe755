using CtsFast.GreyBox;
using CtsFast.Tests;

namespace CtsFast.Benchmarks;

/// <summary>Warm fits of the linear reference cases on one thread, with standard errors, beside ctsmr once compiled.</summary>
[Suite("sde-linear")]
public class LinearGreyBoxFits
{
    private readonly GreyBoxWork _nile = new("case1_nile");
    private readonly GreyBoxWork _nileWithPrior = new("case1b_nile_map");
    private readonly GreyBoxWork _insulin = new("case2_insulin");
    private readonly GreyBoxWork _testCell = new("case3b_armadillo");

    [Benchmark(Description = "sde fit, Nile")]
    [Peer("ctsmr", "ctsmr-fit.R", "case1_nile", "fit", Tolerance = 1e-4)]
    public double Nile() => _nile.Fit();

    [Benchmark(Description = "sde fit, Nile with a prior")]
    [Peer("ctsmr", "ctsmr-fit.R", "case1b_nile_map", "fit", Tolerance = 1e-4)]
    public double NileWithPrior() => _nileWithPrior.Fit();

    [Benchmark(Description = "sde fit, insulin")]
    [Peer("ctsmr", "ctsmr-fit.R", "case2_insulin", "fit", Tolerance = 1e-4)]
    public double Insulin() => _insulin.Fit();

    [Benchmark(Description = "sde fit, test cell")]
    [Peer("ctsmr", "ctsmr-fit.R", "case3b_armadillo", "fit", Tolerance = 1e-4)]
    public double TestCell() => _testCell.Fit();
}

/// <summary>Likewise for the long case and the nonlinear ones.</summary>
[Suite("sde-large")]
public class LargeGreyBoxFits
{
    private readonly GreyBoxWork _building = new("case3_building");
    private readonly GreyBoxWork _plankton = new("case4_phytoplankton");
    private readonly GreyBoxWork _predators = new("case5_predator_prey");

    [Benchmark(Description = "sde fit, building")]
    [Peer("ctsmr", "ctsmr-fit.R", "case3_building", "fit", Tolerance = 1e-4)]
    public double Building() => _building.Fit();

    [Benchmark(Description = "sde fit, phytoplankton")]
    [Peer("ctsmr", "ctsmr-fit.R", "case4_phytoplankton", "fit", Tolerance = 1e-4)]
    public double Plankton() => _plankton.Fit();

    [Benchmark(Description = "sde fit, predator and prey")]
    [Peer("ctsmr", "ctsmr-fit.R", "case5_predator_prey", "fit", Tolerance = 1e-4)]
    public double Predators() => _predators.Fit();
}

/// <summary>From a model's text to its first likelihood, at the optimum, beside ctsmr's compile step.</summary>
[Suite("sde-start")]
public class GreyBoxStarts
{
    private readonly GreyBoxWork _insulin = new("case2_insulin");
    private readonly GreyBoxWork _predators = new("case5_predator_prey");
    private readonly GreyBoxWork _stiff = new("case6_stiff");

    [Benchmark(Description = "text to first likelihood, insulin")]
    [Peer("ctsmr compile", "ctsmr-fit.R", "case2_insulin", "compile", Tolerance = 1e-4)]
    public double Insulin() => _insulin.FirstLikelihood();

    [Benchmark(Description = "text to first likelihood, predator and prey")]
    [Peer("ctsmr compile", "ctsmr-fit.R", "case5_predator_prey", "compile", Tolerance = 1e-4)]
    public double Predators() => _predators.FirstLikelihood();

    [Benchmark(Description = "text to first likelihood, stiff")]
    public double Stiff() => _stiff.FirstLikelihood();
}

/// <summary>The timed calls on one reference case. Each answers with ctsmr's objective.</summary>
internal sealed class GreyBoxWork(string name)
{
    private static readonly SdeOptions Options = SdeOptions.Ctsmr with { Threads = 1 };

    private readonly GreyBoxCase _case = new(Folders.SharedFile($"reference/greybox/{name}.json"));

    /// <summary>Where ctsmr fails from the case's start, both take the nearer one that the case names.</summary>
    public double Fit()
    {
        SdeModel start = GreyBoxCase.Set(_case.Model, _case.Json["ctsmrFromStart"]?["ctsmrFitAndTimingStartedInsteadAt"]);
        return SdeFit.Fit(start, _case.Data, Options).Likelihood.Objective;
    }

    public double FirstLikelihood() =>
        GreyBoxCase.Set(SdeModel.Parse(_case.Model.Text), _case.Json["optimum"]?["estimates"]).Likelihood(_case.Data, Options)
            .Objective;
}
