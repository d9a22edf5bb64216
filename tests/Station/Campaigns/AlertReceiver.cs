using System.Collections.Concurrent;
using System.Net;
using System.Text.Json.Nodes;
using IonoHil.Station.Live;
using Microsoft.AspNetCore.Http;

namespace IonoHil.Tests.Station;

/// <summary>A webhook on loopback.</summary>
internal sealed class AlertReceiver : IRoutes
{
    public ConcurrentQueue<JsonNode> Alerts { get; } = [];

    public bool Hangs { get; init; }

    /// <summary>Stands for another site, whose page may call anywhere.</summary>
    public bool ServesPage { get; init; }

    public long MostBodyBytes => 1 << 20;

    public string[] Kinds => [.. Alerts.Select(alert => (string)alert["kind"])];

    public Task<LiveServer> StartAsync() => LiveServer.StartAsync(this, new(IPAddress.Loopback, 0));

    public async Task AnswerAsync(HttpContext context)
    {
        if (ServesPage)
        {
            context.Response.Headers.ContentSecurityPolicy = default;
            await context.Bytes("<p>"u8.ToArray(), ".html");
            return;
        }

        Alerts.Enqueue(await JsonNode.ParseAsync(context.Request.Body));
        await Task.Delay(Hangs ? Timeout.Infinite : 0, context.RequestAborted);
    }
}
