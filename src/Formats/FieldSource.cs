using IonoHil.Core;
using IonoHil.Core.Magnetism;
using static System.FormattableString;

namespace IonoHil.Formats;

/// <summary>The field to use for a sounding.</summary>
/// <param name="Field">The field.</param>
/// <param name="Source">Where it came from, as a phrase such as "the station file".</param>
internal sealed record ResolvedField(GeomagneticField Field, string Source)
{
    /// <summary>Reasons to doubt it.</summary>
    public IReadOnlyList<string> Warnings { get; init; } = [];
}

/// <summary>Chooses the geomagnetic field from the best source at hand.</summary>
internal static class FieldSource
{
    /// <summary>
    /// The station file's field, else the magnetic model at a position and date, else the header's, else the background's.
    /// </summary>
    /// <param name="path">The sounding's file, for messages.</param>
    /// <param name="sounding">Gives the date, and may give a position and a field.</param>
    /// <param name="stationField">The station file's [field].</param>
    /// <param name="stationSite">The station file's position, which overrides the sounding's.</param>
    /// <param name="backgroundField">The [field] of a background model, where it has one.</param>
    public static ResolvedField Resolve(
        string path,
        Sounding sounding,
        GeomagneticField? stationField = null,
        Site? stationSite = null,
        GeomagneticField? backgroundField = null)
    {
        Site? site = stationSite ?? sounding.Site;
        ResolvedField resolved =
            stationField is not null ? new(stationField, "the station file")
            : site is not null && sounding.Time is { } time ? Modelled(site, time, Geomagnetism.DateWarning(time))
            : sounding.HeaderField is { } header ? new(header with { FallsWithHeight = true }, "the file's header")
            {
                Warnings = ["The field is from the file's header, which can be off by 10% and has no declination."],
            }
            : backgroundField is not null ? new(backgroundField, "the background model")
            : site is not null ? Modelled(
                site,
                new(WorldMagneticModel.LastEpochYear, 1, 1, 0, 0, 0, TimeSpan.Zero),
                $"The sounding has no date, so the field is that of {WorldMagneticModel.LastEpochYear}.")
            : throw new InputException(
                path, null, "the geomagnetic field is not known, since the file gives neither it nor a position. "
                + "Give --station with a file that has [field] or [site].");
        return (stationField is not null || stationSite is not null) && Mismatch(resolved.Field, sounding) is { } warning
            ? resolved with { Warnings = [.. resolved.Warnings, warning] }
            : resolved;
    }

    private static ResolvedField Modelled(Site site, DateTimeOffset time, string? warning)
    {
        string place = Invariant($"{Math.Abs(site.LatitudeDeg):F2}° {(site.LatitudeDeg < 0 ? 'S' : 'N')}, ")
            + Invariant($"{Math.Abs(site.LongitudeDeg):F2}° {(site.LongitudeDeg < 0 ? 'W' : 'E')}");
        string source = Invariant(
            $"the World Magnetic Model at {place}, {Geomagnetism.IonosphericHeightKm} km, {time.UtcDateTime:yyyy-MM-dd}");
        GeomagneticField field = Geomagnetism.FieldAt(site, time) with { FallsWithHeight = true };
        return new(field, source) { Warnings = warning is null ? [] : [warning] };
    }

    /// <summary>Catches another station's file, or a field taken at the ground and not in the ionosphere.</summary>
    private static string? Mismatch(GeomagneticField used, Sounding sounding)
    {
        if (sounding is not { Site: { } site, Time: { } time })
        {
            return null;
        }

        GeomagneticField expected = Geomagnetism.FieldAt(site, time);
        return Math.Abs((used.StrengthNt / expected.StrengthNt) - 1) < 0.08 && Math.Abs(used.DipDeg - expected.DipDeg) < 5
            ? null
            : Invariant($"The station file gives {used.StrengthNt:F0} nT and a dip of {used.DipDeg:F1}°, but the model has ")
                + Invariant($"{expected.StrengthNt:F0} nT and {expected.DipDeg:F1}° over the position in the sounding's file.");
    }
}
