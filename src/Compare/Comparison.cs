using IonoHil.Compare.Search;
using IonoHil.Compare.Verdict;
using IonoHil.Core;
using IonoHil.Scaling;
using IonoHil.Scaling.Profiles;
using IonoHil.Sim;

namespace IonoHil.Compare;

/// <summary>The result of comparing a sounding with the model. What the data cannot tell is null.</summary>
public sealed record Comparison
{
    internal Comparison(SkyStatus status, string statement) => (Status, Statement) = (status, statement);

    /// <summary>The verdict.</summary>
    public SkyStatus Status { get; internal init; }

    /// <summary>The verdict in plain words, with what the model does and does not explain.</summary>
    public string Statement { get; internal init; }

    /// <summary>The E layer's critical frequency.</summary>
    public Estimate? FoEMhz { get; internal init; }

    /// <summary>The background's critical frequency.</summary>
    public Estimate? FoF2Mhz { get; internal init; }

    /// <summary>The height of the background's peak.</summary>
    public Estimate? HmF2Km { get; internal init; }

    /// <summary>The disturbances, strongest first.</summary>
    public IReadOnlyList<DisturbanceEstimate> Disturbances { get; internal init; } = [];

    /// <summary>The minima of the amplitude residual, except those at one frequency in both modes.</summary>
    public IReadOnlyList<ResidualMinimum> Minima { get; internal init; } = [];

    /// <summary>One for each echo that the fit used.</summary>
    public IReadOnlyList<Residual> Residuals => [.. Points.Select(point => new Residual(point))];

    /// <summary>The fitted model, with the disturbances that are reported.</summary>
    public IonosphereModel? Model { get; internal init; }

    /// <summary>What a reader should know before using the numbers, the sounding's own warnings included.</summary>
    public IReadOnlyList<string> Warnings { get; internal init; } = [];

    /// <summary>The traces and the standard characteristics, which were found before any fit.</summary>
    internal ScaledSounding Scaled { get; init; } = new([], new());

    /// <summary>The deciding one first.</summary>
    internal IReadOnlyList<Reason> Reasons { get; init; } = [];

    /// <inheritdoc cref="Ruling.DisturbedChance"/>
    internal double? DisturbedChance { get; init; }

    /// <summary>From which share of the local density, and from which height, a Gaussian would have shown.</summary>
    internal Sensitivity? Detectable { get; init; }

    /// <summary>The true heights that echoes came from.</summary>
    internal IReadOnlyList<(double FromKm, double ToKm)> SeenKm { get; init; } = [];

    /// <summary>The density above the sounder, disturbances included, with its 95% band.</summary>
    internal IReadOnlyList<ProfileRow> Profile { get; init; } = [];

    /// <summary>The front or wave that explains its hooks and U traces.</summary>
    internal IReadOnlyList<TravellingEvent> Travelling { get; init; } = [];

    /// <summary>How that follows them; null without one.</summary>
    internal FoldedTraces? Folded { get; init; }

    internal bool BackgroundWasFitted { get; init; }

    internal FitQuality Fit { get; init; } = new();

    internal IReadOnlyList<FitPoint> Points { get; init; } = [];

    /// <summary>Echoes that the fit did not use: further hops, sporadic E, oblique and stray ones.</summary>
    internal IReadOnlyList<Echo> UnusedEchoes { get; init; } = [];

    /// <summary>Minima at one frequency in both modes, which come from the antenna, interference or fading.</summary>
    internal IReadOnlyList<ResidualMinimum> RejectedMinima { get; init; } = [];

    /// <summary>What the minima's position, depth and width give before any fit, one for each pair.</summary>
    internal IReadOnlyList<Disturbance> FirstEstimates { get; init; } = [];

    /// <summary>What the amplitudes alone find on the same background; null where that was not or could not be tried.</summary>
    internal IReadOnlyList<DisturbanceEstimate>? AmplitudeOnly { get; init; }
}
