using CtsFast.GreyBox;
using CtsFast.IO;

namespace CtsFast.Operations;

/// <summary>Reads a job's inputs, passes on the reader's notes, and keeps track of the unit of the dates.</summary>
internal static class InputReading
{
    public static SourcedSeries ReadSeries(
        this Job job, Input input, ReadingOptions reading, IReadOnlyList<string>? regressors = null)
    {
        using Stream stream = input.OpenTable();
        job.Data =
            SeriesReader.Read(stream, input.Name, reading.ForReader() with { Regressors = regressors ?? [] }, job.Cancellation);
        job.Tell(job.Data.Notices);
        job.Units.SawTimes(job.Data.Axis);
        return job.Data;
    }

    /// <summary>Reads an evenly spaced column for each output. A missing value keeps its place.</summary>
    public static EvenData ReadEven(this Job job, Input input, ReadingOptions reading, int outputs = 1)
    {
        using Stream stream = outputs == 1 ? input.OpenTable() : input.Open();
        if (outputs == 1)
        {
            EvenSeries series = SeriesReader.ReadEven(stream, input.Name, reading.ForReader(), job.Cancellation);
            job.Tell(series.Notices);
            return new EvenData([series]);
        }

        EvenSeries[] data = EvenOutputs.Read(stream, input.Name, outputs, reading.ForReader(), job.Cancellation);
        job.Note("outputs", $"Outputs from {Phrases.List(Array.ConvertAll(data, output => output.ValueColumn))}, in that order.");
        job.Tell(data.SelectMany(output => output.Notices).Where(notice => notice.IsWarning)
            .DistinctBy(notice => notice.Message));
        return new EvenData(data);
    }

    /// <summary>Reads the columns that a grey-box model names, as one data set for each input or each id.</summary>
    public static List<SourcedData> ReadSets(
        this Job job, IReadOnlyList<Input> inputs, ReadingOptions reading, SdeModel model, bool needsOutputs = true)
    {
        var sets = new List<SourcedData>();
        string[] required = needsOutputs ? [.. model.Inputs, .. model.Outputs] : [.. model.Inputs];
        foreach (Input input in inputs)
        {
            using Stream stream = input.OpenTable();
            ColumnTable table = SeriesReader.ReadColumns(
                stream, input.Name, required, needsOutputs ? null : model.Outputs, reading.ForReader(), job.Cancellation);
            job.Tell(table.Notices);
            job.Units.SawTimes(table.Axis);
            foreach (ColumnSet set in table.Sets)
            {
                string label = set.Id is null ? table.Source : inputs.Count == 1 ? set.Id : $"{table.Source}: {set.Id}";
                sets.Add(new SourcedData(SdeDataReader.ToData(model, table, set), table, set.Id) { Label = label });
            }
        }

        return sets.TrueForAll(set => set.Axis.IsDates == sets[0].Axis.IsDates)
            ? sets
            : throw new UsageException(
                "Some of the tables have dates and others numbers for times. Give all the same kind.", "timeUnitMismatch");
    }

    public static ProcessModel ReadModel(this Job job, Input input)
    {
        ProcessModel model = input.Read(ModelFile.Read);
        job.Units.SawModel(model.GetTimeUnit(), input.Name);
        return model;
    }
}
