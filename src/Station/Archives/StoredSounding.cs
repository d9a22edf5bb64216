using System.Globalization;
using IonoHil.Core;
using IonoHil.Core.Recordings;
using IonoHil.Formats.Backgrounds;
using IonoHil.Formats.Recordings;
using IonoHil.Formats.Text;
using IonoHil.Reports.Files;
using IonoHil.Station.Analysis;
using IonoHil.Station.Review;
using IonoHil.Station.Settings;
using IonoHil.Station.Sounder;
using static System.FormattableString;

namespace IonoHil.Station.Archives;

/// <summary>A sounding's folder: the recording and its first results, and a subfolder for each reprocessing.</summary>
internal sealed record StoredSounding(SoundingId Id, string Folder)
{
    public const string RecordingStem = "sweep", TraceFileName = "trace.csv";
    public const string SamplesFileName = RecordingStem + SigMfMeta.DataExtension;
    public const string MetaFileName = RecordingStem + SigMfMeta.Extension;

    private const string RevisionPrefix = "reprocessed-";

    /// <summary>The files that an analysis writes.</summary>
    public static IReadOnlyList<string> ResultFileNames { get; } =
    [
        ReportJson.FileName, TraceFileName, ResidualsCsv.FileName, ComparisonRun.ModelFileName, Raster.FileName,
        AnalysisNote.FileName, ProfileTable.FileName, CorrectionsFile.AppliedFileName,
    ];

    private static string[] FileNames { get; } =
    [
        .. ResultFileNames, SamplesFileName, MetaFileName, SweepNote.FileName, SoundingSettings.StationFileName,
        SoundingSettings.CalibrationFileName, CorrectionsFile.FileName,
    ];

    public bool HasRecording => File.Exists(Path.Combine(Folder, SamplesFileName));

    /// <summary>The number of the newest results: 0 for the first, then one more for each reprocessing.</summary>
    public int Revision => Revisions().Max();

    /// <summary>Where a revision's files lie, relative to the folder: empty, or ending in a slash.</summary>
    public static string Prefix(int revision) => revision == 0 ? "" : Invariant($"{RevisionPrefix}{revision}/");

    public string ResultsFolder(int revision) => Path.TrimEndingDirectorySeparator(Path.Combine(Folder, Prefix(revision)));

    /// <summary>Its own files, which are all that may be served, by their names relative to the folder.</summary>
    public OrderedDictionary<string, FileInfo> Files() => new(
        from revision in Revisions().Order()
        from file in Archive.Files(ResultsFolder(revision))
        let place = Array.IndexOf(FileNames, file.Name)
        where place >= 0
        orderby revision, place
        select KeyValuePair.Create(Prefix(revision) + file.Name, file));

    /// <summary>Its entry in the index, from the newest results. Damaged files make it an error, and never a failure.</summary>
    public SoundingRow Summarise()
    {
        SoundingRow row = new(Id, Id.Slot, StatusNames.Error);
        try
        {
            row = row with { Revision = Revision, HasRecording = HasRecording };
            OrderedDictionary<string, FileInfo> files = Files();
            string PathOf(string name) => files.GetValueOrDefault(name)?.FullName
                ?? throw new InputException(Path.Combine(Folder, name), null, "missing, empty or a link.");

            SweepNote sweep = ArchiveJson.Read<SweepNote>(PathOf(SweepNote.FileName));
            row = row with { Station = sweep.Station, PeriodS = sweep.PeriodS, Emulated = sweep.Emulated };
            AnalysisNote analysis = ArchiveJson.Read<AnalysisNote>(PathOf(Prefix(row.Revision) + AnalysisNote.FileName));
            if (analysis.Error is not null)
            {
                return row with { Error = analysis.Error };
            }

            ReportSummary report = ReportSummary.Read(PathOf(Prefix(row.Revision) + ReportJson.FileName));
            return row with
            {
                TimeUtc = report.Time ?? Id.Slot,
                Status = report.Status.Name(),
                Settings = analysis.Settings,
                Background = analysis.Background,
                FoF2Mhz = report.FoF2Mhz,
                HmF2Km = report.HmF2Km,
                Disturbances =
                    [.. report.Disturbances.Select(one => new DisturbanceSize(one.DensityCm3, one.HeightKm, one.HalfWidthKm))],
                Warnings = report.Warnings.Count,
            };
        }
        catch (Exception failure) when (failure is InputException or IOException or UnauthorizedAccessException)
        {
            return row with { Error = WithoutFolder(failure.Message) };
        }
    }

    public Recording ReadRecording(StationFile station, CancellationToken cancellation) =>
        new RecordingSource(Path.Combine(Folder, MetaFileName), station).Read(null, cancellation);

    /// <summary>The station file that it was sounded with; null if that cannot be read.</summary>
    public string? StationText()
    {
        try
        {
            return InputFile.ReadText(Path.Combine(Folder, SoundingSettings.StationFileName), Limits.TomlBytes);
        }
        catch (InputException)
        {
            return null;
        }
    }

    /// <summary>A message for the page or a stored file, where this computer's paths have no place.</summary>
    public string WithoutFolder(string message) => message.Replace(Folder + Path.DirectorySeparatorChar, "");

    private IEnumerable<int> Revisions() => Archive.FolderNames(Folder)
        .Select(name => name.StartsWith(RevisionPrefix, StringComparison.Ordinal)
            && int.TryParse(name.AsSpan(RevisionPrefix.Length), NumberStyles.None, CultureInfo.InvariantCulture, out int number)
            && Prefix(number) == $"{name}/" ? number : 0)
        .Append(0)
        .Distinct();
}
