using CtsFast.Tests;

namespace CtsFast.IO.Tests;

public class IdLedgerTests
{
    [Theory]
    [InlineData(0)]
    [InlineData(16)]
    [InlineData(17)]
    [InlineData(5000)]
    public void Distinct_ids_pass_and_leave_no_file(int count)
    {
        using var folder = new ScratchFolder();
        Assert.True(AreDistinct(folder, Enumerable.Range(0, count), runLength: count > 1000 ? 600 : 16));
        Assert.Empty(folder.FileNames);
    }

    [Fact]
    public void A_repeat_is_found_at_any_distance()
    {
        using var folder = new ScratchFolder();
        for (int second = 1; second < 90; second += 2)
        {
            for (int first = 0; first < second; first += 5)
                Assert.False(AreDistinct(folder, Enumerable.Range(0, 90).Select(id => id == second ? first : id), runLength: 16));
        }
    }

    private static bool AreDistinct(ScratchFolder folder, IEnumerable<int> ids, int runLength)
    {
        using var seen = new IdLedger(folder.PathOf("ids"), runLength);
        return ids.All(id => seen.Add($"id{id}")) && seen.Finish();
    }
}
