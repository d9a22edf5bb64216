using System.Diagnostics;
using IonoHil.Compare;
using IonoHil.Core;
using IonoHil.Sim;
using IonoHil.Sim.Layered;

namespace IonoHil.Benchmarks.Studies;

internal enum SkyKind
{
    Gaussian,
    Quiet,
    Wave,
    Blob,
}

internal enum Receiver
{
    Ionogram,
    Digisonde,
    Clean,
}

/// <summary>One seeded sky on a realistic background, as one instrument sees it, with a field that is 2% off.</summary>
internal sealed record RealTrial(
    int Seed, QuietSky Quiet, IonosphereModel Truth, Receiver Receiver, Sounding Sounding, GeomagneticField Field)
{
    private const double FieldError = 0.02, BlanketedShare = 0.25;

    public bool IsDay => Plasma.FrequencyMhz(Quiet.Model.DensityCm3(112)) > 1.8;

    /// <summary>A quiet sky with <paramref name="added"/> disturbances is seen by the same instrument.</summary>
    public static RealTrial Draw(int seed, SkyKind kind, Receiver receiver, QuietSkies skies, params Disturbance[] added)
    {
        Random random = new(unchecked((int)((uint)((4 * seed) + (int)kind) * 2654435761u) >>> 1));
        QuietSky quiet = skies.Draw(seed, random);
        IonosphereModel truth = kind switch
        {
            SkyKind.Quiet => quiet.Model with { Disturbances = added },
            SkyKind.Wave => WithWave(quiet.Model, random),
            _ => quiet.Model with { Disturbances = [Disturbance(quiet.Model, kind == SkyKind.Blob, random)] },
        };
        bool isBlanketed = (kind == SkyKind.Quiet || receiver == Receiver.Digisonde) && random.NextDouble() < BlanketedShare;
        IonosphereModel sounded = isBlanketed ? TraceSounders.Blanketed(truth, random) : truth;
        Sounding sounding = receiver switch
        {
            Receiver.Ionogram =>
                ClutteredIonogram.Draw(truth, Sounder.All[random.Next(Sounder.All.Count)], random, isLayered: true).Sounding,
            Receiver.Digisonde => TraceSounders.Digisonde(sounded, random),
            _ => TraceSounders.Clean(sounded, random),
        };
        GeomagneticField field =
            truth.Field with { StrengthNt = truth.Field.StrengthNt * (1 + (FieldError * ((2 * random.Next(2)) - 1))) };
        return new(seed, quiet, truth, receiver, sounding with { Site = quiet.Site, Time = quiet.Time }, field);
    }

    public Trial Run()
    {
        long start = Stopwatch.GetTimestamp();
        Comparison result = Comparator.Compare(Sounding, Field);
        return new(Seed, Truth, result, Stopwatch.GetElapsedTime(start).TotalSeconds);
    }

    /// <summary>Whether o echoes that were received turned more than a half-width under and over the Gaussian's centre.</summary>
    public bool HasBothFlanks()
    {
        var (_, heightKm, halfWidthKm) = Truth.Disturbances[0];
        LayeredSimulator simulator = new(Truth);
        double[] offsets =
        [
            .. Sounding.Echoes.Where(echo => echo.Mode == WaveMode.Ordinary)
                .Select(echo =>
                    (simulator.Echo(echo.FrequencyMhz, WaveMode.Ordinary)?.ReflectionHeightKm - heightKm) / halfWidthKm ?? 0),
        ];
        return offsets.Any(offset => offset is < -1 and > -2) && offsets.Any(offset => offset > 1);
    }

    /// <summary>8 to 25% and 5 to 15 km, anywhere from the foot of the F trace to the peak.</summary>
    private static Disturbance Disturbance(IonosphereModel quiet, bool isBlob, Random random)
    {
        DensityGrid grid = DensityGrid.Of(quiet);
        double peakKm = grid.Peaks.MaxBy(peak => peak.DensityCm3).HeightKm;
        double footCm3 = Math.Max(Plasma.DensityCm3(1.6), 1.02 * Enumerable.Range(90, 36).Max(z => quiet.DensityCm3(z)));
        double heightKm = random.Between(Math.Max(grid.FirstHeightKm(footCm3) ?? 0, 140), peakKm);
        double share = random.Between(0.08, 0.25) * ((2 * random.Next(2)) - 1);
        Disturbance flat = new(share * quiet.DensityCm3(heightKm), heightKm, random.Between(5, 15));
        double sizeKm = random.Between(30, 100), offsetKm = random.Between(0.3, 1.2) * sizeKm, azimuth =
            random.Between(0, Math.Tau);
        return isBlob ? flat with
        {
            HorizontalHalfWidthKm = sizeKm,
            EastKm = offsetKm * Math.Sin(azimuth),
            NorthKm =
            offsetKm * Math.Cos(azimuth)
        } : flat;
    }

    /// <summary>
    /// The cut overhead through a wave of 3 to 15%, whose wavelength grows with height, under a Gaussian envelope.
    /// </summary>
    private static IonosphereModel WithWave(IonosphereModel quiet, Random random)
    {
        double peakKm = DensityGrid.Of(quiet).Peaks.MaxBy(peak => peak.DensityCm3).HeightKm, centreKm =
            peakKm - random.Between(10, 70);
        double share = random.Between(0.03, 0.15), wavelengthKm = 40 * Math.Pow(5, random.NextDouble()), phase =
            random.Between(0, Math.Tau);
        double envelopeKm = random.Between(60, 130), stretchKm = random.Between(300, 1000);
        double Wave(double z) => share * Math.Exp(-Math.Pow((z - centreKm) / envelopeKm, 2))
            * Math.Cos(phase + (Math.Tau * stretchKm * (1 - Math.Exp((centreKm - z) / stretchKm)) / wavelengthKm));
        double[] heightsKm = [.. Enumerable.Range(60, (int)peakKm).Select(z => (double)z)];
        return new(quiet.Field) { Profile = new(heightsKm, [.. heightsKm.Select(z => quiet.DensityCm3(z) * (1 + Wave(z)))]) };
    }
}
