using IonoHil.Core;
using IonoHil.Core.Numerics;
using IonoHil.Scaling.Clutter;
using IonoHil.Scaling.Pairs;

namespace IonoHil.Scaling.Traces;

/// <summary>A picture's traces from the E region.</summary>
internal sealed class LowTraces
{
    /// <summary>An E-region trace lies mostly under the first height, and its cusp may reach the second.</summary>
    public const double MostlyUnderKm = 160;
    private const double HighestCuspKm = 200;

    /// <summary>It begins under this frequency, or within this ratio of where another or the sweep left off.</summary>
    private const double HighestStartMhz = 5, ResumesWithin = 1.25;

    /// <summary>A peak this near to the reading's curve is left to the F trace.</summary>
    private const double NearCurveKm = 10;

    /// <summary>Of a trace that ends as the x wave's, the echoes above this share of foE are taken for x.</summary>
    private const double OverShare = 0.8;

    private static readonly ChainRule Rule =
        new(StartKm: 20, SlopeKm: 45, double.PositiveInfinity, LongestGapFolds: 0.12, LongestJumpKm: 30);

    private readonly Reading? reading;
    private readonly LowRegion regions;
    private readonly List<(Peak[] Peaks, Echo[] Echoes)> parts = [];

    public LowTraces(Picture picture, Reading? reading, LowRegion regions)
    {
        (this.reading, this.regions) = (reading, regions);
        HashSet<Peak> claimed = [.. reading?.Claims.Select(claim => claim.Peak) ?? []];
        IEnumerable<Peak> open = picture.Peaks.Where(
            peak => peak.HeightKm < HighestCuspKm && !claimed.Contains(peak) && (reading is null || !IsNearCurve(peak)));
        double reachedMhz = Math.Max(HighestStartMhz, ResumesWithin * picture.Columns.FirstOrDefault()?.FrequencyMhz ?? 0);
        foreach (var (chain, _) in ChainFinder.Among(open, picture, Rule).OrderBy(chain => chain.Peaks[0].Index))
        {
            // A layer reflects every frequency under its top one, so its trace begins where absorption and the E layer let it.
            if (chain[0].FrequencyMhz <= reachedMhz)
            {
                reachedMhz = Math.Max(reachedMhz, ResumesWithin * chain[^1].FrequencyMhz);
                Add(chain, picture.StepKm);
            }
        }
    }

    public IEnumerable<Peak> Peaks => parts.SelectMany(part => part.Peaks);

    /// <summary>Each peak with its layer and mode.</summary>
    /// <param name="ordinary">The F region's o trace, rising in frequency.</param>
    public IEnumerable<(Peak Peak, Echo Echo)> Sorted(Peak[] ordinary)
    {
        double[] startsMhz =
        [
            reading?.Layers[0].FirstMhz ?? double.NaN,
            Array.Find(ordinary, peak => peak is { RepeatCloseness: 0, IsInLongRun: true })?.FrequencyMhz ?? double.NaN,
        ];
        foreach (var (peaks, echoes) in parts)
        {
            bool isExtraordinary =
                peaks[0].Mode is null && parts.Exists(other => regions.IsExtraordinaryOf(echoes, other.Echoes));

            // An E trace that runs on under the F region's o trace has become the x wave's, where that one is past foE.
            double endMhz = peaks[^1].Column.WaveOf(WaveMode.Extraordinary)?.PlasmaMhz ?? double.NaN;
            bool endsAsExtraordinary = peaks[0].Mode is null && echoes[0].Layer == Layer.E && Array.Exists(startsMhz, startMhz =>
                peaks[^1].FrequencyMhz > (1 + (3 * Bins.Width)) * startMhz && endMhz < (1 + (6 * Bins.Width)) * startMhz);
            foreach (var (peak, echo) in peaks.Zip(echoes))
            {
                bool isOver = isExtraordinary || (endsAsExtraordinary && peak.FrequencyMhz > OverShare * endMhz);
                yield return (peak, isOver ? echo with { Mode = WaveMode.Extraordinary, Layer = Layer.E } : echo);
            }
        }
    }

    private void Add(Peak[] chain, double stepKm)
    {
        // An unlabelled echo from here is taken for o: the x wave is absorbed whenever the E region is dense.
        Echo[] echoes = [.. chain.Select(peak => peak.Labelled(reading?.LabelsSwapped ?? false)).Select(echo =>
            echo.Mode is null ? echo with { Mode = WaveMode.Ordinary, Cautions = echo.Cautions | EchoCautions.Blended } : echo)];
        bool isLow = Robust.Median(chain.Select(peak => peak.HeightKm)) < MostlyUnderKm;
        parts.AddRange(chain.Zip(isLow ? regions.Named(echoes, stepKm) : []).GroupBy(pair => pair.Second.Layer)
            .Select(part => (part.Select(pair => pair.First).ToArray(), part.Select(pair => pair.Second).ToArray())));
    }

    /// <summary>A low F trace must not be taken for the E region's where the reading's own search leaves off.</summary>
    private bool IsNearCurve(Peak peak) => WaveModes.Both.Select(peak.Column.WaveOf).Any(wave =>
        wave?.PlasmaMhz > reading!.Layers[0].Shape.FromMhz && Math.Abs(reading.At(wave).HeightKm - peak.HeightKm) < NearCurveKm);
}
