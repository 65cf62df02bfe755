using System.Globalization;
using System.Runtime.Intrinsics;
using System.Text;
using CsCheck;
using CtsFast.Tests;
using static CtsFast.IO.Tests.Tables;

namespace CtsFast.IO.Tests;

public class NumberTests
{
    [Theory]
    [InlineData("1;1.234,5\n2;7,25", 1234.5)]
    [InlineData("1;1 234,5\n2;7,25", 1234.5)]
    [InlineData("1;1\u00A0234,5\n2;7,25", 1234.5)]
    [InlineData("1;1'234.5\n2;7.25", 1234.5)]
    [InlineData("1,\"1,234.5\"\n2,7.25", 1234.5)]
    [InlineData("1,\"1,5\"\n2,\"7,25\"", 1.5)]
    [InlineData("1,5;1.234\n2,5;950", 1234)]
    [InlineData("1;1,234\n2;7,25", 1.234)]
    [InlineData("1 1.5D+02\n2 1d0", 150)]
    [InlineData("1 0.1234-105\n2 1", 0.1234e-105)]
    [InlineData("1,−2.5e−1\n2,+1", -0.25)]
    [InlineData("1,2.5-\n2,１２", -2.5)]
    [InlineData("1,\"12,34,567.5\"\n2,\"1,234\"", 1234567.5)]
    [InlineData("1\t1,234\n2\t1,23,456", 1234)]
    [InlineData("1,1.5%\n2,0\n3,NA", 1.5)]
    [InlineData("1;-1,5 %\n2;2 %", -1.5)]
    [InlineData("1,\"-$1,234.50\"\n2,$9.99", -1234.5)]
    [InlineData("1;1.234,50 €\n2;9,99 €", 1234.5)]
    public void Spellings_are_read(string text, double first) => Assert.Equal(first, Read(text).Series.Values[0]);

    [Theory]
    [InlineData("t,y\n1,\"1,234\"\n2,\"2,345\"\n")]
    [InlineData("t\ty\n1\t1,234\n2\t2,345\n")]
    [InlineData("t;y\n1;1.234\n2;950\n")]
    [InlineData("t;y\n1;1.5\n2;2,5\n3;3.5\n")]
    public void A_doubtful_decimal_mark_is_asked_for(string text) => Refuses("--decimal comma", () => Read(text));

    [Fact]
    public void Percentages_are_noted_and_never_mixed_with_fractions()
    {
        Read("t,y\n1,1.5%\n2,2%\n").Notes.Mention("not divided by 100");
        Refuses("only some numbers have a percent sign", () => Read("t,y\n1,1.5%\n2,0.02\n"));
        string fractions = string.Concat(Enumerable.Range(0, 400).Select(i => $"{i},0.5\n"));
        Refuses("line 401", () => Read(fractions + "400,50%\n"));
    }

    [Theory]
    [InlineData(',', 1.234)]
    [InlineData('.', 1234)]
    public void The_decimal_mark_can_be_given(char mark, double expected) =>
        Assert.Equal(expected, Read("t,y\n1,\"1,234\"\n", new() { DecimalMark = mark }).Series.Values[0]);

    [Fact]
    public void The_quick_path_rounds_as_the_runtime_does() =>
        Gen.Select(Gen.String[Gen.Char['0', '9'], 1, 22], Gen.Int[0, 22], Gen.Int[-30, 30], Gen.Bool).Check(
            drawn =>
            {
                var (digits, point, exponent, negative) = drawn;
                string text = (negative ? "-" : "") + digits.Insert(Math.Min(point, digits.Length), ".");
                text += exponent % 2 == 0 ? "" : "e" + exponent.ToString(CultureInfo.InvariantCulture);
                return NumberText.TryPlain(Encoding.ASCII.GetBytes(text), (byte)'.', out double number)
                    && number == double.Parse(text, CultureInfo.InvariantCulture);
            },
            seed: "0000000000b1",
            iter: 200_000);

    [Fact]
    public void The_vector_path_agrees_with_the_quick_one() =>
        Gen.Select(Gen.String[Gen.Char["01234567890123456789.-/:"], 16, 16], Gen.Int[0, 16]).Check(
            drawn =>
            {
                var (text, length) = drawn;
                byte[] bytes = Encoding.ASCII.GetBytes(text);
                bool isNumber = NumberText.TryPlain(bytes.AsSpan(0, length), (byte)'.', out double expected);
                return NumberText.TryShort(Vector128.Create(bytes), length, (byte)'.', out double number) == isNumber
                    && (!isNumber || number == expected);
            },
            seed: "0000000000b2",
            iter: 100_000);

    [Theory]
    [InlineData("9007199254740993", 9007199254740992)]
    [InlineData("4503599627370497.5", 4503599627370498)]
    [InlineData("4503599627370498.5", 4503599627370498)]
    public void Ties_round_to_even(string text, double expected) => Assert.Equal(expected, Read($"1,{text}").Series.Values[0]);

    [Theory]
    [InlineData("", "")]
    [InlineData("", "n/a")]
    [InlineData("", "NULL")]
    [InlineData("", "#DIV/0!")]
    [InlineData("", "<0.1")]
    [InlineData("", "High")]
    [InlineData("", "99.990")]
    [InlineData("", "-99.98999786376953")]
    [InlineData("# Missing values: -200\n", "-200")]
    [InlineData("# missing_value = 0\n", "0.0")]
    [InlineData("# A -77 marks missing data.\n", "-77")]
    [InlineData("# Missing data: M\n", "M")]
    [InlineData("# Missing values: 2\n", "NA")]
    [InlineData("", "#NOM?")]
    [InlineData("", "#¡DIV/0!")]
    [InlineData("", "#N/D")]
    [InlineData("", "Err:502")]
    [InlineData("", "-1.#IND")]
    [InlineData("", "-999.25")]
    public void A_missing_value_is_skipped_and_counted(string preamble, string cell)
    {
        SourcedSeries data = Read($"{preamble}time,value\n0,1\n1,{cell}\n2,2\n3,3\n");
        Assert.Equal([1.0, 2, 3], data.Series.Values);
        Assert.Equal(1, data.SkippedRows);
    }

    [Fact]
    public void A_code_does_not_remove_the_same_time() =>
        Assert.Equal([0.0, 2], Read("0,5\n1,0\n2,6\n", new() { MissingCodes = ["0"] }).Series.Times);

    [Fact]
    public void An_unknown_repeated_extreme_is_kept_with_a_warning()
    {
        SourcedSeries data = Read(string.Concat(Enumerable.Range(0, 40).Select(i => $"{i},{(i % 9 == 0 ? "-200" : i)}\n")));
        Assert.Equal(40, data.Series.Count);
        data.Notices.Warn("--missing -200");
    }

    [Fact]
    public void An_empty_error_is_never_a_zero()
    {
        Assert.Equal([0.1, 0.2], Read("t,y,err\n1,5,0.1\n2,6,\n3,7,0.2\n").Series.Errors);
        Assert.Empty(Read("t,y,err\n1,5,\n2,6,\n").Series.Errors);
    }
}
