using IonoHil.Compare;
using IonoHil.Core;
using IonoHil.Core.Calibrations;
using IonoHil.Formats.Calibrations;
using IonoHil.Formats.Traces;
using IonoHil.Sim;
using IonoHil.Sim.Layered;
using static IonoHil.Tests.Station.TestCampaign;

namespace IonoHil.Tests.Station;

public sealed class RecalibrationTests : IDisposable
{
    private static readonly string Renewing = EveryMinute.Replace("5.6", "5.9") + "schedule.calibrate_every_s = 120\n";

    private readonly TestCampaign test = new();

    [Fact]
    public async Task Each_sounding_is_processed_and_stored_with_the_last_loop_back()
    {
        await test.RunAsync(Renewing + "emulator.instrument = { imbalance_db = 3, delay_us = 40 }", 4);

        Assert.Equal([1, 2, 3, 4], test.Minutes);
        Calibration[] used = [.. test.Rows.Select(row => CalibrationFile.Read(test.PathOf(row, "calibration.json")))];
        Assert.Equal([0, 0, 2, 2], used.Select(one => Math.Floor((one.CreatedUtc - Start).TotalMinutes)));
        Assert.Equal(2, Directory.GetFiles(Path.Combine(test.Folder, "calibrations")).Length);

        // Uncorrected, 40 µs would add 6 km.
        Echo echo = TraceCsv.Read(test.PathOf(test.Rows[3], "trace.csv")).Echoes.Where(one => one.Mode == WaveMode.Ordinary)
            .MinBy(one => Math.Abs(one.FrequencyMhz - 5.7));
        PredictedEcho truth = new LayeredSimulator(IonosphereModel.Paper).Echo(5.7, WaveMode.Ordinary);
        Assert.Equal(truth.VirtualHeightKm, echo.VirtualHeightKm.Value, 0.5);
    }

    [Fact]
    public async Task A_restart_keeps_the_reference_level_so_a_drift_is_corrected()
    {
        await test.RunAsync(Renewing, 1);
        await test.RunAsync(Renewing + "emulator.instrument.gain_db = -2", 1);

        double[] levelsDb =
            [.. test.Rows.Select(row => TraceCsv.Read(test.PathOf(row, "trace.csv")).Echoes.Max(e => e.AmplitudeDb.Value))];
        Assert.Equal(levelsDb[0], levelsDb[1], 0.3);
    }

    [Fact]
    public async Task A_loop_that_gives_nothing_is_reported_and_the_soundings_go_on()
    {
        await test.RunAsync(Renewing + "emulator.noise_db_hz = 90", 1);

        Assert.Single(test.Logged("calibration_failed"));
        Assert.Contains(test.Report(test.Rows[0]).Warnings, warning => warning.Contains("calibration failed"));
        Assert.False(File.Exists(test.PathOf(test.Rows[0], "calibration.json")));
    }

    [Fact]
    public void A_calibration_that_a_first_loop_back_would_void_is_refused()
    {
        CalibrationFile.Write(test.Scratch["sky.json"], new(Start, [0, 90]) { Sky = new(Start, Swapped: true, 0, 0, 5, 0) });
        InputException refusal =
            Assert.Throws<InputException>(() => test.Open(Renewing + "calibration.path = 'sky.json'", new()));
        Assert.Contains("no loop-back part", refusal.Message);
    }

    public void Dispose() => test.Dispose();
}
