using System.Globalization;
using System.Numerics;
using IonoHil.Benchmarks;
using IonoHil.Compare;
using IonoHil.Core;
using IonoHil.Core.Calibrations;
using IonoHil.Core.Recordings;
using IonoHil.Driver.Calibrators;
using IonoHil.Driver.Processing;
using IonoHil.Driver.Processing.Echoes;
using IonoHil.Formats.Backgrounds;
using IonoHil.Formats.Models;
using IonoHil.Sim;
using IonoHil.Sim.Layered;
using IonoHil.Station.Calibrations;
using IonoHil.Station.Sounder;

namespace IonoHil.Tests.Driver;

public sealed class CalibrationTests
{
    private static readonly Sweep Sweep = new(4, 5, 100);

    [Fact]
    public void A_faulty_rig_meets_the_targets_once_calibrated_and_shows_a_quiet_sky_as_quiet()
    {
        using CalibrationTrial trial =
            new(CalibrationTrial.UsualFaults + "gain_db = -2\nantenna_imbalance_deg = -8\nswapped = true");
        Calibration calibration = trial.FromEchoes(trial.LoopBack());
        Assert.True(calibration.Sky.Swapped);
        AssertTargets(trial.ErrorOf(calibration));
        Assert.InRange(calibration.Sky.IsolationDb, 35, 100);

        Recording recording = trial.Sound();
        Sounding sounding = StationProcessing.Process(recording, trial.Station, calibration);
        TraceScore score = TraceScore.Of(sounding.Echoes, trial.Sky, recording.Info.Sweep);
        Assert.True(score.MeetsTargets && score.HeightKm < 0.2, score.ToString());
        Assert.Empty(sounding.Warnings);
        Assert.Empty(Comparator.Compare(sounding, trial.Sky.Field, new() { Background = trial.Sky }).Disturbances);
        Sounding uncalibrated = StationProcessing.Process(recording, trial.Station);
        Assert.InRange(TraceScore.Of(uncalibrated.Echoes, trial.Sky, recording.Info.Sweep).False, 0.3, 1);
    }

    [Theory]
    [InlineData(-60, "antenna_imbalance_db = 2\nantenna_imbalance_deg = 70\nantenna_skew_ns = 12")]
    [InlineData(20, "swapped = true")]
    public void Without_a_loop_the_sky_gives_the_imbalance_and_the_delay(double dipDeg, string more)
    {
        using CalibrationTrial trial = new($"imbalance_db = 3\nimbalance_deg = 25\ndelay_us = 12\n{more}", dipDeg);
        Calibration calibration = trial.FromEchoes(null);
        Assert.Equal(more.Contains("swapped"), calibration.Sky.Swapped);
        AssertTargets(trial.ErrorOf(calibration));

        // These parts hold the receiver's faults, which a loop-back would take out a second time.
        Calibration renewed = trial.LoopBack(calibration);
        Assert.Equal((null, null), (renewed.Sky, renewed.Level));
        Assert.Contains("dropped", Assert.Single(renewed.Notes));
    }

    [Theory]
    [InlineData(8, 9, "Only 0 strong echoes")]
    [InlineData(5.6, 6.1, "which is o and which is x")]
    public void A_sky_that_cannot_tell_says_so(double startMhz, double stopMhz, string message)
    {
        using CalibrationTrial trial = new("swapped = true", startMhz: startMhz, stopMhz: stopMhz);
        Assert.Contains(message, Assert.Throws<CalibrationException>(() => trial.FromEchoes(null)).Message);
    }

    [Fact]
    public void A_new_loop_back_keeps_the_other_parts_and_shows_the_drift()
    {
        using CalibrationTrial before = new("", sdr: true, stopMhz: 3.4);
        using CalibrationTrial after = new("gain_db = -1.5\ndelay_us = 3", sdr: true, stopMhz: 3.4);
        Calibration previous = before.LoopBack() with { Sky = new(default, true, 1, 2, 5, 0) };
        Calibration renewed = after.LoopBack(previous);
        Assert.Equal(previous.Sky, renewed.Sky);
        Assert.Equal(3, renewed.DelayUs, 0.05);
        Assert.All(renewed.LoopBack.Channels[1].GainDb, gainDb => Assert.Equal(-1.5, gainDb, 0.05));
    }

    [Fact]
    public void No_stretch_of_any_sky_speaks_for_the_wrong_labels()
    {
        Random random = new(1);
        double Between(double low, double high) => double.Lerp(low, high, random.NextDouble());
        (int whole, List<string> wrong) = (0, []);
        const int Skies = 100;
        for (int i = 0; i < Skies; i++)
        {
            double topMhz = Between(3.5, 11), day = random.Next(2);
            IonosphereModel sky = new(new(Between(28_000, 56_000), Between(-88, 88), 0))
            {
                Layers =
                [
                    new(Plasma.DensityCm3(topMhz), Between(240, 380), Between(35, 70)),
                    new(1 + (day * Plasma.DensityCm3(topMhz * Between(0.2, 0.5))), 190, 30),
                    new(1 + (day * Plasma.DensityCm3(Between(2, 3.3))), 108, 10),
                ],
            };
            var traces = new LayeredSimulator(sky).Curves(SweepProcessor.Frequencies(1.8, 12, 50), threads: 1)
                .Where(echo => echo.AmplitudeDb > 10)
                .Select(echo => (echo.Mode, Echo: new Detection(0, echo.FrequencyMhz, 0) { HeightKm = echo.VirtualHeightKm }))
                .ToList();
            ProcessingSettings settings = new(Sweep, sky.Field, new([0, 90], 0));
            whole += ModeOrder.IsRight(traces, settings) ? 1 : 0;
            for (int stretch = 0; stretch < 30; stretch++)
            {
                double fromMhz = Between(1.8, topMhz), toMhz = fromMhz + Between(0.5, 6);
                var exchanged = traces.Where(point => point.Echo.FrequencyMhz > fromMhz && point.Echo.FrequencyMhz < toMhz)
                    .Select(point => (point.Mode.Other(), point.Echo));
                wrong.AddRange(
                    ModeOrder.IsRight([.. exchanged], settings) ? [$"{i}: {fromMhz:0.0}-{toMhz:0.0} of {topMhz:0.0}"] : []);
            }
        }

        Assert.Empty(wrong);
        Assert.InRange(whole, 0.8 * Skies, Skies);
    }

    [Theory]
    [InlineData("equator")]
    [InlineData("polar-night")]
    [InlineData("south-depletion")]
    public void A_usual_layer_gives_the_focusing_of_the_reference_skies(string name)
    {
        GeomagneticField field = ModelFile.Read(Paths.Fixture($"reference/{name}.toml"), null).Field;
        IEnumerable<double> errorsDb =
            from line in File.ReadLines(Paths.Fixture($"reference/{name}.csv")).Where(line => line.Contains(",o,"))
                .Where((_, i) => i % 4 == 0)
            let cells = line.Replace(",o,", ",").Split(',').Select(cell => double.Parse(cell, CultureInfo.InvariantCulture))
                .ToArray()
            where cells[1] > 150
            select StationCalibration.FocusingDb(field, cells[0]) - (20 * Math.Log10(2 * cells[2] / cells[5]));
        Assert.Equal(0, Dsp.Median(errorsDb), 0.4);
    }

    [Theory]
    [InlineData(false, 400)]
    [InlineData(true, 0)]
    public void A_beat_written_by_hand_gives_its_delay_and_gains(bool isComplex, double loopUs)
    {
        // A lead of 25° at radio frequency is a lag in the beat.
        LoopBackResponse loop = Measure(isComplex, loopUs + 12, loopUs, (mhz, channel) =>
            channel == 0 ? 0.1 : Complex.FromPolarCoordinates(0.1 * Math.Pow(10, 3 * (mhz - 4) / 20), -25 * Math.PI / 180));
        Assert.Equal(12, loop.DelayUs, 0.01);
        Assert.Equal(20 * Math.Log10(0.1 / 0.5), loop.ReferenceDb, 0.01);
        foreach (double mhz in (double[])[4.01, 4.333, 4.99])
        {
            Assert.Equal(3 * (mhz - 4), loop.At(1, mhz).GainDb, 0.03);
            Assert.Equal(25, loop.At(1, mhz).PhaseDeg - loop.At(0, mhz).PhaseDeg, 0.3);
        }
    }

    [Theory]
    [InlineData(0.1, 0.1, 3, 0, "too slow")]
    [InlineData(0.1, 0.1, 900, 0, "is 900 µs, but loop_delay_us")]
    [InlineData(0.1, 0, 400, 400, "on channel 2 is not 30 dB")]
    [InlineData(0, 0, 400, 400, "not 30 dB")]
    [InlineData(1.5, 0.1, 400, 400, "clipped")]
    public void A_loop_that_cannot_be_measured_says_why(
        double first, double second, double delayUs, double loopUs, string message) =>
        Assert.Contains(message, Assert.Throws<CalibrationException>(() =>
            Measure(false, delayUs, loopUs, (_, channel) => channel == 0 ? first : second)).Message);

    private static void AssertTargets(CalibrationError error) => Assert.True(
        error is { GainDb: < 0.2, PhaseDeg: < 2, HeightKm: < 0.2, IsolationDb: > 35, LevelDb: > -0.6 and < 0.6 },
        error.ToString());

    private static LoopBackResponse Measure(bool isComplex, double delayUs, double loopUs, Func<double, int, Complex> gain)
    {
        Random random = new(1);
        float[] samples =
        [
            .. from i in Enumerable.Range(0, 80_000)
               let t = i / 2 / 4000.0
               let beat = gain(4 + (t / 10), i % 2) * Complex.FromPolarCoordinates(1, 1 + (Math.Tau * 0.1 * delayUs * t))
               from part in isComplex ? [beat.Real, beat.Imaginary] : new[] { beat.Real }
               select (float)Math.Clamp(part + (1e-3 * (random.NextDouble() - 0.5)), -1, 1),
        ];
        return LoopBackCalibrator.Measure(new(new(new(4000, 2, isComplex)), samples), Sweep, loopUs, 0.5, null);
    }
}
