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

    private readonly List<(double StrengthDb, double HeightKm, WaveMode? Mode, bool IsLone, bool IsShort,
        bool IsRagged)> peaks = [];
    private readonly double spanKm;
    private readonly int columns, modes;

    public Ambient(Picture picture, Column centre)
    {
        spanKm = picture.SpanKm;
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
                    peaks.Add((peak.StrengthDb, peak.HeightKm, peak.Echo.Mode, peak.IsLone, !peak.IsInLongRun, peak.IsRagged));
                }
            }
        }

        modes = centre.Peaks[0].Echo.Mode is null ? 1 : 2;
    }

    public bool HasScatterNear(Peak own) =>
        own.IsRagged || peaks.Exists(peak => peak.IsRagged && Math.Abs(peak.HeightKm - own.HeightKm) < LocalKm / 2);

    /// <summary>Those of a peak's label that are as strong as it, or all of one label.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double PerColumn(Peak? own)
    {
        Span<int> bands = stackalloc int[Bands];
        double leastDb = own?.StrengthDb - Rarity.AlikeDb ?? double.NegativeInfinity, ownKm = own?.HeightKm ?? double.NaN;
        int unlike = 0, brief = 0, ragged = 0;
        foreach (var peak in CollectionsMarshal.AsSpan(peaks))
        {
            if (peak.StrengthDb > leastDb && (own is null || peak.Mode == own.Echo.Mode))
            {
                bands[Math.Clamp((int)((peak.HeightKm - Picture.LowestKm) / spanKm * Bands), 0, Bands - 1)]++;
                bool isNear = Math.Abs(peak.HeightKm - ownKm) < LocalKm;
                unlike += peak.IsLone || (peak.IsShort && !isNear) ? 1 : 0;
                brief += peak.IsShort ? 1 : 0;
                ragged += isNear && peak.IsRagged ? 1 : 0;
            }
        }

        bands.Sort();
        double scatter = own is { IsTrailing: true } ? Math.Max(ragged - 1, 0) * spanKm / RaggedKm : 0;
        return Math.Max(Math.Max(unlike, Math.Min(Bands * bands[TellingBand], ChanceRuns * brief)), scatter) / Math.Max(
            columns, 1) / (own is null ? modes : 1);
    }
}
