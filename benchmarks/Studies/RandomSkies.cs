using IonoHil.Core;
using IonoHil.Sim;
using IonoHil.Sim.Layered;
using MathNet.Numerics.Distributions;

namespace IonoHil.Benchmarks.Studies;

/// <summary>Seeded ionospheres by day and night at all latitudes, and noisy soundings of them.</summary>
internal sealed class RandomSkies(int seed)
{
    private const double StepMhz = 0.02;

    /// <summary>Echoes absorbed by more than this are lost in the noise.</summary>
    private const double LostDb = 40;

    private readonly Random random = new(unchecked((int)((uint)seed * 2654435761u) >>> 1));

    public double Between(double low, double high) => low + ((high - low) * random.NextDouble());

    /// <summary>Two or three Chapman layers.</summary>
    public IonosphereModel Chapman()
    {
        bool isDay = Between(0, 1) < 0.65;
        ChapmanLayer f2 = isDay
            ? new(Plasma.DensityCm3(Between(5.5, 11)), Between(240, 340), Between(40, 65))
            : new(Plasma.DensityCm3(Between(3.5, 6.5)), Between(280, 380), Between(38, 60));
        ChapmanLayer e = new(Plasma.DensityCm3(isDay ? Between(2.4, 3.6) : Between(0.5, 1)), Between(103, 113), Between(8, 13));
        ChapmanLayer f1 = new(Between(0.05, 0.22) * f2.DensityCm3, Between(175, 205), Between(25, 42));
        GeomagneticField field = new(Between(25_000, 55_000), Between(-80, 80), Between(-20, 20));
        return new(field) { Layers = isDay && Between(0, 1) < 0.6 ? [e, f1, f2] : [e, f2] };
    }

    /// <summary>A background with the peaks of a Chapman one, and an F layer of one of four other published shapes.</summary>
    public IonosphereModel OtherShape()
    {
        IonosphereModel peaks = Chapman();
        ChapmanLayer e = peaks.Layers[0], f2 = peaks.Layers[^1];
        double scaleKm = f2.ScaleHeightKm, shape = Between(0, 1), fill = Between(0, 1) < 0.5 ? Between(0.4, 0.9) : 0;
        double Epstein(double depthKm) => Math.Pow(Math.Cosh(depthKm / (scaleKm * (1.1 + (0.4 * shape)))), -2);
        double IriBottomside(double depthKm) =>
            Math.Exp(-Math.Pow(Math.Abs(depthKm) / (2 * scaleKm), 1.8 + shape)) / Math.Cosh(depthKm / (2 * scaleKm));
        double Bell(double depthKm) => Math.Exp(-Math.Pow(depthKm / (scaleKm * (1.2 + (0.5 * shape))), 2));
        double VaryingChapman(double depthKm)
        {
            double growthPerKm = -(0.002 + (0.002 * shape)) * (1 - (2 * Math.Round(shape)));
            return new ChapmanLayer(1, 0, scaleKm * Math.Exp(growthPerKm * Math.Min(depthKm, 150))).At(-depthKm).Value;
        }

        Func<double, double>[] shapes = [Epstein, IriBottomside, Bell, VaryingChapman];
        Func<double, double> belowPeak = shapes[random.Next(shapes.Length)];
        double Density(double z) => (f2.DensityCm3 * belowPeak(f2.HeightKm - z) / (1 + Math.Exp((125 - z) / 9))) + e.At(z).Value
            + (fill * e.DensityCm3 / (1 + Math.Exp((135 - z) / 9)) / (1 + Math.Exp((z - 200) / 25)));
        double[] heightsKm = [.. Enumerable.Range(50, (int)f2.HeightKm + 50).Select(z => (double)z)];
        return new(peaks.Field) { Profile = new(heightsKm, [.. heightsKm.Select(Density)]) };
    }

    /// <summary>A daytime sky in the manner of IRI: its bottomside and its F1 ledge, over a filled valley.</summary>
    public IonosphereModel Ledged()
    {
        ChapmanLayer e = new(Plasma.DensityCm3(Between(2.8, 3.5)), 110, 9);
        double peakCm3 = Plasma.DensityCm3(Between(6, 10)), peakKm = Between(260, 320);
        double b0Km = Between(85, 125), b1 = Between(1.8, 2.4);
        double F2(double z) => peakCm3 * Math.Exp(-Math.Pow(Math.Abs(peakKm - z) / b0Km, b1)) / Math.Cosh((peakKm - z) / b0Km);
        double[] heightsKm = [.. Enumerable.Range(50, (int)peakKm + 50).Select(z => (double)z)];
        double ledgeKm = heightsKm.First(z => F2(z) > 2 * e.DensityCm3), c1 = Between(0.1, 0.4);
        double Warped(double z) => z < ledgeKm ? ledgeKm * (1 - Math.Pow(1 - (z / ledgeKm), 1 + c1)) : z;
        double Valley(double z) => (0.88 * e.DensityCm3) + (0.12 * e.At(z).Value);
        double Density(double z) =>
            z < 110 ? e.At(z).Value : Math.Pow(Math.Pow(F2(Warped(z)), 6) + Math.Pow(Valley(z), 6), 1 / 6.0);
        return new(Chapman().Field) { Profile = new(heightsKm, [.. heightsKm.Select(Density)]) };
    }

    /// <summary>Adds an enhancement or a depletion in the F region, below its peak and within reach of the sweep.</summary>
    public IonosphereModel Disturbed(IonosphereModel background, double leastShare = 0.08, double greatestShare = 0.25)
    {
        DensityGrid grid = DensityGrid.Of(background);
        var (peakKm, peakCm3) = grid.Peaks.MaxBy(peak => peak.DensityCm3);
        double lowestCm3 = Math.Max(Math.Max(0.3 * peakCm3, Plasma.DensityCm3(2.3)), 1.4 * background.DensityCm3(112));
        double heightKm = Between(Math.Min(Math.Max(grid.FirstHeightKm(lowestCm3) ?? 0, 160), peakKm - 26), peakKm - 25);
        double share = Between(leastShare, greatestShare) * (Between(0, 1) < 0.5 ? -1 : 1);
        return background with { Disturbances = [new(share * background.DensityCm3(heightKm), heightKm, Between(5, 15))] };
    }

    /// <summary>Both modes every 20 kHz from 1.6 MHz, with an unknown gain for each and an unknown absorption scale.</summary>
    public Sounding Sound(IonosphereModel model, Imperfections noise)
    {
        double[] frequenciesMhz = [.. Enumerable.Range(80, 600).Select(step => step * StepMhz)];
        double[] gainsDb = [Between(-10, 10), Between(-10, 10)];
        double absorptionScale = Between(0.7, 1.4), memory = Math.Exp(-StepMhz / Between(0.05, 0.4)), fading = Gaussian();
        double periodMhz = Between(0.4, 2), phase = Between(0, Math.Tau);
        List<Echo> echoes = [];
        IEnumerable<PredictedEcho> strongest = Simulator.Curves(model, frequenciesMhz).Where(echo => echo.AbsorptionDb < LostDb)
            .GroupBy(echo => (echo.Mode, echo.FrequencyMhz)).Select(rays => rays.MinBy(ray => ray.SpreadingDistanceKm)!);
        foreach (PredictedEcho echo in strongest)
        {
            fading = (memory * fading) + (Math.Sqrt(1 - (memory * memory)) * Gaussian());
            double rippleDb = noise.RippleDb * Math.Sin((Math.Tau * echo.FrequencyMhz / periodMhz) + phase);
            double errorDb = (noise.AmplitudeDb * Gaussian()) + (noise.FadingDb * fading) + rippleDb;
            double? absorbedDb = echo.LosslessAmplitudeDb - (absorptionScale * echo.AbsorptionDb);
            double? amplitudeDb = absorbedDb + gainsDb[(int)echo.Mode] + errorDb;
            echoes.Add(new(echo.FrequencyMhz, echo.Mode, amplitudeDb, echo.VirtualHeightKm + (noise.HeightKm * Gaussian())));
        }

        return new() { Echoes = echoes };
    }

    private double Gaussian() => Normal.Sample(random, 0, 1);
}
