using System.Globalization;
using IonoHil.Core;
using IonoHil.Station.Archives;
using Microsoft.Extensions.Hosting.Systemd;

namespace IonoHil.Station.Campaigns;

/// <summary>
/// What is looked at every second beside the sweeps: systemd's watchdog, the transmitter's note and the station file.
/// </summary>
internal sealed class Supervision(Campaign campaign, ISystemdNotifier systemd)
{
    /// <summary>
    /// The sweeping thread shows a sign of life every second, or after a minute's wait for a device at the longest.
    /// </summary>
    public static readonly TimeSpan LongestSilence = TimeSpan.FromMinutes(3);

    private static readonly ServiceState Alive = new("WATCHDOG=1");

    private string? stationText = campaign.State.Now.Settings.StationText;

    public void Run(CancellationToken stop)
    {
        double.TryParse(Environment.GetEnvironmentVariable("WATCHDOG_USEC"), CultureInfo.InvariantCulture, out double watchdogUs);
        TimeSpan glance = TimeSpan.FromSeconds(watchdogUs > 0 ? Math.Min(1, watchdogUs / 3e6) : 1);
        Tell(ServiceState.Ready);
        do
        {
            Look();
        }
        while (!stop.WaitHandle.WaitOne(glance));
        Tell(ServiceState.Stopping);
    }

    public void Look()
    {
        // An outage is no reason to restart: the campaign reconnects by itself. A thread that hangs is one.
        bool isStuck = campaign.State.Silence > LongestSilence && campaign.State.Now.Activity != Activity.Stopping
            && campaign.Clock is not FastClock { IsBehind: true };
        campaign.State.SetProblem(Part.Sweeps, isStuck ? "The sweeps have stalled. Restart the campaign." : null);
        if (!isStuck)
        {
            Tell(Alive);
        }

        campaign.Transmitter.Refresh();
        NoticeStationFile();
    }

    private void Tell(ServiceState state)
    {
        try
        {
            systemd.Notify(state);
        }
        catch (System.Net.Sockets.SocketException)
        {
            // A socket that was inherited from another service is not ours to fail on.
        }
    }

    private void NoticeStationFile()
    {
        string? now;
        try
        {
            string path = campaign.State.Now.Settings.Station.Path;
            now = new FileInfo(path) is { Exists: true, Length: > 0 } ? SoundingSettings.Read(path).StationText : stationText;
        }
        catch (InputException)
        {
            now = null;
        }

        if (now != stationText && now != campaign.State.Now.Settings.StationText)
        {
            campaign.Log.Write(Severity.Warning, "station_changed", now is null
                ? "The station file has been changed, and now has a fault. `ionohil doctor` names it."
                : "The station file has been changed. That takes effect at the next start.");
        }

        stationText = now;
    }
}
