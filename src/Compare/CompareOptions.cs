using IonoHil.Sim;

namespace IonoHil.Compare;

/// <summary>What is known before a comparison. With nothing set, the background is fitted.</summary>
public sealed record CompareOptions
{
    /// <summary>A background to hold fixed. Its disturbances are ignored, and the comparison's field replaces its own.</summary>
    public IonosphereModel? Background { get; init; }

    /// <summary>
    /// Results of earlier quiet soundings at this station, oldest first. The background starts from the last one and may
    /// drift, and their mean amplitude residual is taken off as the antenna's pattern.
    /// </summary>
    public IReadOnlyList<Comparison> EarlierQuiet { get; init; } = [];

    /// <summary>Told the name of each stage as it begins.</summary>
    public IProgress<string>? Progress { get; init; }
}
