using CtsFast.Operations;

namespace CtsFast.Cli;

/// <summary>
/// Shows one kind of result. It declares the flags that say where the result goes, checks those places, and only then has the
/// call answered, so that no work is lost to a wrong name.
/// </summary>
internal abstract class Presenter
{
    public const string Section = "Output";

    public static Presenter Of(Verb verb) => verb.Product switch
    {
        VerbProduct.Page => new PagePresenter(),
        VerbProduct.Rows => new RowsPresenter(),
        VerbProduct.Lines => new LinesPresenter(),
        VerbProduct.Model => new ModelPresenter(),
        _ => new SummaryPresenter(),
    };

    public abstract void Declare(VerbCommand command);

    public abstract void Run(Call call);
}
