using IonoHil.Core;
using IonoHil.Core.Numerics;
using IonoHil.Scaling.Clutter;
using IonoHil.Scaling.Pairs;

namespace IonoHil.Scaling.Traces;

/// <summary>Sorts a picture's peaks into the E region's traces, the F traces, further traces and the rest.</summary>
internal sealed class PictureTraces
{
    /// <summary>A reading with less than this share of the best one's odds is ruled out: 1 in 20.</summary>
    private const double RivalEvidence = 3;

    /// <summary>
    /// The ln odds that a chain needs. It has no shape to keep to, so clutter can draw more of them than of layers.
    /// </summary>
    private const double LowTraceEvidence = 9.5, ExtraTraceEvidence = 16;

    /// <summary>An E-region trace lies mostly under the first height, and its cusp may reach the second.</summary>
    private const double LowTraceKm = 160, HighestECuspKm = 200;

    /// <summary>The top of the trace in which both modes must show for them to be told apart, as a share of foF2.</summary>
    private const double TopShare = 0.8;

    /// <summary>Traces nearer than this give one peak.</summary>
    private const double MergedKm = 5;

    /// <summary>
    /// An E-region trace begins under this frequency, or within this ratio of where another or the sweep left off.
    /// </summary>
    private const double HighestStartMhz = 5, ResumesWithin = 1.25;

    private const int MostChains = 8, FewestInChain = 3;

    private static readonly ChainRule LowRule =
        new(StartKm: 20, SlopeKm: 45, double.PositiveInfinity, LongestGapFolds: 0.12, LongestJumpKm: 30);
    private static readonly ChainRule ExtraRule =
        new(StartKm: 150, SlopeKm: 700, double.PositiveInfinity, LongestGapFolds: 0.03, LongestJumpKm: 60);

    private readonly Picture picture;
    private readonly Reading? reading;
    private readonly bool[] taken;
    private readonly Echo?[] sorted;
    private int branches;

    /// <summary>From this plasma frequency up, what the reading took for a layer is a U-shaped trace.</summary>
    private double hookMhz = double.PositiveInfinity;

    private PictureTraces(Picture picture, Reading? reading) =>
        (this.picture, this.reading, taken, sorted) =
            (picture, reading, new bool[picture.Peaks.Length], new Echo?[picture.Peaks.Length]);

    /// <param name="picture">The peaks.</param>
    /// <param name="regions">Tells E from sporadic E.</param>
    /// <param name="keepStrays">Whether a peak on no trace is an echo all the same, as it is in a list of echoes.</param>
    public static TraceSet Find(Picture picture, LowRegion regions, bool keepStrays)
    {
        List<Reading> readings = PairSearch.Run(picture, regions.Daylight);
        Reading? best = readings.FirstOrDefault();
        PictureTraces traces = new(picture, best);
        traces.SortLow(regions);
        Peak[][] main = best is null ? [] : Follower.Run(picture, best, traces.taken);
        traces.SortMain(main);
        traces.SortRest(main, keepStrays);
        return new([.. traces.sorted.OfType<Echo>()], picture.StepKm)
        {
            LabelsSwapped = best?.LabelsSwapped ?? false,
            ModeIsGuess = best is not null && main.SelectMany(trace => trace).All(peak => peak.Mode is null)
                && WaveModes.Both.Any(
                    mode => !best.Claims.Any(claim => claim.Wave.Mode == mode && claim.Wave.PlasmaMhz > TopShare * TopMhz(best))),
            CuspsMhz = [.. best?.Layers[..^1].Where(layer => layer.Shape.EndMhz == layer.Shape.CriticalMhz
                && layer.Shape.EndMhz < traces.hookMhz).Select(layer => layer.Shape.EndMhz) ?? []],
            TopLayerFromMhz = best is not null && best.TopLayer != best.Layers[0] && best.TopLayer.Shape.FromMhz < traces.hookMhz
                ? best.TopLayer.Shape.FromMhz : 0,
            RivalsMhz = [.. readings.Where(other => other.Evidence > best!.Evidence - RivalEvidence)
                .Select(other => other.CriticalMhz)],
        };
    }

    private static double TopMhz(Reading reading) => reading.Claims.Max(claim => claim.Wave.PlasmaMhz);

    private Echo Labelled(Peak peak) =>
        reading is { LabelsSwapped: true } ? peak.Echo with { Mode = peak.Mode?.Other() } : peak.Echo;

    private void SortLow(LowRegion regions)
    {
        HashSet<Peak> claimed = [.. reading?.Claims.Select(claim => claim.Peak) ?? []];
        bool IsLow(Peak[] chain) => Robust.Median(chain.Select(peak => peak.HeightKm)) < LowTraceKm;
        List<Peak[]> chains = Chains(
            peak => peak.HeightKm < HighestECuspKm && !claimed.Contains(peak)
                && (reading is null || !IsNearCurve(peak)), LowRule, LowTraceEvidence);
        List<(Peak[] Peaks, Echo[] Echoes)> parts = [];
        double reachedMhz = Math.Max(HighestStartMhz, ResumesWithin * picture.Columns.FirstOrDefault()?.FrequencyMhz ?? 0);
        foreach (Peak[] chain in chains.OrderBy(chain => chain[0].Index))
        {
            // A layer reflects every frequency under its top one, so its trace begins where absorption and the E layer let it.
            if (chain[0].FrequencyMhz > reachedMhz)
            {
                continue;
            }

            reachedMhz = Math.Max(reachedMhz, ResumesWithin * chain[^1].FrequencyMhz);

            // An unlabelled echo from here is taken for o: the x wave is absorbed whenever the E region is dense.
            Echo[] echoes = [.. chain.Select(Labelled).Select(echo =>
                echo.Mode is null ? echo with { Mode = WaveMode.Ordinary, Cautions = echo.Cautions | EchoCautions.Blended }
                    : echo)];
            parts.AddRange(chain.Zip(IsLow(chain) ? regions.Named(echoes, picture.StepKm) : []).GroupBy(pair => pair.Second.Layer)
                .Select(part => (part.Select(pair => pair.First).ToArray(), part.Select(pair => pair.Second).ToArray())));
        }

        double firstFMhz = reading?.Layers[0].FirstMhz ?? double.NaN;
        foreach (var (peaks, echoes) in parts)
        {
            bool isExtraordinary = peaks[0].Mode is null
                && parts.Exists(other => regions.IsExtraordinaryOf(echoes, other.Echoes));

            // An E trace that runs on under the F region's o trace has become the x wave's, where that one is past foE.
            double endMhz = peaks[^1].Column.WaveOf(WaveMode.Extraordinary)?.PlasmaMhz ?? double.NaN;
            bool endsAsExtraordinary = peaks[0].Mode is null && echoes[0].Layer == Layer.E
                && peaks[^1].FrequencyMhz > (1 + (3 * Bins.Width)) * firstFMhz && endMhz < (1 + (6 * Bins.Width)) * firstFMhz;
            foreach (var (peak, echo) in peaks.Zip(echoes))
            {
                bool isOver = isExtraordinary || (endsAsExtraordinary && peak.FrequencyMhz > TopShare * endMhz);
                (sorted[peak.Index], taken[peak.Index]) =
                    (isOver ? echo with { Mode = WaveMode.Extraordinary, Layer = Layer.E } : echo, true);
            }
        }
    }

    /// <summary>A low F trace must not be taken for the E region's where the reading's own search leaves off.</summary>
    private bool IsNearCurve(Peak peak) => WaveModes.Both.Select(peak.Column.WaveOf).Any(wave =>
        wave?.PlasmaMhz > reading!.Layers[0].Shape.FromMhz && Math.Abs(reading.At(wave).HeightKm - peak.HeightKm) < 2 * MergedKm);

    private void SortMain(Peak[][] main)
    {
        // The F region is seen only by frequencies that the E layer lets through.
        double passedMhz = sorted.Where(echo => echo is { Layer: Layer.E, Mode: WaveMode.Ordinary })
            .Select(echo => echo!.FrequencyMhz).DefaultIfEmpty().Max();
        foreach (WaveMode mode in WaveModes.Both.Take(main.Length))
        {
            Peak[] trace = [.. main[(int)mode]
                .SkipWhile(peak => peak.Column.WaveOf(mode)!.PlasmaMhz < Math.Min(passedMhz, TopShare * reading!.CriticalMhz))];
            var (count, hook) = Hooks.Split(trace, mode, reading!, picture, taken);
            hookMhz = hook.Length > 0 ? Math.Min(hookMhz, 0.95 * trace[count - 1].Column.WaveOf(mode)!.PlasmaMhz) : hookMhz;
            branches += hook.Length > 0 ? 1 : 0;
            foreach (Peak peak in hook)
            {
                (sorted[peak.Index], taken[peak.Index]) =
                    (peak.Echo with { Mode = mode, Layer = Layer.F2, Kind = EchoKind.Extra, Branch = branches }, true);
            }

            foreach (Peak peak in main[(int)mode] = trace[..count])
            {
                bool isMerged = peak.Mode is null && peak.Column.WaveOf(mode.Other()) is { } other
                    && other.PlasmaMhz < reading!.CriticalMhz
                    && Math.Abs(reading.At(other).HeightKm - reading.At(peak.Column.WaveOf(mode)!).HeightKm) < MergedKm
                    + peak.ExtentKm;
                sorted[peak.Index] = peak.Echo with
                {
                    Mode = mode,
                    Layer = Layer.F2,
                    Cautions = peak.Echo.Cautions | (isMerged ? EchoCautions.Blended : EchoCautions.None),
                };
            }
        }
    }

    private void SortRest(Peak[][] main, bool keepStrays)
    {
        Surroundings around =
            new(picture, reading, [.. picture.Peaks.Where(peak => sorted[peak.Index] is { Kind: EchoKind.Overhead })], main);
        void Name(IEnumerable<Peak> peaks, EchoKind kind, int branch = 0)
        {
            foreach (Peak peak in peaks.Where(peak => !taken[peak.Index]))
            {
                Layer? layer = kind is EchoKind.Extra or EchoKind.Spread ? Layer.F2 : null;
                (sorted[peak.Index], taken[peak.Index]) =
                    (Labelled(peak) with { Kind = kind, Branch = branch, Layer = layer }, true);
            }
        }

        HashSet<Peak> repeats = [.. picture.Peaks.Where(peak => !taken[peak.Index] && !peak.IsOnLine && around.IsRepeat(peak))];
        Name(around.Spread(peak => !taken[peak.Index] && !peak.IsOnLine && !repeats.Contains(peak)), EchoKind.Spread);
        foreach (Peak[] chain in Chains(
            peak => peak.HeightKm > LowTraceKm && !around.IsRipple(peak), ExtraRule, ExtraTraceEvidence))
        {
            EchoKind kind = chain.Count(repeats.Contains) > chain.Length / 2 ? EchoKind.LaterHop : around.KindOf(chain);
            Name(chain, kind, kind == EchoKind.Extra ? ++branches : 0);
        }

        Name(repeats.Where(peak => keepStrays || peak is { IsRare: true, IsLone: false }), EchoKind.LaterHop);
        foreach (Peak peak in keepStrays ? picture.Peaks : [])
        {
            sorted[peak.Index] ??= Labelled(peak) with { Kind = EchoKind.Stray };
        }
    }

    /// <summary>
    /// The best chain among some of the peaks that are left, then the best of the rest, and so on, for each label.
    /// </summary>
    private List<Peak[]> Chains(Func<Peak, bool> mayJoin, ChainRule rule, double leastEvidence)
    {
        List<Peak[]> chains = [];
        foreach (var labelled in picture.Peaks.Where(peak => !taken[peak.Index] && peak.RarityKm > 0 && mayJoin(peak))
            .GroupBy(peak => peak.Mode))
        {
            Link LinkOf(Peak peak) => new(peak, peak.RarityKm, peak.HeightKm, Chain.VarianceKm2(peak, picture));
            ChainFinder finder = new([.. labelled.Select(LinkOf)], rule);
            for (int count = 0; count < MostChains && finder.Next() is var chain
                && chain.Evidence > leastEvidence && chain.Peaks.Length >= FewestInChain; count++)
            {
                chains.Add(chain.Peaks);
            }
        }

        return chains;
    }
}
