using IonoHil.Formats.Text;
using IonoHil.Reports.Files;
using IonoHil.Reports.Plots;
using IonoHil.Station.Jobs;

namespace IonoHil.Station.Analysis;

/// <summary>What one process does of a batch.</summary>
/// <param name="Inputs">Its files.</param>
/// <param name="FirstOrder">The place of the first among all the batch's.</param>
/// <param name="Turn">Of each file's soundings it takes this one in every <paramref name="Turns"/>.</param>
/// <param name="Turns">How many processes have these same files.</param>
internal sealed record BatchShare(BatchInputs Inputs, int FirstOrder, int Turn, int Turns)
{
    /// <summary>Where there are fewer files than tasks, as with day files, several tasks share each.</summary>
    public static IEnumerable<BatchShare> Split(BatchInputs all, int most) =>
        from run in JobArray.Cut([.. all.Files.Index()], most)
        let turns = Math.Max(1, most / all.Files.Count)
        from turn in Enumerable.Range(0, turns)
        let passedOver = run[0].Index == 0 && turn == 0 ? all.PassedOver : 0
        select new BatchShare(new([.. run.Select(one => one.Item)], passedOver), run[0].Index, turn, turns);
}

/// <summary>All that is kept of one sounding until the summary is written.</summary>
/// <param name="Order">The place of its file.</param>
/// <param name="Record">Its place in that.</param>
/// <param name="Status">As in the summary.</param>
/// <param name="HasWarnings">Whether its report has any.</param>
/// <param name="Text">Its row of summary.csv.</param>
/// <param name="Point">Its point in summary.png.</param>
internal sealed record SummaryLine(int Order, int? Record, string Status, bool HasWarnings, string Text, SeriesPoint Point)
{
    public static SummaryLine Of(int order, SummaryRow row) => new(
        order, row.Record, row.Status, row.Report?.Warnings.Count > 0, SummaryCsv.Line(row),
        new(row.Time, row.Report?.Status, row.FoF2Mhz, row.HmF2Km,
            [.. row.Report?.Disturbances.Select(size => size.HeightKm.Value).OfType<double>() ?? []])
        {
            IsScaledOnly = row.Scaled is not null,
        });
}

/// <summary>How a share of a batch went, or all of it.</summary>
/// <param name="Lines">One for each sounding, and one for each file that could not be read.</param>
/// <param name="Reused">The soundings whose report an earlier run had finished.</param>
/// <param name="Faults">The errors that are the program's and not the file's.</param>
/// <param name="PassedOver">The files that are no soundings.</param>
internal sealed record BatchPart(IReadOnlyList<SummaryLine> Lines, int Reused, int Faults, int PassedOver)
{
    public IReadOnlyList<ExportRecord> Exports { get; init; } = [];

    /// <summary>Warnings that no report holds, each with its number of soundings.</summary>
    public IReadOnlyDictionary<string, int> Warnings { get; init; } = new Dictionary<string, int>();

    /// <summary>Joins the parts, and writes summary.csv and its plot.</summary>
    public static BatchPart Merge(IEnumerable<BatchPart> parts, string folder, bool withPlot)
    {
        BatchPart[] all = [.. parts];
        SummaryLine[] lines =
        [
            .. all.SelectMany(part => part.Lines).OrderBy(line => line.Point.Time ?? DateTimeOffset.MaxValue)
                .ThenBy(line => line.Order).ThenBy(line => line.Record),
        ];
        SummaryCsv.Write(Path.Combine(folder, SummaryCsv.FileName), lines.Select(line => line.Text));
        if (withPlot)
        {
            AtomicFile.WriteBytes(
                Path.Combine(folder, SeriesPlot.FileName), SeriesPlot.ToPng([.. lines.Select(line => line.Point)]));
        }

        return new(lines, all.Sum(part => part.Reused), all.Sum(part => part.Faults), all.Sum(part => part.PassedOver))
        {
            Exports = [.. all.SelectMany(part => part.Exports)],
            Warnings = all.SelectMany(part => part.Warnings).AggregateBy(one => one.Key, 0, (sum, one) => sum + one.Value)
                .ToDictionary(),
        };
    }
}
