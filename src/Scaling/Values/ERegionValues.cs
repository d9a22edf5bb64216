using IonoHil.Core;
using IonoHil.Core.Numerics;
using IonoHil.Scaling.Pairs;
using IonoHil.Scaling.Physics;
using IonoHil.Scaling.Traces;

namespace IonoHil.Scaling.Values;

/// <summary>The characteristics that the E region's traces give, and fmin.</summary>
internal static class ERegionValues
{
    /// <summary>Where a trace ends or begins is read no better than this share of the frequency.</summary>
    private const double EndShare = 0.02;

    /// <summary>
    /// Traces that face each other across less than this ratio of frequency bracket foE well enough for a value.
    /// </summary>
    private const double TightRatio = 1.2;

    /// <summary>The fewest echoes that can show a cusp, and the rise that they must show.</summary>
    private const int FewestEchoes = 4;
    private const double LeastRiseKm = 5;

    /// <param name="traces">All traces.</param>
    /// <param name="firstFMhz">The lowest plasma frequency that the F region returns, which the E layer lets through.</param>
    /// <param name="field">The geomagnetic field.</param>
    /// <param name="daylight">The sun's height.</param>
    /// <param name="range">The sounder's limits.</param>
    public static Characteristics Of(
        TraceSet traces, double? firstFMhz, GeomagneticField field, Daylight daylight, SoundedRange range)
    {
        TraceCurve regular = new(traces.Of(WaveMode.Ordinary, Layer.E), traces.StepKm);
        Echo[] sporadic = traces.Of(null, Layer.Es), all = traces.Of(null, Enum.GetValues<Layer>());
        char unseen = sporadic.Length > 0 ? Letter.Blanketed : all.Length > 0 && range.BeginsAt(all[0].FrequencyMhz)
            ? Letter.BelowSweep : Letter.Absorbed;
        return new()
        {
            FoEMhz = regular.Echoes.Length > 0 ? FoE(
                [regular, new(traces.Of(WaveMode.Extraordinary, Layer.E), traces.StepKm)], firstFMhz, field, daylight, range)
                : new(null, null, firstFMhz < daylight.HighestFoEMhz || daylight.ZenithDeg is null ? firstFMhz
                : null)
                { Descriptor = all.Length > 0 ? unseen : null },
            HEKm = regular.Echoes.Length > 0 ? LeastHeight.Of(regular, traces.StepKm, range) : Characteristic.Absent(),
            FoEsMhz = sporadic.Length > 0 ? FoEs(sporadic, field, range)
                : Characteristic.Absent(regular.Echoes.Length > 0 ? Letter.TooThin : null),
            HEsKm = sporadic.Length > 0 ? HEs(sporadic, traces.StepKm) : Characteristic.Absent(),
            FminMhz = all is not [{ FrequencyMhz: var firstMhz }, ..] ? Characteristic.Absent()
                : range.BeginsAt(firstMhz) ? new(null, null, firstMhz) { Descriptor = Letter.BelowSweep }
                : Characteristic.Around(firstMhz, EndShare * firstMhz),
        };
    }

    /// <summary>foE lies between the end of the E trace and the foot of the F trace. The cusp, if it shows, says where.</summary>
    private static Characteristic FoE(
        TraceCurve[] modes, double? firstFMhz, GeomagneticField field, Daylight daylight, SoundedRange range)
    {
        modes = [.. modes.Where(
            trace => trace.Echoes.Length > 0 && trace.Echoes[^1].PlasmaMhz(field) > trace.Echoes[^1].FrequencyMhz / 2)];
        TraceCurve longest = modes.MaxBy(trace => trace.Echoes[^1].PlasmaMhz(field))!;
        Echo last = longest.Echoes[^1];
        double lastMhz = last.PlasmaMhz(field);
        double? footMhz = firstFMhz is { } first ? Math.Max(first, (1 + EndShare) * lastMhz) : null;
        bool rises = longest.Echoes.Length >= FewestEchoes
            && longest.HeightsKm[^1] - longest.HeightsKm.Min() > Math.Max(LeastRiseKm, 4 * longest.NoiseKm);
        Characteristic? cusp = rises
            ? Cusp.Of(modes, LayerPrior.E, field, range.EndOf(last) == Letter.AboveSweep).Critical : null;
        Characteristic foE = cusp is { Value: { } valueMhz } && !(cusp.Low > footMhz) && cusp.High > daylight.LowestFoEMhz
            ? cusp with { Value = Math.Min(valueMhz, footMhz ?? valueMhz), High = footMhz < cusp.High ? footMhz : cusp.High }
            : new(rises && footMhz < TightRatio * lastMhz ? (lastMhz + footMhz) / 2
            : null, (1 - EndShare) * lastMhz, footMhz)
            { Descriptor = Letter.Faded };

        // A lone unlabelled trace was taken for o.
        return modes.Length == 1 && last.Cautions.HasFlag(EchoCautions.Blended)
            ? foE with
            {
                Low = Plasma.ReflectingMhz(foE.Low ?? 0, WaveMode.Extraordinary, field.GyrofrequencyMhz),
                Descriptor = Letter.ModeUnsure
            }
            : foE;
    }

    /// <summary>Without labels the trace's end may be either wave's, so the interval spans both.</summary>
    private static Characteristic FoEs(Echo[] trace, GeomagneticField field, SoundedRange range)
    {
        double Ordinary(double extraordinaryMhz) =>
            Plasma.ReflectingMhz(extraordinaryMhz, WaveMode.Extraordinary, field.GyrofrequencyMhz);
        Echo last = trace.LastOrDefault(echo => echo.Mode == WaveMode.Ordinary) ?? trace[^1];
        Characteristic top = Characteristic.Around(last.FrequencyMhz, EndShare * last.FrequencyMhz);
        top = last.Mode == WaveMode.Extraordinary ? top.Map(Ordinary) with { Source = Letter.FromExtraordinary }
            : last.Cautions.HasFlag(EchoCautions.Blended)
                ? top with { Low = Ordinary(top.Low ?? 0), Descriptor = Letter.ModeUnsure }
            : top;
        return range.EndOf(last) == Letter.AboveSweep
            ? top with { Value = null, High = null, Descriptor = Letter.AboveSweep } : top;
    }

    /// <summary>Of the sheet that gives foEs, and from its upper frequencies, which the E layer no longer retards.</summary>
    private static Characteristic HEs(Echo[] trace, double stepKm)
    {
        const double SheetKm = 12;
        double topKm = Robust.Median(trace.TakeLast(5).Select(echo => echo.VirtualHeightKm ?? 0));
        double[] sheetKm = [.. trace.Select(echo => echo.VirtualHeightKm ?? 0)
            .Where(heightKm => Math.Abs(heightKm - topKm) < SheetKm).DefaultIfEmpty(topKm)];
        return Characteristic.Around(
            Robust.Quantile(sheetKm, 0.25), double.Hypot(double.MaxNumber(2 * Robust.Scatter(sheetKm), 1), stepKm / 2));
    }
}
