using System.Numerics;
using IonoHil.Core;
using IonoHil.Core.Recordings;
using IonoHil.Driver.Processing;

namespace IonoHil.Tests.Driver;

/// <summary>Tones written by hand, with no emulator between. At the north magnetic pole the o wave is (1, i)/√2.</summary>
public class ClosedFormProcessingTests
{
    private const double RateHz = 4000, FullScaleDb = 60, HzPerKm = 2e5 / 299_792.458;

    private static readonly Sweep Sweep = new(4, 5, 100);
    private static readonly ProcessingSettings Settings = new(Sweep, new(50_000, 90, 0), new([0, 90], FullScaleDb));

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_mirror_gives_its_height_level_and_sense(bool isComplex)
    {
        Sounding sounding = Process(Record((t, channel) => Ordinary(t, channel, 250, 40), isComplex));

        Assert.Contains("start was assumed", Assert.Single(sounding.Warnings));
        Assert.InRange(sounding.Echoes.Count, 37, 41);
        Assert.All(sounding.Echoes, echo =>
        {
            Assert.Equal((WaveMode.Ordinary, EchoCautions.None), (echo.Mode, echo.Cautions));
            Assert.Equal(250, echo.VirtualHeightKm.Value, 0.05);
            Assert.Equal(40, echo.AmplitudeDb.Value, 0.05);
            Assert.Equal(RotationSense.Anticlockwise, echo.Polarization.Value.Sense);
        });
        Assert.Equal(40, sounding.Ionograms[0].ColumnDb(50).ToArray().Max(), 0.3);
        Assert.True(sounding.Ionograms[1].ColumnDb(50).ToArray().Max() < 0);
    }

    [Fact]
    public void Unequal_channels_show_in_the_measured_ellipse_and_make_no_x_trace()
    {
        Sounding sounding = Process(Record((t, channel) => Ordinary(t, channel, 250, 40) * (channel == 0 ? 1 : 0.6)));

        Assert.Contains(sounding.Warnings, warning => warning.Contains("only 12 dB apart"));
        Assert.NotEmpty(sounding.Echoes);
        Assert.All(sounding.Echoes, echo =>
        {
            Assert.Equal(WaveMode.Ordinary, echo.Mode);
            Assert.Equal(0.6, echo.Polarization.Value.AxialRatio, 0.01);
            Assert.Equal(0, Math.IEEERemainder(echo.Polarization.Value.OrientationDeg, 180), 1.0);
        });
    }

    [Fact]
    public void A_second_hop_is_dropped_but_a_stronger_echo_at_twice_the_height_is_not()
    {
        double[] Heights(double upperDb) => [.. Process(Record((t, k) => Ordinary(t, k, 120, 30) + Ordinary(t, k, 240, upperDb)))
            .Echoes.Select(echo => Math.Round(echo.VirtualHeightKm.Value)).Distinct().Order()];
        Assert.Equal([120], Heights(20));
        Assert.Equal([120, 240], Heights(40));
    }

    [Theory]
    [InlineData(50.03)]
    [InlineData(59.96)]
    public void An_echo_crosses_a_wandering_mains_harmonic_unharmed(double mainsHz)
    {
        // From 30 Hz below the third harmonic to 30 Hz above it.
        double BeatHz(double t) => (3 * mainsHz) + (6 * (t - 5));
        Sounding sounding = Process(Record((t, channel) =>
        {
            double mains = (Math.Tau * mainsHz * t) + (0.3 * Math.Sin(t / 2));
            return (Ordinary(0, channel, 0, 30) * Complex.FromPolarCoordinates(1, Math.Tau * BeatHz(t / 2) * t))
                + (0.2 * Math.Cos(mains)) + (0.03 * Math.Cos((3 * mains) + channel)) + (0.01 * Math.Cos(5 * mains));
        }));

        Assert.InRange(sounding.Echoes.Count, 37, 41);
        Assert.All(sounding.Echoes, echo =>
        {
            Assert.Equal(BeatHz((echo.FrequencyMhz - 4) * 10) / HzPerKm, echo.VirtualHeightKm.Value, 0.5);
            Assert.Equal(30, echo.AmplitudeDb.Value, 0.5);
        });
    }

    [Fact]
    public void Hum_too_brief_to_track_is_no_echo_either() =>
        Assert.Empty(Process(Record((t, channel) => 0.01 * Math.Cos(Math.Tau * 150.06 * t), durationS: 1.8)).Echoes);

    [Fact]
    public void A_steady_tone_is_no_echo()
    {
        Sweep wide = new(4, 6.5, 100);
        Recording recording = Record((t, channel) => Ordinary(t, channel, 333, 20), durationS: wide.DurationS);
        Sounding sounding = SweepProcessor.Process(recording, Settings with { Sweep = wide });
        Assert.Empty(sounding.Echoes);
        Assert.Contains(sounding.Warnings, warning => warning.Contains("steady tone at 222 Hz"));
    }

    [Fact]
    public void Bursts_leave_no_minimum()
    {
        Random random = new(5);
        Sounding sounding = Process(Record((t, channel) =>
            Ordinary(t, channel, 250, 30) + 0.2 + (Math.Abs(Math.IEEERemainder(t, 1)) < 0.008 ? random.NextDouble() - 0.5 : 0)));
        Assert.InRange(sounding.Echoes.Count, 37, 41);
        Assert.All(sounding.Echoes, echo => Assert.Equal(30, echo.AmplitudeDb.Value, 0.2));
    }

    [Fact]
    public void Clipping_is_flagged()
    {
        Sounding sounding = Process(Record((t, channel) => Ordinary(t, channel, 250, 60) * (1 + (0.1 * t))));
        Assert.Contains(sounding.Warnings, warning => warning.Contains("clipped for"));
        Assert.Equal(EchoCautions.None, Assert.Single(sounding.Echoes, echo => echo.FrequencyMhz == 4.2).Cautions);
        Assert.Contains(sounding.Echoes, echo => echo.FrequencyMhz == 4.8);
        Assert.All(sounding.Echoes.Where(echo => echo.FrequencyMhz > 4.5), echo =>
            Assert.True(echo.Cautions.HasFlag(EchoCautions.Clipped)));
    }

    [Theory]
    [InlineData("zero", "Channel 1 of 2 is dead")]
    [InlineData("faint", "Channel 1 of 2 is dead")]
    [InlineData("copy", "identical")]
    [InlineData("no antenna", "shows in both modes")]
    [InlineData("absent", "one channel")]
    public void Without_a_second_channel_there_are_heights_but_no_modes(string firstChannel, string warning)
    {
        Recording recording = Record((t, channel) =>
            firstChannel == "no antenna" && channel == 0 ? 0 : Ordinary(t, channel, 250, 40));
        float[] samples = recording.Samples.ToArray();
        for (int i = 0; i < samples.Length; i += 2)
        {
            samples[i] = firstChannel switch
            {
                "zero" => 0,
                "faint" => samples[i] / 100,
                "copy" => samples[i + 1],
                _ => samples[i],
            };
        }

        Sounding sounding = Process(firstChannel == "absent"
            ? new(new(new(RateHz, 1)), samples.Where((_, i) => i % 2 == 0).ToArray())
            : recording with { Samples = samples });
        Assert.Contains(sounding.Warnings, text => text.Contains(warning));
        Assert.Null(Assert.Single(sounding.Ionograms).Mode);
        Assert.InRange(sounding.Echoes.Count, 37, 41);
        Assert.All(sounding.Echoes, echo =>
        {
            Assert.Equal((null, null, EchoCautions.Blended), (echo.Mode, echo.Polarization, echo.Cautions));
            Assert.Equal(250, echo.VirtualHeightKm.Value, 0.1);
        });
    }

    [Fact]
    public void A_gap_marks_its_neighbours_and_shifts_nothing()
    {
        Recording recording = Record((t, channel) => t is >= 5 and < 5.5 ? 0 : Ordinary(t, channel, 250, 30) + 0.3);
        Sounding sounding = Process(recording with { Info = recording.Info with { Gaps = [new(20_000, 2000)] } });

        Assert.DoesNotContain(sounding.Echoes, echo => echo.FrequencyMhz is > 4.49 and < 4.56);
        Assert.Contains(sounding.Echoes, echo => echo.Cautions == EchoCautions.Gap);
        Assert.All(sounding.Echoes, echo => Assert.Equal(250, echo.VirtualHeightKm.Value, 0.3));
        Assert.All(sounding.Echoes.Where(echo => echo.Cautions == 0), echo => Assert.Equal(30, echo.AmplitudeDb.Value, 0.1));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(0.001)]
    [InlineData(0.3)]
    [InlineData(4)]
    public void A_partial_recording_gives_its_part(double durationS)
    {
        Sounding sounding = Process(Record((t, channel) => Ordinary(t, channel, 250, 40), durationS: durationS));
        Assert.Contains(sounding.Warnings, warning => warning.Contains("incomplete"));
        Assert.Equal(durationS < 1 ? 0 : 15, sounding.Echoes.Count);
        Assert.True(float.IsNaN(sounding.Ionograms[0].ColumnDb(80)[100]));
    }

    [Fact]
    public void Mixed_paths_under_a_sporadic_layer_are_dropped()
    {
        // Es, F, F + Es and 2F − Es, and at 470 km an echo that none of those explains.
        (double Km, double Db)[] paths = [(108, 35), (253, 40), (361, 22), (398, 25), (470, 20)];
        Sounding sounding = Process(Record((t, channel) =>
            paths.Aggregate(Complex.Zero, (sum, path) => sum + Ordinary(t, channel, path.Km, path.Db))));
        Assert.Equal([108, 253, 470], sounding.Echoes.Select(echo => Math.Round(echo.VirtualHeightKm.Value)).Distinct().Order());
    }

    [Fact]
    public void Amplitudes_near_the_threshold_are_withheld_and_those_given_are_unbiased()
    {
        // A trace that fades from 22 dB over the noise to 9 dB, through the threshold at 13.
        static double LevelDb(double frequencyMhz) => -5.3 - (0.65 * (frequencyMhz - 4));
        IReadOnlyList<Echo> echoes = SweepProcessor.Process(
            Record((t, channel) => Ordinary(t, channel, 260 + (t / 20), LevelDb(4 + (t / 10))), durationS: 200),
            Settings with { Sweep = new(4, 24, 100) }).Echoes;
        double[] errorsDb = [.. echoes.Where(echo => echo.AmplitudeDb is not null).TakeLast(60)
            .Select(echo => echo.AmplitudeDb.Value - LevelDb(echo.FrequencyMhz))];

        Assert.Equal(0, errorsDb.Average(), 0.3);
        Assert.All(echoes.Take(100), echo => Assert.NotNull(echo.AmplitudeDb));
        Assert.All(echoes.TakeLast(30), echo => Assert.Null(echo.AmplitudeDb));
    }

    private static Sounding Process(Recording recording) => SweepProcessor.Process(recording, Settings);

    // The east component leads by 90° at the antenna, so it lags in the beat.
    private static Complex Ordinary(double timeS, int channel, double heightKm, double levelDb) => Complex.FromPolarCoordinates(
        Math.Pow(10, (levelDb - FullScaleDb) / 20) / Math.Sqrt(2),
        (Math.Tau * heightKm * HzPerKm * timeS) - (channel * Math.PI / 2));

    private static Recording Record(Func<double, int, Complex> beat, bool isComplex = false, double durationS = 10)
    {
        Random random = new(1);
        List<float> samples = [];
        for (int i = 0; i < 2 * (int)(durationS * RateHz); i++)
        {
            Complex value = beat(i / 2 / RateHz, i % 2);
            samples.AddRange((isComplex ? [value.Real, value.Imaginary] : new[] { value.Real })
                .Select(part => (float)Math.Clamp(part + (2e-3 * (random.NextDouble() - random.NextDouble())), -1, 1)));
        }

        return new(new(new(RateHz, 2, isComplex)), samples.ToArray());
    }
}
