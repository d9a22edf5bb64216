using IonoHil.Compare;
using IonoHil.Core;
using IonoHil.Formats;
using IonoHil.Formats.Backgrounds;
using IonoHil.Formats.Models;
using IonoHil.Formats.Soundings;
using IonoHil.Formats.Text;
using IonoHil.Reports.Files;
using IonoHil.Scaling;
using IonoHil.Scaling.Paths;
using IonoHil.Sim;
using IonoHil.Station.Archives;
using IonoHil.Station.Review;
using IonoHil.Station.Settings;
using static System.FormattableString;

namespace IonoHil.Station.Analysis;

/// <summary>The station and the background of a request, read once and applied to any number of soundings. Thread-safe.</summary>
internal sealed class CompareSetup
{
    /// <summary>Of a file of earlier soundings, only so many of the last are fitted.</summary>
    private const int MostEarlierSoundings = 8;

    private const string OwnProfileWarning = "The background is the profile that the station derived from this same trace, "
        + "so it may already hold a disturbance, which then goes unseen.";

    private readonly CompareRequest request;
    private readonly StationFile? station;
    private readonly Background? background;
    private readonly Comparison[] earlierQuiet = [];
    private readonly Lazy<string> settingsText;

    /// <summary>Reads the files. An earlier sounding is fitted here, and refused unless it is quiet.</summary>
    public CompareSetup(CompareRequest request, IProgress<string>? progress, CancellationToken cancellation)
    {
        this.request = request;
        station = request.StationPath is { } stationPath ? StationFile.Load(stationPath) : null;
        if (request.BackgroundPath is { } path)
        {
            background = BackgroundFile.Read(path, heightStepKm: request.HeightStepKm);
            if (background.Model is null)
            {
                progress?.Report("Fitting the earlier sounding");
                earlierQuiet = FitEarlier(path, background.Soundings, cancellation);
            }
        }

        settingsText = new(() => string.Join(
            '\n',
            Product.Version,
            Invariant($"{station?.Name} {station?.Site} {station?.Field} {station?.PowerW}"),
            Invariant($"{request.UseOwnProfile} {request.HeightStepKm} {PathKm}"),
            Path.GetFileName(request.BackgroundPath),
            background?.Model is { } model ? ModelFile.Format(model) : null,
            background?.Soundings.Count > 0 ? ContentHash(request.BackgroundPath!) ?? Guid.NewGuid().ToString() : null));
    }

    /// <summary>The request's own files that are no soundings, for the search of a folder to leave out.</summary>
    public IEnumerable<string> SettingsFiles =>
        new[] { request.StationPath, background?.Soundings.Count > 0 ? null : request.BackgroundPath }.OfType<string>();

    public IEnumerable<string?> GivenFiles => [request.StationPath, request.BackgroundPath];

    private double? PathKm => request.PathKm ?? station?.PathKm;

    /// <summary>A file, or a sounding's folder in an archive, with its corrections.</summary>
    public IReadOnlyList<SoundingRecord> Read(string path) => ArchivedRecord.At(path) is { } stored
        ? [ArchivedRecord.FromTrace(stored)]
        : CorrectionsFile.Attach(path, SoundingFile.Read(path, request.HeightStepKm));

    /// <summary>A hash of all that a file's reports depend on; null where the file cannot be read twice.</summary>
    public string? Fingerprint(BatchInput input)
    {
        var (data, corrections) = ArchivedRecord.At(input.Path) is { } stored
            ? (Path.Combine(ArchivedRecord.UneditedFolder(stored), StoredSounding.TraceFileName),
                ArchivedRecord.CorrectionsPath(stored))
            : (input.Path, CorrectionsFile.PathBeside(input.Path));
        return ContentHash(data) is { } content
            ? Digest.Of($"{settingsText.Value}\n{input.Name}\n{content}{ContentHash(corrections)}")
            : null;
    }

    public ComparisonRun Compare(SoundingRecord record, string path, IProgress<string>? progress, CancellationToken cancellation)
    {
        ResolvedField field = FieldOf(record, path);
        var (model, source) = BackgroundOf(record, path, field.Field);
        string[] caveats = request.UseOwnProfile ? [OwnProfileWarning] : [];
        Sounding sounding = Placed(record.Sounding, field, caveats);
        CompareOptions options = new() { Background = model, EarlierQuiet = earlierQuiet, Progress = progress };
        ComparisonRun run = ComparisonRun.Compare(sounding, field.Field, field.Source, options, cancellation)
            .WithPower(station?.PowerW);
        return run with { Sources = run.Sources with { File = Path.GetFileName(path), BackgroundSource = source } };
    }

    public ScalingRun Scale(SoundingRecord record, string path)
    {
        ResolvedField field = FieldOf(record, path);
        Sounding sounding = Placed(record.Sounding, field, []);
        return new(sounding, Scaler.Scale(sounding, field.Field), field.Field);
    }

    private static string? ContentHash(string path)
    {
        // A pipe has no length, and a file past the limit is about to be refused.
        if (new FileInfo(path) is not { Exists: true, Length: > 0 and <= Limits.SoundingBytes })
        {
            return null;
        }

        using FileStream file = InputFile.Open(path);
        return file.CanSeek ? Digest.Of(file) : null;
    }

    private Sounding Placed(Sounding sounding, ResolvedField field, IReadOnlyList<string> warnings) => Midpoint.Reduce(
        sounding with
        {
            StationName = sounding.StationName ?? station?.Name,
            Site = station?.SoundedSite ?? sounding.Site,
            Warnings = [.. sounding.Warnings, .. PathKm is null ? sounding.PathWarnings : [], .. field.Warnings, .. warnings],
        },
        PathKm, field.Field);

    private ResolvedField FieldOf(SoundingRecord record, string path) =>
        station is { Field: not null } or { Site: not null } || record.Field is null
            ? FieldOf(record.Sounding, path)
            : record.Field;

    private ResolvedField FieldOf(Sounding sounding, string path) =>
        FieldSource.Resolve(path, sounding, station?.Field, station?.SoundedSite, background?.Field);

    private (IonosphereModel? Model, string? Source) BackgroundOf(SoundingRecord record, string path, GeomagneticField field)
    {
        if (request.UseOwnProfile)
        {
            TabulatedProfile own = record.Profile
                ?? throw new InputException(
                    path, null, "this sounding stores no usable profile. Leave out --own-profile to fit one.");
            return (new(field) { Profile = own }, "the sounding's own profile");
        }

        string? name = Path.GetFileName(request.BackgroundPath);
        if (background is not { Model: not null, Soundings.Count: > 0 })
        {
            return (background?.Model, earlierQuiet.Length > 0 ? $"the earlier quiet sounding in {name}" : name);
        }

        SoundingRecord nearest = background.Soundings.Reverse()
            .OrderBy(other => (other.Sounding.Time - record.Sounding.Time)?.Duration() ?? TimeSpan.MaxValue)
            .First(other => other.Profile is not null);
        string when = nearest.Sounding.Time is { } time ? Invariant($" of {time.UtcDateTime:yyyy-MM-dd HH:mm:ss} UTC") : "";
        return (new(field) { Profile = nearest.Profile }, $"the profile{when} in {name}");
    }

    private Comparison[] FitEarlier(string path, IReadOnlyList<SoundingRecord> records, CancellationToken cancellation)
    {
        Comparison[] results =
        [
            .. records.Select(record => record.Sounding).OrderBy(sounding => sounding.Time).TakeLast(MostEarlierSoundings)
                .Select(sounding =>
                    Comparator.Compare(Placed(sounding, FieldOf(sounding, path), []), FieldOf(sounding, path)
                        .Field, new(), cancellation)),
        ];
        Comparison[] quiet = [.. results.Where(result => result.Status == SkyStatus.Quiet)];
        string verdict = $"{results[^1].Status.Name()}. {results[^1].Statement}";
        return quiet.Length > 0 ? quiet
            : throw new InputException(path, null, $"a background sounding must be quiet, and this one's status is {verdict}");
    }
}
