using System.Text.Json;
using IonoHil.Compare;
using IonoHil.Station.Archives;
using IonoHil.Station.Tracking;
using MathNet.Numerics.Distributions;
using static IonoHil.Benchmarks.SyntheticIndex;

namespace IonoHil.Tests.Station;

public sealed class EventTests : IDisposable
{
    private readonly Scratch scratch = new();

    [Fact]
    public void An_enhancement_and_a_depletion_that_cross_stay_two_events()
    {
        IReadOnlyList<SkyEvent> events = Link(Enumerable.Range(0, 11)
            .Select(minute => Row(minute, "disturbed", Size(220 - (3 * minute), 5e4 + minute), Size(190 + (3 * minute), -3e4))));

        Assert.Equal([-50, 50], events.Select(one => one.VerticalSpeedMS.Value));
        Assert.All(events, one => Assert.Equal((Start, Start.AddMinutes(10), 11), (one.StartUtc, one.EndUtc, one.Detections)));
        Assert.Equal(50_010, events[0].Peak.DensityCm3.Value);
        Assert.Equal(Start.AddMinutes(10), events[0].PeakSounding.Slot);
    }

    [Theory]
    [InlineData(5, 200, new[] { 4 })]
    [InlineData(6, 200, new[] { 2, 2 })]
    [InlineData(2, 230, new[] { 2, 2 })]
    public void An_event_outlasts_three_misses_but_not_four_or_a_leap(int minute, double heightKm, int[] lengths)
    {
        IReadOnlyList<SkyEvent> events = Link(
        [
            Row(0, "disturbed", Size(200)), Row(1, "disturbed", Size(200)),
            Row(minute, "disturbed", Size(heightKm)), Row(minute + 1, "disturbed", Size(heightKm)),
        ]);
        Assert.Equal(lengths, events.Select(one => one.Detections));
    }

    [Fact]
    public void What_cannot_be_told_is_left_out()
    {
        Assert.Empty(Link([Row(0, "disturbed", Size(200)), Row(1, "quiet"), Row(2, "undetermined")]));
        Assert.Null(Assert.Single(Link([Row(0, "disturbed"), Row(1, "disturbed")])).Peak);

        SkyEvent sparse =
            Assert.Single(Link([Row(0, "disturbed", Size(200)), Row(1, "disturbed"), Row(2, "disturbed", Size(199))]));
        Assert.Equal(3, sparse.Detections);
        Assert.Null(sparse.VerticalSpeedMS);
    }

    [Fact]
    public void The_speeds_interval_allows_for_heights_that_all_err_together()
    {
        // Heights of ±0.98 km at the ends of two minutes.
        SkyEvent even = Link(Enumerable.Range(0, 3).Select(minute => Row(minute, "disturbed", Size(200))))[0];
        Assert.Equal(2 * 980 / 120.0, even.VerticalSpeedMS.High.Value, 0.001);
    }

    [Fact]
    public void The_speeds_interval_covers_the_truth_even_if_heights_scatter_more_than_they_claim()
    {
        Normal noise = new(0, 2, new Random(1));
        Estimate[] speeds =
        [
            .. Enumerable.Range(0, 400).Select(_ => Link(Enumerable.Range(0, 10)
                .Select(minute => Row(minute, "disturbed", Size(220 - (1.2 * minute) + noise.Sample()))))[0].VerticalSpeedMS),
        ];
        Assert.InRange(speeds.Count(speed => speed.Low < -20 && speed.High > -20) / 400.0, 0.92, 0.995);
    }

    [Fact]
    public void The_index_has_the_same_events_in_whatever_order_soundings_come_or_are_replaced()
    {
        Random random = new(3);
        SoundingRow Any(int minute) => random.Next(5) switch
        {
            0 => Row(minute, "quiet"),
            1 => Row(minute, "disturbed"),
            2 => Row(minute, "disturbed", Size(random.Next(190, 230)), Size(random.Next(190, 230), -4e4)),
            _ => Row(minute, "disturbed", Size(random.Next(190, 230))),
        };
        SoundingRow[] rows = [.. Enumerable.Range(0, 40).Select(i => Any(i < 30 ? 3 * i : 100 + (3 * i)))];
        ArchiveIndex index = new(scratch["index"]);
        index.Rebuild(
            rows.Where((_, i) => i % 2 == 0).Select(row => Any((int)(row.TimeUtc - Start).TotalMinutes)), scratch["new"]);
        foreach (SoundingRow row in rows.OrderBy(_ => random.Next()))
        {
            index.Put(row);
        }

        Assert.InRange(Link(rows).Count, 4, 40);
        Assert.Equal(Link(rows), index.Events(Start, Start.AddDays(1)));
        Assert.Equal(
            JsonSerializer.Serialize(rows, ArchiveJson.Compact),
            JsonSerializer.Serialize(index.Between(Start, Start.AddDays(1)), ArchiveJson.Compact));
    }

    [Fact]
    public void An_event_over_midnight_is_whole_on_both_days()
    {
        ArchiveIndex index = new(scratch["index"]);
        index.Rebuild(Enumerable.Range(1435, 10).Select(minute => Row(minute, "disturbed", Size(200))), scratch["new"]);

        Assert.Equal(10, Assert.Single(index.Events(Start, Start.AddDays(1))).Detections);
        Assert.Equal(index.Events(Start, Start.AddDays(1)), index.Events(Start.AddDays(1), Start.AddDays(2)));
        Assert.Equal((null, SoundingId.Of(Start.AddDays(1))), index.Around(Start, Start.AddDays(1)));
    }

    public void Dispose() => scratch.Dispose();

    private static IReadOnlyList<SkyEvent> Link(IEnumerable<SoundingRow> rows)
    {
        EventLinker linker = new([]);
        return SkyEvent.From(rows.SelectMany(row => linker.Link(SkyDetection.Of(row))));
    }
}
