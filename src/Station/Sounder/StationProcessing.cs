using IonoHil.Core;
using IonoHil.Driver;
using IonoHil.Formats;

namespace IonoHil.Station;

/// <summary>Processes recordings as a station file says.</summary>
internal static class StationProcessing
{
    /// <summary>Works on a recording that is still being made, too. The recording's own sweep overrides the station's.</summary>
    public static Sounding Process(Recording recording, StationFile station, CancellationToken cancellation = default)
    {
        Sweep sweep = recording.Info.Sweep ?? station.Sweep ?? throw station.Missing("the table [sweep]");
        IReadOnlyList<double> azimuths = AzimuthsOf(station);
        if (azimuths.Count < recording.Info.Format.Channels)
        {
            throw new InputException(
                station.Path, null, "antenna_azimuths_deg lists one antenna, but the recording has two channels.");
        }

        ResolvedField field = FieldOf(station, recording.Info.Start?.Utc);
        ProcessingSettings settings = new(sweep, field.Field, new(azimuths, station.Receiver.FullScaleDb ?? 0))
        {
            Grid = station.Grid,
        };
        Sounding sounding = SweepProcessor.Process(recording, settings, cancellation);
        string[] unscaled = station.Receiver.FullScaleDb is null
            ? ["The station file gives no full_scale_db, so amplitudes are in dB of full scale."]
            : [];
        return sounding with
        {
            Site = station.Site,
            StationName = station.Name,
            Warnings = [.. sounding.Warnings, .. field.Warnings, .. unscaled],
        };
    }

    public static IReadOnlyList<double> AzimuthsOf(StationFile station) =>
        station.Receiver.AzimuthsDeg ?? throw station.Missing("antenna_azimuths_deg in [receiver]");

    /// <summary>The station file's field, or else the magnetic model's at its site.</summary>
    public static ResolvedField FieldOf(StationFile station, DateTimeOffset? time) => station is { Field: null, Site: null }
        ? throw station.Missing("the table [field], or a latitude and longitude in [site],")
        : FieldSource.Resolve(station.Path, new() { Time = time }, station.Field, station.Site);
}
