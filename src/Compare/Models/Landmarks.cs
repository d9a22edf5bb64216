using IonoHil.Core;
using IonoHil.Core.Numerics;
using IonoHil.Scaling;
using IonoHil.Scaling.Physics;

namespace IonoHil.Compare.Models;

/// <summary>What the traces and the sun show before any fit. The priors of a background are placed by it.</summary>
/// <param name="ECm3">The expected peak density of the E layer.</param>
/// <param name="ELogSpread">The standard deviation of its logarithm.</param>
/// <param name="FirstCm3">The density of the first F echo, which nothing below may pass.</param>
/// <param name="TopCm3">The density of the last.</param>
internal sealed record Landmarks(double ECm3, double ELogSpread, double FirstCm3, double TopCm3)
{
    /// <summary>In ln N: where the E trace shows it, where the sun gives it, and where nothing does.</summary>
    private const double SeenSpread = 0.1, SunSpread = 0.45, BlindSpread = 1;

    /// <summary>
    /// Where nothing shows it, foE is taken as the night's, unless the F trace begins so high that it may be day.
    /// </summary>
    private const double NightFoEMhz = 0.7, DuskFirstMhz = 2.3, DayFoEMhz = 3;

    /// <summary>
    /// An E layer that is not seen lies under the first F echo, at this share of its plasma frequency, or this if it delays it.
    /// </summary>
    private const double UnseenShare = 0.72, DelayingShare = 0.92;

    /// <summary>An F trace that begins this high is the night's, unless it begins where the day's is as high.</summary>
    private const double NightKm = 240, NightFirstMhz = 4;

    /// <summary>An E echo this near under the first F echo shows foE, as a share of the plasma frequency.</summary>
    private const double AdjoiningShare = 0.8;

    /// <summary>Where a regular E layer is seen too, a sheet is placed this far over its echoes, clear of that layer's.</summary>
    private const double SheetOverEKm = 4;

    /// <summary>So many of a trace's echoes may be strays under it.</summary>
    private const double StrayShare = 0.02;

    /// <summary>
    /// From 0 at a foE of 1 MHz to 1 at 2 MHz. By day the valley is narrow and shallow, and by night wide and deep.
    /// </summary>
    public double Dayness => Math.Clamp(Plasma.FrequencyMhz(ECm3) - 1, 0, 1);

    /// <summary>Whether echoes show the top of the E layer, and so where the valley begins.</summary>
    public bool ShowsE => ELogSpread < SunSpread;

    /// <summary>The density of a day's E layer that is not seen.</summary>
    public double UnseenECm3 => UnseenShare * UnseenShare * FirstCm3;

    /// <summary>The F trace's least virtual height, but for strays; NaN without heights.</summary>
    public double LeastVirtualKm { get; init; } = double.NaN;

    /// <summary>The true height of the first F echo, roughly.</summary>
    public double FootKm { get; init; } = 150;

    /// <summary>The height of the F2 peak, roughly.</summary>
    public double PeakKm { get; init; } = 280;

    /// <summary>The true height at which a density is first reached, roughly.</summary>
    public Func<double, double> LevelKm { get; init; } = _ => double.PositiveInfinity;

    /// <summary>The height of a sporadic E layer.</summary>
    public double? SheetKm { get; init; }

    /// <summary>The upper bound on the peak's density, where the trace ends in a cusp.</summary>
    public double? CriticalCm3 { get; init; }

    /// <summary>The slope of ln N per km at a height, roughly.</summary>
    public Func<double, double> LogSlope { get; init; } = _ => 0;

    public static Landmarks Of(Observations data, ScaledSounding scaled, Daylight daylight)
    {
        double[] upperMhz = [.. data.Rows.Where(data.IsFRegion).Select(data.PlasmaFrequencyMhz)];
        double firstMhz = upperMhz.Min(), topMhz = upperMhz.Max();
        double lastEMhz = data.Rows.Where(i => !data.IsFRegion(i)).Select(data.PlasmaFrequencyMhz)
            .Where(plasmaMhz => plasmaMhz < firstMhz).DefaultIfEmpty().Max();
        var (startKm, falls) = Start(data);
        double mostMhz = (falls ? DelayingShare : UnseenShare) * firstMhz;
        bool seemsNight = !falls && startKm > NightKm && firstMhz < NightFirstMhz;
        double blindMhz = firstMhz < DuskFirstMhz ? NightFoEMhz : seemsNight ? 2 * NightFoEMhz : DayFoEMhz;
        var (foEMhz, spread) = scaled.Values.FoEMhz.Value is { } seenMhz ? (seenMhz, SeenSpread)
            : lastEMhz > AdjoiningShare * firstMhz ? ((lastEMhz + firstMhz) / 2, 2 * SeenSpread)
            : daylight.UsualFoEMhz is { } sunMhz ? (Math.Min(sunMhz, mostMhz), SunSpread)
            : (Math.Min(mostMhz, blindMhz), BlindSpread);
        foEMhz = Math.Min(Math.Max(foEMhz, 1.01 * lastEMhz), 0.985 * firstMhz);
        double sheetKm = Robust.Median(
            scaled.Overhead.Where(echo => echo.Layer == Layer.Es).Select(echo => echo.VirtualHeightKm ?? double.NaN));
        return new(Plasma.DensityCm3(foEMhz), spread, Plasma.DensityCm3(firstMhz), Plasma.DensityCm3(topMhz))
        {
            CriticalCm3 = scaled.Values.FoF2Mhz is { Value: not null, High: { } highMhz }
                ? Plasma.DensityCm3(Math.Max(highMhz, topMhz)) : null,
            LeastVirtualKm =
                Robust.Quantile(data.Rows.Where(data.IsFRegion).Select(i => data.Values[Observable.Height][i]), StrayShare),
            SheetKm = sheetKm > 0 ? sheetKm + (lastEMhz > 0 ? SheetOverEKm : 0) : null,
        };
    }

    /// <summary>The F trace's first virtual height, and whether it falls from there, as it does just over an E layer.</summary>
    private static (double HeightKm, bool Falls) Start(Observations data)
    {
        double[] heightsKm =
            [.. data.Rows.Where(data.IsFRegion).OrderBy(data.PlasmaFrequencyMhz).Select(i => data.Values[Observable.Height][i])];
        int tenth = Math.Max(heightsKm.Length / 10, 2);
        double startKm = Robust.Median(heightsKm.Take(tenth));
        return (startKm, startKm > Robust.Median(heightsKm.Skip(tenth).Take(tenth)));
    }
}
