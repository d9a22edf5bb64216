using System.Collections.Concurrent;
using System.Text;
using IonoHil.Core;
using IonoHil.Formats.Text;
using IonoHil.Reports.Exports;
using IonoHil.Reports.Files;
using IonoHil.Scaling;

namespace IonoHil.Station.Analysis;

/// <summary>Gathers scaled soundings from any thread, and writes them as one file of each format that was asked for.</summary>
internal sealed class Exporter(bool asSao, bool asXml)
{
    private readonly ConcurrentBag<(DateTimeOffset Time, string File, int? Record, string? Sao, string? Xml)> records = [];
    private int leftOut;

    /// <summary>The soundings that lack the time or the position, which both formats must state.</summary>
    public int LeftOut => leftOut;

    public IEnumerable<string> FileNames =>
        new[] { asSao ? SaoExport.FileName : null, asXml ? SaoXmlExport.FileName : null }.OfType<string>();

    public void Add(ScalingRun run, string? ursiCode, SummaryRow row)
    {
        if (run.Sounding is not { Time: { } time, Site: { } site })
        {
            Interlocked.Add(ref leftOut, asSao || asXml ? 1 : 0);
        }
        else if (asSao || asXml)
        {
            // A level in an unknown unit must not pass for decibels.
            ScaledSounding scaled = run.Sounding.AmplitudeScale == AmplitudeScale.Decibels ? run.Scaled
                : run.Scaled with { Echoes = [.. run.Scaled.Echoes.Select(echo => echo with { AmplitudeDb = null })] };
            ExportedSounding sounding = new(scaled, time, site, run.Field, run.Sounding.StationName, ursiCode);
            records.Add(
                (time, row.File, row.Record, asSao ? SaoExport.Record(sounding) : null, asXml ? SaoXmlExport.Record(sounding)
                : null));
        }
    }

    /// <summary>The paths written: none if there is no record, since neither format can be empty.</summary>
    public IReadOnlyList<string> Write(string folder)
    {
        var ordered = records.OrderBy(record => record.Time).ThenBy(record => record.File, StringComparer.Ordinal)
            .ThenBy(record => record.Record).ToList();
        string[] paths = [.. FileNames.Where(_ => ordered.Count > 0).Select(name => Path.Combine(folder, name))];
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
