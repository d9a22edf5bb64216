using IonoHil.Core;
using IonoHil.Core.Numerics;
using IonoHil.Scaling.Physics;

namespace IonoHil.Scaling.Traces;

/// <summary>Tells the regular E layer from sporadic E. The first rises to a cusp at a frequency that the sun allows.</summary>
internal sealed class LowRegion(GeomagneticField field, Daylight daylight)
{
    /// <summary>The least rise and fall that count as the E layer's cusp where sporadic E carries the trace on.</summary>
    private const double CuspKm = 6;

    /// <summary>The E trace climbs by more than this over such a ratio of frequencies, and sporadic E does not.</summary>
    private const double LevelKm = 2.5, LevelRatio = 1.2;

    /// <summary>The foot of the E trace lies lower. Layers between E and F are counted as sporadic.</summary>
    private const double HighestFootKm = 140;

    public Daylight Daylight => daylight;

    /// <summary>One mode's trace, rising in frequency, with the layer of each echo set.</summary>
    public Echo[] Named(Echo[] trace, double stepKm)
    {
        TraceCurve curve = new(trace, stepKm);
        int end = curve.Cusps(CuspKm).Select(cusp => cusp.Index + 1).DefaultIfEmpty(trace.Length).First();
        int regular = IsRegular(trace[..end], curve.HeightsKm[..end]) ? end : 0;
        return [.. trace.Select((echo, i) => echo with { Layer = i < regular ? Layer.E : Layer.Es })];
    }

    /// <summary>
    /// Whether an unlabelled trace rises to an end at the density at which a trace of the E layer does, if it is x.
    /// </summary>
    public bool IsExtraordinaryOf(Echo[] trace, Echo[] regular)
    {
        const double SameShare = 0.12;
        double endMhz = Plasma.ReflectingMhz(trace[^1].FrequencyMhz, WaveMode.Extraordinary, field.GyrofrequencyMhz);
        return trace != regular && regular.Length > trace.Length / 3 && regular[^1].Layer == Layer.E
            && trace[^1].FrequencyMhz > regular[^1].FrequencyMhz + (field.GyrofrequencyMhz / 5)
            && Math.Abs((endMhz / regular[^1].FrequencyMhz) - 1) < SameShare
            && trace.TakeLast(2).Min(echo => echo.VirtualHeightKm)
                > Robust.Quantile(trace.Select(echo => echo.VirtualHeightKm ?? 0), 0.25) + LevelKm;
    }

    /// <summary>
    /// Whether a trace is from a sheet too thin for the E layer. A finely picked trace shows a small cusp even then. Under a
    /// parabolic layer h′ rises by its half-thickness times x artanh x, where x = f/fc. A trace that ends where the sun puts foE
    /// stays E.
    /// </summary>
    public bool IsSheet(Echo[] trace)
    {
        const double ThinnestEKm = 4.5, HighestShare = 0.95, LeastSpan = 0.6, UsualRatio = 1.2;
        double endMhz = trace[^1].PlasmaMhz(field);
        (double Rise, double HeightKm)[] points =
        [
            .. from echo in trace
               let x = echo.PlasmaMhz(field) / endMhz
               where x < HighestShare
                   && echo.FrequencyMhz > (echo.Mode == WaveMode.Extraordinary ? 2 * field.GyrofrequencyMhz : 0)
               select (x * Math.Atanh(x), echo.VirtualHeightKm ?? 0),
        ];
        if (points.Length == 0 || endMhz < UsualRatio * daylight.UsualFoEMhz || points[^1].Rise - points[0].Rise < LeastSpan)
        {
            return false;
        }

        double middle = points.Average(point => point.Rise);
        return points.Sum(point => (point.Rise - middle) * point.HeightKm) < ThinnestEKm * points.Sum(point =>
            Math.Pow(point.Rise - middle, 2));
    }

    private bool IsRegular(Echo[] trace, double[] heightsKm)
    {
        int third = Math.Max(trace.Length / 3, 1);
        double riseKm = Robust.Median(heightsKm[^Math.Min(third, 3)..]) - Robust.Median(heightsKm[..(third + (third / 2))]);
        double endMhz = trace[^1].PlasmaMhz(field);

        // A piece too short to show a rise is the regular layer's if that is due there.
        bool isShort = trace[^1].FrequencyMhz < LevelRatio * trace[0].FrequencyMhz && endMhz < daylight.UsualFoEMhz
            && riseKm > -LevelKm;
        return endMhz < daylight.HighestFoEMhz && heightsKm.Min() < HighestFootKm && (riseKm > LevelKm || isShort);
    }
}
