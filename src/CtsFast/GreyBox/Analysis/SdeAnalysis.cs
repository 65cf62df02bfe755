using System.Collections.Immutable;
using CtsFast.Numerics;

namespace CtsFast.GreyBox;

/// <summary>
/// What a grey-box model gives at its current values, fitted or guessed. Each call throws <see cref="InvalidInputException"/>
/// for data or options that cannot be used, and <see cref="ComputationException"/> where the equations have no finite solution.
/// </summary>
public static class SdeAnalysis
{
    /// <summary>The negative log-likelihood of independent data sets, with the prior and the penalty beside it.</summary>
    /// <param name="model">The model.</param>
    /// <param name="data">One or more data sets.</param>
    /// <param name="options">The objective; null takes the plain Gaussian one.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    public static SdeLikelihood Likelihood(
        this SdeModel model, IReadOnlyList<SdeData> data, SdeOptions? options = null,
        CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(model);
        AlignedData[] sets = AlignedData.All(model.Compiled, data);
        return new SdeObjective(model, sets, SdeOptions.Checked(options), cancellationToken).At(model.Values());
    }

    /// <summary>
    /// Each row given the outputs up to some rows before it, or else the first. The first row is the initial state.
    /// </summary>
    /// <param name="model">The model.</param>
    /// <param name="data">The data. To forecast, add rows with inputs and missing outputs.</param>
    /// <param name="ahead">How many rows ahead, from 1.</param>
    /// <param name="options">The integration tolerance; null takes the default.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    public static SdePrediction Predict(
        this SdeModel model, SdeData data, int ahead = 1, SdeOptions? options = null,
        CancellationToken cancellationToken = default)
    {
        SdeOptions.Require(ahead >= 1, "The number of rows ahead", "from 1", "ahead");
        return new SeriesPass(model, data, options, needsOutputs: true, smooths: false, cancellationToken).Predict(ahead);
    }

    /// <summary>Each row given the outputs up to and including its own.</summary>
    /// <param name="model">The model.</param>
    /// <param name="data">The data.</param>
    /// <param name="options">The integration tolerance; null takes the default.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    public static SdePrediction Filter(
        this SdeModel model, SdeData data, SdeOptions? options = null, CancellationToken cancellationToken = default) =>
        new SeriesPass(model, data, options, needsOutputs: true, smooths: false, cancellationToken).Filter(usesOutputs: true);

    /// <summary>Each row given all outputs, by the Rauch-Tung-Striebel smoother.</summary>
    /// <inheritdoc cref="Filter" path="/param"/>
    public static SdePrediction Smooth(
        this SdeModel model, SdeData data, SdeOptions? options = null, CancellationToken cancellationToken = default) =>
        new SeriesPass(model, data, options, needsOutputs: true, smooths: true, cancellationToken).Smooth();

    /// <summary>Each row given the inputs alone. The data need no outputs.</summary>
    /// <inheritdoc cref="Filter" path="/param"/>
    public static SdePrediction OpenLoop(
        this SdeModel model, SdeData data, SdeOptions? options = null, CancellationToken cancellationToken = default) =>
        new SeriesPass(model, data, options, needsOutputs: false, smooths: false, cancellationToken).Filter(usesOutputs: false);

    /// <summary>
    /// Random paths of the states and the observed outputs, whose first state is drawn from the initial distribution.
    /// </summary>
    /// <param name="model">The model.</param>
    /// <param name="data">The times and the inputs.</param>
    /// <param name="seed">A path depends on the seed and on its own number alone.</param>
    /// <param name="options">How many paths and how fine; null takes the defaults.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    public static ImmutableArray<SdePath> Simulate(
        this SdeModel model, SdeData data, long seed, SdeSimulationOptions? options = null,
        CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(model);
        options ??= new SdeSimulationOptions();
        SdeOptions.Require(options.Paths >= 1, "The number of paths", "from 1", "paths");
        SdeOptions.Require(options.FirstPath >= 0, "The number of the first path", "from 0");
        SdeOptions.Require(options.Substeps >= 1, "The number of substeps", "from 1", "substeps");
        SdeOptions.Require(options.Threads is null or > 0, "The number of threads", "above 0", "threads");
        var aligned = new AlignedData(model.Compiled, data, requireOutputs: false);
        var paths = new SdePath[options.Paths];
        Work.ForEach(paths.Length, options.Threads, path =>
        {
            var random = new SeededRandom(seed, options.FirstPath + path);
            paths[path] = new PathSimulator(model, aligned, random, cancellationToken).Run(options.Substeps);
        });
        return paths.Freeze();
    }
}
