using System.Numerics;
using IonoHil.Compare;
using IonoHil.Core;
using IonoHil.Core.Calibrations;
using IonoHil.Core.Recordings;
using IonoHil.Emulator.Sky;
using IonoHil.Sim;
using IonoHil.Station.Calibrations;
using IonoHil.Station.Settings;
using IonoHil.Station.Sounder;
using static System.FormattableString;

namespace IonoHil.Benchmarks;

/// <summary>What is left of an instrument's faults after calibration: the worst from 3.5 to 7.5 MHz, where echoes are.</summary>
/// <param name="GainDb">Of either channel, about their common mean.</param>
/// <param name="PhaseDeg">Between the channels.</param>
/// <param name="HeightKm">From the delay.</param>
/// <param name="IsolationDb">Between circular modes, from the imbalance that is left.</param>
/// <param name="LevelDb">The common mean itself, which is the error of the absolute level.</param>
internal sealed record CalibrationError(double GainDb, double PhaseDeg, double HeightKm, double IsolationDb, double LevelDb)
{
    public override string ToString() =>
        Invariant($"{GainDb:0.00} dB, {PhaseDeg:0.00}°, {HeightKm:0.000} km, ")
        + Invariant($"isolation {IsolationDb:0} dB, level {LevelDb:0.0} dB");
}

/// <summary>An emulated station under the paper's background, with faults that are known.</summary>
internal sealed class CalibrationTrial : IDisposable
{
    public const string UsualFaults = "imbalance_db = 3\nimbalance_deg = 25\nripple_db = 3\ndelay_us = 12\n";

    private const double FullScaleDb = 76, CableUs = 0.015;

    private readonly Rig rig;

    public CalibrationTrial(
        string faults, double dipDeg = 45, bool sdr = false, int seed = 1, double startMhz = 3, double stopMhz = 7.8)
    {
        Station = StationFile.Parse(
            Invariant($$"""
                field = { strength_nt = 46500, dip_deg = {{dipDeg}}, declination_deg = 45 }
                sweep = { start_mhz = {{startMhz}}, stop_mhz = {{stopMhz}}, rate_khz_s = {{(sdr ? 500 : 125)}} }
                transmitter = { enabled = true, power_w = 1000, licensed_bands_mhz = [[1, 30]] }
                receiver = { antenna_azimuths_deg = [0, 90], full_scale_db = {{FullScaleDb}}, sample_rate_hz = 4000 }
                calibration = { ground_loss_db = 6, loop_delay_us = {{(sdr ? 0 : CableUs)}} }
                {{(sdr ? "[sdr]" : "[generator]\ntype = 'dds-sweeper'")}}
                [emulator]
                seed = {{seed}}
                [emulator.instrument]
                {{faults}}
                {{(faults.Contains("loop_delay_us", StringComparison.Ordinal) || sdr ? "" : $"loop_delay_us = {CableUs}")}}
                """),
            "trial.toml");
        Sky = IonosphereModel.Paper with { Field = Station.Field!, Disturbances = [] };
        rig = Rig.Open(Station, TimeProvider.System, Emulation.Create(Station, TimeProvider.System, () => Sky));
    }

    public StationFile Station { get; }

    public IonosphereModel Sky { get; }

    public Calibration LoopBack(Calibration? previous = null) => StationCalibration.LoopBack(rig, Station, previous);

    public Recording Sound() => rig.Sweep(new DiscardingSink());

    public Calibration FromEchoes(Calibration? previous)
    {
        Recording recording = Sound();
        return StationCalibration.WithLevel(
            StationCalibration.WithSky(previous, recording, Station, default), recording, Station, default);
    }

    public CalibrationError ErrorOf(Calibration calibration)
    {
        Instrument truth = Station.Emulator!.Instrument!.Instrument;
        Complex Left(int channel, double mhz) =>
            truth.ReceiverGain(channel, mhz * 1e6) * truth.AntennaGain(channel, mhz * 1e6) / calibration.Gain(channel, mhz);
        var left = Enumerable.Range(350, 401).Select(step => (First: Left(0, step / 100.0), Second: Left(1, step / 100.0)))
            .ToList();
        double[] levelsDb =
            [.. left.SelectMany(pair => new[] { pair.First, pair.Second }).Select(gain => 20 * Math.Log10(gain.Magnitude))];
        double meanDb = levelsDb.Average();
        return new(
            levelsDb.Max(level => Math.Abs(level - meanDb)),
            left.Max(pair => Math.Abs(double.RadiansToDegrees((pair.Second / pair.First).Phase))),
            Math.Abs(calibration.DelayUs - truth.DelayUs) * Plasma.LightSpeedKmS / 2e6,
            -20 * Math.Log10(left.Max(pair => ((pair.Second - pair.First) / (pair.Second + pair.First)).Magnitude)),
            meanDb + (calibration.Level?.FullScaleDb ?? FullScaleDb) - FullScaleDb);
    }

    public void Dispose() => rig.Dispose();
}
