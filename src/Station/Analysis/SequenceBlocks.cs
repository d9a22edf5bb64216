using IonoHil.Compare.Outcome;
using IonoHil.Core.Numerics;

namespace IonoHil.Station.Analysis;

/// <summary>Where one sounding of a sequence lies.</summary>
/// <param name="Ticks">Its time in UTC.</param>
/// <param name="Path">Its file, or its folder in an archive.</param>
/// <param name="Index">Its place in the file.</param>
internal sealed record SequenceEntry(long Ticks, string Path, int Index)
{
    public DateTimeOffset Time() => new(Ticks, TimeSpan.Zero);
}

/// <summary>
/// Cuts a long sequence into blocks that are tracked each by itself, and so give the same in any number of processes.
/// </summary>
internal static class SequenceBlocks
{
    /// <summary>
    /// A block runs on for one window into the next, which adds a few percent of work. The last may be half as long again.
    /// </summary>
    private static readonly TimeSpan Length = TimeSpan.FromDays(1);

    /// <param name="entries">In order of time.</param>
    public static IEnumerable<SequenceEntry[]> Of(SequenceEntry[] entries)
    {
        double cadenceS = Robust.Median(entries.Zip(entries.Skip(1), (one, next) => (next.Time() - one.Time()).TotalSeconds));
        for (int first = 0; first < entries.Length;)
        {
            int start = first;
            int Within(TimeSpan span) =>
                Array.FindIndex(entries, start, entry => entry.Time() - entries[start].Time() >= span) is >= 0 and var past
                    ? past
                    : entries.Length;
            bool isLast = Within(1.5 * Length) == entries.Length;
            yield return entries[start..(isLast ? entries.Length : Within(Length + TimeWindows.Length(cadenceS)))];
            first = isLast ? entries.Length : Within(Length);
        }
    }
}
