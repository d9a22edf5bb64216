namespace IonoHil.Station.Analysis;

/// <summary>What a user tells `compare` beside its inputs.</summary>
internal sealed record CompareRequest
{
    public string? StationPath { get; init; }

    /// <summary>A model, a profile, an SAO file with a profile, or an earlier quiet sounding.</summary>
    public string? BackgroundPath { get; init; }

    /// <summary>Take each sounding's stored profile as its background.</summary>
    public bool UseOwnProfile { get; init; }

    /// <summary>The height step of ISTP ionograms, which do not store it.</summary>
    public double? HeightStepKm { get; init; }

    /// <summary>The distance to the transmitter, in place of the station file's.</summary>
    public double? PathKm { get; init; }
}
