using CtsFast.GreyBox;
using CtsFast.Tests;

namespace CtsFast.IO.Tests;

/// <summary>Errors, warnings and notes carry a code and an option, which each front spells its own way.</summary>
public class NoticeTests
{
    private const string OpenDates = "date,y\n01/02/2024,1\n02/02/2024,2\n03/04/2024,3\n";

    [Fact]
    public void An_error_is_spelt_for_each_front()
    {
        var refusal = Assert.Throws<InvalidFileException>(() => Tables.Read(OpenDates));
        Notice notice = refusal.Notice;
        Assert.Equal(("ambiguousDates", "date-order", false), (notice.Code, notice.Option, notice.IsWarning));
        Assert.EndsWith("Give DateOrder = DateOrder.DayFirst or DateOrder = DateOrder.MonthFirst.", refusal.Message);
        Assert.EndsWith("Give date_order='dmy' or date_order='mdy'.", notice.ToString(AsKeyword));
    }

    [Fact]
    public void A_note_has_its_code_and_its_option()
    {
        SourcedSeries data = Tables.Read("time,value,error\n1,5,0.1\n2,6,\n3,4,0.1\n4,5,0.1\n");
        Notice skipped = Assert.Single(data.Notices, notice => notice.Code == "rowsSkipped");
        Assert.Equal(("error", false), (skipped.Option, skipped.IsWarning));
        Assert.Equal("Skipped 1 row with no error: line 3. error='none' keeps them.", skipped.ToString(AsKeyword));
        Assert.Contains("Skipped 1 row with no error: line 3. Error = \"none\" keeps them.", data.Notes);
    }

    [Fact]
    public void Text_of_the_file_is_never_taken_for_an_option()
    {
        Notice notice = Assert.Throws<InvalidFileException>(() => Tables.Read("time,value\n1,5\n2,--missing\n3,4\n")).Notice;
        Assert.Equal(("badRow", "missing"), (notice.Code, notice.Option));
        Assert.Contains("'--missing' in", notice.ToString(AsKeyword));
        Assert.Contains("declare it with missing,", notice.ToString(AsKeyword));
    }

    [Fact]
    public void A_series_that_fails_in_a_long_table_keeps_its_notice()
    {
        using var table = SeriesTable.Open(Tables.Stream("id,time,value\na,1,5\na,2,x\nb,1,4\nb,2,3\n"), "data");
        SeriesEntry entry = table.Read(cancellationToken: Halt).First();
        Assert.Equal(("badRow", "missing"), (entry.Failure.Code, entry.Failure.Option));
        Assert.Same(entry.Failure, Assert.Throws<InvalidFileException>(entry.GetSeries).Notice);
    }

    [Fact]
    public void The_engine_names_the_option_at_fault_and_the_one_that_may_help()
    {
        SdeModel house = SdeModelFile.Load(Sample("house-simple.sde"));
        var sets = SdeDataReader.ReadFile(house, Sample("house.csv"), null, Halt).Sets;
        var options = new SdeOptions { HuberThreshold = 0 };
        Notice error = Assert.Throws<InvalidInputException>(() => SdeFit.Fit(house, sets, options, Halt)).Notice;
        Assert.Equal(("invalidOption", "robust"), (error.Code, error.Option));

        Notice warning = SdeFit.Fit(house, sets, new() { MaxIterations = 1 }, Halt).Warnings
            .Single(each => each.Kind == FitWarningKind.NotConverged).Notice;
        Assert.Equal(("notConverged", "max-iterations", true), (warning.Code, warning.Option, warning.IsWarning));
    }

    private static string Sample(string name) => Path.Combine(SharedData.RepositoryRoot, "samples", name);

    private static string AsKeyword(string option, string value) =>
        option.Replace('-', '_') + (value is null ? "" : $"='{value}'");
}
