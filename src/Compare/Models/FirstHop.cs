using IonoHil.Core;
using IonoHil.Core.Numerics;
using IonoHil.Scaling;

namespace IonoHil.Compare.Models;

/// <summary>The echoes that the scaler found to come straight from the regular layers overhead.</summary>
internal sealed class FirstHop
{
    /// <summary>Within this share of foE, an echo is smeared over the heights of both the E and the F trace.</summary>
    private const double CuspShare = 0.04;

    /// <param name="scaled">The labelled traces.</param>
    /// <param name="keepAmplitudes">Whether they are in dB of field strength.</param>
    /// <param name="keepSporadic">Over a known background a low layer may be just what the user wants sized.</param>
    /// <param name="field">The geomagnetic field.</param>
    public FirstHop(ScaledSounding scaled, bool keepAmplitudes, bool keepSporadic, GeomagneticField field)
    {
        Scaled = scaled;
        Echoes =
        [
            .. from echo in scaled.Overhead
               where echo.Mode is not null && (keepSporadic || echo.Layer != Layer.Es)
                   && (echo.Mode == WaveMode.Ordinary || echo.FrequencyMhz > field.GyrofrequencyMhzAt(0))
               where !(Math.Abs((echo.PlasmaMhz(field) / scaled.Values.FoEMhz.Value) - 1 ?? 1) < CuspShare)
               let kept = keepAmplitudes && double.IsFinite(echo.AmplitudeDb ?? 0) ? echo : echo with { AmplitudeDb = null }
               where (kept.VirtualHeightKm ?? kept.AmplitudeDb) is not null
               orderby echo.FrequencyMhz
               group kept by (echo.FrequencyMhz, echo.Mode) into same
               select same.MaxBy(echo => echo.VirtualHeightKm),
        ];
    }

    public ScaledSounding Scaled { get; }

    /// <summary>By frequency, and at most one for each mode.</summary>
    public Echo[] Echoes { get; }

    /// <summary>True also of an echo that has no height.</summary>
    public static bool IsFRegion(Echo echo) => echo.Layer is not (Layer.E or Layer.Es) || echo.VirtualHeightKm is null;

    /// <summary>The usual distance between the frequencies of echoes that are sorted by it.</summary>
    public static double StepMhz(Echo[] echoes) =>
        Robust.Median(echoes.Zip(echoes.Skip(1), (a, b) => b.FrequencyMhz - a.FrequencyMhz).Where(gapMhz => gapMhz > 0));
}
