using System.Globalization;
using IonoHil.Core;
using IonoHil.Core.Magnetism;
using IonoHil.Formats.Backgrounds;
using IonoHil.Formats.Soundings;
using IonoHil.Sim;
using IonoHil.Sim.Layered;

namespace IonoHil.Benchmarks.Studies;

/// <summary>A quiet background, with the time and place that a user would know.</summary>
internal sealed record QuietSky(string Source, IonosphereModel Model, Site? Site = null, DateTimeOffset? Time = null);

/// <summary>
/// Backgrounds from real profiles and from published formulas. Those for tuning and those for the final figures share no real
/// profile, and one family of formulas is kept for the final figures alone.
/// </summary>
internal sealed class QuietSkies
{
    /// <summary>Seeds from here on draw the skies that nothing was tuned on.</summary>
    public const int FirstFinalSeed = 100_000;

    private static readonly Site Boulder = new(40, -105.3);

    private readonly Lazy<QuietSky?>[][] tuning, final;

    /// <param name="folder">Has profiles/ with Boulder's and sao/ with the others; null for formulas alone.</param>
    public QuietSkies(string? folder)
    {
        IEnumerable<(DateTimeOffset Time, Lazy<QuietSky?> Sky)>[] sites = folder is null ? [] :
        [
            Directory.GetFiles(Path.Combine(folder, "profiles")).SelectMany(BoulderProfiles).ToArray(),
            SaoProfiles("Tromsø", Directory.GetFiles(Path.Combine(folder, "sao", "tromso-series")).Order()),
            SaoProfiles("Jicamarca", Directory.GetFiles(Path.Combine(folder, "sao"), "JI*")),
        ];

        // Jicamarca has one day only, of which every third hour is for tuning.
        static bool IsTuning(DateTimeOffset time) => time is { Year: 2024, Month: 5 } ? time.Hour % 3 == 0
            : time.Month == 10 || (time.Year != 2013 && time.DayOfYear == 95);
        Lazy<QuietSky?>[][] Split(bool isTuning) =>
            [.. sites.Select(site => site.Where(one => IsTuning(one.Time) == isTuning).Select(one => one.Sky).ToArray())
                .Where(site => site.Length > 0)];
        (tuning, final) = (Split(true), Split(false));
    }

    public QuietSky Draw(int seed, Random random)
    {
        Lazy<QuietSky?>[][] sites = seed < FirstFinalSeed ? tuning : final;
        if (sites.Length > 0 && random.Next(2) == 0)
        {
            Lazy<QuietSky?>[] site = sites[random.Next(sites.Length)];
            return Enumerable.Range(0, 1000).Select(_ => site[random.Next(site.Length)].Value).First(sky => sky is not null)!;
        }

        GeomagneticField field = new(random.Between(25_000, 55_000), random.Between(-80, 80), 0) { FallsWithHeight = true };
        return random.Next(seed < FirstFinalSeed ? 2 : 3) switch
        {
            0 => new("IRI", new(field) { Profile = PublishedProfiles.Iri(random) }),
            1 => new("NeQuick", new(field) { Profile = PublishedProfiles.NeQuick(random) }),
            _ => new("other shapes", new RandomSkies(seed).OtherShape() with { Field = field }),
        };
    }

    private static (DateTimeOffset, Lazy<QuietSky?>)[] SaoProfiles(string source, IEnumerable<string> paths) =>
    [
        .. from record in paths.SelectMany(path => SoundingFile.Read(path))
           where record.Sounding is { Site: not null, Time: not null }
           let time = record.Sounding.Time!.Value
           select (time, new Lazy<QuietSky?>(() => Plausible(source, record.Profile, record.Sounding.Site!, time))),
    ];

    /// <summary>A line with the date, and then lines of heights and of plasma frequencies in columns of eight.</summary>
    private static IEnumerable<(DateTimeOffset, Lazy<QuietSky?>)> BoulderProfiles(string path)
    {
        static IEnumerable<double> Numbers(string line) =>
            line.Chunk(8)
                .Select(cell => double.TryParse(cell, CultureInfo.InvariantCulture, out double value) ? value : double.NaN);
        string[] lines = File.ReadAllLines(path);
        return
            from i in Enumerable.Range(0, lines.Length - 2)
            where lines[i].Contains('(', StringComparison.Ordinal)
            let time = DateTimeOffset.Parse($"{lines[i][..10]} {lines[i][17..25]}Z", CultureInfo.InvariantCulture)
            let rows = Numbers(lines[i + 1]).Zip(Numbers(lines[i + 2])).Where(row => row is ( > 0, > 0))
            select (time, new Lazy<QuietSky?>(() => Plausible("Boulder", ProfileCleaner.FromInversion(rows), Boulder, time)));
    }

    /// <summary>Null for a profile that is absent or absurd: its F2 peak must be ordinary, and well over the E layer's.</summary>
    private static QuietSky? Plausible(string source, TabulatedProfile? profile, Site site, DateTimeOffset time)
    {
        IonosphereModel model = new(Geomagnetism.FieldAt(site, time) with { FallsWithHeight = true }) { Profile = profile };
        var (peakKm, peakCm3) = DensityGrid.Of(model).Peaks.DefaultIfEmpty().MaxBy(peak => peak.DensityCm3);
        bool isOrdinary = peakKm is > 195 and < 550 && Plasma.FrequencyMhz(peakCm3) is > 2.8 and < 15
            && peakCm3 > 2 * model.DensityCm3(110);
        return isOrdinary ? new(source, model, site, time) : null;
    }
}
