using IonoHil.Compare;
using IonoHil.Compare.Outcome;
using IonoHil.Core;
using IonoHil.Station.Jobs;

namespace IonoHil.Station.Analysis;

/// <summary>What one process tracks of a sequence.</summary>
/// <param name="Blocks">Its blocks, in order.</param>
/// <param name="AllBlocks">How many the whole sequence has.</param>
/// <param name="Notes">What was left out before any block was made.</param>
internal sealed record TrackingShare(SequenceEntry[][] Blocks, int AllBlocks, SequenceNotes Notes)
{
    public static IEnumerable<TrackingShare> Split(SequenceEntry[] entries, SequenceNotes notes, int most)
    {
        SequenceEntry[][] blocks = [.. SequenceBlocks.Of(entries)];
        return JobArray.Cut(blocks, most)
            .Select((run, index) => new TrackingShare(run, blocks.Length, index == 0 ? notes : new()));
    }

    public TrackingPart Run(CompareSetup setup, IProgress<double> progress, CancellationToken cancellation)
    {
        SequenceSource source = new(setup);
        var (first, last) = (Blocks[0][0].Time(), Blocks[^1][^1].Time());
        TrackedSequence[] results = Array.ConvertAll(Blocks, block =>
            new Tracker(time =>
                progress.Report((time - first) / (last - first)), cancellation)
            { Blocks = AllBlocks }.Run(source.Frames(block)));
        return new(results, Notes.Plus(source.Notes));
    }
}

/// <summary>What one share gave.</summary>
internal sealed record TrackingPart(TrackedSequence[] Results, SequenceNotes Notes)
{
    /// <summary>If no sounding at all could be used, as when the field is not known, the first fault is thrown.</summary>
    public static TrackingRun Merge(TrackingPart[] parts)
    {
        SequenceNotes notes = parts.Select(part => part.Notes).Aggregate((all, more) => all.Plus(more));
        return notes is { Loaded: 0, Faults: [var first, ..] }
            ? throw new InputException(first)
            : new(Tracker.Joined([.. parts.SelectMany(part => part.Results)]), [.. notes.Warnings()]);
    }
}
