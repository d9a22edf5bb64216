using IonoHil.Core;
using IonoHil.Core.Numerics;
using IonoHil.Scaling.Clutter;

namespace IonoHil.Scaling.Traces;

/// <summary>Sorts a trace that someone has already picked: one echo for each frequency and mode.</summary>
internal static class ListedTraces
{
    /// <summary>An echo from under this height is the E region's. A low F trace at night stays above it.</summary>
    private const double SurelyLowKm = 135;

    /// <summary>The E trace's cusp is over within this ratio of frequency from its last low echo.</summary>
    private const double CuspRatio = 1.15;

    /// <summary>From E to F the trace jumps by more than this.</summary>
    private const double JumpKm = 25;

    /// <summary>Fewer echoes than this, a ratio of frequency beyond the rest of their trace, are strays.</summary>
    private const int FewestApart = 3;
    private const double ApartRatio = 1.1;

    private const double UnknownStepKm = 1;

    /// <summary>
    /// Whether the echoes are such a trace. Sporadic E and echoes that are marked as unused may share a frequency.
    /// </summary>
    public static bool Are(IReadOnlyList<Echo> echoes)
    {
        Echo[] overhead = [.. echoes.Where(echo => echo is { Kind: EchoKind.Overhead, Layer: not Layer.Es })];
        return overhead.Count(echo => echo.VirtualHeightKm is null) > overhead.Length / 4
            || (overhead.All(echo => echo.Mode is not null)
                && overhead.DistinctBy(echo => (echo.FrequencyMhz, echo.Mode, echo.Layer)).Count() == overhead.Length);
    }

    public static TraceSet Sort(IReadOnlyList<Echo> echoes, GeomagneticField field, LowRegion regions)
    {
        TraceSet traces = AsLabelled(echoes, regions);
        return IsSwapped(traces, field)
            ? AsLabelled(
                [.. echoes.Select(echo => echo with { Mode = echo.Mode?.Other() })], regions) with
            { LabelsSwapped = true }
            : traces;
    }

    private static TraceSet AsLabelled(IReadOnlyList<Echo> echoes, LowRegion regions)
    {
        static bool IsOpen(Echo echo) => echo is { Kind: EchoKind.Overhead, VirtualHeightKm: not null, Layer: null };
        double stepKm = StepKm(echoes);
        List<Echo> sorted = [.. echoes.Where(echo => !IsOpen(echo))];
        foreach (var trace in echoes.Where(IsOpen).OrderBy(echo => echo.FrequencyMhz).GroupBy(echo => echo.Mode))
        {
            sorted.AddRange(
                trace.Where(echo => echo.VirtualHeightKm < Picture.LowestKm).Select(echo => echo with { Kind = EchoKind.Stray }));
            Echo[] rising = [.. trace.Where(echo => echo.VirtualHeightKm >= Picture.LowestKm)];
            int firstF = FirstOfF(rising);
            Echo[] low = [.. rising[..firstF], .. rising[firstF..].Where(echo => echo.VirtualHeightKm < SurelyLowKm)];
            Echo[] named = low.Length > 0 ? regions.Named(low, stepKm)
                : [], regular = [.. named.Where(echo => echo.Layer == Layer.E)];
            sorted.AddRange(regular.Length > 0 && regions.IsSheet(regular) ? named.Select(echo => echo with { Layer = Layer.Es })
                : named);
            sorted.AddRange(WithStraysMarked([.. rising[firstF..].Where(echo => echo.VirtualHeightKm >= SurelyLowKm)]));
        }

        return new([.. sorted.OrderBy(echo => echo.Mode).ThenBy(echo => echo.FrequencyMhz)], stepKm);
    }

    /// <summary>The grid that most of the heights lie on, if they lie on one that sounders use.</summary>
    private static double StepKm(IReadOnlyList<Echo> echoes) => new[] { 10, 5, 3, 2.5 }.FirstOrDefault(
        stepKm => echoes.Count(echo => echo.VirtualHeightKm % stepKm == 0) > 0.6 * echoes.Count, UnknownStepKm);

    /// <summary>Where the F trace begins: at the largest jump soon after the leading run of low echoes.</summary>
    private static int FirstOfF(Echo[] trace)
    {
        int first = trace.TakeWhile((echo, i) => echo.VirtualHeightKm < SurelyLowKm
            || (i > 0 && echo.VirtualHeightKm < SurelyLowKm + (2 * JumpKm)
                && trace.Skip(i + 1).Take(2).Any(next => next.VirtualHeightKm < SurelyLowKm))).Count();
        if (first == 0 || first == trace.Length)
        {
            return first;
        }

        double Jump(int i) => i == trace.Length ? JumpKm : trace[i].VirtualHeightKm - trace[i - 1].VirtualHeightKm ?? 0;
        int best = Enumerable.Range(first, trace.Length + 1 - first)
            .TakeWhile(i => trace[i - 1].FrequencyMhz < CuspRatio * trace[first - 1].FrequencyMhz
                && trace[i - 1].VirtualHeightKm < SurelyLowKm + (3 * JumpKm)).MaxBy(Jump);
        return Jump(best) >= JumpKm ? best : first;
    }

    private static IEnumerable<Echo> WithStraysMarked(Echo[] trace)
    {
        double stepMhz = Robust.Median(trace.Zip(trace.Skip(1), (a, b) => b.FrequencyMhz - a.FrequencyMhz));
        int end = Enumerable.Range(1, Math.Max(trace.Length - 1, 0)).FirstOrDefault(
            i => trace.Length - i < FewestApart
                && trace[i].FrequencyMhz > (ApartRatio * trace[i - 1].FrequencyMhz) + (2 * stepMhz), trace.Length);
        return trace.Select((echo, i) => i < end ? echo with { Layer = Layer.F2 } : echo with { Kind = EchoKind.Stray });
    }

    /// <summary>
    /// At one plasma frequency the modes have nearly one height. The labels are swapped if they agree far better so.
    /// </summary>
    private static bool IsSwapped(TraceSet traces, GeomagneticField field)
    {
        const int FewestShared = 8;
        const double ClearRatio = 1.5;
        double Mismatch(Echo[] ordinary, Echo[] extraordinary)
        {
            double[] frequenciesMhz = [.. ordinary.Select(echo => echo.FrequencyMhz)];
            double[] offsetsKm =
            [
                .. from echo in extraordinary
                   let plasmaMhz = Plasma.ReflectingMhz(echo.FrequencyMhz, WaveMode.Extraordinary, field.GyrofrequencyMhz)
                   let found = Array.BinarySearch(frequenciesMhz, plasmaMhz)
                   let above = found < 0 ? ~found : found
                   where above > 0 && above < ordinary.Length && frequenciesMhz[above] < ApartRatio * frequenciesMhz[above - 1]
                   let share = (plasmaMhz - frequenciesMhz[above - 1]) / (frequenciesMhz[above] - frequenciesMhz[above - 1])
                   select echo.VirtualHeightKm
                       - double.Lerp(ordinary[above - 1].VirtualHeightKm ?? 0, ordinary[above].VirtualHeightKm ?? 0, share) ?? 0,
            ];

            // The upper half, where the traces are steep.
            return offsetsKm.Length < FewestShared ? double.NaN : offsetsKm.Skip(offsetsKm.Length / 2).Average(Math.Abs);
        }

        Echo[] o = traces.Of(WaveMode.Ordinary, Layer.F1, Layer.F2), x = traces.Of(WaveMode.Extraordinary, Layer.F1, Layer.F2);
        return o.Length > 0 && x.Length > 0 && o[^1].FrequencyMhz > x[^1].FrequencyMhz + (field.GyrofrequencyMhz / 4)
            && Mismatch(o, x) > ClearRatio * Mismatch(x, o);
    }
}
