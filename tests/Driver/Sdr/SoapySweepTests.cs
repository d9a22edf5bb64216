using System.Globalization;
using IonoHil.Core;
using IonoHil.Core.Recordings;
using IonoHil.Driver.Acquisition;
using IonoHil.Driver.Dechirp;
using IonoHil.Formats.Recordings;
using IonoHil.Station.Sounder;

namespace IonoHil.Tests.Driver;

public sealed class SoapySweepTests
{
    private const string Gps = "clock_source = 'gpsdo'\ntime_source = 'gpsdo'\n";

    [SkippableTheory]
    [InlineData("", "sample_rate_hz = 1e6\nrx_antennas = ['A', 'B']\nrx_gain_db = 3")]
    [InlineData("fault=early", "sample_rate_hz = 1e6\nconverter_mhz = 125")]
    public void The_mirror_shows_at_its_height_and_level_in_its_mode(string arguments, string sdr)
    {
        using TestRadio radio = new(arguments, sdr);
        Recording recording = radio.Sweep();
        Assert.Empty(recording.Info.Gaps);
        Assert.Empty(recording.Info.Warnings);
        IReadOnlyList<Echo> echoes = AssertMirror(recording, radio, leastEchoes: 15);

        // Half drive, a tenth of that on each of two antennas.
        Assert.All(echoes, echo => Assert.Equal(60 + (20 * Math.Log10(0.05 * Math.Sqrt(2))), echo.AmplitudeDb.Value, 0.05));
        Assert.Equal(["transmitter off", "closed"], radio.Log[^2..]);
    }

    [SkippableFact]
    public void An_overflow_is_a_marked_gap_that_shifts_no_height()
    {
        using TestRadio radio = new("fault=overflow", "sample_rate_hz = 1e6");
        Recording recording = radio.Sweep();
        Stretch gap = Assert.Single(recording.Info.Gaps);
        Assert.Equal(0.050, gap.Count / recording.Info.Format.SampleRateHz, 0.0002);
        Assert.InRange(gap.Start / recording.Info.Format.SampleRateHz, 0.399, 0.406);
        Assert.Contains(AssertMirror(recording, radio, leastEchoes: 10), echo => echo.FrequencyMhz > 5.3);
        Assert.Equal(
            recording.Info.Gaps, RecordingFile.Read(Directory.GetFiles(radio.Folder, "*.sigmf-meta").Single()).Info.Gaps);
    }

    [SkippableFact]
    public void Nothing_is_radiated_outside_the_licensed_bands()
    {
        using TestRadio radio = new("", "sample_rate_hz = 1e6", "enabled = true\nlicensed_bands_mhz = [[5.02, 5.15], [5.25, 6]]");
        Recording recording = radio.Sweep();
        double[] edgesHz = [.. radio.Log.Where(line => line.StartsWith("radiated", StringComparison.Ordinal))
            .SelectMany(line => line.Split(' ').Skip(1)).Select(word => double.Parse(word, CultureInfo.InvariantCulture))];
        Assert.Equal([5.02e6, 5.15e6, 5.25e6, 5.4e6], edgesHz, (wanted, found) => Math.Abs(wanted - found) < 10);
        Assert.DoesNotContain(AssertMirror(recording, radio, leastEchoes: 6), echo => echo.FrequencyMhz is > 5.14 and < 5.26);
    }

    [SkippableFact]
    public void Listening_to_a_chirp_that_gps_times_gives_its_height_and_sends_nothing()
    {
        // The chirp is at 5 MHz on each second, and so at 4.75 MHz half a second before.
        using TestRadio radio =
            new("chirp_hz=5e6", Gps + "sample_rate_hz = 1e6\nperiod_s = 1\noffset_s = 0.5\noffset_mhz = 4.75", "");
        Recording recording = radio.Sweep();
        AssertMirror(recording, radio, leastEchoes: 15);
        Assert.Equal("GPS", recording.Info.Start.Source);
        Assert.Equal([$"start {ChirpSchedule.UnixNs(recording.Info.Start.Utc)}", "closed"], radio.Log);
    }

    [SkippableFact]
    public void An_external_pulse_sets_the_true_time()
    {
        using TestRadio radio = new("clock=real", "time_source = 'external'", "");
        Recording recording = radio.Sweep();
        Assert.Equal("pulse per second", recording.Info.Start.Source);
        Assert.Contains($"start {ChirpSchedule.UnixNs(recording.Info.Start.Utc)}", radio.Log);
    }

    [SkippableFact]
    public void The_rate_obtained_is_used_and_one_rig_sweeps_twice()
    {
        using TestRadio radio = new("", "sample_rate_hz = 1.003e6");
        using Rig rig = Rig.Open(radio.Station, TimeProvider.System);
        for (int sweep = 0; sweep < 2; sweep++)
        {
            using SigMfWriter file = rig.NewRecording(radio.Folder);
            Recording recording = rig.Sweep(file);
            Assert.Contains("runs at 1 MS/s, not 1.003", Assert.Single(recording.Info.Warnings));
            AssertMirror(recording, radio, leastEchoes: 15);
        }
    }

    [SkippableFact]
    public void The_check_measures_levels_without_transmitting()
    {
        using TestRadio radio = new();
        IReadOnlyList<Finding> findings = SdrRig.Check(radio.Station);
        Assert.All(findings, finding => Assert.Equal(Health.Good, finding.Health));

        // The module's noise is 0.002 on each of I and Q.
        Assert.Equal(2, findings.Count(finding => finding.Text.StartsWith("-51 dB", StringComparison.Ordinal)));
        Assert.DoesNotContain("transmitter on", radio.Log);

        using TestRadio unlocked = new("fault=not_gps_locked", Gps);
        Assert.Contains(
            SdrRig.Check(unlocked.Station), finding => finding.Health == Health.Failed && finding.Text.Contains("GPS lock"));
    }

    private static IReadOnlyList<Echo> AssertMirror(Recording recording, TestRadio radio, int leastEchoes)
    {
        IReadOnlyList<Echo> echoes = StationProcessing.Process(recording, radio.Station).Echoes;
        Assert.InRange(echoes.Count, leastEchoes, 15);
        Assert.All(echoes, echo => Assert.Equal(WaveMode.Ordinary, echo.Mode));
        Assert.All(echoes, echo => Assert.Equal(TestRadio.MirrorKm, echo.VirtualHeightKm.Value, 0.03));
        return echoes;
    }
}
