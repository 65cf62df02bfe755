using CtsFast.Estimation;
using CtsFast.Numerics;

namespace CtsFast.StateSpace;

/// <summary>
/// A series, its regressors and the rules on their coefficients, checked and ready to be fitted with the errors of a model. A
/// fixed coefficient is subtracted, one with bounds or a prior is searched for, and the others come from least squares at each
/// trial. The likelihood works on the residuals of a first regression, so that a large level or trend costs no digits.
/// </summary>
internal sealed class Regression
{
    /// <summary>A column that keeps less than this share of its size is only rounding.</summary>
    private const double Rounding = 1e-14, Collinear = 1e-10;

    /// <summary>A pass holds a vector for each cell of the values and the regressors, in one array.</summary>
    private const int MostCells = 33_000_000;

    private readonly double[] _first, _units;

    public Regression(
        DifferencedModel model,
        double[] values,
        IReadOnlyList<Regressor> regressors,
        IReadOnlyList<ParameterRule> rules,
        bool? fillsGaps = null)
    {
        (Values, Regressors, Rules) = (values, regressors, rules);
        Names = [.. Enumerable.Range(0, model.Count).Select(model.Name), .. regressors.Select(regressor => regressor.Name)];
        CheckRegressors();
        ParameterRule.Check(rules, Names);
        FixedValues =
            Array.ConvertAll(Names, name => rules.FirstOrDefault(rule => rule.Name == name && rule.Option == "fix")?.Lower);
        int[] free = [.. Enumerable.Range(0, regressors.Count).Where(j => FixedValues[model.Count + j] is null)];
        bool HasRule(int j) => rules.Any(rule => rule.Name == regressors[j].Name);
        (Order, Searched) = ([.. free.Where(HasRule), .. free.Where(j => !HasRule(j))], free.Count(HasRule));

        var (observed, mean, sd) = SeriesFaults.CheckedMoments(values);
        FreeCount = FixedValues.Count(value => value is null) + (model.HasScale ? 1 : 0);
        int needed = model.Delta.Length + Math.Max(1, FreeCount);
        if (observed < needed)
        {
            throw new InvalidInputException(
                InputProblem.TooFewPoints,
                $"The series has too few points for this model: {observed}.",
                $"Give at least {needed}, or use a smaller model.");
        }

        if (sd == 0)
            throw SeriesFaults.NoVariation("The series");

        double[] rest = Errors([.. FixedValues.Skip(model.Count).Select(value => value ?? 0)]);
        double[][] columns = [.. Order.Select(j => regressors[j].Values.AsSpan(0, values.Length).ToArray()), rest];
        var plain = new DifferencedLikelihood(model, new DifferencedSeries(model, columns, fillsGaps));
        double[] set = [.. model.Plain, .. new double[Order.Length]], triangle = new double[Order.Length * Order.Length];
        double variance = plain.Evaluate(set, 0, default, triangle).Likelihood.S2;
        (_first, _units) = (set[model.Count..], new double[Order.Length]);
        for (int j = 0; j < Order.Length; j++)
        {
            double own = triangle[j * (Order.Length + 1)];
            if (!(Math.Sqrt(own) > Collinear * Dense.Norm(regressors[Order[j]].Values.AsSpan(0, values.Length))))
                throw Redundant(regressors[Order[j]].Name, model);
            _units[j] = Math.Sqrt(variance * plain.Count / own);
            Dense.AddScaled(plain.Series.Columns[^1], -_first[j], plain.Series.Columns[j]);
        }

        if (!(Math.Sqrt(variance) > (Order.Length > 1 ? Rounding : 0.1 * Rounding) * (Math.Abs(mean) + sd)))
            throw SeriesFaults.NoVariation(Order.Length > 0 ? "The series less its regression" : "The differenced series");
        Likelihood = new DifferencedLikelihood(model, plain.Series) { Unit = variance };
    }

    public DifferencedLikelihood Likelihood { get; }

    public DifferencedModel Model => Likelihood.Model;

    public double[] Values { get; }

    public IReadOnlyList<Regressor> Regressors { get; }

    public IReadOnlyList<ParameterRule> Rules { get; }

    /// <summary>The model's parameters, and then the regressors.</summary>
    public string[] Names { get; }

    /// <summary>For each name, the value at which it is held.</summary>
    public double?[] FixedValues { get; }

    /// <summary>The number of parameters that are estimated, any σ² included.</summary>
    public int FreeCount { get; }

    /// <summary>The regressor of each column of the likelihood.</summary>
    public int[] Order { get; }

    /// <summary>How many of the first columns have their coefficient searched for.</summary>
    public int Searched { get; }

    /// <summary>The coefficients that are searched for, as the first regression gives them.</summary>
    public ReadOnlySpan<double> FirstCoefficients => _first.AsSpan(0, Searched);

    /// <summary>The model's parameters and the coefficients that are searched for, with the rules applied.</summary>
    public ParameterSpace SpaceWith(IEnumerable<Parameter> own)
    {
        Parameter[] all =
        [
            .. own,
            .. Enumerable.Range(0, Searched).Select(
                j => new Parameter(Regressors[Order[j]].Name, Transform.Linear, _units[j]) { Origin = _first[j] }),
        ];
        ParameterRule.Apply(Rules, all);
        return new ParameterSpace(all);
    }

    /// <summary>The likelihood's set for the values of a search's parameters, which it may take over.</summary>
    public double[] SetOf(double[] searched)
    {
        Array.Resize(ref searched, Model.Count + Order.Length);
        for (int j = 0; j < Searched; j++)
            searched[Model.Count + j] -= _first[j];
        return searched;
    }

    /// <summary>The value for each name, from an evaluated set.</summary>
    public double[] EstimatesOf(double[] set)
    {
        double[] estimates = Array.ConvertAll(FixedValues, value => value ?? 0);
        Array.Copy(set, estimates, Model.Count);
        for (int j = 0; j < Order.Length; j++)
            estimates[Model.Count + Order[j]] = _first[j] + set[Model.Count + j];
        return estimates;
    }

    /// <summary>The values less the regression.</summary>
    public double[] Errors(ReadOnlySpan<double> coefficients)
    {
        double[] errors = [.. Values];
        for (int j = 0; j < Regressors.Count; j++)
            Dense.AddScaled(errors, -coefficients[j], Regressors[j].Values.AsSpan());
        return errors;
    }

    private static InvalidInputException Redundant(string name, DifferencedModel model) => InvalidInputException.About(
        "regressors",
        $"The regressor '{name}' adds nothing to the regressors before it"
        + (model.Delta.Length > 0 ? ", once it is differenced." : "."),
        model.HasScale
            ? "Leave it out, or fix its coefficient."
            : "Leave it out: the level, the slope or the season stands for it.");

    private void CheckRegressors()
    {
        if ((Regressors.Count + 1L) * Values.Length > MostCells)
        {
            throw SeriesFaults.Option(
                $"{Values.Length} points with {Wording.Count(Regressors.Count, "regressor")} are too many to fit.",
                "Use fewer points or fewer regressors.");
        }

        foreach (Regressor regressor in Regressors)
        {
            if (Names.AsSpan().Count(regressor.Name) > 1)
                throw InvalidInputException.About(
                    "regressors", $"The name '{regressor.Name}' is taken.", "Rename that regressor.");
            if (regressor.Values.Length < Values.Length)
            {
                throw new InvalidInputException(
                    InputProblem.ShapeMismatch,
                    $"The regressor '{regressor.Name}' has {Wording.Count(regressor.Values.Length, "value")}.",
                    $"Give one for each of the {Values.Length} points, and then one for each step of any forecast.");
            }
        }
    }
}
