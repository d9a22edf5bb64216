using System.Collections.Concurrent;
using IonoHil.Core;
using IonoHil.Formats.Soundings;
using IonoHil.Formats.Text;
using IonoHil.Reports.Files;
using IonoHil.Reports.Plots;
using static System.FormattableString;

namespace IonoHil.Station.Analysis;

/// <summary>How a batch went.</summary>
/// <param name="Rows">One for each sounding, and one for each file that could not be read.</param>
/// <param name="Reused">The rows whose report an earlier run had finished.</param>
/// <param name="Faults">The errors that are the program's and not the file's.</param>
internal sealed record BatchResult(IReadOnlyList<SummaryRow> Rows, int Reused, int Faults);

/// <summary>Compares many soundings on all cores: a folder for each, then summary.csv and its plot.</summary>
internal sealed class ComparisonBatch(CompareSetup setup, string folder)
{
    private readonly ConcurrentBag<(int Order, SummaryRow Row)> rows = [];
    private readonly Lock gate = new();
    private double filesDone;
    private int reused;
    private int faults;

    /// <summary>Told the share that is done.</summary>
    public IProgress<double>? Progress { get; init; }

    /// <summary>Told of each sounding that gives no report, as it happens.</summary>
    public Action<string>? OnError { get; init; }

    /// <summary>A bad input becomes a row. Failing to write ends the batch, since every later report would fail too.</summary>
    public BatchResult Run(IReadOnlyList<BatchInput> inputs, CancellationToken cancellation)
    {
        // Files are read one at a time as cores come free, so memory does not grow with their number.
        var jobs = inputs.SelectMany((input, order) => Jobs(input, cancellation).Select(job => (order, job)));
        Parallel.ForEach(
            Partitioner.Create(jobs, EnumerablePartitionerOptions.NoBuffering),
            new ParallelOptions { MaxDegreeOfParallelism = Environment.ProcessorCount, CancellationToken = cancellation },
            item =>
            {
                rows.Add((item.order, item.job.Work()));
                lock (gate)
                {
                    filesDone += item.job.ShareOfFile;
                    Progress?.Report(filesDone / inputs.Count);
                }
            });

        SummaryRow[] ordered =
        [
            .. rows.OrderBy(item => item.Row.Time ?? DateTimeOffset.MaxValue).ThenBy(item => item.Order)
                .ThenBy(item => item.Row.Record)
                .Select(item => item.Row),
        ];
        SummaryCsv.Write(Path.Combine(folder, SummaryCsv.FileName), ordered);
        AtomicFile.WriteBytes(Path.Combine(folder, SeriesPlot.FileName), SeriesPlot.ToPng([.. ordered.Select(Point)]));
        return new(ordered, reused, faults);
    }

    private static SeriesPoint Point(SummaryRow row) => new(
        row.Time,
        row.Report?.Status,
        row.Report?.FoF2Mhz,
        row.Report?.HmF2Km,
        [.. row.Report?.Disturbances.Select(size => size.HeightKm.Value).OfType<double>() ?? []]);

    private static bool EndsTheBatch(Exception failure) =>
        failure.GetBaseException() is OperationCanceledException or IOException or UnauthorizedAccessException;

    private IEnumerable<(Func<SummaryRow> Work, double ShareOfFile)> Jobs(BatchInput input, CancellationToken cancellation)
    {
        SummaryRow whole = new(input.Name, null) { Folder = input.Folder };
        try
        {
            string? fingerprint = setup.Fingerprint(input);
            if (Finished(whole, fingerprint) is { } done)
            {
                return [(() => done, 1)];
            }

            IReadOnlyList<SoundingRecord> records = setup.Read(input.Path);
            return records.Select((record, index) =>
            {
                SummaryRow row = records.Count == 1 ? whole
                    : new(input.Name, index + 1) { Folder = Invariant($"{input.Folder}/{index + 1:0000}") };
                SummaryRow Work() => Finished(row, fingerprint) ?? Compare(row, input.Path, record, fingerprint, cancellation);
                return ((Func<SummaryRow>)Work, 1.0 / records.Count);
            });
        }
        catch (Exception failure) when (failure is not OperationCanceledException)
        {
            return [(() => Failed(whole, input.Path, failure), 1)];
        }
    }

    private SummaryRow Compare(
        SummaryRow row, string path, SoundingRecord record, string? fingerprint, CancellationToken cancellation)
    {
        try
        {
            ComparisonRun run = setup.Compare(record, path, null, cancellation);
            run = run with { Sources = run.Sources with { File = row.File, Record = row.Record, Fingerprint = fingerprint } };
            run.WriteAll(Path.Combine(folder, row.Folder!));
            return WithReport(row);
        }
        catch (Exception failure) when (!EndsTheBatch(failure))
        {
            return Failed(row with { Time = record.Sounding.Time }, path, failure);
        }
    }

    private SummaryRow WithReport(SummaryRow row)
    {
        ReportSummary report = ReportSummary.Read(Path.Combine(folder, row.Folder!, ReportJson.FileName));
        return row with { Report = report, Time = report.Time };
    }

    /// <summary>The row of an earlier run with the same input, options and program, if its files are all still there.</summary>
    private SummaryRow? Finished(SummaryRow row, string? fingerprint)
    {
        // A sounding without an echo has no model.
        var needed = ComparisonRun.FileNames.Where(name => name != ComparisonRun.ModelFileName);
        try
        {
            if (fingerprint is not null && needed.All(name => File.Exists(Path.Combine(folder, row.Folder!, name)))
                && WithReport(row) is var stored && stored.Report?.Fingerprint == fingerprint)
            {
                Interlocked.Increment(ref reused);
                return stored;
            }

            return null;
        }
        catch (InputException)
        {
            return null; // A damaged report is made again.
        }
    }

    private SummaryRow Failed(SummaryRow row, string path, Exception failure)
    {
        string message = failure switch
        {
            InputException => failure.Message,
            IOException => $"{path}: cannot be read ({failure.Message}).",
            _ => $"{path}: a fault in ionohil itself ({failure.GetBaseException().Message}).",
        };
        Interlocked.Add(ref faults, failure is InputException or IOException ? 0 : 1);
        OnError?.Invoke(row.Record is { } record ? Invariant($"{message} (record {record})") : message);
        return row with { Folder = null, Error = message };
    }
}
