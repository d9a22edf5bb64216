using IonoHil.Core;
using IonoHil.Scaling.Pairs;
using IonoHil.Scaling.Physics;
using IonoHil.Scaling.Traces;

namespace IonoHil.Scaling.Values;

/// <summary>The characteristics that the F traces give.</summary>
internal sealed class FRegionValues
{
    /// <summary>The least rise and fall of the trace that count as a lower layer's cusp.</summary>
    private const double CuspKm = 10;

    /// <summary>A cusp within this ratio of the F trace's start is the E layer's own, seen from above.</summary>
    private const double NarrowestF1 = 1.12;

    /// <summary>An F1 cusp is read no better than this share of its frequency.</summary>
    private const double CuspShare = 0.015;

    /// <summary>
    /// A lone daytime layer whose foot is under this height may be F1, with an F2 unseen up to this ratio above it.
    /// </summary>
    private const double HighestF1Km = 225, HiddenF2Ratio = 1.25;

    /// <summary>The sounding has spread F if this share of the F trace's frequencies have scatter behind them.</summary>
    private const double SpreadShare = 0.2;

    /// <summary>
    /// A reading whose foF2 lies this share outside the interval is another interpretation, not another estimate.
    /// </summary>
    private const double RivalShare = 0.04;

    /// <summary>Scatter or a further trace from above this share of foF2 bears on it.</summary>
    private const double TopShare = 0.9;

    private readonly TraceSet traces;
    private readonly GeomagneticField field;
    private readonly SoundedRange range;
    private readonly TraceCurve[] curves;
    private readonly Cusp cusp;
    private readonly double topFromMhz;
    private readonly bool mayBeF1, isCutOff;

    private FRegionValues(TraceSet traces, TraceCurve[] curves, GeomagneticField field, Daylight daylight, SoundedRange range)
    {
        (this.traces, this.curves, this.field, this.range) = (traces, curves, field, range);
        TraceCurve main = curves[0].Echoes.Length * 3 >= curves[^1].Echoes.Length ? curves[0] : curves[^1];
        Characteristic[] cusps = [.. LowerCusps(main)];
        FoF1Mhz = cusps.FirstOrDefault(lower => daylight.MayBeFoF1(lower.Value ?? 0) && lower.Value > NarrowestF1 * FirstMhz);
        topFromMhz = cusps.Select(lower => lower.Value ?? 0).Append(traces.TopLayerFromMhz).Max();
        TraceCurve[] tops = [.. curves.Select(curve => Above(curve, topFromMhz)).Where(curve => curve.Echoes.Length > 0)];
        tops = tops.Length > 0 ? tops : curves;
        Ending = range.EndOf(tops[0].Echoes[^1]);
        bool isCutShort = range.HasNose || Ending is Letter.AboveSweep or Letter.AboveRange;
        cusp = Cusp.Of(tops, topFromMhz > 0 ? LayerPrior.F2 : LayerPrior.F, field, isCutShort);
        isCutOff = tops.Select(top => top.Echoes[^1]).Where(last => PlasmaMhz(last) > TopShare * cusp.LastMhz)
            .All(last => range.EndOf(last) == Letter.AboveSweep);
        mayBeF1 = topFromMhz == 0 && daylight.IsUsualFoF1(cusp.LastMhz) && curves[0].HeightsKm.Min() < HighestF1Km;
    }

    /// <summary>Null without an F1 cusp.</summary>
    public Characteristic? FoF1Mhz { get; }

    /// <summary>The lowest plasma frequency that the F region returns.</summary>
    public double FirstMhz => curves.Min(curve => PlasmaMhz(curve.Echoes[0]));

    private char Ending { get; }

    /// <summary>Null without an F trace.</summary>
    public static FRegionValues? Of(TraceSet traces, GeomagneticField field, Daylight daylight, SoundedRange range)
    {
        const int FewestEchoes = 3;
        TraceCurve[] curves = [.. WaveModes.Both
            .Select(mode => traces.Of(mode, Layer.F1, Layer.F2)
            .Where(echo => echo.FrequencyMhz > 1.1 * field.GyrofrequencyMhz || mode == WaveMode.Ordinary).ToArray())
            .Where(trace => trace.Length > 0).Select(trace => new TraceCurve(trace, traces.StepKm))];
        return curves.Sum(curve => curve.Echoes.Length) < FewestEchoes ? null : new(traces, curves, field, daylight, range);
    }

    /// <param name="values">The rest of the characteristics.</param>
    /// <param name="canShowSpread">The input is an ionogram or a list of all echoes.</param>
    public Characteristics AddTo(Characteristics values, bool canShowSpread)
    {
        Echo[] spread = [.. traces.Echoes.Where(echo => echo.Kind == EchoKind.Spread)];
        bool isSpread = spread.DistinctBy(echo => echo.FrequencyMhz).Count()
            > SpreadShare * curves.SelectMany(curve => curve.Echoes).DistinctBy(echo => echo.FrequencyMhz).Count();
        Characteristic foF2 = FoF2(isSpread ? spread : []), muf = Muf(foF2);
        TraceCurve upper = Above(curves[0], FoF1Mhz?.Value ?? 0);
        char? heightLetter = isSpread ? Letter.RangeSpread : null;
        return values with
        {
            FoF2Mhz = foF2,
            IsCutOff = isCutOff,
            FxIMhz = FxI(foF2, isSpread ? spread : [], canShowSpread),
            FoF1Mhz = FoF1Mhz ?? Characteristic.Absent(topFromMhz > 0 ? Letter.NoCusp : null),
            HFKm = LeastHeight.Of(curves[0], traces.StepKm, range, heightLetter),
            HF2Km = upper.Echoes.Length > 0 ? LeastHeight.Of(upper, traces.StepKm, range, heightLetter)
                : Characteristic.Absent(Letter.Faded),
            Muf3000Mhz = muf,
            M3000F2 = muf.Value is null || foF2.Value is null ? Characteristic.Absent(foF2.Descriptor)
                : new(muf.Value / foF2.Value, muf.Low / foF2.High, muf.High / foF2.Low) { Descriptor = foF2.Descriptor },
            HasSpreadF = isSpread || canShowSpread ? isSpread : null,
        };
    }

    private double PlasmaMhz(Echo echo) => echo.PlasmaMhz(field);

    private double ExtraordinaryMhz(double plasmaMhz) =>
        Plasma.ReflectedFrequencyMhz(plasmaMhz, WaveMode.Extraordinary, field.GyrofrequencyMhz);

    private TraceCurve Above(TraceCurve curve, double plasmaMhz) =>
        new([.. curve.Echoes.Where(echo => PlasmaMhz(echo) > plasmaMhz)], traces.StepKm);

    /// <summary>
    /// Those that the file marks, those that the trace shows, and those that only the reading has, across a gap.
    /// </summary>
    private List<Characteristic> LowerCusps(TraceCurve curve)
    {
        Echo[] echoes = curve.Echoes;
        Characteristic Between(int below, int above, double valueMhz) => new(
            valueMhz, Math.Min(PlasmaMhz(echoes[below]), (1 - CuspShare) * valueMhz),
                Math.Max(PlasmaMhz(echoes[above]), (1 + CuspShare) * valueMhz))
        {
            Source = echoes[0].Mode == WaveMode.Ordinary ? null : Letter.FromExtraordinary,
        };

        if (Array.FindLastIndex(echoes, echo => echo.Layer == Layer.F1) is >= 0 and var lastF1 && lastF1 + 1 < echoes.Length)
        {
            return [Between(lastF1, lastF1 + 1, (PlasmaMhz(echoes[lastF1]) + PlasmaMhz(echoes[lastF1 + 1])) / 2)];
        }

        // An echo or two that fall from the very tip are noise, not a layer above.
        const int FewestAbove = 3;
        List<Characteristic> cusps =
        [
            .. from plasmaMhz in traces.CuspsMhz
               let above = Array.FindIndex(echoes, echo => PlasmaMhz(echo) > plasmaMhz)
               where above > 0
               select Between(above - 1, above, plasmaMhz),
        ];
        cusps.AddRange(
            from top in curve.Cusps(CuspKm).OrderByDescending(top => top.ProminenceKm)
            let plasmaMhz = PlasmaMhz(echoes[top.Index])
            where top.Index + FewestAbove < echoes.Length && plasmaMhz < (1 - RivalShare) * PlasmaMhz(echoes[^1])
                && !traces.CuspsMhz.Any(known => Math.Abs(plasmaMhz - known) < 2 * RivalShare * known)
            select Between(top.Index - 1, top.Index + 1, plasmaMhz));
        return cusps;
    }

    private Characteristic FoF2(Echo[] spread)
    {
        Characteristic foF2 = cusp.Critical with { Source = cusp.HasOrdinary ? null : Letter.FromExtraordinary };
        foF2 = foF2 with { Descriptor = foF2.Qualifier is Letter.GreaterThan or Letter.Doubtful ? Ending : null };
        Characteristic Widened(double lowMhz, double highMhz, char letter) =>
            foF2 with
            {
                Low = Math.Min(foF2.Low ?? lowMhz, lowMhz),
                High = foF2.High < highMhz ? highMhz
                : foF2.High,
                Descriptor = letter
            };

        // Scatter beyond the x trace's end shows by how much the layer's density varies.
        if (spread.Any(echo => echo.FrequencyMhz > TopShare * cusp.LastMhz))
        {
            double highMhz = PlasmaMhz(spread.MaxBy(echo => echo.FrequencyMhz)! with { Mode = WaveMode.Extraordinary });
            foF2 = Widened((1 - RivalShare) * cusp.LastMhz, Math.Max(highMhz, (1 + RivalShare) * cusp.LastMhz), Letter.Spread);
        }
        else if (traces.Echoes.Where(echo => echo.Kind == EchoKind.Extra).MaxBy(echo => echo.FrequencyMhz) is { } extra
            && extra.FrequencyMhz > TopShare * cusp.LastMhz)
        {
            // The denser sky that it comes from may be overhead.
            foF2 = Widened(cusp.LastMhz, (1 + CuspShare) * PlasmaMhz(extra with { Mode = extra.Mode ?? WaveMode.Extraordinary }),
                Letter.Forked);
        }

        foreach (double rivalMhz in traces.RivalsMhz.Where(
            rivalMhz => rivalMhz < (1 - RivalShare) * foF2.Low || rivalMhz > (1 + RivalShare) * foF2.High))
        {
            foF2 = Widened(rivalMhz, rivalMhz, Letter.Ambiguous);
        }

        if (mayBeF1)
        {
            foF2 = Widened(cusp.LastMhz, HiddenF2Ratio * cusp.LastMhz, Letter.TooThin);
        }

        if (traces.ModeIsGuess)
        {
            double otherMhz = cusp.HasOrdinary ? PlasmaMhz(new(foF2.Low ?? 0, WaveMode.Extraordinary, null, null))
                : ExtraordinaryMhz(foF2.High ?? cusp.LastMhz);
            foF2 = Widened(otherMhz, otherMhz, Letter.ModeUnsure);
        }

        return foF2;
    }

    private Characteristic FxI(Characteristic foF2, Echo[] spread, bool canShowSpread)
    {
        bool isSeen = curves[^1].Echoes[^1] is { Mode: WaveMode.Extraordinary } last && PlasmaMhz(last) > TopShare * cusp.LastMhz;
        Characteristic critical =
            foF2.Map(plasmaMhz => ExtraordinaryMhz(plasmaMhz * cusp.Shape.Scale(WaveMode.Extraordinary))) with
            {
                Source = isSeen ? null : Letter.FromOrdinary,
                Descriptor = foF2.Descriptor ?? (canShowSpread ? Letter.NoSpread : null),
            };
        double topMhz = spread.Concat(traces.Echoes.Where(echo => echo.Kind == EchoKind.Extra)).Select(echo => echo.FrequencyMhz)
            .DefaultIfEmpty().Max();
        return topMhz > critical.Value ? Characteristic.Around(topMhz, CuspShare * topMhz) with { Descriptor = foF2.Descriptor }
            : critical;
    }

    /// <summary>
    /// Where the transmission curve touches the o trace, which the fitted cusp carries on to the critical frequency.
    /// </summary>
    private Characteristic Muf(Characteristic foF2)
    {
        const int Steps = 40;
        TraceCurve measured = Above(curves[0], FoF1Mhz?.Value ?? 0);
        List<(double FrequencyMhz, double HeightKm)> points = curves[0].Echoes[0].Mode == WaveMode.Ordinary
            ? [.. measured.Echoes.Select((echo, i) => (echo.FrequencyMhz, measured.HeightsKm[i]))]
            : [];
        double Oblique((double FrequencyMhz, double HeightKm) point) => point.FrequencyMhz * Transmission.Factor(point.HeightKm);
        double seenMhz = points.Select(Oblique).DefaultIfEmpty().Max();
        double fromMhz = Math.Max(cusp.Shape.FromMhz * 1.03, points.Select(point => point.FrequencyMhz).DefaultIfEmpty().Max());
        double endMhz = foF2.Value is null ? cusp.LastMhz : cusp.Shape.CriticalMhz;
        points.AddRange(
            from step in Enumerable.Range(1, endMhz > fromMhz ? Steps - 1 : 0)
            let frequencyMhz = double.Lerp(fromMhz, endMhz, (double)step / Steps)
            select (frequencyMhz, cusp.Shape.Terms(Wave.Of(frequencyMhz, WaveMode.Ordinary, field)!).HeightKm(cusp.HeightsKm)));
        if (points.Count == 0)
        {
            return Characteristic.Absent(foF2.Descriptor);
        }

        // The factor goes as the height to the power −0.6.
        var touching = points.MaxBy(Oblique);
        double mufMhz = Oblique(touching),
            share = 0.6 * double.Hypot(2 * measured.NoiseKm, traces.StepKm / 2) / touching.HeightKm;
        Characteristic muf = Characteristic.Around(
            mufMhz, double.Hypot(share * mufMhz, mufMhz - (seenMhz > 0 ? seenMhz : (1 - RivalShare) * mufMhz)));
        return foF2 switch
        {
            { Value: null } => new(null, muf.Low, null) { Descriptor = foF2.Descriptor },
            { Descriptor: Letter.ModeUnsure or Letter.Ambiguous or Letter.Spread } =>
                new(mufMhz, muf.Low * foF2.Low / foF2.Value, muf.High * foF2.High / foF2.Value) { Descriptor = foF2.Descriptor },
            _ => muf,
        };
    }
}
