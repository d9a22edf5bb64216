using IonoHil.Compare;
using IonoHil.Compare.Models.Moving;
using IonoHil.Compare.Outcome;
using IonoHil.Core;
using IonoHil.Scaling;
using IonoHil.Sim;
using IonoHil.Sim.Bundles;
using IonoHil.Sim.Layered;
using IonoHil.Sim.Medium;
using IonoHil.Sim.Rays;

namespace IonoHil.Benchmarks.Studies;

/// <summary>An hour of soundings two minutes apart on a drifting background, with 1.5 km of noise and 3 dB of fading.</summary>
/// <param name="Seed">What it was drawn from.</param>
/// <param name="Source">Of its background.</param>
/// <param name="Field">As the user gives it, 2% off.</param>
/// <param name="Soundings">Their traces.</param>
/// <param name="Truth">The sizes of what moves, by key.</param>
internal sealed record MovingHour(
    int Seed, string Source, GeomagneticField Field, Sounding[] Soundings, Dictionary<string, double> Truth)
{
    private const int Count = 30;
    private const double CadenceS = 120, LostDb = 45, FarthestKm = 5000, LastGateKm = 900;

    public static DateTimeOffset Start { get; } = new(2026, 3, 1, 12, 0, 0, TimeSpan.Zero);

    /// <param name="seed">Every second wave has Hooke's response, and every third hour is a sunrise or a sunset.</param>
    /// <param name="kind">Null for a quiet hour.</param>
    /// <param name="skies">The backgrounds.</param>
    /// <param name="only">Which of its soundings are made; null for all.</param>
    /// <param name="stepMhz">Between their frequencies.</param>
    public static MovingHour Draw(int seed, MoverKind? kind, QuietSkies skies, int[]? only = null, double stepMhz = 0.075)
    {
        Random random = new(unchecked((int)((uint)((8 * seed) + 4 + ((int?)kind ?? 3)) * 2654435761u) >>> 1));
        QuietSky quiet = skies.Draw(seed, random);
        DensityGrid grid = DensityGrid.Of(quiet.Model);
        double peakKm = grid.Peaks.MaxBy(peak => peak.DensityCm3).HeightKm;
        double footKm = Math.Max(grid.FirstHeightKm(Math.Max(Plasma.DensityCm3(2), 1.2 * quiet.Model.DensityCm3(110))) ?? 0, 150);
        Dictionary<string, double> truth = [];
        IMediumPart[] parts = kind switch
        {
            MoverKind.Wave => Waves(quiet.Model, footKm, peakKm, seed % 2 == 1, random, truth),
            MoverKind.Front => [Sheet((footKm + peakKm) / 2, random, truth)],
            MoverKind.Blob => [Blob(quiet.Model, double.Lerp(footKm, peakKm, random.Between(0.2, 0.85)), random, truth)],
            _ => [],
        };
        Func<double, DensityGrid> background = Drifting(quiet.Model, peakKm, seed % 3 == 0, random);
        Sounding Sounded(int i) => new()
        {
            Time = Start.AddSeconds(i * CadenceS),
            Echoes = Echoes(new(quiet.Model.Field, background(i / (Count - 1.0)), parts, _ => 10), i * CadenceS, stepMhz, random),
        };
        GeomagneticField field = quiet.Model.Field with
        {
            StrengthNt = quiet.Model.Field.StrengthNt * (random.Next(2) == 0 ? 0.98 : 1.02),
        };
        return new(seed, quiet.Source, field, [.. (only ?? Enumerable.Range(0, Count)).Select(Sounded)], truth);
    }

    public TrackedSequence Track() =>
        new Tracker(null, default).Run(Soundings.Select(one => Frame.Of(one, Scaler.Scale(one, Field), Field)).OfType<Frame>());

    /// <summary>
    /// A size's relative error, or a heading's in degrees up to its mirror image, and whether its interval holds.
    /// </summary>
    public (double? Error, bool? Holds) Score(TravellingEvent found, string key)
    {
        if (found.Sizes[key] is not { } size)
        {
            return default;
        }

        double truth = Truth[key];
        if (key == "azimuth_deg" && size.Value is { } degrees)
        {
            truth = degrees + new[] { truth, (2 * Field.DeclinationDeg) - truth }.Select(one =>
                Math.IEEERemainder(one - degrees, 360)).MinBy(Math.Abs);
        }

        double? error = key == "azimuth_deg" ? size.Value - truth : (size.Value / truth) - 1;
        return (error is { } known ? Math.Abs(known) : null, !(size.Low > truth || size.High < truth));
    }

    /// <summary>
    /// It grows, rises and stretches at changing rates. At dawn and dusk its lower part changes by half or more.
    /// </summary>
    private static Func<double, DensityGrid> Drifting(IonosphereModel model, double peakKm, bool isTwilight, Random random)
    {
        double sign = (2 * random.Next(2)) - 1;
        double growth = isTwilight ? sign * random.Between(0.2, 0.45) : random.Between(-0.12, 0.12);
        double lower = isTwilight ? sign * random.Between(0.2, 0.5) : random.Between(-0.06, 0.06);
        double pace = random.Between(-0.8, 0.8);
        double riseKm = (isTwilight ? 25 : 12) * random.Between(-1, 1), stretch = random.Between(-0.06, 0.06);
        return hour =>
        {
            double x = hour - 0.5, eased = Math.Abs(pace) < 0.01 ? x : (Math.Exp(pace * x) - 1) / pace;
            double Density(double z) =>
                Math.Exp(eased * (growth + (lower / (1 + Math.Exp((z - peakKm + 70) / 25))))) * model.DensityCm3(
                z - ((x * (riseKm + (stretch * (z - peakKm)))) / (1 + Math.Exp((135 - z) / 10))));
            double[] densitiesCm3 = [.. Enumerable.Range(0, (int)peakKm + 110).Select(z => z < 55 ? 0 : Density(z))];
            return new(z => DensitySample.Among(densitiesCm3, z, 1), densitiesCm3.Length - 3, 1);
        };
    }

    /// <summary>With a companion of another period, a sixth to a third as strong.</summary>
    private static IMediumPart[] Waves(
        IonosphereModel quiet, double footKm, double peakKm, bool isHooke, Random random, Dictionary<string, double> truth)
    {
        TravellingWave wave = new(
            random.Between(0.03, 0.12), random.Between(12, 40), random.Between(120, 450), random.Between(90, 250),
            random.Between(0, 360), random.Between(0, 360), peakKm - random.Between(15, 60), random.Between(70, 130));
        TravellingWave companion = new(
            random.Between(0.15, 0.33) * wave.RelativeAmplitude, wave.PeriodMin * (random.Next(2) == 0 ? 0.6 : 1.55),
            random.Between(120, 450), random.Between(90, 250), wave.AzimuthDeg + random.Between(-40, 40), random.Between(0, 360),
            wave.HeightKm, wave.HalfWidthKm);
        HookeWave? response = isHooke ? new(wave, quiet, footKm, peakKm) : null;
        (truth["relative_amplitude"], truth["period_min"], truth["speed_m_s"]) =
            (wave.RelativeAmplitude, wave.PeriodMin, wave.SpeedMS);
        (truth["horizontal_wavelength_km"], truth["azimuth_deg"]) = (wave.HorizontalWavelengthKm, wave.AzimuthDeg);
        truth["vertical_wavelength_km"] = response?.VerticalWavelengthKm ?? wave.VerticalWavelengthKm;
        return [(IMediumPart?)response ?? wave, companion];
    }

    private static Front Sheet(double middleKm, Random random, Dictionary<string, double> truth)
    {
        double tiltDeg = random.Between(25, 55), speedMS = random.Between(60, 160), passesS = random.Between(1200, 2400);
        Front front = new(
            random.Between(0.06, 0.15) * (random.Next(4) == 0 ? -1 : 1),
            middleKm + (1e-3 * speedMS * double.TanPi(tiltDeg / 180) * passesS),
            random.Between(15, 35), tiltDeg, random.Between(0, 360), speedMS);
        (truth["relative_amplitude"], truth["half_width_km"], truth["tilt_deg"]) =
            (front.RelativeAmplitude, front.HalfWidthKm, tiltDeg);
        (truth["speed_m_s"], truth["azimuth_deg"]) = (speedMS, front.AzimuthDeg);
        return front;
    }

    private static Disturbance Blob(IonosphereModel quiet, double heightKm, Random random, Dictionary<string, double> truth)
    {
        double sizeKm = random.Between(35, 90), speedMS = random.Between(50, 130), azimuthDeg = random.Between(0, 360);
        Vec2 asideKm = random.Between(-0.5, 0.5) * sizeKm * Vec2.Sines(0, azimuthDeg + 90);
        Vec2 velocityMS = speedMS * Vec2.Sines(0, azimuthDeg);
        Disturbance blob = new(
            random.Between(0.08, 0.2) * ((2 * random.Next(2)) - 1) * quiet.DensityCm3(heightKm), heightKm, random.Between(8, 15))
        {
            HorizontalHalfWidthKm = sizeKm,
            EastKm = asideKm.East,
            NorthKm = asideKm.North,
            VelocityMS = new(velocityMS.East, velocityMS.North, 0),
        };
        (truth["density_cm3"], truth["half_width_km"], truth["horizontal_half_width_km"]) =
            (blob.DensityCm3, blob.HalfWidthKm, sizeKm);
        (truth["speed_m_s"], truth["azimuth_deg"]) = (speedMS, azimuthDeg);
        return blob.After(-random.Between(1200, 2400));
    }

    private static List<Echo> Echoes(BundleMedium medium, double timeS, double stepMhz, Random random)
    {
        List<Echo> echoes = [];
        double memory = Math.Exp(-stepMhz / 0.2);
        double peakMhz = Plasma.FrequencyMhz(medium.Background.Peaks.Max(peak => peak.DensityCm3));
        Vec2[] headings = [.. BundleHoming.Headings(medium.Parts).Take(1)];
        foreach (WaveMode mode in WaveModes.Both)
        {
            RayBundle rough = new(medium, mode, 1e-3), exact = new(medium, mode, 2e-5, withAbsorption: true);
            Shot[] verticals =
                [.. Enumerable.Range(0, (int)(1.1 * peakMhz / stepMhz)).Select(k => new Shot(2 + (k * stepMhz), timeS, default))];

            // The sky folds only where it is shallow, towards the peak.
            IEnumerable<Shot> others =
                verticals.Where(shot => shot.FrequencyMhz > 0.8 * peakMhz).SelectMany(shot => rough.Scan(shot, headings, 0.06));
            double fading = random.Normal();
            foreach (var rays in exact.Home([.. verticals, .. others], 1e-4).GroupBy(ray => ray.Shot.FrequencyMhz))
            {
                fading = (memory * fading) + (Math.Sqrt(1 - (memory * memory)) * random.Normal());
                echoes.AddRange(
                    from ray in BundleHoming.Distinct(rays, 2e-3)
                    where ray is { AbsorptionDb: < LostDb, SpreadingDistanceKm: < FarthestKm, VirtualHeightKm: < LastGateKm }
                    let levelDb = PredictedEcho.FreeSpaceAmplitudeDb(
                        1000, Math.Max(ray.SpreadingDistanceKm, 0.4 * ray.VirtualHeightKm)) - ray.AbsorptionDb
                    select new Echo(
                        rays.Key, mode, levelDb + (3 * fading) + random.Normal(), ray.VirtualHeightKm + (1.5 * random.Normal())));
            }
        }

        return echoes;
    }
}
