using IonoHil.Core;
using IonoHil.Scaling.Clutter;
using IonoHil.Scaling.Pairs;

namespace IonoHil.Scaling.Traces;

/// <summary>Sorts a picture's peaks into the E region's traces, the F traces, further traces and the rest.</summary>
internal sealed class PictureTraces
{
    /// <summary>A reading with less than this share of the best one's odds is ruled out: 1 in 20.</summary>
    private const double RivalEvidence = 3;

    /// <summary>The ln odds that a chain needs to stand as a trace of its own, anywhere in the F region.</summary>
    private const double ExtraTraceEvidence = 16;

    /// <summary>The top of the trace in which both modes must show for them to be told apart, as a share of foF2.</summary>
    private const double TopShare = 0.8;

    /// <summary>Traces nearer than this give one peak.</summary>
    private const double MergedKm = 5;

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

    private bool LabelsSwapped => reading?.LabelsSwapped ?? false;

    /// <summary>The F region is seen only by plasma frequencies that the E layer lets through.</summary>
    private double PassedMhz => Math.Min(
        sorted.Where(echo => echo is { Layer: Layer.E, Mode: WaveMode.Ordinary }).Max(echo => echo?.FrequencyMhz) ?? 0,
        TopShare * reading?.CriticalMhz ?? 0);

    /// <param name="picture">The peaks.</param>
    /// <param name="regions">Tells E from sporadic E.</param>
    /// <param name="keepStrays">Whether a peak on no trace is an echo all the same, as it is in a list of echoes.</param>
    public static TraceSet Find(Picture picture, LowRegion regions, bool keepStrays)
    {
        List<Reading> readings = PairSearch.Run(picture, regions.Daylight);
        Reading? best = readings.FirstOrDefault();
        PictureTraces traces = new(picture, best);
        Peak[][] main = traces.Follow(new(picture, best, regions));
        traces.SortMain(main);
        traces.SortRest(main, keepStrays);
        return new([.. traces.sorted.OfType<Echo>()], picture.StepKm)
        {
            LabelsSwapped = traces.LabelsSwapped,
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

    private void Take(Peak peak, Echo echo) => (sorted[peak.Index], taken[peak.Index]) = (echo, true);

    /// <summary>The F traces over the E region's, whose modes they settle.</summary>
    private Peak[][] Follow(LowTraces low)
    {
        foreach (Peak peak in low.Peaks)
        {
            taken[peak.Index] = true;
        }

        Peak[][] main = reading is null ? [] : Follower.Run(picture, reading, taken);
        foreach (var (peak, echo) in low.Sorted(main.FirstOrDefault([])))
        {
            Take(peak, echo);
        }

        return main;
    }

    private void SortMain(Peak[][] main)
    {
        double passedMhz = PassedMhz;
        foreach (WaveMode mode in WaveModes.Both.Take(main.Length))
        {
            Peak[] trace = [.. main[(int)mode].SkipWhile(peak => peak.Column.WaveOf(mode)!.PlasmaMhz < passedMhz)];
            var (count, hook) = Hooks.Split(trace, mode, reading!, picture, taken);
            hookMhz = hook.Length > 0 ? Math.Min(hookMhz, 0.95 * trace[count - 1].Column.WaveOf(mode)!.PlasmaMhz) : hookMhz;
            branches += hook.Length > 0 ? 1 : 0;
            foreach (Peak peak in hook)
            {
                Take(peak, peak.Echo with { Mode = mode, Layer = Layer.F2, Kind = EchoKind.Extra, Branch = branches });
            }

            Array.ForEach(main[(int)mode] = trace[..count], peak => TakeRegular(peak, mode));
        }
    }

    private void TakeRegular(Peak peak, WaveMode mode)
    {
        bool isMerged = peak.Mode is null && peak.Column.WaveOf(mode.Other()) is { } other
            && other.PlasmaMhz < reading!.CriticalMhz
            && Math.Abs(reading.At(other).HeightKm - reading.At(peak.Column.WaveOf(mode)!).HeightKm) < MergedKm + peak.ExtentKm;
        Take(peak, peak.Echo with
        {
            Mode = mode,
            Layer = Layer.F2,
            Cautions = peak.Echo.Cautions | (isMerged ? EchoCautions.Blended : EchoCautions.None),
        });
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
                Take(peak, peak.Labelled(LabelsSwapped) with { Kind = kind, Branch = branch, Layer = layer });
            }
        }

        HashSet<Peak> repeats = [.. picture.Peaks.Where(peak => !taken[peak.Index] && !peak.IsOnLine && around.IsRepeat(peak))];
        Name(around.Spread(peak => !taken[peak.Index] && !peak.IsOnLine && !repeats.Contains(peak)), EchoKind.Spread);
        List<Chain> chains = ChainFinder.Among(
            picture.Peaks.Where(peak => !taken[peak.Index] && peak.HeightKm > LowTraces.MostlyUnderKm && !around.IsRipple(peak)),
            picture, ExtraRule);
        bool IsRepeat(Peak[] chain) => chain.Count(repeats.Contains) > chain.Length / 2;
        Splice(main, chains, chain => !IsRepeat(chain) && around.IsFirstHop(chain));
        foreach (var (chain, _) in chains.Where(chain => chain.Evidence > ExtraTraceEvidence))
        {
            EchoKind kind = IsRepeat(chain) ? EchoKind.LaterHop : around.KindOf(chain);
            Name(chain, kind, kind == EchoKind.Extra ? ++branches : 0);
        }

        foreach (var (peak, mode) in new Gleaner(picture, LabelsSwapped).Run(main, taken))
        {
            TakeRegular(peak, mode);
        }

        Name(repeats.Where(peak => keepStrays || peak is { IsRare: true, IsLone: false }), EchoKind.LaterHop);
        foreach (Peak peak in keepStrays ? picture.Peaks : [])
        {
            sorted[peak.Index] ??= peak.Labelled(LabelsSwapped) with { Kind = EchoKind.Stray };
        }
    }

    /// <summary>Moves the chains that are lost parts of the F traces into them, from the top down.</summary>
    private void Splice(Peak[][] main, List<Chain> chains, Predicate<Peak[]> mayBePart)
    {
        Splices splices = new(main, LabelsSwapped, PassedMhz);
        foreach (Chain chain in chains.OrderByDescending(chain => chain.Peaks[^1].Index).ToArray())
        {
            if (splices.Of(chain.Peaks) is var (mode, gained) && mayBePart(chain.Peaks))
            {
                main[(int)mode] = [.. main[(int)mode].Concat(gained).OrderBy(peak => peak.Index)];
                Array.ForEach(gained, peak => TakeRegular(peak, mode));
                chains.Remove(chain);
            }
        }
    }
}
