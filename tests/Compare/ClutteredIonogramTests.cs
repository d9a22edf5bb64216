using IonoHil.Benchmarks.Studies;
using IonoHil.Compare;
using IonoHil.Core;
using IonoHil.Reports.Plots;
using IonoHil.Sim;
using IonoHil.Sim.Layered;

namespace IonoHil.Tests.Compare;

/// <summary>Ionograms of the paper's sky, drawn with everything that real ones have beside the first hop.</summary>
public class ClutteredIonogramTests
{
    private static readonly double[] FrequenciesMhz = [.. Enumerable.Range(80, 350).Select(i => i * 0.02)];
    private static readonly double[] HeightsKm = [.. Enumerable.Range(0, 600).Select(i => i * 1.5)];

    [Theory]
    [InlineData(true, false)]
    [InlineData(false, false)]
    [InlineData(true, true)]
    [InlineData(false, true)]
    public void The_disturbance_is_sized_through_the_clutter(bool hasModes, bool hasSpreadF)
    {
        IonosphereModel sky = IonosphereModel.Paper;
        Trial trial = new(0, sky, Comparator.Compare(Draw(sky, hasModes, hasSpreadF), sky.Field), 0);
        Assert.True(trial.Result.Disturbances.Count == 1, trial.Result.Statement);
        Assert.True(Math.Max(trial.DensityError, trial.WidthError) < 0.15 && trial.HeightErrorKm < 4, trial.Found?.ToString());
        Assert.Equal(7.007, trial.Result.FoF2Mhz.Value.Value, 0.05);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void The_clutter_alone_is_no_disturbance(bool hasModes)
    {
        IonosphereModel sky = IonosphereModel.Paper with { Disturbances = [] };
        Comparison result = Comparator.Compare(Draw(sky, hasModes, true), sky.Field);
        Assert.True(result.Status == SkyStatus.Quiet, result.Statement);
        Assert.Equal(7.007, result.FoF2Mhz.Value.Value, 0.05);
    }

    [Fact]
    public void Noise_and_carriers_alone_are_no_echo()
    {
        IonosphereModel empty = new(IonosphereModel.Paper.Field);
        Assert.Equal(SkyStatus.NoEcho, Comparator.Compare(Draw(empty, true, false), empty.Field).Status);
    }

    private static Sounding Draw(IonosphereModel sky, bool hasModes, bool hasSpreadF)
    {
        Random random = new(1);
        double Rayleigh() => -Math.Log(1 - random.NextDouble());
        double[][] power = [.. WaveModes.Both.Select(_ => new double[FrequenciesMhz.Length * HeightsKm.Length])];
        void Add(WaveMode mode, int column, double heightKm, double levelDb)
        {
            for (int row = Math.Max(0, (int)(heightKm / 1.5) - 4); row < Math.Min(HeightsKm.Length, (heightKm / 1.5) + 5); row++)
            {
                double shape = Math.Exp(-Math.Pow((HeightsKm[row] - heightKm) / 1.6, 2));
                power[(int)mode][(column * HeightsKm.Length) + row] += Math.Pow(10, levelDb / 10) * shape;
            }
        }

        LayeredSimulator simulator = new(sky);
        for (int column = 0; column < FrequenciesMhz.Length; column++)
        {
            double frequencyMhz = FrequenciesMhz[column], carrier = random.Next(25) == 0 ? 3000 : 1;
            foreach (WaveMode mode in WaveModes.Both)
            {
                for (int row = 0; row < HeightsKm.Length; row++)
                {
                    power[(int)mode][(column * HeightsKm.Length) + row] += carrier * Rayleigh();
                }

                Add(mode, column, 3, 60);
                bool isSounded = frequencyMhz is < 5.05 or > 5.25;
                if (isSounded && simulator.Echo(frequencyMhz, mode) is { AmplitudeDb: { } amplitudeDb } echo)
                {
                    double levelDb = amplitudeDb + 12;
                    Add(mode, column, echo.VirtualHeightKm, levelDb);
                    Add(mode, column, 2 * echo.VirtualHeightKm, levelDb - 15);
                    Add(mode, column, 104, frequencyMhz < 4.6 ? 35 : -99); // sporadic E
                    Add(mode, column, 208, frequencyMhz < 4.2 ? 22 : -99); // and its second hop
                    bool hasOblique = frequencyMhz is > 4 and < 5.8 && mode == WaveMode.Ordinary;
                    Add(mode, column, 330 + (25 * frequencyMhz) - 120, hasOblique ? 22 : -99);
                    for (int k = 0; k < (hasSpreadF ? 12 : 0); k++)
                    {
                        double scatterKm = echo.VirtualHeightKm + 8 + (60 * random.NextDouble());
                        Add(mode, column, scatterKm, levelDb - 16 + (10 * Math.Log10(Rayleigh())));
                    }
                }
            }
        }

        Ionogram Plane(WaveMode? mode, IEnumerable<double> cells) =>
            new(mode, FrequenciesMhz, HeightsKm, [.. cells.Select(cell => (float)(10 * Math.Log10(cell)))]);
        return new()
        {
            Ionograms = hasModes
                ? [.. WaveModes.Both.Select(mode => Plane(mode, power[(int)mode]))]
                : [Plane(null, power[0].Zip(power[1], (o, x) => o + x))],
            AmplitudeScale = AmplitudeScale.SignalToNoise,
        };
    }
}
