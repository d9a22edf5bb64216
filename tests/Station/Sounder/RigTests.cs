using CsCheck;
using IonoHil.Compare;
using IonoHil.Core;
using IonoHil.Core.Recordings;
using IonoHil.Driver.Acquisition;
using IonoHil.Driver.Transports;
using IonoHil.Sim;
using IonoHil.Station.Sounder;

namespace IonoHil.Tests.Station;

public sealed class RigTests
{
    private const string PaperSweep = "start_mhz = 1.6, stop_mhz = 7.8, rate_khz_s = 500";

    private static readonly Gen<List<(int, int)>> Bands = Gen.Select(Gen.Int[0, 20], Gen.Int[1, 6]).List[0, 6];

    [Fact]
    public Task A_disk_that_stalls_in_mid_sweep_does_not_keep_the_transmitter_on() => TestRig.ForEach(TestRig.Generators, kind =>
    {
        TestRig test = new(TestRig.Text(kind));
        using ManualResetEventSlim transmitting = new();
        bool? wentOff = null;
        test.Storing = () => wentOff ??= transmitting.Wait(30_000)
            && SpinWait.SpinUntil(() => !test.Emulated.IsTransmitting && !test.GeneratorIsOn(), 30_000);

        Recording recording = test.Sweep(transmitting.Set);

        Assert.True(wentOff);
        Assert.Equal(recording.DurationS, test.StoredS, 1e-6);
    });

    [Fact]
    public void A_write_that_fails_is_reported_with_the_transmitter_off()
    {
        TestRig test = new(TestRig.Text(TestRig.Dds)) { Storing = () => throw new IOException("No space left on device") };

        Assert.Throws<IOException>(() => test.Sweep());
        test.AssertSilent();
    }

    [Fact]
    public void Muted_stretches_are_marked_and_are_never_minima()
    {
        // Notches from 5 kHz up, among them a pair that lies just as a disturbance's o and x minima would.
        const string Notched = "[[1.6, 2.5], [2.7, 4.0], [4.005, 4.3], [4.32, 5.2], [5.32, 5.9], [6.02, 6.6], [6.65, 7.8]]";
        static (Sounding Sounding, Comparison Result) Quiet(string bands) => Sound(new(
            TestRig.Text(TestRig.Dds, $"enabled = true, licensed_bands_mhz = {bands}", PaperSweep)
                + "emulator.interference = false",
            () => IonosphereModel.Paper with { Disturbances = [] }));

        var (sounding, result) = Quiet(Notched);
        IReadOnlyList<ResidualMinimum> unmuted = Quiet("[[1, 8]]").Result.Minima;
        Assert.Equal(SkyStatus.Quiet, result.Status);
        Assert.All(result.Minima.Concat(result.RejectedMinima), minimum =>
            Assert.Contains(
                unmuted, other => other.Mode == minimum.Mode && Math.Abs(other.FrequencyMhz - minimum.FrequencyMhz) < 0.03));
        Assert.Contains(sounding.Echoes, echo => echo.Cautions.HasFlag(EchoCautions.Muted));
        Assert.Contains(result.Warnings, warning => warning.Contains("muted at 2.5-2.7, 4-4.005", StringComparison.Ordinal));
    }

    [Theory]
    [InlineData("enabled = true", "no licensed band is listed")]
    [InlineData("enabled = true, licensed_bands_mhz = []", "no licensed band is listed")]
    [InlineData("enabled = true, licensed_bands_mhz = [[3.5, 5], [7, 7.2]]", "no part of the sweep")]
    public void A_transmitter_without_a_licence_is_refused(string transmitter, string message) =>
        Assert.Contains(message, Assert.Throws<InputException>(new TestRig(TestRig.Text(TestRig.Dds, transmitter)).Open).Message);

    [Fact]
    public void Each_frequency_of_a_sweep_is_either_licensed_or_muted() => Bands.Sample(
        pairs =>
        {
            FrequencyBand[] bands = [.. pairs.Select(pair => new FrequencyBand(pair.Item1, pair.Item1 + pair.Item2))];
            IReadOnlyList<FrequencyBand> muted = TransmitPlan.Outside(bands, new(4, 16, 100));
            for (double mhz = 0.5; mhz < 26; mhz++)
            {
                bool Holds(FrequencyBand band) => band.LowMhz < mhz && mhz < band.HighMhz;
                Assert.Equal(mhz is > 4 and < 16 && !bands.Any(Holds) ? 1 : 0, muted.Count(Holds));
            }
        },
        seed: "0N0XIzNsQ0O2", iter: 300, threads: 1);

    [Fact]
    public void A_relay_that_is_active_low_rests_on_the_antennas()
    {
        TestRig test = new(TestRig.Text(TestRig.Keysight).Replace("loop_back_pin", "loop_back_active_low = true, loop_back_pin"));
        using Rig rig = test.Open();
        bool midway = true;
        rig.LoopBackSweep(test, TestRig.Midway(() => midway = test.Emulated.Pins.Read(6)));
        Assert.Equal((false, true), (midway, test.Emulated.Pins.Read(6)));
    }

    [SkippableFact]
    public void A_port_is_locked_under_all_its_names_until_it_is_released()
    {
        Skip.If(OperatingSystem.IsWindows(), "No links to ports.");
        using Scratch scratch = new();
        File.CreateSymbolicLink(scratch["by-id"], scratch.Write("ttyFake", ""));
        using (DeviceLock.TakePort(scratch["ttyFake"]))
        {
            Assert.Contains("in use", Assert.Throws<DeviceException>(() => DeviceLock.TakePort(scratch["by-id"])).Message);
        }

        DeviceLock.TakePort(scratch["by-id"]).Dispose();
    }

    private static (Sounding Sounding, Comparison Result) Sound(TestRig test)
    {
        Sounding sounding = StationProcessing.Process(test.Sweep(), test.Station);
        return (sounding, Comparator.Compare(sounding, test.Station.Field));
    }
}
