using IonoHil.Compare.Models;
using IonoHil.Compare.Outcome;
using IonoHil.Compare.Search;
using IonoHil.Compare.Verdict;
using IonoHil.Core;
using IonoHil.Scaling;
using IonoHil.Scaling.Paths;
using IonoHil.Scaling.Physics;
using IonoHil.Sim;

namespace IonoHil.Compare;

/// <summary>Compares a sounding with the model: fits the background, and finds and sizes local disturbances.</summary>
public static class Comparator
{
    private const int FewestEchoes = 8;

    /// <summary>Inverts one sounding. The result depends on the arguments alone, and calls may run side by side.</summary>
    /// <param name="sounding">Echoes or ionograms.</param>
    /// <param name="field">
    /// The geomagnetic field. For a real sounding, set <see cref="GeomagneticField.FallsWithHeight"/>.
    /// </param>
    /// <param name="options">What is known of the background.</param>
    /// <param name="cancellation">Stops the work.</param>
    public static Comparison Compare(
        Sounding sounding, GeomagneticField field, CompareOptions? options = null, CancellationToken cancellation = default)
    {
        options ??= new();
        ScaledSounding scaled = Scaler.Scale(sounding, field);
        field = Midpoint.Splitting(field, sounding.Doubts);
        bool hasAmplitudes = sounding is { AmplitudeScale: AmplitudeScale.Decibels, Doubts.HasLostChannel: false };
        FirstHop hop = new(scaled, hasAmplitudes, options.Background is not null, field);
        Comparison result = Obstacle(hop) is { } reason
            ? new(reason == Reason.NoTrace ? SkyStatus.NoEcho
                : SkyStatus.Undetermined, Wording.Unfitted(reason))
            { Reasons = [reason], FoF2Mhz = reason == Reason.RelativeHeights ? PeakRules.AsScaled(scaled.Values.FoF2Mhz) : null }
            : Invert(sounding, hop, field, options, cancellation);
        HashSet<(double, double?)> used = [.. result.Points.Select(point => (point.FrequencyMhz, point.VirtualHeightKm))];
        var (amplitudeUse, isCaveat) = Wording.AmplitudeUse(sounding, result.Fit);
        return result with
        {
            Fit = result.Fit with { AmplitudeUse = amplitudeUse },
            UnusedEchoes = [.. scaled.Echoes.Where(echo => !used.Contains((echo.FrequencyMhz, echo.VirtualHeightKm)))],
            Warnings = [.. sounding.Warnings.Union(scaled.Warnings), .. result.Warnings, .. isCaveat && result.Points.Count > 0
                ? [amplitudeUse]
                : (string[])[]],
            Scaled = scaled,
        };
    }

    /// <summary>What leaves nothing to fit; null if nothing does.</summary>
    internal static Reason? Obstacle(FirstHop hop) => hop.Echoes.Count(FirstHop.IsFRegion) switch
    {
        _ when hop.Scaled.Doubts.Flaws.HasFlag(SoundingFlaws.RelativeHeights) && hop.Scaled.Echoes.Count > 0 =>
            Reason.RelativeHeights,
        _ when !hop.Scaled.Overhead.Any() => Reason.NoTrace,
        _ when hop.Scaled.Doubts.Flaws.HasFlag(SoundingFlaws.Oblique) => Reason.ObliquePath,
        _ when hop.Scaled.Overhead.Any(echo => echo.Mode is null) => Reason.ModesUnknown,
        0 => Reason.ERegionOnly,
        < FewestEchoes => Reason.TooFewEchoes,
        _ => null,
    };

    private static Comparison Invert(
        Sounding sounding, FirstHop hop, GeomagneticField field, CompareOptions options, CancellationToken cancellation)
    {
        AntennaPattern pattern = new(options.EarlierQuiet);
        IonosphereModel? earlier = options.Background is null
            ? options.EarlierQuiet.LastOrDefault(one => one.Model is not null)?.Model : null;
        Inverter inverter = new(options.Progress, cancellation);
        Daylight daylight = Daylight.Of(sounding);
        Inversion inversion = inverter.Run(hop, field, daylight, new(options.Background, earlier, cancellation), pattern.GainDb);
        Comparison layered = new Reporter(inversion, hop.Scaled, sounding.Doubts, pattern).Report(inverter, earlier is not null);
        Echo[] extra = [.. inversion.Extra.Echoes.Where(echo => echo.VirtualHeightKm > 0)];
        if (layered is not { Status: SkyStatus.Disturbed, Reasons: [Reason.ExtraTraces, ..] } || extra.Length == 0)
        {
            return layered;
        }

        Landmarks marks = Landmarks.Of(inversion.Data, hop.Scaled, daylight);
        return FoldReporter.Added(
            layered, new(sounding.Time ?? default, inversion.Data, marks), extra, sounding.Time, cancellation);
    }
}
