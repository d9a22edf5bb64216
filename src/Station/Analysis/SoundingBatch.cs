using System.Collections.Concurrent;
using IonoHil.Core;
using IonoHil.Formats.Soundings;
using IonoHil.Formats.Text;
using IonoHil.Reports.Files;
using IonoHil.Reports.Plots;
using static System.FormattableString;

namespace IonoHil.Station.Analysis;

/// <summary>Works through many soundings on all cores, and writes a folder for each.</summary>
internal abstract class SoundingBatch(CompareSetup setup, string folder)
{
    private readonly ConcurrentBag<SummaryLine> lines = [];
    private readonly Lock gate = new();
    private double filesDone;
    private int reused;
    private int faults;

    /// <summary>Told the share that is done.</summary>
    public IProgress<double>? Progress { get; set; }

    /// <summary>Told of each sounding that gives no report, as it happens.</summary>
    public Action<string>? OnError { get; set; }

    protected CompareSetup Setup => setup;

    protected string Folder => folder;

    /// <summary>A bad input becomes a row. Failing to write ends the batch, since every later report would fail too.</summary>
    public virtual BatchPart Run(BatchShare share, CancellationToken cancellation)
    {
        IReadOnlyList<BatchInput> inputs = share.Inputs.Files;

        // Files are read one at a time as cores come free, so memory does not grow with their number.
        var jobs = inputs.SelectMany((input, order) => Jobs(input, cancellation)
            .Where((_, index) => index % share.Turns == share.Turn).Select(job => (order: share.FirstOrder + order, job)));
        Parallel.ForEach(
            Partitioner.Create(jobs, EnumerablePartitionerOptions.NoBuffering),
            new ParallelOptions { MaxDegreeOfParallelism = Environment.ProcessorCount, CancellationToken = cancellation },
            item =>
            {
                lines.Add(SummaryLine.Of(item.order, item.job.Work()));
                lock (gate)
                {
                    filesDone += item.job.ShareOfFile;
                    Progress?.Report(filesDone * share.Turns / inputs.Count);
                }
            });

        return new([.. lines], reused, faults, share.Inputs.PassedOver);
    }

    /// <summary>Does one sounding, writes its folder, and completes its row.</summary>
    protected abstract SummaryRow Process(
        SummaryRow row, string path, SoundingRecord record, string? fingerprint, CancellationToken cancellation);

    /// <summary>A hash of all that a file's results depend on; null if earlier results are never used again.</summary>
    protected virtual string? Fingerprint(BatchInput input) => null;

    /// <summary>The row of an earlier run with this fingerprint, if its files are all still there.</summary>
    protected virtual SummaryRow? Stored(SummaryRow row, string fingerprint) => null;

    private static bool EndsTheBatch(Exception failure) =>
        failure.GetBaseException() is OperationCanceledException or IOException or UnauthorizedAccessException;

    private IEnumerable<(Func<SummaryRow> Work, double ShareOfFile)> Jobs(BatchInput input, CancellationToken cancellation)
    {
        SummaryRow whole = new(input.Name, null) { Folder = input.Folder };
        try
        {
            string? fingerprint = Fingerprint(input);
            if (fingerprint is not null && Stored(whole, fingerprint) is { } done)
            {
                return [(() => Reused(done), 1)];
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

    private SummaryRow? Finished(SummaryRow row, string? fingerprint) =>
        fingerprint is not null && Stored(row, fingerprint) is { } stored ? Reused(stored) : null;

    private SummaryRow Reused(SummaryRow row)
    {
        Interlocked.Increment(ref reused);
        return row;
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
