using IonoHil.Station.Archives;

namespace IonoHil.Station.Alerts;

internal enum AlertKind
{
    Outage,
    Recovery,
    Event,
}

/// <summary>What the operator is told. As JSON it is a webhook's body and a command's input.</summary>
internal sealed record Alert(AlertKind Kind, DateTimeOffset TimeUtc, string? Station, bool Emulated, string Message) : StoredFile;
