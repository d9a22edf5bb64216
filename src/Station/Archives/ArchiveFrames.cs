using IonoHil.Compare.Models.Moving;
using IonoHil.Core;
using IonoHil.Formats.Soundings;
using IonoHil.Scaling;
using IonoHil.Station.Settings;
using IonoHil.Station.Sounder;

namespace IonoHil.Station.Archives;

/// <summary>Stored soundings as parts of a sequence.</summary>
internal static class ArchiveFrames
{
    /// <summary>From its newest trace, with each echo dated by the sweep. Null if it has none from the F region.</summary>
    public static Frame? Of(StoredSounding stored)
    {
        SoundingRow row = stored.Summarise();
        if (row.Error is not null)
        {
            return null;
        }

        string folder = stored.ResultsFolder(row.Revision);
        StationFile station = SoundingSettings.Stored(folder).Station;
        GeomagneticField field = StationProcessing.FieldOf(station, row.TimeUtc).Field;
        Sounding trace = SoundingFile.Read(Path.Combine(folder, StoredSounding.TraceFileName))[0].Sounding;
        Sweep? sweep = TransmitPlan.SweepOf(station);
        Sounding sounding = trace with
        {
            Echoes = [.. trace.Echoes.Select(echo =>
                echo with { Time = row.TimeUtc.AddSeconds(sweep?.TimeSAt(echo.FrequencyMhz) ?? 0) })],
            Time = row.TimeUtc,
            Site = station.SoundedSite,
            ChirpRateKhzS = sweep?.RateKhzS,
        };
        return Frame.Of(sounding, Scaler.Scale(sounding, field), field);
    }
}
