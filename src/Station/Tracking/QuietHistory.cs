using IonoHil.Compare;
using IonoHil.Core;
using IonoHil.Formats.Backgrounds;
using IonoHil.Formats.Models;
using IonoHil.Formats.Text;
using IonoHil.Reports.Files;
using IonoHil.Station.Analysis;
using IonoHil.Station.Archives;

namespace IonoHil.Station.Tracking;

/// <summary>
/// The quiet soundings before one, as the comparator takes them. They are read from the archive each time, so a restart or a
/// reprocessing finds the same ones.
/// </summary>
/// <param name="Background">The one to start the background from; null if it is to be fitted afresh.</param>
/// <param name="Results">That one and those that give the antenna's pattern, oldest first.</param>
internal sealed record QuietHistory(SoundingId? Background, SortedDictionary<SoundingId, Comparison> Results)
{
    private const int PatternSoundings = 8;

    /// <summary>An antenna stays the same for longer than the sky does.</summary>
    private static readonly TimeSpan PatternLife = TimeSpan.FromHours(6);

    /// <summary>A background is renewed often under a quiet sky, and has to last while the sky is disturbed.</summary>
    private static readonly TimeSpan QuietLife = TimeSpan.FromMinutes(20), DisturbedLife = TimeSpan.FromMinutes(90);

    /// <summary>So near a disturbed sounding, a quiet one may hold the disturbance's faint beginning or end.</summary>
    private static readonly TimeSpan Margin = TimeSpan.FromMinutes(5);

    /// <summary>An event that goes on is known only up to the last window that was tracked, which may be this old.</summary>
    private static readonly TimeSpan TrackingLag = TimeSpan.FromMinutes(15);

    /// <param name="id">The sounding to be compared.</param>
    /// <param name="settings">Only results with this <see cref="AnalysisNote.Settings"/> count.</param>
    /// <param name="isDisturbed">Whether that sounding is already known to be disturbed.</param>
    /// <param name="archive">Has the results.</param>
    /// <param name="index">Finds them.</param>
    public static QuietHistory Before(SoundingId id, string settings, bool isDisturbed, Archive archive, ArchiveIndex index)
    {
        IReadOnlyList<SoundingRow> rows = index.Between(id.Slot - PatternLife, id.Slot);
        List<DateTimeOffset> disturbed =
            [.. rows.Where(row => row.Status == SkyStatus.Disturbed.Name()).Select(row => row.Id.Slot)];
        disturbed.AddRange(isDisturbed ? [id.Slot] : []);
        bool IsNear(DateTimeOffset slot, SoundingRow row) =>
            (slot - row.Id.Slot).Duration().TotalSeconds <= Math.Max(Margin.TotalSeconds, row.PeriodS);

        // One sounding cannot tell a long wave from the background, so those within one are called quiet and are not.
        TravellingEvent[] travelling = new TravellingStore(archive).Between(id.Slot - PatternLife, id.Slot);
        bool IsInEvent(SoundingRow row) =>
            Array.Exists(travelling, one => row.Id.Slot >= one.StartUtc - Margin && row.Id.Slot <= one.EndUtc + TrackingLag);
        IEnumerable<SoundingRow> clean =
            rows.Reverse().Where(row => row.Status == SkyStatus.Quiet.Name() && row.Settings == settings
            && !disturbed.Exists(slot => IsNear(slot, row)) && !IsInEvent(row));
        IEnumerable<(SoundingId Id, Comparison Result)> Load(IEnumerable<SoundingRow> wanted, bool withModel) =>
            from row in wanted
            let result = archive.Find(row.Id) is { } sounding ? Read(sounding.ResultsFolder(row.Revision), withModel) : null
            where result is not null
            select (row.Id, result);

        SortedDictionary<SoundingId, Comparison> results = new(
            Load(clean, withModel: false).Take(PatternSoundings).ToDictionary(), SoundingId.Order);

        // Only a background that was fitted afresh is built on. In a chain of them, each bent a little from the last, a
        // disturbance that grows slowly would become background and never be seen.
        bool inEvent = rows is [.., var last] && disturbed is [.., var latest] && IsNear(latest, last);
        IEnumerable<SoundingRow> fresh = clean.TakeWhile(row => id.Slot - row.Id.Slot <= (inEvent ? DisturbedLife : QuietLife))
            .Where(row => row.Background is null);
        foreach (var (background, result) in Load(fresh, withModel: true))
        {
            results[background] = result;
            return new(background, results);
        }

        return new(null, results);
    }

    /// <summary>Null if its files are damaged: the others then have to do.</summary>
    private static Comparison? Read(string folder, bool withModel)
    {
        try
        {
            return new(SkyStatus.Quiet, "")
            {
                Points = ReadAmplitudes(Path.Combine(folder, ResidualsCsv.FileName)),
                Model = withModel ? ModelFile.Read(Path.Combine(folder, ComparisonRun.ModelFileName)) : null,
            };
        }
        catch (InputException)
        {
            return null;
        }
    }

    private static FitPoint[] ReadAmplitudes(string path)
    {
        CsvTable table = CsvTable.Read(path, "frequency_mhz", "mode");
        var (frequency, mode, outlier) = (table.Column("frequency_mhz"), table.Column("mode"), table.Column("outlier"));
        var (measured, fitted) = (table.Column("amplitude_db"), table.Column("fitted_amplitude_db"));
        CsvColumn pattern = table.Column("pattern_db");
        static double? Db(CsvRow row, CsvColumn column) => row.OptionalNumber(column, double.MinValue, double.MaxValue);
        return
        [
            .. from row in table.Rows
               let wave = row.Text(mode) == WaveMode.Ordinary.Letter() ? WaveMode.Ordinary : WaveMode.Extraordinary
               select new FitPoint(row.Number(frequency, 0, 100), wave, Db(row, measured), null)
               {
                   FittedAmplitudeDb = Db(row, fitted),
                   PatternDb = Db(row, pattern) ?? 0,
                   IsOutlier = row.Text(outlier) == "1",
               },
        ];
    }
}
