using IonoHil.Station.Campaigns;
using IonoHil.Station.Settings;

namespace IonoHil.Station.Alerts;

/// <summary>Tells the operator once when a campaign falls ill, once when it is well again, and of each new event.</summary>
internal sealed class Alerter : IDisposable
{
    private readonly Campaign campaign;
    private readonly StationFile station;
    private readonly List<AlertQueue> queues = [];
    private readonly Lock gate = new();
    private bool isIll, mayTransmit;

    public Alerter(Campaign campaign, StationFile station)
    {
        (this.campaign, this.station) = (campaign, station);
        if (station.Alerts?.Webhook is { } webhook)
        {
            Open("webhook", (alert, limit) => AlertSenders.PostAsync(webhook, alert, limit));
        }

        if (station.Alerts?.Command is { } command)
        {
            Open("command", (alert, limit) => AlertSenders.RunAsync(command, alert, limit));
        }
    }

    /// <summary>Looks at the campaign's problems. A transmitter that may be on is news even in an outage.</summary>
    public void Observe()
    {
        lock (gate)
        {
            var problems = campaign.State.Now.Problems;
            bool hasTransmitter = problems.ContainsKey(Part.Transmitter);
            if (problems.IsEmpty ? isIll : !isIll || (hasTransmitter && !mayTransmit))
            {
                Send(
                    problems.IsEmpty ? AlertKind.Recovery : AlertKind.Outage,
                    problems.IsEmpty ? "The station is working again." : string.Join(' ', problems.Values));
            }

            (isIll, mayTransmit) = (!problems.IsEmpty, hasTransmitter);
        }
    }

    public void Send(AlertKind kind, string message) => queues.ForEach(queue =>
        queue.Add(new(kind, campaign.Clock.Time.GetUtcNow(), station.Name, station.Emulator is not null, message)));

    public void Dispose() => Parallel.ForEach(queues, queue => queue.Dispose());

    private void Open(string way, Func<Alert, CancellationToken, Task> send) => queues.Add(new(
        send,
        (cause, isGivenUp) =>
        {
            campaign.State.Update(old => old with { FailedAlerts = old.FailedAlerts + 1 });
            campaign.Log.Write(
                Severity.Warning, "alert_failed",
                $"The alerts' {way} failed ({cause}). {(isGivenUp ? "One is lost." : "It is tried again.")}");
        },
        TimeProvider.System));
}
