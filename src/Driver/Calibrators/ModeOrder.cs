using IonoHil.Core;
using IonoHil.Driver.Processing;
using IonoHil.Driver.Processing.Echoes;

namespace IonoHil.Driver.Calibrators;

/// <summary>
/// Tells o from x without polarization. Both reflect at one level when f_o² = f_x (f_x − f_H), so the x trace is the o trace
/// moved up in frequency, and never the other way round.
/// </summary>
internal static class ModeOrder
{
    private const int FewestEchoes = 8;
    private const double NearMhz = 0.06, ClimbMhz = 1, FarKm = 60, LeastMarginKm = 3, Decisive = 1.5;

    /// <summary>True only if the traces speak for these labels, and not for the opposite ones.</summary>
    public static bool IsRight(IReadOnlyList<(WaveMode Mode, Detection Echo)> traces, ProcessingSettings settings)
    {
        Detection[] Trace(WaveMode mode) => [.. traces.Where(point => point.Mode == mode).Select(point => point.Echo)];
        var (o, x) = (Trace(WaveMode.Ordinary), Trace(WaveMode.Extraordinary));
        if (!Climbs(o) || !Climbs(x))
        {
            return false;
        }

        double gyroMhz = settings.Field.GyrofrequencyMhz, right = MisfitKm(o, x, gyroMhz), wrong = MisfitKm(x, o, gyroMhz);
        return wrong > (Decisive * right) + LeastMarginKm
            || (!(right > (Decisive * wrong) + LeastMarginKm) && EndAtOneLevel(o, x, gyroMhz));
    }

    /// <summary>Where the traces are level or falling, the x mode's greater delay can outweigh its shift and mislead.</summary>
    private static bool Climbs(Detection[] trace) => trace.Length >= FewestEchoes && trace.Any(high => trace.Any(low =>
        high.FrequencyMhz - low.FrequencyMhz is > 0 and < ClimbMhz && high.HeightKm - low.HeightKm > FarKm / 2));

    private static double OrdinaryMhz(double extraordinaryMhz, double gyroMhz) =>
        Math.Sqrt(Math.Max(0, extraordinaryMhz * (extraordinaryMhz - gyroMhz)));

    /// <summary>The mean distance in height between the traces at equal levels; NaN if they share too few.</summary>
    private static double MisfitKm(Detection[] o, Detection[] x, double gyroMhz)
    {
        double[] distances = [..
            from echo in x
            let levelMhz = OrdinaryMhz(echo.FrequencyMhz, gyroMhz)
            let near = o.Where(other => Math.Abs(other.FrequencyMhz - levelMhz) < NearMhz).ToList()
            where near.Count > 0
            select Math.Min(FarKm, near.Min(other => Math.Abs(other.HeightKm - echo.HeightKm)))];
        return distances.Length < FewestEchoes ? double.NaN : distances.Average();
    }

    /// <summary>Whether both traces end in a cusp, and at the same level. One that merely fades ends anywhere.</summary>
    private static bool EndAtOneLevel(Detection[] o, Detection[] x, double gyroMhz)
    {
        static double CuspMhz(Detection[] trace) => trace.MaxBy(echo => echo.FrequencyMhz) is { } last
            && last.HeightKm > Dsp.Median(trace.Select(echo => echo.HeightKm)) + (FarKm / 2) ? last.FrequencyMhz : double.NaN;
        return Math.Abs(OrdinaryMhz(CuspMhz(x), gyroMhz) - CuspMhz(o)) < gyroMhz / 4;
    }
}
