using IonoHil.Compare;
using IonoHil.Core;
using IonoHil.Core.Recordings;
using IonoHil.Driver.Acquisition;
using IonoHil.Formats.Backgrounds;
using IonoHil.Sim;
using IonoHil.Station.Sounder;
using Xunit.Abstractions;

namespace IonoHil.Tests.Driver;

/// <summary>What every whole rig must do, the SDR included, judged by what it hears from the same sky.</summary>
public sealed class RigConformanceTests(ITestOutputHelper output)
{
    private const string QuickSweep = "start_mhz = 5, stop_mhz = 6, rate_khz_s = 500", Clean = "emulator.interference = false";

    public static TheoryData<string> Kinds { get; } = [.. TestRig.Kinds];

    /// <summary>The background is given, so that what differs between the results is the rig and not the search for it.</summary>
    [Fact]
    public void Every_rig_finds_the_same_disturbance()
    {
        List<double[]> sizes = [[95_000, 200, 10]];
        foreach (string type in TestRig.Kinds)
        {
            TestRig test = new(TestRig.Text(type, sweep: "start_mhz = 2.9, stop_mhz = 7.8, rate_khz_s = 500"));
            Sounding sounding = StationProcessing.Process(test.Sweep(), test.Station);
            DisturbanceEstimate found = Assert.Single(
                Comparator.Compare(sounding, test.Station.Field, new() { Background = IonosphereModel.Paper }).Disturbances);
            sizes.Add([.. new[] { found.DensityCm3, found.HeightKm, found.HalfWidthKm }.Select(size => size.Value.Value)]);
            output.WriteLine($"{type}: {string.Join(", ", sizes[^1])}");
        }

        Assert.All([0, 1, 2], index => Assert.InRange(sizes.Max(size => size[index]) / sizes.Min(size => size[index]), 1, 1.1));
    }

    [Theory]
    [MemberData(nameof(Kinds))]
    public void After_an_interrupted_sweep_the_next_is_whole(string type)
    {
        TestRig test = new(TestRig.Text(type, sweep: QuickSweep, lines: true) + Clean);
        using Rig rig = test.Open();
        using CancellationTokenSource stop = new();
        Assert.ThrowsAny<OperationCanceledException>(() => rig.Sweep(test, TestRig.Midway(stop.Cancel), stop.Token));
        Assert.False(test.Emulated.Switch.Passes(test.Emulated.Clock.NowS));

        Sounding sounding = StationProcessing.Process(rig.Sweep(test), test.Station);
        Assert.InRange(sounding.Echoes.Count(echo => echo.Cautions == EchoCautions.None), 60, 82);
    }

    [Theory]
    [MemberData(nameof(Kinds))]
    public void A_disabled_transmitter_gives_no_echo(string type)
    {
        TestRig test = new(TestRig.Text(type, "enabled = false", QuickSweep) + Clean);
        Sounding sounding = StationProcessing.Process(test.Sweep(), test.Station);
        Assert.Empty(sounding.Echoes);
        Assert.Contains(SweepRecorder.OnlyListened, sounding.Warnings);
    }

    [Theory]
    [InlineData(TestRig.Dds)]
    [InlineData(TestRig.Sdr)]
    public void A_rig_that_can_mute_marks_the_stretch_and_hears_nothing_in_it(string type)
    {
        TestRig test = new(TestRig.Text(type, "enabled = true, licensed_bands_mhz = [[5, 5.4], [5.6, 6]]", QuickSweep) + Clean);
        Recording recording = test.Sweep();
        Stretch muted = Assert.Single(recording.Info.Muted);
        Assert.Equal(0.4, muted.Count / recording.Info.Format.SampleRateHz, 0.005);

        // With the mark taken off, only true silence keeps echoes out.
        Sounding unmarked = StationProcessing.Process(recording with { Info = recording.Info with { Muted = [] } }, test.Station);
        Assert.DoesNotContain(unmarked.Echoes, echo => echo.FrequencyMhz is > 5.46 and < 5.54);
        Assert.Contains(unmarked.Echoes, echo => echo.FrequencyMhz is > 5.7 and < 5.8);
    }
}
