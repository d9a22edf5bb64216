using System.Text.Json;
using IonoHil.Compare;
using IonoHil.Reports.Files;
using IonoHil.Station.Archives;
using IonoHil.Station.Campaigns;
using IonoHil.Station.Settings;
using Microsoft.AspNetCore.Http;
using Prometheus;

namespace IonoHil.Station.Live;

/// <summary>The answer of /metrics. What is not known is left out.</summary>
internal static class StationMetrics
{
    public static async Task WriteAsync(HttpContext context, StationStatus status, CampaignSnapshot? now, SoundingRow? latest)
    {
        CollectorRegistry registry = Metrics.NewCustomRegistry();
        MetricFactory metrics = Metrics.WithCustomRegistry(registry);
        void Gauge(string name, string help, double? value) =>
            (value is null ? null : metrics.CreateGauge($"ionohil_{name}", help))?.Set(value.GetValueOrDefault());
        void Counter(string name, string help, double? value) =>
            (value is null ? null : metrics.CreateCounter($"ionohil_{name}_total", help))?.IncTo(value.GetValueOrDefault());
        void Flags(string name, string help, string label, IEnumerable<(string Value, bool IsSet)> flags)
        {
            Gauge gauge = metrics.CreateGauge($"ionohil_{name}", help, label);
            flags.ToList().ForEach(flag => gauge.WithLabels(flag.Value).Set(flag.IsSet ? 1 : 0));
        }

        Gauge("healthy", "1 while /health answers 200.", status.Healthy ? 1 : 0);
        Flags("problem", "1 for each part of the campaign that has a problem.", "part",
            from part in Enum.GetValues<Part>()
            where now is not null
            select (JsonNamingPolicy.SnakeCaseLower.ConvertName(part.ToString()), now?.Problems.ContainsKey(part) == true));
        Counter("soundings_stored", "Soundings stored since the start.", status.Stored);
        Counter("slots_skipped", "Slots without a sweep since the start.", status.Skipped);
        Counter("alert_failures", "Attempts to deliver an alert that failed.", now?.FailedAlerts);
        Gauge("queued_sweeps", "Sweeps that wait for their results.", status.Queued);
        Gauge("disk_free_bytes", "Free space on the archive's disk.", status.FreeMb * ArchiveTable.BytesPerMb);
        Gauge("last_sounding_timestamp_seconds", "When the latest sounding began.", latest?.TimeUtc.ToUnixTimeSeconds());
        Gauge("fof2_mhz", "The latest sounding's foF2.", latest?.FoF2Mhz?.Value);
        Gauge("hmf2_km", "The latest sounding's hmF2.", latest?.HmF2Km?.Value);
        Flags("sky_status", "1 for the latest sounding's status.", "status",
            Enum.GetValues<SkyStatus>().Select(one => one.Name()).Append(StatusNames.Error)
                .Select(name => (name, name == latest?.Status)));

        using MemoryStream text = new();
        await registry.CollectAndExportAsTextAsync(text, context.RequestAborted);
        await context.Bytes(text.ToArray(), Responses.MetricsExtension);
    }
}
