using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using IonoHil.Core;
using IonoHil.Scaling.Pairs;

namespace IonoHil.Scaling.Clutter;

/// <summary>
/// How many clutter peaks the columns around one hold. Traces are in them too, so only what traces cannot be is counted.
/// </summary>
internal sealed class Ambient
{
    /// <summary>Counted over this many columns to either side, or over more where they share their signal.</summary>
    private const int Reach = 8, LongestReach = 20;

    /// <summary>Traces and their hops fill few bands of height, so one of the emptier bands shows the clutter of all.</summary>
    private const int Bands = 10, TellingBand = 4;

    /// <summary>
    /// Within this height of a peak, a short run may be a piece of its own trace, and scatter is its own rival.
    /// </summary>
    public const double LocalKm = 60;

    /// <summary>Spread F fills some 50 km, and about one in three of its peaks shows as ragged.</summary>
    private const double RaggedKm = 50 / 3.0;

    /// <summary>
    /// Dense clutter falls into long runs by chance, but at least one of its peaks in this many is in a short one.
    /// </summary>
    private const double ChanceRuns = 3;

    private readonly Counted[] peaks;
    private readonly Picture picture;

    /// <summary>The peaks around the present column: o, x and unlabelled.</summary>
    private readonly List<Counted>[] near = [[], [], []];
    private int columns, modes;

    public Ambient(Picture picture)
    {
        this.picture = picture;
        peaks = Array.ConvertAll(picture.Peaks, peak => new Counted(
            peak.StrengthDb, peak.HeightKm,
            Math.Clamp((int)((peak.HeightKm - Picture.LowestKm) / picture.SpanKm * Bands), 0, Bands - 1),
            peak.IsLone, !peak.IsInLongRun, peak.IsRagged));
    }

    /// <summary>Turns to the surroundings of a column that has peaks.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void MoveTo(Column centre)
    {
        (columns, modes) = (0, centre.Peaks[0].Mode is null ? 1 : 2);
        Array.ForEach(near, labelled => labelled.Clear());
        foreach (Column column in picture.Around(
            centre, (int)Math.Clamp(4 * Bins.Width / picture.StepFolds(centre), Reach, LongestReach)))
        {
            if (column == centre || (column.IsJammed && !centre.IsJammed))
            {
                continue;
            }

            columns++;
            foreach (Peak peak in column.Peaks)
            {
                if (!peak.IsOnLine && !(peak.RepeatCloseness > 0 && peak.IsInLongRun))
                {
                    near[Label(peak)].Add(peaks[peak.Index]);
                }
            }
        }
    }

    public bool HasScatterNear(Peak own) => own.IsRagged || Array.Exists(
        near, labelled => labelled.Exists(peak => peak.IsRagged && Math.Abs(peak.HeightKm - own.HeightKm) < LocalKm / 2));

    /// <summary>Those of a peak's label that are as strong as it, or all of one label.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double PerColumn(Peak? own)
    {
        Span<int> bands = stackalloc int[Bands];
        double leastDb = own?.StrengthDb - Rarity.AlikeDb ?? double.NegativeInfinity, ownKm = own?.HeightKm ?? double.NaN;
        int unlike = 0, brief = 0, ragged = 0;
        foreach (List<Counted> labelled in own is null ? near : near.AsSpan(Label(own), 1))
        {
            // Without branches, since strengths and heights come in no order.
            foreach (ref readonly Counted peak in CollectionsMarshal.AsSpan(labelled))
            {
                bool counts = peak.StrengthDb > leastDb, isNear = Math.Abs(peak.HeightKm - ownKm) < LocalKm;
                bands[peak.Band] += counts ? 1 : 0;
                unlike += counts & (peak.IsLone | (peak.IsShort & !isNear)) ? 1 : 0;
                brief += counts & peak.IsShort ? 1 : 0;
                ragged += counts & isNear & peak.IsRagged ? 1 : 0;
            }
        }

        bands.Sort();
        double scatter = own is { IsTrailing: true } ? Math.Max(ragged - 1, 0) * picture.SpanKm / RaggedKm : 0;
        double count = Math.Max(Math.Max(unlike, Math.Min(Bands * bands[TellingBand], ChanceRuns * brief)), scatter);
        return count / Math.Max(columns, 1) / (own is null ? modes : 1);
    }

    private static int Label(Peak peak) => (int?)peak.Mode ?? 2;

    private readonly record struct Counted(
        double StrengthDb, double HeightKm, int Band, bool IsLone, bool IsShort, bool IsRagged);
}
