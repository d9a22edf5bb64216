using IonoHil.Core;
using IonoHil.Core.Numerics;
using IonoHil.Scaling;
using IonoHil.Scaling.Paths;
using IonoHil.Scaling.Physics;

namespace IonoHil.Compare.Models.Moving;

/// <summary>One sounding of a sequence, cut down to what a moving sky is fitted to.</summary>
/// <param name="Time">When its sweep began.</param>
/// <param name="Data">Its regular traces.</param>
/// <param name="Marks">What they show.</param>
internal sealed record Frame(DateTimeOffset Time, Observations Data, Landmarks Marks)
{
    private const int MostEchoes = 250;

    /// <summary>The plasma frequency of its last echo, but for a stray.</summary>
    public double TopMhz { get; } = Robust.Quantile(Data.Rows.Select(Data.PlasmaFrequencyMhz), 0.995);

    /// <summary>By how much a Doppler shift of 1 Hz lowers a height: c/2μ in a chirp of rate μ.</summary>
    public double KmPerHz { get; private init; }

    /// <summary>Null without a time, or without near-vertical heights from the F region whose mode is known.</summary>
    public static Frame? Of(Sounding sounding, ScaledSounding scaled, GeomagneticField field)
    {
        bool hasAmplitudes = sounding is { AmplitudeScale: AmplitudeScale.Decibels, Doubts.HasLostChannel: false };
        Echo[] echoes =
            [.. new FirstHop(scaled, hasAmplitudes, keepSporadic: false, field).Echoes.Where(echo => echo.VirtualHeightKm > 0)];
        bool isVertical = (scaled.Doubts.Flaws & (SoundingFlaws.Oblique | SoundingFlaws.RelativeHeights)) == 0
            && !(scaled.Doubts.PathKm > Midpoint.ShortPathKm);
        if (sounding.Time is not { } time || !isVertical || !echoes.Any(FirstHop.IsFRegion))
        {
            return null;
        }

        Observations data = new Observations(echoes, field).Thinned(MostEchoes);
        return new(time, data, Landmarks.Of(data, scaled, Daylight.Of(sounding)))
        {
            KmPerHz = Plasma.LightSpeedKmS / (2e3 * sounding.ChirpRateKhzS) ?? 0,
        };
    }
}
