using System.Collections.Immutable;
using CtsFast.Estimation;
using CtsFast.Numerics;

namespace CtsFast.Carma;

/// <summary>The covariance of a model's own parameters, from the information of the search by the delta method.</summary>
internal sealed class Uncertainty
{
    /// <summary>An error of this many times a positive parameter says only that a root has run to a limit.</summary>
    private const double MostRelativeError = 1e3;

    private readonly ProcessTrial _top;
    private readonly ProcessModel _model;
    private readonly FitSetup _setup;

    /// <summary>The number of coefficients, and of all coordinates of the search.</summary>
    private readonly int _coefficientCount, _dimension;

    /// <summary>The coordinates, then the means, then the log of the common factor where it is concentrated out.</summary>
    private readonly int _count;

    /// <summary>The number of the model's parameters, in which the terms of the mean stand for the search's columns.</summary>
    private readonly int _rows;
    private readonly double[] _coefficients;
    private readonly double[] _covariance;

    public Uncertainty(ProcessTrial top, ProcessModel model)
    {
        (_top, _model, _setup) = (top, model, top.Setup);
        (_coefficientCount, _dimension) = (top.ModelPoint.Length, top.Point.Length);
        _count = _dimension + _setup.MeanColumns + (_setup.Concentrated ? 1 : 0);
        _coefficients = model is CarmaModel carma ? [.. carma.Alpha, .. carma.Beta] : [.. ((CarModel)model).Phi];

        var jacobian = new double[_count * _count];
        top.Problem.Coordinates.DifferentiateCoefficients(top.ModelPoint, _setup.Rate, jacobian, _count);
        CompleteJacobian(jacobian, FittedModel.VarianceUnit(top));
        _rows = _count - _setup.Terms + (model.Regression?.Names.Length ?? 0);
        _covariance = new double[_rows * _rows];
        Dense.Sandwich(ToTerms(jacobian), SearchCovariance(FittedModel.Correction(top)), _covariance, _rows, _count);
        Covariance = new ParameterCovariance(Names(), _covariance);
        StandardErrors = Errors(null);
        TStatistics = top.MaOrder is null && !FixesARoot() ? OrthogonalisedPhi() : [];

        // Where a root has run to a limit the search's information is rounding, and the errors are taken anew.
        double[] errors = [StandardErrors.Sigma2, .. StandardErrors.Alpha, .. StandardErrors.Beta];
        if (model is CarmaModel { Order: > 1 } limited && _setup.Options.Rules.Count == 0
            && Array.Exists(errors, double.IsInfinity)
            && (Limit = LimitCovariance.Of(limited, _setup.Data, _setup.Reference)) is not null)
        {
            StandardErrors = Errors(Limit);
        }
    }

    /// <summary>The largest factor by which correlation with the others inflates an estimate's variance.</summary>
    public double Inflation { get; private set; }

    public ParameterCovariance Covariance { get; }

    public ModelStandardErrors StandardErrors { get; }

    /// <summary>Null unless a root has run to zero or to infinity.</summary>
    public LimitCovariance? Limit { get; }

    public ImmutableArray<double> TStatistics { get; }

    private int AmplitudeRow => _coefficientCount + 1 + _setup.Noises;

    private int MeanRow => AmplitudeRow + _setup.Bands - 1;

    private int TermRow => _count - _setup.Terms;

    /// <summary>The end of a climb, which must have a likelihood.</summary>
    public static ProcessTrial Usable(LocalSearch climb)
    {
        ProcessTrial end = ProcessTrial.Of(climb);
        if (end.IsUsable)
            return end;
        if (end.Setup.Options.Rules.Count > 0)
        {
            string limit = end.Setup.Options.MinPeriod > 0 ? ", or allow a shorter period" : "";
            throw FitPlan.Invalid(
                $"No model of order {end.Order} with {string.Join(" and ", end.Setup.Options.Rules)} could be fitted.",
                $"Check the values and their units{limit}.",
                end.Setup.Options.Rules[0].Option);
        }

        throw new ComputationException(
            $"No model of order {end.Order} that was tried has a finite likelihood in double precision. Allow for observation "
            + "noise, merge times that almost coincide, or try a lower order.");
    }

    /// <summary>The end of a climb with the information taken at its own means, which trail the search by a step.</summary>
    public static async Job<ProcessTrial> Settle(LocalSearch climb, Scheduler scheduler)
    {
        ProcessTrial end = Usable(climb);
        if (end is { Wanted: Wanted.Information, MeanGain: < 1e-3 })
            return end;
        var again = new ProcessTrial(end.Problem) { AllowsFallback = true };
        await scheduler.Evaluate(again.Ask(end.Point, Wanted.Information, end));
        return again.IsUsable || end.Wanted != Wanted.Information ? again : end;
    }

    /// <summary>The covariance in the terms of <see cref="_count"/>.</summary>
    private double[] SearchCovariance(double correction)
    {
        // Invert among the lanes, where the matrix is well conditioned, and only then change coordinates.
        int size = _dimension + _setup.MeanColumns;
        DifferenceSums best = _top.Differences;
        var inLanes = new double[size * size];
        best.Combine(_top.Problem.FollowsCts ? 0 : 0.5, inLanes);
        if (_setup.Options.Rules.Count > 0)
            return RuledCovariance(inLanes, size, correction);
        Inflation = Cholesky.InvertInformation(inLanes, size);

        // Coordinates = Sensitivity⁻ᵀ·lanes. Row-major Sensitivity is its own transpose in LAPACK's column order.
        var inverse = new double[_dimension * _dimension];
        Dense.SetIdentity(inverse, _dimension);
        if (!Lapack.Solve([.. best.Sensitivity], inverse, _dimension, _dimension))
            throw new ComputationException("The fitted model is too degenerate for standard errors. Try a lower order.");

        var change = new double[_count * size];
        for (int lane = 0; lane < _dimension; lane++)
        {
            for (int k = 0; k < _dimension; k++)
                change[(k * size) + lane] = inverse[(lane * _dimension) + k];

            // The common factor falls as the geometric mean of F rises. Their product is independent of all else.
            if (_setup.Concentrated)
                change[(size * size) + lane] = -best.MeanVarianceChange[lane];
        }

        for (int mean = _dimension; mean < size; mean++)
            change[(mean * size) + mean] = 1;
        return Changed(change, inLanes, size, correction);
    }

    /// <summary>The same, with the priors' information added and the fixed coordinates left out.</summary>
    private double[] RuledCovariance(double[] inLanes, int size, double correction)
    {
        DifferenceSums best = _top.Differences;
        double[] sensitivity = new double[size * size], information = new double[size * size], change = new double[_count * size];
        Dense.SetIdentity(sensitivity, size);
        for (int k = 0; k < _dimension; k++)
            best.Sensitivity.AsSpan(k * _dimension, _dimension).CopyTo(sensitivity.AsSpan(k * size));
        Dense.Sandwich(sensitivity, inLanes, information, size, size);

        Trial priors = new Trial(_top.Problem).Ask(_top.Point, Wanted.Information, null);
        _top.Problem.Space.AddPriors(priors);
        for (int k = 0; k < size; k++)
        {
            bool isFixed = k < _dimension && _top.Problem.Space[k].IsFixed;
            for (int j = 0; isFixed && j < size; j++)
                information[(k * size) + j] = information[(j * size) + k] = k == j ? 1 : 0;
            information[k * (size + 1)] += k < _dimension ? priors.Information[k * (_dimension + 1)] : 0;
            change[k * (size + 1)] = isFixed ? 0 : 1;
            if (_setup.Concentrated && k < _dimension && !isFixed)
                change[(size * size) + k] = -Dense.Dot(best.MeanVarianceChange, best.Sensitivity.AsSpan(k * _dimension));
        }

        Inflation = Cholesky.InvertInformation(information, size);
        return Changed(change, information, size, correction);
    }

    private double[] Changed(double[] change, double[] inverse, int size, double correction)
    {
        var covariance = new double[_count * _count];
        Dense.Sandwich(change, inverse, covariance, _count, size);
        if (_setup.Concentrated)
            covariance[^1] += 2.0 / _setup.EffectiveCount;
        Dense.Scale(covariance, correction);
        return covariance;
    }

    /// <summary>Adds the rows that follow the coefficients: log σ², the noise variance, the amplitudes and the means.</summary>
    private void CompleteJacobian(double[] jacobian, double varianceUnit)
    {
        jacobian[(_coefficientCount * _count) + (_setup.Concentrated ? _count - 1 : _coefficientCount)] = 1;
        for (int band = 0; band < _setup.Noises; band++)
        {
            Span<double> row = jacobian.AsSpan((_coefficientCount + 1 + band) * _count, _count);
            double noise = _setup.HasBandNoise ? _model.Bands[band].NoiseVariance : _model.NoiseVariance;
            row[_coefficientCount + _setup.NoiseIndex + band] = noise + (_setup.NoiseKnee(band) * varianceUnit);
            if (_setup.Concentrated)
                row[^1] = noise;
        }

        for (int i = 0; i < _setup.Bands - 1; i++)
            jacobian[((AmplitudeRow + i) * _count) + _coefficientCount + _setup.AmplitudeIndex + i] =
                _setup.BandAmplitude(_top.Extras, _setup.BandAt(i));
        for (int i = 0; i < _count - MeanRow; i++)
            jacobian[((MeanRow + i) * _count) + _coefficientCount + _setup.MeanIndex + i] = _setup.Unit;
    }

    /// <summary>Changes the rows of the means and the columns' coefficients into those of the model's own.</summary>
    private double[] ToTerms(double[] jacobian)
    {
        if (_setup.Terms == 0)
            return jacobian;
        Array.Resize(ref jacobian, _rows * _count);
        int first = _coefficientCount + _setup.MeanIndex + TermRow - MeanRow;
        for (int column = 0; column < _setup.Terms; column++)
        {
            var step = new double[_setup.Terms];
            step[column] = _setup.Unit;
            double[] change = _setup.Series.Design!.ToTerms(new double[_setup.Bands], step);
            for (int row = MeanRow; row < _rows; row++)
                jacobian[(row * _count) + first + column] = change[row - TermRow + _setup.Bands];
        }

        return jacobian;
    }

    private ImmutableArray<string> Names()
    {
        ImmutableArray<string> bands = _setup.Series.BandNames;
        var names = ImmutableArray.CreateBuilder<string>(_rows);
        for (int k = 0; k < _coefficientCount; k++)
        {
            bool isCar = _top.MaOrder is null;
            names.Add(isCar ? CarCoordinates.NameOf(k) : k < _top.Order ? $"alpha{k + 1}" : $"beta{k + 1 - _top.Order}");
        }

        names.Add("logSigma2");
        for (int band = 0; band < _setup.Noises; band++)
            names.Add(_setup.HasBandNoise ? $"noiseVariance[{bands[band]}]" : "noiseVariance");
        for (int place = 0; place < _setup.Bands - 1; place++)
            names.Add($"amplitude[{bands[_setup.BandAt(place)]}]");
        for (int band = 0; band < TermRow - MeanRow; band++)
            names.Add(_setup.MeanName(band));
        names.AddRange(_model.Regression?.Names ?? []);
        return names.MoveToImmutable();
    }

    private ModelStandardErrors Errors(LimitCovariance? limit)
    {
        var errors = new double[_rows];
        for (int i = 0; i < _rows; i++)
            errors[i] = Math.Sqrt(_covariance[(i * _rows) + i]);
        if (limit is not null)
        {
            errors[_coefficientCount] = limit.RelativeError(model => model.Sigma2);
            for (int k = 0; k < _top.Order; k++)
                errors[k] = _coefficients[k] * limit.RelativeError(model => model.Alpha[k]);
        }

        bool car = _top.MaOrder is null;
        for (int i = 0; !car && i <= _coefficientCount; i++)
        {
            if (errors[i] > MostRelativeError * (i < _coefficientCount ? _coefficients[i] : 1))
                errors[i] = double.PositiveInfinity;
        }

        bool banded = !_setup.Series.BandNames.IsEmpty;
        return new ModelStandardErrors
        {
            Phi = car ? [.. errors.AsSpan(0, _coefficientCount)] : [],
            Alpha = car ? [] : [.. errors.AsSpan(0, _top.Order)],
            Beta = car ? [] : [.. errors.AsSpan(_top.Order.._coefficientCount)],
            Sigma2 = _model.Sigma2 * errors[_coefficientCount],
            NoiseVariance = _setup.Options.EstimateNoise && !_setup.HasBandNoise ? errors[_coefficientCount + 1] : null,
            Regression = [.. errors.AsSpan(TermRow)],
            Lambda = _model.Transform?.LambdaError,
            Mean = TermRow > MeanRow ? errors[MeanRow + _setup.Reference] : null,
            BandMeans = banded ? [.. errors.AsSpan(MeanRow..TermRow)] : [],
            BandAmplitudes = banded ? ImmutableArray.Create(errors[AmplitudeRow..MeanRow]).Insert(_setup.Reference, 0) : [],
            BandNoiseVariances = _setup.HasBandNoise ? [.. errors.AsSpan(_coefficientCount + 1, _setup.Bands)] : [],
        };
    }

    /// <summary>φ then has a singular covariance, and no t statistics.</summary>
    private bool FixesARoot() => Enumerable.Range(0, _coefficientCount).Any(k => _top.Problem.Space[k].IsFixed);

    /// <summary>U·φ, where UᵀU is the inverse of φ's covariance and U is upper triangular.</summary>
    private ImmutableArray<double> OrthogonalisedPhi()
    {
        // With the order of φ reversed, U⁻¹ is the Cholesky factor of the covariance.
        int p = _coefficientCount;
        var factor = new double[p * p];
        double[] t = [.. _coefficients];
        for (double ridge = 0; ridge < 10; ridge = Math.Max(1e-15, 100 * ridge))
        {
            for (int i = 0; i < p; i++)
            {
                for (int j = 0; j <= i; j++)
                    factor[(i * p) + j] = _covariance[((p - 1 - i) * _rows) + p - 1 - j] * (i == j ? 1 + ridge : 1);
            }

            if (!Cholesky.Factor(factor, p))
                continue;
            Array.Reverse(t);
            Cholesky.Forward(factor, t);
            Array.Reverse(t);
            return [.. t];
        }

        // The covariance is not finite: no coefficient is known to differ from zero.
        return [.. new double[p]];
    }
}
