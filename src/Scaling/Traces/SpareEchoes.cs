using IonoHil.Core;
using IonoHil.Scaling.Clutter;
using IonoHil.Scaling.Pairs;

namespace IonoHil.Scaling.Traces;

/// <summary>
/// Finds the F echoes that both traces of an unlabelled picture have missed. Those change places where they cross, so each can
/// leave a cusp's flank to the other. A spare carries on either of them, in a column that has room for one more wave.
/// </summary>
internal sealed class SpareEchoes
{
    /// <summary>A lost trace counts among the clutter about its own peaks, so those of a long run need no better odds.</summary>
    private const double RunOdds = 1;

    /// <summary>A trace goes on by no more bins or columns than this at a time.</summary>
    private const double PastTopSteps = 2.5;

    private readonly Picture picture;
    private readonly Courses courses;
    private readonly double passedMhz;
    private readonly Peak[] regular;
    private readonly List<Echo> spares = [];

    /// <summary>By column, its F echoes with their modes.</summary>
    private readonly Dictionary<Peak, WaveMode>[] held;

    /// <summary>The highest plasma frequency of those.</summary>
    private double topMhz;

    /// <param name="picture">The peaks.</param>
    /// <param name="sorted">By index, what each was taken for.</param>
    /// <param name="passedMhz">The plasma frequency under which the E layer hides the F region.</param>
    public SpareEchoes(Picture picture, Echo?[] sorted, double passedMhz)
    {
        (this.picture, courses, this.passedMhz) = (picture, new(picture), passedMhz);
        held = [.. picture.Columns.Select(_ => new Dictionary<Peak, WaveMode>())];
        regular = Array.FindAll(picture.Peaks, peak => sorted[peak.Index] is { Kind: EchoKind.Overhead, Layer: Layer.F2 });
        Array.ForEach(regular, peak => Hold(peak, sorted[peak.Index]!.Mode!.Value));
    }

    /// <param name="isOpen">Whether nothing else accounts for a peak.</param>
    public Echo[] Among(Predicate<Peak> isOpen)
    {
        bool MayJoin(Peak peak) =>
            peak is { Mode: null, HeightKm: > Bins.LowestFKm, IsOnLine: false, IsLone: false } && isOpen(peak) && HasRoom(peak);
        PriorityQueue<Peak, double> open = new();
        void Offer(IEnumerable<Peak> peaks) => open.EnqueueRange(
            from peak in peaks
            where MayJoin(peak)
            let density = Density(peak)
            where density * peak.RarityKm > (peak.IsInLongRun ? RunOdds : Courses.LeastOdds)
            select (peak, -density));
        Offer(picture.Peaks);
        while (open.TryDequeue(out Peak? peak, out _))
        {
            if (HasRoom(peak))
            {
                Take(peak);
                Offer(picture.Around(peak.Column, courses.Reach(peak)).ToArray().SelectMany(column => column.Peaks));
            }
        }

        return [.. spares];
    }

    /// <summary>A wave that would turn well past every echo so far has passed the peak, and is not lacking.</summary>
    private IEnumerable<WaveMode> Lacking(Column column)
    {
        double mostMhz = topMhz * (1 + (PastTopSteps * Math.Max(Bins.Width, picture.StepFolds(column))));
        return WaveModes.Both.Where(mode => column.WaveOf(mode)?.PlasmaMhz is { } mhz && mhz > passedMhz && mhz < mostMhz)
            .Except(held[column.Index].Values);
    }

    private void Hold(Peak peak, WaveMode mode) =>
        (held[peak.Column.Index][peak], topMhz) = (mode, Math.Max(topMhz, peak.Column.WaveOf(mode)!.PlasmaMhz));

    private bool HasRoom(Peak peak) => Lacking(peak.Column).Any()
        && held[peak.Column.Index].Keys.All(own => Math.Abs(own.HeightKm - peak.HeightKm) > PictureTraces.MergedKm);

    /// <summary>With the mode that its column lacks, and of two with that of the nearest regular echo.</summary>
    private void Take(Peak peak)
    {
        Peak nearest =
            regular.MinBy(own => (Math.Abs(own.Column.Index - peak.Column.Index), Math.Abs(own.HeightKm - peak.HeightKm)))!;
        WaveMode mode = Lacking(peak.Column).MaxBy(one => one == held[nearest.Column.Index][nearest]);
        Hold(peak, mode);
        spares.Add(peak.Echo with { Mode = mode, Layer = Layer.F2 });
    }

    /// <summary>Per km, from whichever two echoes about it suit it best.</summary>
    private double Density(Peak peak)
    {
        int reach = courses.Reach(peak);
        Peak[] near = [.. picture.Around(peak.Column, 2 * reach).ToArray().Where(column => column != peak.Column)
            .SelectMany(column => held[column.Index].Keys)];
        return (from lower in near
                from upper in near
                where upper.Column.Index - lower.Column.Index is var apart && apart > 0 && apart <= reach
                select courses.Density(lower, upper, peak)).DefaultIfEmpty().Max();
    }
}
