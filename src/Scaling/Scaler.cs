using IonoHil.Core;
using IonoHil.Scaling.Clutter;
using IonoHil.Scaling.Paths;
using IonoHil.Scaling.Physics;
using IonoHil.Scaling.Profiles;
using IonoHil.Scaling.Traces;
using IonoHil.Scaling.Values;

namespace IonoHil.Scaling;

/// <summary>From an ionogram or a list of echoes to labelled traces, the standard characteristics and a profile. Pure.</summary>
internal static class Scaler
{
    /// <summary>Ionospheric sounders work within these frequencies.</summary>
    private const double LowestMhz = 0.1, HighestMhz = 100;

    public static ScaledSounding Scale(Sounding sounding, GeomagneticField field)
    {
        field = Midpoint.Splitting(field, sounding.Doubts);
        Daylight daylight = Daylight.Of(sounding);
        LowRegion regions = new(field, daylight);
        Echo[] listed = [.. sounding.Echoes.Where(echo => echo.FrequencyMhz is > LowestMhz and < HighestMhz
            && double.IsFinite(echo.VirtualHeightKm ?? echo.AmplitudeDb ?? double.NaN))];
        bool isGrid = sounding.Echoes.Count == 0 && sounding.Ionograms.Count > 0;
        Picture? picture = isGrid ? Picture.Of(sounding.Ionograms, field)
            : ListedTraces.Are(listed) ? null
            : Picture.Of(listed.Where(echo => echo.Kind == EchoKind.Overhead), field);
        TraceSet traces = picture is null ? ListedTraces.Sort(listed, field, regions)
            : PictureTraces.Find(picture, regions, keepStrays: !isGrid || sounding.Corrections is not null);
        if (picture is not null)
        {
            traces = traces with { Echoes = [.. traces.Echoes, .. listed.Where(echo => echo.Kind != EchoKind.Overhead)] };
        }

        Corrections corrections = sounding.Corrections ?? Corrections.None;
        (traces, int lost) = corrections.IsEmpty() ? (traces, 0) : Corrected.Traces(traces, corrections, field);
        SoundedRange range = SoundedRange.Of(sounding, picture?.Clutter ?? []);
        FRegionValues? upper = FRegionValues.Of(traces, field, daylight, range);
        Characteristics values = ERegionValues.Of(traces, upper?.FirstMhz, field, daylight, range);
        values = upper?.AddTo(values, canShowSpread: picture is not null || sounding.Ionograms.Count > 0)
            ?? values with { FoF2Mhz = Characteristic.Absent(values.FoEsMhz.Shown is null ? null : Letter.Blanketed) };
        values = Corrected.Values(values, corrections);
        Echo WithF1(Echo echo) =>
            echo is { Layer: Layer.F2, Kind: EchoKind.Overhead, Mode: { } mode } && values.FoF1Mhz.Value is { } cuspMhz
            && echo.FrequencyMhz <= Plasma.ReflectedFrequencyMhz(cuspMhz, mode, field.GyrofrequencyMhz)
            ? echo with { Layer = Layer.F1 }
            : echo;
        bool hasNose = sounding.Doubts.PathKm is null && corrections.IsEmpty() && picture is not null
            && (Nose.Shows(picture, traces) || (sounding.PathWarnings.Count > 0 && Nose.EndsBluntly(traces)));
        SoundingDoubts doubts = sounding.Doubts with { Flaws = sounding.Doubts.Flaws | (hasNose ? SoundingFlaws.Oblique : 0) };
        return new([.. traces.Echoes.Select(WithF1).OrderBy(echo => echo.Mode).ThenBy(echo => echo.FrequencyMhz)],
            Doubted.Values(values, doubts) with { Edited = values.Edited })
        {
            LostCorrections = lost,
            Profile = Doubted.Profile(TrueHeights.Of(traces, values, field, daylight), doubts),
            Doubts = doubts,
            Clutter = range.Clutter,
            LabelsSwapped = traces.LabelsSwapped,
            ModeIsGuess = traces.ModeIsGuess,
            ModesAreInferred = picture is not null && corrections.IsEmpty() && picture.Peaks.All(peak => peak.Mode is null),
        };
    }
}
