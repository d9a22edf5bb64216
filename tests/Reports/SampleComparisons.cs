using IonoHil.Compare;
using IonoHil.Core;
using IonoHil.Scaling.Profiles;
using IonoHil.Sim;
using IonoHil.Sim.Layered;

namespace IonoHil.Tests;

/// <summary>Results of every shape that a report must show, made from the simulator without a fit.</summary>
internal static class SampleComparisons
{
    public static Comparison NoEcho { get; } = new(SkyStatus.NoEcho, "There is no trace.");

    public static Comparison Disturbed { get; } = new(SkyStatus.Disturbed, "One enhancement explains the data.")
    {
        FoF2Mhz = new(7.012, 6.998, 7.031),
        HmF2Km = new(258.4, 254.9, 262.2),
        FoEMhz = new(null, null, 3.4),
        Model = IonosphereModel.Paper,
        BackgroundWasFitted = true,
        Points = Points(),
        Profile = [.. Enumerable.Range(45, 85).Select(k => Row(2 * k))],
        Disturbances =
        [
            new(new(95_123, 94_710, 95_530), new(200.04, 199.9, 200.18), new(10.02, 9.91, 10.13))
            {
                HorizontalHalfWidthKm = new(null, 143, null),
                RelativeDensity = 0.21,
                Significance = 4100,
            },
        ],
        AmplitudeOnly = [new(new(88_400, 67_000, 112_000), new(201.3, 197.6, 204.9), new(9.1, 7.4, 11.2))],
        Minima =
        [
            new(WaveMode.Ordinary, 6.484, 5.6, 0.12) { PartnerFrequencyMhz = 7.167 },
            new(WaveMode.Extraordinary, 7.167, 5.2, 0.11) { PartnerFrequencyMhz = 6.484 },
        ],
        RejectedMinima = [new(WaveMode.Ordinary, 5.2, 2.9, 0.06), new(WaveMode.Extraordinary, 5.2, 3.1, 0.06)],
        FirstEstimates = [new(81_000, 203, 12)],
        UnusedEchoes = [.. Enumerable.Range(0, 40).Select(i => new Echo(4 + (i * 0.03), null, 20, 440 + (i * 0.5)))],
        Warnings = ["The receiver clipped near 4.2 MHz."],
        Fit = new()
        {
            Points = 315,
            OrdinaryPoints = 170,
            ExtraordinaryPoints = 145,
            IsAdequate = true,
            HeightMedianAbsKm = 0.7,
            AmplitudeRmsDb = 1.0,
            ExplainedShare = 0.98,
            HeightNoiseKm = new(1, 0.2, 0.1),
            AmplitudeNoiseDb = new(1, 0, 0),
            OrdinaryGainDb = -3,
            ExtraordinaryGainDb = -5,
            AbsorptionScale = 1.02,
            AmplitudeUse = "Used as dB.",
        },
    };

    public static Sounding Trace { get; } = new()
    {
        Echoes = [.. Disturbed.Points.Select(point =>
            new Echo(point.FrequencyMhz, point.Mode, point.AmplitudeDb, point.VirtualHeightKm))],
        StationName = "Торы",
        Time = new(2024, 3, 5, 13, 20, 0, TimeSpan.FromHours(8)),
    };

    public static Comparison Named(string shape) => shape switch
    {
        "no echo" => NoEcho,
        "amplitude only" => Disturbed with
        {
            Points = [.. Disturbed.Points.Select(point => point with { VirtualHeightKm = null })],
        },
        "heights only" => Disturbed with
        {
            Points = [.. Disturbed.Points.Select(point => point with { AmplitudeDb = null })],
            Minima = [],
            RejectedMinima = [],
            AmplitudeOnly = null,
        },
        "no fit" => Disturbed with { Disturbances = [], Fit = new() { Points = 1 }, Points = [Disturbed.Points[0]] },
        "not finite" => Disturbed with
        {
            FoF2Mhz = new(double.NaN, double.NegativeInfinity, double.PositiveInfinity),
            Disturbances =
                [Disturbed.Disturbances[0] with { RelativeDensity = double.NaN, Significance = double.PositiveInfinity }],
            Points =
                [.. Disturbed.Points.Select(point => point with { FittedAmplitudeDb = double.NaN, FittedHeightKm = double.NaN })],
            Fit = Disturbed.Fit with { AmplitudeRmsDb = double.NaN, HeightNoiseKm = new(double.NaN, 0, double.NaN) },
        },
        _ => Disturbed,
    };

    /// <summary>The trace as o and x ionograms in noise.</summary>
    public static Sounding WithIonograms()
    {
        Random random = new(2);
        double[] frequencies = [.. Enumerable.Range(0, 320).Select(i => 1.6 + (i * 0.02))];
        double[] heights = [.. Enumerable.Range(0, 400).Select(i => 60 + (i * 1.5))];
        Ionogram Grid(WaveMode mode)
        {
            float[] levels =
                [.. frequencies.SelectMany(_ => heights).Select(_ => (float)(10 * Math.Log10(-Math.Log(random.NextDouble()))))];
            foreach (Echo echo in Trace.Echoes.Where(echo => echo.Mode == mode && echo.VirtualHeightKm < 640))
            {
                int column = (int)Math.Round((echo.FrequencyMhz - 1.6) / 0.02), row = (int)((echo.VirtualHeightKm - 60) / 1.5);
                levels.AsSpan((column * heights.Length) + row - 1, 4).Fill((float)echo.AmplitudeDb);
            }

            return new(mode, frequencies, heights, levels);
        }

        return Trace with { Ionograms = [.. WaveModes.Both.Select(Grid)] };
    }

    private static FitPoint[] Points()
    {
        Random random = new(1);
        double Noise() => Enumerable.Range(0, 12).Sum(_ => random.NextDouble()) - 6;
        LayeredSimulator sky = new(IonosphereModel.Paper), quiet = new(IonosphereModel.Paper with { Disturbances = [] });
        return
        [
            .. from echo in sky.Curves([.. Enumerable.Range(0, 310).Select(i => 1.6 + (i * 0.02))], threads: 1)
               where echo.AmplitudeDb > 0
               let background = quiet.Echo(echo.FrequencyMhz, echo.Mode)
               select new FitPoint(echo.FrequencyMhz, echo.Mode, echo.AmplitudeDb + Noise(), echo.VirtualHeightKm + Noise())
               {
                   FittedAmplitudeDb = echo.AmplitudeDb,
                   FittedHeightKm = echo.VirtualHeightKm,
                   BackgroundAmplitudeDb = background?.AmplitudeDb,
                   BackgroundHeightKm = background?.VirtualHeightKm,
               },
        ];
    }

    private static ProfileRow Row(double heightKm)
    {
        double densityCm3 = IonosphereModel.Paper.DensityCm3(heightKm);
        return new(heightKm, densityCm3, 0.95 * densityCm3, 1.05 * densityCm3, heightKm > 140);
    }
}
