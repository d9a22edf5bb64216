using IonoHil.Core;
using IonoHil.Core.Numerics;
using IonoHil.Scaling;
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
        (double PlasmaMhz, double HeightKm) Point(Echo echo) =>
            (PlasmaMhz(echo.FrequencyMhz, echo.Mode ?? WaveMode.Ordinary, field), echo.VirtualHeightKm ?? double.NaN);
        var points = echoes.Select(Point).Where(point => point.PlasmaMhz > 0).OrderBy(point => point.PlasmaMhz).ToArray();
        fRegion = [.. points.Where(point => !(point.HeightKm < FirstHop.FRegionKm + 15))];
        if (fRegion.Length == 0)
        {
            // A trace that never rises clear of the E region must still give a finite guess.
            fRegion = points;
        }

        lowestFMhz = Robust.Quantile(fRegion.Select(point => point.PlasmaMhz), 0.01);
        var eRegion = points.Where(point => point.HeightKm < FirstHop.FRegionKm);
        highestEMhz = Robust.Quantile(eRegion.Select(point => point.PlasmaMhz), 0.99);
    }

    /// <summary>Where the F trace may end, as plasma frequencies. An unlabelled end may be either mode's.</summary>
    public static List<double> TraceEndsMhz(Echo[][] tracks, GeomagneticField field)
    {
        Echo[][] upper =
        [
            .. tracks.SelectMany(track => track.GroupBy(echo => echo.Mode))
                .Select(track => track.Where(FirstHop.MayBeFRegion).ToArray()).Where(track => track.Length > 0),
        ];
        IEnumerable<Echo> endsOfLongest = upper.OrderByDescending(track => track.Length).Take(2)
            .SelectMany(track => new[] { track[^1], track[track.Length * 97 / 100] });
        IEnumerable<Echo> highestEnds = upper.Where(track => track.Length >= 10).Select(track => track[^1])
            .OrderByDescending(echo => echo.FrequencyMhz).Take(3);
        IEnumerable<double> ReadingsMhz(Echo echo) =>
            WaveModes.Both.Where(mode => (echo.Mode ?? mode) == mode).Select(mode => PlasmaMhz(echo.FrequencyMhz, mode, field));

        List<double> endsMhz = [];
        foreach (double endMhz in endsOfLongest.Concat(highestEnds).SelectMany(ReadingsMhz).OrderDescending())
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
        ChapmanLayer e = new(eCm3, 108, 10);
        ChapmanLayer f1 = new(f1Share * peakCm3, Math.Min(f1Km, peakKm - 35), 26);
        ChapmanLayer f2 = new(peakCm3, peakKm, Math.Clamp((peakKm - 100) / 4, 28, 70));
        for (int round = 0; round < 3; round++)
        {
            double Highest(int fromKm, int toKm) =>
                Enumerable.Range(fromKm, toKm - fromKm).Max(z => e.At(z).Value + f1.At(z).Value + f2.At(z).Value);
            f2 = f2 with { DensityCm3 = f2.DensityCm3 * peakCm3 / Highest((int)peakKm - 30, (int)peakKm + 2) };
            e = e with { DensityCm3 = e.DensityCm3 * eCm3 / Highest(106, 114) };
        }

        return Sky.Fitted(e, f1, f2);
    }

    /// <summary>The E trace's end, unless sporadic E carries it on under the F trace; or a point below the F trace.</summary>
    private double[] FoEGuessesMhz()
    {
        if (double.IsNaN(highestEMhz))
        {
            return [0.85 * lowestFMhz, 0.97 * lowestFMhz, 0.45 * lowestFMhz];
        }

        return highestEMhz * 1.05 > lowestFMhz
            ? [Math.Min(1.01 * highestEMhz, 0.995 * lowestFMhz), 0.9 * lowestFMhz]
            : [1.02 * highestEMhz, 0.98 * lowestFMhz];
    }

    /// <summary>For a parabolic layer the virtual height at 0.834 of the critical frequency is the height of the peak.</summary>
    private double PeakKm(double foF2Mhz)
    {
        var nearest = fRegion.OrderBy(point => Math.Abs(point.PlasmaMhz - (0.83 * foF2Mhz))).Take(4 + (fRegion.Length / 8));
        double heightKm = Robust.Quantile(nearest.Select(point => point.HeightKm), 0.4);
        return double.IsNaN(heightKm) ? 280 : Math.Clamp(0.93 * heightKm, 200, 550);
    }

    /// <summary>Where the F trace bulges most above its neighbours on both sides: the mark of an F1 ledge.</summary>
    private double? LedgeMhz(double foEMhz, double foF2Mhz)
    {
        double fromMhz = Math.Max(1.15 * foEMhz, 1.05 * lowestFMhz), toMhz = 0.93 * foF2Mhz;
        var inner = fRegion.Where(point => point.PlasmaMhz > fromMhz && point.PlasmaMhz < toMhz && point.HeightKm > 0).ToArray();
        double NearKm(double centreMhz, double reach) => Robust.Median(
            inner.Where(point => Math.Abs((point.PlasmaMhz / centreMhz) - 1) < reach).Select(point => point.HeightKm));
        double BulgeKm(double atMhz) => NearKm(atMhz, 0.025) - ((NearKm(atMhz * 0.9, 0.04) + NearKm(atMhz * 1.06, 0.04)) / 2);

        var (ledgeMhz, bulgeKm) = inner.Select(point => (point.PlasmaMhz, BulgeKm: BulgeKm(point.PlasmaMhz)))
            .Where(point => point.BulgeKm > 0).DefaultIfEmpty().MaxBy(point => point.BulgeKm);
        return bulgeKm > 6 ? ledgeMhz : null;
    }
}
