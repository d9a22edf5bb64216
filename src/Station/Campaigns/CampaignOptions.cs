using IonoHil.Station.Sounder;

namespace IonoHil.Station.Campaigns;

/// <summary>What a campaign is told beside its station file. Null leaves the choice to that file.</summary>
internal sealed record CampaignOptions
{
    /// <summary>Ends the campaign after so many sweeps.</summary>
    public int? Count { get; init; }

    /// <summary>Shows each entry of the log. It may block.</summary>
    public Action<LogEntry> Show { get; init; } = _ => { };

    public CampaignClock? Clock { get; init; }

    /// <summary>Opens the devices, at the start and after each failure.</summary>
    public Func<CancellationToken, Rig>? OpenRig { get; init; }

    public Func<long>? FreeBytes { get; init; }
}
