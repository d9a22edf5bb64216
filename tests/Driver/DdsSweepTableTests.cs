using CsCheck;
using IonoHil.Core;
using IonoHil.Driver.Acquisition;
using IonoHil.Driver.DdsSweeper;

namespace IonoHil.Tests.Driver;

public class DdsSweepTableTests
{
    [Theory]
    [InlineData(100, 125_000_000, 99.671)]
    [InlineData(50, 100_000_000, 50.071)]
    public void The_rate_is_the_nearest_that_the_chip_makes(double wantedKhzS, int referenceHz, double obtainedKhzS)
    {
        DdsSweepTable table = DdsSweepTable.Plan(new(new(1, 20, wantedKhzS), true));
        Assert.Equal(referenceHz, table.ReferenceHz);
        Assert.Equal(obtainedKhzS, table.Obtained.RateKhzS, 0.001);
    }

    [Fact]
    public void Entries_join_up_end_in_silence_and_never_radiate_where_they_must_not() =>
        Gen.Select(Gen.Double[0.5, 10], Gen.Double[0.1, 20], Gen.Double[15, 2000], Gen.Double[0.5, 20], Gen.Double[0, 0.5])
            .Sample(
            (start, span, rate, mutedFrom, mutedSpan) =>
            {
                FrequencyBand muted = new(mutedFrom, mutedFrom + mutedSpan);
                DdsSweepTable table = DdsSweepTable.Plan(new(new(start, start + span, rate), true) { Muted = [muted] });
                double mhzPerWord = 4e-6 * table.ReferenceHz / Math.Pow(2, 32);

                Assert.Equal(rate, table.Obtained.RateKhzS, 0.004 * rate);
                Assert.Equal(table.Obtained.DurationS, table.Entries.SkipLast(1)
                    .Sum(entry => (double)entry.Cycles) / table.ReferenceHz, 1e-4);
                Assert.Equal(0, table.Entries[^1].TransmitAmplitude);
                Assert.All(table.Entries.SkipLast(2).Zip(table.Entries.Skip(1)), pair =>
                    Assert.Equal(pair.First.EndWord, pair.Second.StartWord));
                Assert.All(table.Entries.Where(entry => entry.TransmitAmplitude > 0), entry =>
                {
                    (double low, double high) = (entry.StartWord * mhzPerWord, entry.EndWord * mhzPerWord);
                    Assert.True(low >= start && high <= start + span && (high <= muted.LowMhz || low >= muted.HighMhz));
                });
            },
            seed: "0000000000aa",
            iter: 300,
            threads: 1);

    [Fact]
    public void Nothing_is_driven_unless_asked() =>
        Assert.All(DdsSweepTable.Plan(new(new(1, 20, 100), false)).Entries, entry => Assert.Equal(0, entry.TransmitAmplitude));

    [Fact]
    public void Too_slow_a_rate_is_refused() =>
        Assert.Contains("15 kHz/s", Assert.Throws<InputException>(() => DdsSweepTable.Plan(new(new(1, 2, 10), true))).Message);
}
