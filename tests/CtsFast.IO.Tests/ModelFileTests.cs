using System.Text;
using CtsFast.Tests;

namespace CtsFast.IO.Tests;

public class ModelFileTests
{
    private const string Car =
        """{"format":1,"kind":"car","scale":0.25,"phi":[0.09,0.04],"sigma2":0.30000000000000004,"mean":495,"noiseVariance":0}""";

    private const string Carma =
        """{"format":1,"kind":"carma","alpha":[0.3,0.0012],"beta":[20],"sigma2":1E-06,"mean":19,"noiseVariance":0.5}""";

    private const string Banded =
        """{"format":1,"kind":"carma","alpha":[0.5],"beta":[],"sigma2":1,"mean":0,"noiseVariance":0,"bands":""" +
        """[{"name":"g","mean":19,"amplitude":1},{"name":"r","mean":18,"amplitude":0.8}]}""";

    [Theory]
    [InlineData(Car)]
    [InlineData(Carma)]
    [InlineData(Banded)]
    public void A_model_file_is_saved_as_it_was_loaded(string text)
    {
        using var folder = new ScratchFolder();
        ModelFile.Save(ModelFile.Load(folder.Write("in.json", text)), folder.PathOf("out.json"));
        Assert.Equal(text + "\n", File.ReadAllText(folder.PathOf("out.json")));
    }

    [Theory]
    [InlineData($$"""{"n":4,"model":{{Car}} }""")]
    [InlineData($$"""{"fits":[],"best":{"model":{{Car}} } }""")]
    [InlineData("\uFEFF" + Car)]
    public void A_model_is_found_inside_a_result(string text) =>
        Assert.Equal([0.09, 0.04], Assert.IsType<CarModel>(Read(text)).Phi);

    [Fact]
    public void Mean_noise_and_beta_may_be_left_out()
    {
        ProcessModel model = Read("""{"kind":"carma","alpha":0.5,"sigma2":1}""");
        Assert.Equal((0, 0), (model.Mean, model.NoiseVariance));
        Assert.Equal(1, model.Variance, 1e-14);
    }

    [Theory]
    [InlineData("", "not valid JSON")]
    [InlineData("{\n\"kind\": car}", "line 2, column 9")]
    [InlineData("[1]", "does not hold a JSON object")]
    [InlineData("{}", "\"kind\" is missing")]
    [InlineData("""{"kind":3}""", "\"kind\" must be text")]
    [InlineData("""{"format":3,"kind":"future"}""", "has format 3, and this version reads up to format 2")]
    [InlineData("""{"format":0.5,"kind":"car"}""", "\"format\" must be a whole number")]
    [InlineData("""{"format":1,"kind":"statespace"}""", "of kind 'statespace'")]
    [InlineData("""{"kind":"car","phi":[0.1],"sigma2":1}""", "\"scale\" is missing")]
    [InlineData("""{"kind":"car","scale":1,"phi":[0.1,"x"],"sigma2":1}""", "\"phi\" must be a list of finite numbers")]
    [InlineData("""{"kind":"car","scale":1,"phi":[0.1],"sigma2":1e999}""", "\"sigma2\" must be a finite number")]
    [InlineData("""{"kind":"car","scale":1,"phi":[0.1],"sigma2":1,"noise_variance":1}""", "spelt \"noiseVariance\"")]
    [InlineData("""{"kind":"car","scale":1,"phi":[0.1],"sigma2":1,"sigma2":2}""", "sigma2")]
    [InlineData("""{"kind":"car","scale":1,"phi":[0.1],"sigma2":1,"bands":[1]}""", "\"bands\" must be a list of objects")]
    [InlineData("""{"kind":"car","scale":1,"phi":[1.5],"sigma2":1}""", "stationary")]
    [InlineData("""{"kind":"carma","alpha":[-0.5],"sigma2":1}""", "stationary")]
    public void A_bad_model_file_is_refused_with_its_cause(string text, string expected)
    {
        string message = Assert.Throws<InvalidFileException>(() => Read(text)).Message;
        Assert.StartsWith("model.json", message, StringComparison.Ordinal);
        Assert.Contains(expected, message, StringComparison.Ordinal);
    }

    private static ProcessModel Read(string text)
    {
        using var stream = new MemoryStream(Encoding.UTF8.GetBytes(text));
        return ModelFile.Read(stream, "model.json");
    }
}
