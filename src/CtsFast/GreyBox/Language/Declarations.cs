namespace CtsFast.GreyBox;

/// <summary>A statement whose formula is still to be read, and the name before its ~.</summary>
internal sealed record Definition(Token Name, Statement Formula, Token? SecondName = null);

/// <summary>A parameter, and where the text names it.</summary>
internal sealed record DeclaredParameter(Token Name, SdeParameter Parameter);

/// <summary>The prior correlation of two parameters.</summary>
internal sealed record DeclaredCorrelation(Token First, Token Second, double Value);

/// <summary>The first pass over a model's text: all but the formulas, which may use names that are declared after them.</summary>
internal sealed class Declarations
{
    public static readonly string[] Keywords =
        ["system", "observe", "variance", "input", "hold", "parameter", "prior", "initial"];

    private const string ParameterForm =
        "Write parameter a = 1 to fix it, and add 'in [0, 10]' or 'free' to estimate it, then 'prior sd 2' for a prior.";

    private readonly Graph _numbers = new();

    public Declarations(string text)
    {
        if (text.Length > Limits.TextLength)
        {
            throw new InvalidInputException(
                InputProblem.InvalidModel, $"The model is longer than {Limits.TextLength} characters.",
                "Check that it is the right text.");
        }

        foreach (Statement statement in Lexer.Split(text))
            Read(statement);
        if (Systems.Count == 0 || Observations.Count == 0)
        {
            throw new InvalidInputException(
                InputProblem.InvalidModel,
                $"The model has no {(Systems.Count == 0 ? "system" : "observe")} statement.",
                "It needs at least one like 'system dx ~ -a*x*dt + s*dw1' and one like 'observe y ~ x'.");
        }
    }

    /// <summary>Named by their states, without the d.</summary>
    public List<Definition> Systems { get; } = [];

    public List<Definition> Observations { get; } = [];

    public List<Definition> Variances { get; } = [];

    public List<Token> Inputs { get; } = [];

    public List<DeclaredParameter> Parameters { get; } = [];

    public List<DeclaredCorrelation> Correlations { get; } = [];

    /// <summary>Named "scale" or "variance".</summary>
    public Definition? Initial { get; private set; }

    public InputHold? Hold { get; private set; }

    private static Definition ReadDefinition(Statement statement, string form, bool mayBePair = false)
    {
        Token name = statement.ExpectName(form);
        Token? second = mayBePair && (statement.Accept(",") || statement.Next.Kind == TokenKind.Name)
            ? statement.ExpectName(form)
            : null;
        statement.Expect("~", form);
        return new Definition(name, statement, second);
    }

    private void Read(Statement statement)
    {
        Token keyword = statement.Take();
        switch (keyword.Text)
        {
            case "system":
                ReadSystem(statement);
                break;
            case "observe":
                Limits.CheckRoom(Observations.Count, Limits.Outputs, "outputs", keyword);
                Observations.Add(ReadDefinition(statement, "Write observe y ~ x."));
                break;
            case "variance":
                Variances.Add(ReadDefinition(statement, "Write variance y ~ exp(S).", mayBePair: true));
                break;
            case "input":
                ReadInputs(statement);
                break;
            case "hold" when Hold is null:
                ReadHold(statement);
                break;
            case "parameter":
                Limits.CheckRoom(Parameters.Count, Limits.Parameters, "parameters", keyword);
                Parameters.Add(ReadParameter(statement));
                break;
            case "prior":
                ReadCorrelation(statement);
                break;
            case "initial" when Initial is null:
                const string Form = "Write initial scale ~ 10, or initial variance ~ exp(v).";
                Initial = statement.Next.Text is "scale" or "variance"
                    ? ReadDefinition(statement, Form)
                    : throw statement.Unexpected("'scale' or 'variance'", Form);
                break;
            case "hold" or "initial":
                throw keyword.Fault($"there is a second {keyword.Text} statement.", "Keep one.");
            default:
                throw keyword.Fault(
                    $"{keyword.Quoted} does not start a statement.", Spelling.Offer(keyword.Text, "keywords", Keywords));
        }
    }

    private void ReadSystem(Statement statement)
    {
        const string Form = "Write system dx ~ -a*x*dt + s*dw1 for a state x.";
        Definition system = ReadDefinition(statement, Form);
        Token name = system.Name;
        if (name.Text is not ['d', var first, ..] || !char.IsLetter(first))
            throw name.Fault($"{name.Quoted} is not d followed by the name of a state.", Form);
        Limits.CheckRoom(Systems.Count, Limits.States, "states", name);
        Systems.Add(system with { Name = name with { Text = name.Text[1..] } });
    }

    private void ReadInputs(Statement statement)
    {
        do
        {
            Limits.CheckRoom(Inputs.Count, Limits.Inputs, "inputs", statement.Next);
            Inputs.Add(statement.ExpectName("Write input u, v."));
        }
        while (statement.Accept(",") || statement.Next.Kind != TokenKind.End);
    }

    private void ReadHold(Statement statement)
    {
        const string Form = "Write hold zero-order or hold first-order.";
        Hold = statement.Accept("zero") ? InputHold.ZeroOrder
            : statement.Accept("first") ? InputHold.FirstOrder
            : throw statement.Unexpected("the kind of hold", Form);
        statement.Expect("-", Form);
        statement.Expect("order", Form);
        statement.ExpectEnd(Form);
    }

    private DeclaredParameter ReadParameter(Statement statement)
    {
        Token name = statement.ExpectName(ParameterForm);
        statement.Expect("=", ParameterForm);
        Token start = statement.Next;
        var parameter = new SdeParameter(name.Text, ReadNumber(statement));
        if (statement.Accept("in"))
        {
            statement.Expect("[", ParameterForm);
            double lower = ReadNumber(statement, mayBeInfinite: true);
            statement.Expect(",", ParameterForm);
            parameter = parameter with { IsEstimated = true, Lower = lower, Upper = ReadNumber(statement, mayBeInfinite: true) };
            statement.Expect("]", ParameterForm);
            if (!(lower < parameter.Value && parameter.Value < parameter.Upper))
            {
                throw start.Fault(
                    $"the start {Wording.Exact(parameter.Value)} of {name.Quoted} is not inside its bounds {parameter.Bounds}.",
                    "It must lie above the lower bound and below the upper.");
            }
        }
        else if (statement.Accept("free"))
        {
            parameter = parameter with { IsEstimated = true };
        }

        Token prior = statement.Next;
        if (statement.Accept("prior"))
        {
            statement.Expect("sd", ParameterForm);
            parameter = parameter with { PriorMean = parameter.Value, PriorSd = ReadNumber(statement) };
            if (!parameter.IsEstimated)
                throw prior.Fault($"{name.Quoted} is fixed, so it cannot have a prior.", ParameterForm);
            if (parameter.PriorSd <= 0)
                throw prior.Fault($"the prior sd of {name.Quoted} is not above 0.", "Give a positive one.");
        }

        statement.ExpectEnd(ParameterForm);
        return new DeclaredParameter(name, parameter);
    }

    private void ReadCorrelation(Statement statement)
    {
        const string Form = "Write prior correlation a b = 0.3.";
        statement.Expect("correlation", Form);
        Token first = statement.ExpectName(Form);
        statement.Accept(",");
        Token second = statement.ExpectName(Form);
        statement.Expect("=", Form);
        Correlations.Add(new DeclaredCorrelation(first, second, ReadNumber(statement)));
        statement.ExpectEnd(Form);
    }

    /// <summary>A number, or a formula of numbers such as log(0.1).</summary>
    private double ReadNumber(Statement statement, bool mayBeInfinite = false)
    {
        Token start = statement.Next;
        double value = new FormulaParser(statement, _numbers, name => Names.Constant(name.Text) is { } constant
            ? _numbers.Constant(constant)
            : throw name.Fault($"expected a number, but found {name.Quoted}.", "Give one like 2.5 or log(0.1).")).Parse().Value;
        return double.IsFinite(value) || (mayBeInfinite && !double.IsNaN(value))
            ? value
            : throw start.Fault("the value is not a finite number.", "Give one like 2.5 or log(0.1).");
    }
}
