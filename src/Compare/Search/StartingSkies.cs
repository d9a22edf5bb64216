using IonoHil.Core;
using IonoHil.Sim;

namespace IonoHil.Compare;

/// <summary>First guesses of the background, read off the trace as a scaler would.</summary>
internal sealed class StartingSkies
{
    private readonly (double PlasmaMhz, double HeightKm)[] fRegion;
    private readonly double lowestFMhz;
    private readonly double highestEMhz;

    public StartingSkies(IReadOnlyList<Echo> echoes, GeomagneticField field)
    {
        (double PlasmaMhz, double HeightKm)[] points =
        [
            .. echoes.Select(echo => (PlasmaMhz(echo.FrequencyMhz, echo.Mode ?? WaveMode.Ordinary, field), echo.VirtualHeightKm ?? double.NaN))
                .Where(point => point.Item1 > 0).OrderBy(point => point.Item1),
        ];
        fRegion = [.. points.Where(point => !(point.HeightKm < FirstHop.FRegionKm + 15))];
        lowestFMhz = Robust.Quantile(fRegion.Select(point => point.PlasmaMhz), 0.01);
        highestEMhz = Robust.Quantile(points.Where(point => point.HeightKm < FirstHop.FRegionKm).Select(point => point.PlasmaMhz), 0.99);
    }

    /// <summary>Where the F trace may end, as plasma frequencies. An unlabelled end may be either mode's.</summary>
    public static List<double> TraceEndsMhz(Echo[][] tracks, GeomagneticField field)
    {
        Echo[][] upper =
        [
            .. tracks.SelectMany(track => track.GroupBy(echo => echo.Mode))
                .Select(track => track.Where(echo => !(echo.VirtualHeightKm < FirstHop.FRegionKm)).ToArray()).Where(track => track.Length > 0),
        ];
        IEnumerable<Echo> ends = upper.OrderByDescending(track => track.Length).Take(2).SelectMany(track => new[] { track[^1], track[track.Length * 97 / 100] })
            .Concat(upper.Where(track => track.Length >= 10).Select(track => track[^1]).OrderByDescending(echo => echo.FrequencyMhz).Take(3));
        List<double> endsMhz = [];
        foreach (double endMhz in ends.SelectMany(echo => WaveModes.Both.Where(mode => (echo.Mode ?? mode) == mode).Select(mode => PlasmaMhz(echo.FrequencyMhz, mode, field))).OrderDescending())
        {
            if (endMhz > 0 && !endsMhz.Exists(known => known < 1.015 * endMhz))
            {
                endsMhz.Add(endMhz);
            }
        }

        return endsMhz;
    }

    public Sky Plain(double foF2Mhz) => Build(foF2Mhz, FoEGuessesMhz()[0], 0.05, 185, PeakKm(foF2Mhz));

    /// <summary>Other E and F1 layers under the F2 layer of a sky that already fits roughly.</summary>
    public IEnumerable<Sky> Variants(double foF2Mhz)
    {
        double peakKm = PeakKm(foF2Mhz);
        foreach (double foEMhz in FoEGuessesMhz())
        {
            yield return Build(foF2Mhz, foEMhz, 0.05, 185, peakKm);
            yield return Build(foF2Mhz, foEMhz, 0.25, 185, peakKm);
            if (LedgeMhz(foEMhz, foF2Mhz) is { } ledgeMhz)
            {
                yield return Build(foF2Mhz, foEMhz, 0.8 * Math.Pow(ledgeMhz / foF2Mhz, 2), 180, Math.Max(peakKm, 260));
            }
        }
    }

    private static double PlasmaMhz(double frequencyMhz, WaveMode mode, GeomagneticField field) =>
        Plasma.FrequencyMhz(Plasma.ReflectingDensityCm3(frequencyMhz, mode, field.GyrofrequencyMhz));

    /// <summary>Layers whose sum, not each alone, has the wanted critical frequencies.</summary>
    private static Sky Build(double foF2Mhz, double foEMhz, double f1Share, double f1Km, double peakKm)
    {
        double peakCm3 = Plasma.DensityCm3(foF2Mhz), eCm3 = Plasma.DensityCm3(Math.Min(foEMhz, 0.9 * foF2Mhz));
        ChapmanLayer e = new(eCm3, 108, 10), f1 = new(f1Share * peakCm3, Math.Min(f1Km, peakKm - 35), 26), f2 = new(peakCm3, peakKm, Math.Clamp((peakKm - 100) / 4, 28, 70));
        for (int round = 0; round < 3; round++)
        {
            double Highest(int fromKm, int toKm) => Enumerable.Range(fromKm, toKm - fromKm).Max(z => e.At(z).Value + f1.At(z).Value + f2.At(z).Value);
            f2 = f2 with { DensityCm3 = f2.DensityCm3 * peakCm3 / Highest((int)peakKm - 30, (int)peakKm + 2) };
            e = e with { DensityCm3 = e.DensityCm3 * eCm3 / Highest(106, 114) };
        }

        return Sky.Fitted(e, f1, f2);
    }

    /// <summary>The E trace's end, unless sporadic E carries it on under the F trace; or just, or well, below the F trace.</summary>
    private double[] FoEGuessesMhz() =>
        double.IsNaN(highestEMhz) ? [0.85 * lowestFMhz, 0.97 * lowestFMhz, 0.45 * lowestFMhz]
        : highestEMhz * 1.05 > lowestFMhz ? [Math.Min(1.01 * highestEMhz, 0.995 * lowestFMhz), 0.9 * lowestFMhz]
        : [1.02 * highestEMhz, 0.98 * lowestFMhz];

    /// <summary>For a parabolic layer the virtual height at 0.834 of the critical frequency is the height of the peak.</summary>
    private double PeakKm(double foF2Mhz)
    {
        double heightKm = Robust.Quantile(fRegion.OrderBy(point => Math.Abs(point.PlasmaMhz - (0.83 * foF2Mhz))).Take(4 + (fRegion.Length / 8)).Select(point => point.HeightKm), 0.4);
        return double.IsNaN(heightKm) ? 280 : Math.Clamp(0.93 * heightKm, 200, 550);
    }

    /// <summary>Where the F trace stands highest over what follows it, or else climbs fastest: the mark of an F1 ledge.</summary>
    private double? LedgeMhz(double foEMhz, double foF2Mhz)
    {
        var inner = fRegion.Where(point => point.PlasmaMhz > Math.Max(1.15 * foEMhz, 1.05 * lowestFMhz) && point.PlasmaMhz < 0.93 * foF2Mhz && point.HeightKm > 0).ToArray();
        double Near(double centreMhz, double reach) => Robust.Median(inner.Where(point => Math.Abs((point.PlasmaMhz / centreMhz) - 1) < reach).Select(point => point.HeightKm));
        var (ledgeMhz, bulgeKm) = inner.Select(point => (point.PlasmaMhz, BulgeKm: Near(point.PlasmaMhz, 0.025) - ((Near(point.PlasmaMhz * 0.9, 0.04) + Near(point.PlasmaMhz * 1.06, 0.04)) / 2)))
            .Where(point => point.BulgeKm > 0).DefaultIfEmpty().MaxBy(point => point.BulgeKm);
        return bulgeKm > 6 ? ledgeMhz : null;
    }
}
