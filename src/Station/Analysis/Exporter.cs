using System.Text;
using IonoHil.Core;
using IonoHil.Formats.Text;
using IonoHil.Reports.Exports;
using IonoHil.Reports.Files;
using IonoHil.Scaling;

namespace IonoHil.Station.Analysis;

/// <summary>
/// One sounding in the exchange formats. It has no text if it lacks the time or the position, which both must state.
/// </summary>
internal sealed record ExportRecord(DateTimeOffset? Time, string File, int? Record, string? Sao, string? Xml);

/// <summary>Writes scaled soundings as one file of each format that was asked for.</summary>
internal sealed class Exporter(bool asSao, bool asXml)
{
    public IEnumerable<string> FileNames =>
        new[] { asSao ? SaoExport.FileName : null, asXml ? SaoXmlExport.FileName : null }.OfType<string>();

    /// <summary>None if no export is wanted.</summary>
    public ExportRecord[] Records(ScalingRun run, string? ursiCode, SummaryRow row)
    {
        if (!(asSao || asXml) || run.Sounding is not { Time: { } time, Site: { } site })
        {
            return asSao || asXml ? [new(null, row.File, row.Record, null, null)] : [];
        }

        // A level in an unknown unit must not pass for decibels.
        ScaledSounding scaled = run.Sounding.AmplitudeScale == AmplitudeScale.Decibels ? run.Scaled
            : run.Scaled with { Echoes = [.. run.Scaled.Echoes.Select(echo => echo with { AmplitudeDb = null })] };
        ExportedSounding sounding = new(scaled, time, site, run.Field, run.Sounding.StationName, ursiCode);
        return
        [
            new(time, row.File, row.Record, asSao ? SaoExport.Record(sounding) : null, asXml ? SaoXmlExport.Record(sounding)
                : null),
        ];
    }

    /// <summary>The paths written: none if there is no record, since neither format can be empty.</summary>
    public IReadOnlyList<string> Write(string folder, IEnumerable<ExportRecord> records)
    {
        ExportRecord[] ordered =
        [
            .. records.Where(record => record.Time is not null).OrderBy(record => record.Time)
                .ThenBy(record => record.File, StringComparer.Ordinal).ThenBy(record => record.Record),
        ];
        string[] paths = [.. FileNames.Where(_ => ordered.Length > 0).Select(name => Path.Combine(folder, name))];
        foreach (string path in paths)
        {
            IEnumerable<string?> parts = Path.GetFileName(path) == SaoExport.FileName
                ? ordered.Select(record => record.Sao)
                : [SaoXmlExport.Opening, .. ordered.Select(record => record.Xml), SaoXmlExport.Closing];
            AtomicFile.Write(path, file =>
            {
                foreach (string? part in parts)
                {
                    file.Write(Encoding.UTF8.GetBytes(part ?? ""));
                }
            });
        }

        return paths;
    }
}
