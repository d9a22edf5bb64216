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

/// <summary>Works through many soundings on all cores: a folder for each, then summary.csv and its plot.</summary>
internal abstract class SoundingBatch(CompareSetup setup, string folder)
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

    protected CompareSetup Setup => setup;

    protected string Folder => folder;

    /// <summary>Whether summary.png is drawn.</summary>
    protected virtual bool WithPlots => true;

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
        if (WithPlots)
        {
            AtomicFile.WriteBytes(Path.Combine(folder, SeriesPlot.FileName), SeriesPlot.ToPng([.. ordered.Select(Point)]));
        }

        return new(ordered, reused, faults);
    }

    /// <summary>Does one sounding, writes its folder, and completes its row.</summary>
    protected abstract SummaryRow Process(
        SummaryRow row, string path, SoundingRecord record, string? fingerprint, CancellationToken cancellation);

    /// <summary>A hash of all that a file's results depend on; null if earlier results are never used again.</summary>
    protected virtual string? Fingerprint(BatchInput input) => null;

    /// <summary>The row of an earlier run with this fingerprint, if its files are all still there.</summary>
    protected virtual SummaryRow? Stored(SummaryRow row, string fingerprint) => null;

    private static SeriesPoint Point(SummaryRow row) => new(
        row.Time,
        row.Report?.Status,
        row.FoF2Mhz,
        row.HmF2Km,
        [.. row.Report?.Disturbances.Select(size => size.HeightKm.Value).OfType<double>() ?? []])
    {
        IsScaledOnly = row.Scaled is not null,
    };

    private static bool EndsTheBatch(Exception failure) =>
        failure.GetBaseException() is OperationCanceledException or IOException or UnauthorizedAccessException;

    private IEnumerable<(Func<SummaryRow> Work, double ShareOfFile)> Jobs(BatchInput input, CancellationToken cancellation)
    {
        SummaryRow whole = new(input.Name, null) { Folder = input.Folder };
        try
        {
            string? fingerprint = Fingerprint(input);
            if (Finished(whole, fingerprint) is { } done)
            {
                return [(() => done, 1)];
            }

            IReadOnlyList<SoundingRecord> records = setup.Read(input.Path);
            return records.Select((record, index) =>
            {
                SummaryRow row = records.Count == 1 ? whole
                    : new(input.Name, index + 1) { Folder = Invariant($"{input.Folder}/{index + 1:0000}") };
                SummaryRow Work() => Finished(row, fingerprint) ?? Attempt(row, input.Path, record, fingerprint, cancellation);
                return ((Func<SummaryRow>)Work, 1.0 / records.Count);
            });
        }
        catch (Exception failure) when (failure is not OperationCanceledException)
        {
            return [(() => Failed(whole, input.Path, failure), 1)];
        }
    }

    private SummaryRow Attempt(
        SummaryRow row, string path, SoundingRecord record, string? fingerprint, CancellationToken cancellation)
    {
        try
        {
            return record.Fault is { } fault ? Failed(row, path, fault) : Process(row, path, record, fingerprint, cancellation);
        }
        catch (Exception failure) when (!EndsTheBatch(failure))
        {
            return Failed(row with { Time = record.Sounding.Time }, path, failure);
        }
    }

    private SummaryRow? Finished(SummaryRow row, string? fingerprint)
    {
        SummaryRow? stored = fingerprint is null ? null : Stored(row, fingerprint);
        Interlocked.Add(ref reused, stored is null ? 0 : 1);
        return stored;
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
