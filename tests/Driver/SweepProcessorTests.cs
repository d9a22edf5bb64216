using IonoHil.Benchmarks;
using IonoHil.Compare;
using IonoHil.Core;
using IonoHil.Core.Recordings;
using IonoHil.Emulator.Sky;
using IonoHil.Formats.Recordings;
using IonoHil.Sim;
using IonoHil.Sim.Layered;
using IonoHil.Station.Settings;
using IonoHil.Station.Sounder;

namespace IonoHil.Tests.Driver;

/// <summary>Whole sweeps, against the sky that made them.</summary>
public class SweepProcessorTests
{
    [SkippableTheory]
    [InlineData("recording-clean.wav")]
    [InlineData("recording-interference.wav")]
    public void An_independent_recording_gives_its_model_back(string name)
    {
        StationFile station = StationFile.Load(Paths.Fixture("reference/recording-station.toml"));
        Sounding sounding = StationProcessing.Process(RecordingFile.Read(Paths.External($"reference/{name}")), station);

        TraceScore score = TraceScore.Of(sounding.Echoes, IonosphereModel.Paper, station.Sweep);
        Assert.True(score.MeetsTargets, score.ToString());
        Assert.All(sounding.Echoes.Where(echo => echo.SnrDb > 30 && echo.Polarization is not null), echo =>
        {
            Polarization expected = JonesVector.OfMode(echo.Mode.Value, echo.FrequencyMhz, station.Field).ToPolarization();
            Assert.Equal(expected.Sense, echo.Polarization.Value.Sense);
            Assert.Equal(expected.AxialRatio, echo.Polarization.Value.AxialRatio, 0.1);
        });

        // Both flanks of the disturbance's minimum keep their amplitudes.
        Assert.All([6.475, 6.525], frequency => Assert.Contains(sounding.Echoes, echo =>
            echo is { Mode: WaveMode.Ordinary, Cautions: EchoCautions.None } && Math.Abs(echo.FrequencyMhz - frequency) < 1e-6));
    }

    [Theory]
    [InlineData(0, 50)]
    [InlineData(90, 500)]
    [InlineData(-90, 100)]
    [InlineData(-30, 500)]
    public void Any_dip_and_rate_meets_the_targets_through_interference(double dipDeg, double rateKhzS)
    {
        EmulatedSweep sweep = EmulatedSweep.Paper(dipDeg, rateKhzS, seed: 77);
        TraceScore score = sweep.Score(sweep.Process(sweep.Record()));
        Assert.True(score.MeetsTargets, score.ToString());
    }

    [Fact]
    public void Interference_alone_gives_no_echo()
    {
        EmulatedSweep sweep = EmulatedSweep.Paper(rateKhzS: 200) with { Sky = new(IonosphereModel.Paper.Field) };
        Assert.Empty(sweep.Process(sweep.Record()).Echoes);
    }

    [Fact]
    public void A_muted_band_is_silent_and_never_a_minimum()
    {
        EmulatedSweep sweep = EmulatedSweep.Paper() with { Request = new(new(5, 6, 100), true) { Muted = [new(5.425, 5.575)] } };
        Recording recording = sweep.Record();
        IReadOnlyList<Echo> echoes = sweep.Process(recording).Echoes;
        IReadOnlyList<Echo> unmarked = sweep.Process(recording with { Info = recording.Info with { Muted = [] } }).Echoes;

        Assert.DoesNotContain(unmarked, echo => echo.FrequencyMhz is > 5.46 and < 5.54);
        Assert.DoesNotContain(echoes, echo => echo.FrequencyMhz is > 5.41 and < 5.59);
        Assert.Contains(echoes, echo => echo.Cautions.HasFlag(EchoCautions.Muted));
        LayeredSimulator truth = new(sweep.Sky);
        Assert.All(echoes.Where(echo => echo.Cautions == EchoCautions.None), echo =>
            Assert.Equal(truth.Echo(echo.FrequencyMhz, echo.Mode.Value).AmplitudeDb.Value, echo.AmplitudeDb.Value, 0.8));
    }

    [Fact]
    public void A_disturbance_with_a_horizontal_size_is_sounded_by_rays()
    {
        IonosphereModel sky = IonosphereModel.Paper with { Disturbances = [new(95_000, 200, 10) { HorizontalHalfWidthKm = 50 }] };
        EmulatedSweep sweep = EmulatedSweep.Paper(interference: false) with
        {
            Sky = sky,
            Request = new(new(5.95, 6.05, 100), true),
        };
        Echo echo = sweep.Process(sweep.Record()).Echoes.Single(echo => echo is { Mode: WaveMode.Ordinary, FrequencyMhz: 6 });

        Assert.Equal(Simulator.Curves(sky, [6])[0].AmplitudeDb.Value, echo.AmplitudeDb.Value, 0.3);
        Assert.True(Math.Abs(Simulator.Curves(IonosphereModel.Paper, [6])[0].AmplitudeDb.Value - echo.AmplitudeDb.Value) > 2);
    }

    [Fact]
    public void Antennas_that_do_not_cross_at_right_angles_still_separate_the_modes()
    {
        EmulatedSweep sweep = EmulatedSweep.Paper(dipDeg: 15) with { Request = new(new(5, 6.2, 100), true) };
        sweep = sweep with { Reception = sweep.Reception with { AzimuthsDeg = [200, 140], SampleRateHz = 44_100 } };
        TraceScore score = sweep.Score(sweep.Process(sweep.Record()));
        Assert.True(score.MeetsTargets, score.ToString());
    }
}
