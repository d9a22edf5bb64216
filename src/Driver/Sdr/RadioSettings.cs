namespace IonoHil.Driver;

/// <summary>How a software-defined radio is set up. What is null is left as the radio has it, unless said otherwise.</summary>
internal sealed record RadioSettings
{
    /// <summary>If null, a rate that holds the sweep is chosen.</summary>
    public double? SampleRateHz { get; init; }

    /// <summary>If null, the middle of the sweep.</summary>
    public double? CentreHz { get; init; }

    /// <summary>The port of each channel, by the radio's name for it. One name serves both.</summary>
    public IReadOnlyList<string> ReceiveAntennas { get; init; } = [];

    public double? ReceiveGainDb { get; init; }

    public string? TransmitAntenna { get; init; }

    public double? TransmitGainDb { get; init; }

    public string? ClockSource { get; init; }

    /// <summary>Any but "internal" is taken to give a pulse each second.</summary>
    public string? TimeSource { get; init; }

    /// <summary>If null, a sweep starts when it is asked for.</summary>
    public ChirpSchedule? Schedule { get; init; }
}
