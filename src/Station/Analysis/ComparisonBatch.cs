using IonoHil.Core;
using IonoHil.Formats.Soundings;
using IonoHil.Formats.Traces;
using IonoHil.Reports.Files;

namespace IonoHil.Station.Analysis;

/// <summary>Compares many soundings, and passes over those that an earlier run finished.</summary>
internal sealed class ComparisonBatch(CompareSetup setup, string folder) : SoundingBatch(setup, folder)
{
    protected override string? Fingerprint(BatchInput input) => Setup.Fingerprint(input);

    protected override SummaryRow Process(
        SummaryRow row, string path, SoundingRecord record, string? fingerprint, CancellationToken cancellation)
    {
        ComparisonRun run = Setup.Compare(record, path, null, cancellation);
        run = run with { Sources = run.Sources with { File = row.File, Record = row.Record, Fingerprint = fingerprint } };
        OwnFiles.Check(Path.Combine(Folder, row.Folder!), ComparisonRun.FileNames);
        ScalingRun.WriteTraces(Path.Combine(Folder, row.Folder!), run.Result.Scaled, path);
        run.WriteAll(Path.Combine(Folder, row.Folder!));
        return WithReport(row);
    }

    protected override SummaryRow? Stored(SummaryRow row, string fingerprint)
    {
        // A sounding without an echo has no model.
        var needed =
            ComparisonRun.FileNames.Except([ComparisonRun.ModelFileName, ProfileTable.FileName]).Append(TraceCsv.FileName);
        try
        {
            return needed.All(name => File.Exists(Path.Combine(Folder, row.Folder!, name)))
                && WithReport(row) is var stored && stored.Report?.Fingerprint == fingerprint ? stored : null;
        }
        catch (InputException)
        {
            return null; // A damaged report is made again.
        }
    }

    private SummaryRow WithReport(SummaryRow row)
    {
        ReportSummary report = ReportSummary.Read(Path.Combine(Folder, row.Folder!, ReportJson.FileName));
        return row with { Report = report, Time = report.Time };
    }
}
