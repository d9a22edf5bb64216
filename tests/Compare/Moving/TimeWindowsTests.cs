using CsCheck;
using IonoHil.Compare.Models.Moving;
using IonoHil.Compare.Outcome;

namespace IonoHil.Tests.Compare;

public class TimeWindowsTests
{
    private static readonly Frame Any = MovingSkies.Sound(MovingSkies.With(), 1, 60)[0].ToFrame();

    [Fact]
    public void Every_sounding_is_in_a_window_and_no_window_grows_with_the_series() =>
        Gen.Select(Gen.Int[30, 900], Gen.Int[1, 600]).Sample(
            (cadenceS, count) =>
            {
                Frame[][] windows = [.. TimeWindows.Of(At(Enumerable.Range(0, count).Select(i => i * cadenceS)))];
                Assert.Equal(count, windows.SelectMany(window => window).DistinctBy(frame => frame.Time).Count());
                Assert.All(windows, window =>
                    Assert.True(window[^1].Time - window[0].Time <= 1.35 * TimeWindows.Length(cadenceS)));
                Assert.All(windows, window => Assert.True(window.Length >= Math.Min(count, Tracker.FewestSoundings)));
            },
            seed: "0000000000aa", iter: 60, threads: 1);

    [Fact]
    public void A_long_gap_parts_two_series_and_a_repeated_time_counts_once() =>
        Assert.Equal([3, 2], TimeWindows.Of(At([0, 120, 120, 240, 9000, 9120])).Select(window => window.Length));

    private static IEnumerable<Frame> At(IEnumerable<int> timesS) =>
        timesS.Select(timeS => Any with { Time = MovingSkies.Start.AddSeconds(timeS) });
}
