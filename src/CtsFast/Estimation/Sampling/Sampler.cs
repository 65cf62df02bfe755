using CtsFast.Numerics;

namespace CtsFast.Estimation;

/// <summary>
/// Draws from the posterior of any problem, by its values alone. A population is tempered from the priors to the posterior, and
/// a mixture is fitted to it as it goes. Then a few of its walkers go on as chains, with that mixture as their fixed proposal.
/// All random numbers are taken on the caller's thread in a fixed order, so a seed gives the same draws on any scheduler.
/// </summary>
internal sealed class Sampler
{
    /// <summary>The most steps of tempering. The last goes all the way.</summary>
    private const int MostStages = 300;

    /// <summary>Draws are thinned until neighbours are correlated by less than this.</summary>
    private const double Correlation = 0.3;

    /// <summary>
    /// The nanoseconds, by the problem's own estimate, that the usual number of draws may take at an effort of 1.
    /// </summary>
    private const double Budget = 2.4e10;

    private readonly SamplingTarget _target;
    private readonly PosteriorOptions _options;
    private readonly SeededRandom _random;
    private readonly int _dimension, _mostThinning;

    private Sampler(SamplingTarget target, PosteriorOptions options)
    {
        (_target, _options, _random, _dimension) = (target, options, new SeededRandom(options.Seed), target.Axes.Count);
        double trialCost = (0.25 * target.Problem.Cost) + 1000 + (30 * _dimension * _dimension);
        _mostThinning = options.Effort * (int)Math.Clamp(Budget / (PosteriorOptions.UsualDraws * trialCost), 4, 400);
    }

    /// <summary>Samples a target, given points of its problem at or near the modes that a search has found.</summary>
    /// <exception cref="InvalidInputException">An option is out of range, or there is nothing to draw.</exception>
    /// <exception cref="ComputationException">The priors leave no point with a likelihood.</exception>
    public static Job<Posterior> Run(
        SamplingTarget target, IReadOnlyList<double[]> starts, PosteriorOptions options, Scheduler scheduler)
    {
        options.Check();
        return target.Axes.Count > 0
            ? new Sampler(target, options).Sample(starts, scheduler)
            : throw InvalidInputException.About("fix", "With so much fixed, there is no parameter to draw.", "Leave one free.");
    }

    /// <summary>The largest correlation, over the walkers, between a coordinate or the log density then and now.</summary>
    private static double Memory(double[][] then, double[][] now)
    {
        double most = 0;
        for (int i = 0; i < then.Length; i++)
            most = Math.Max(most, Dense.Dot(then[i], now[i]));
        return most;
    }

    private async Job<Posterior> Sample(IReadOnlyList<double[]> starts, Scheduler scheduler)
    {
        var (modes, broad) = await FirstProposal.Find(_target, starts, scheduler);
        var population = new Population(_target, 64 * Math.Clamp(_dimension, 3, 16), modes, broad, _random, scheduler);
        await Temper(population);
        int thinning = await Settle(population);

        // With few draws, fewer chains leave each long enough to be judged.
        await population.Keep(_options.Draws < PosteriorOptions.UsualDraws ? 8 : 16);
        for (int round = 0; ; round++)
        {
            Posterior posterior = await Draw(population, thinning);
            if (posterior.Converged || posterior.HasTooFewDraws || round == 7 || (thinning == _mostThinning && round > 0))
                return posterior;

            // Draws that failed still show where the proposal fell short.
            population.Adapt(iterations: 4);
            double shortfall = 0.5 * posterior.DrawCount / posterior.LeastEffectiveDraws;
            thinning = (int)Math.Min(_mostThinning, Math.Ceiling(thinning * (shortfall < 2 ? 2 : Math.Min(shortfall, 4))));
        }
    }

    /// <summary>Sequential Monte Carlo, from the breadth of the priors to the posterior.</summary>
    private async Job<bool> Temper(Population population)
    {
        await population.Scatter();
        for (int stage = 1; population.Power < 1; stage++)
        {
            population.Cool(allTheWay: stage == MostStages);
            double travel = 0;
            for (int move = 0; travel < 0.7 && move < Math.Min(2 + _dimension, _mostThinning); move++)
                travel += await population.Move();
        }

        return true;
    }

    /// <summary>
    /// Refits the proposal while that helps, and gives the number of moves in which a walker forgets its point.
    /// </summary>
    private async Job<int> Settle(Population population)
    {
        int thinning = Math.Min(4 * _dimension, _mostThinning);
        for (int round = 0; ; round++)
        {
            double[][] then = Standardized(population);
            int moves = 0, before = thinning, limit = Math.Min(2 * before, _mostThinning);
            do
            {
                await population.Move();
                if (++moves % ((before + 5) / 6) == 0 || moves <= 2)
                    population.Note();
            }
            while (moves < limit && Memory(then, Standardized(population)) > Correlation);

            thinning = moves;
            if (round > 0 && (moves <= 2 || round == 9 || (round > 1 && moves >= 0.8 * before && moves < 2 * before)))
                return thinning;
            for (int more = moves; more < Math.Min(2 + _dimension, 8); more++)
            {
                await population.Move();
                population.Note();
            }

            population.Adapt(iterations: 4);
        }
    }

    /// <summary>Each coordinate of the walkers, and then their log density, with a mean of 0 and a norm of 1.</summary>
    private double[][] Standardized(Population population)
    {
        Walker[] walkers = population.Walkers;
        var columns = new double[_dimension + 1][];
        for (int i = 0; i <= _dimension; i++)
        {
            double[] column = columns[i] = new double[walkers.Length];
            double sum = 0;
            for (int w = 0; w < column.Length; w++)
                sum += column[w] = i < _dimension ? walkers[w].Current.Point[i] : walkers[w].Current.LogPosterior;
            foreach (ref double value in column.AsSpan())
                value -= sum / column.Length;
            Dense.Scale(column, 1 / (Dense.Norm(column) + 1e-300));
        }

        return columns;
    }

    private async Job<Posterior> Draw(Population population, int thinning)
    {
        Walker[] chains = population.Walkers;
        int length = Math.Max(ChainDiagnostics.LeastLength, (_options.Draws + chains.Length - 1) / chains.Length);
        var draws = new double[_target.Quantities.Count][];
        for (int q = 0; q < draws.Length; q++)
            draws[q] = new double[length * chains.Length];

        var values = new double[draws.Length];
        for (int step = 0; step < length; step++)
        {
            for (int move = 0; move < thinning; move++)
                await population.Move();
            if (step % (1 + (length / 500)) == 0)
                population.Note();
            for (int chain = 0; chain < chains.Length; chain++)
            {
                _target.Record(chains[chain].Current.Trial, _random, values);
                for (int q = 0; q < draws.Length; q++)
                    draws[q][(step * chains.Length) + chain] = values[q];
            }
        }

        return new Posterior(_target, _options, draws, chains.Length, thinning);
    }
}
