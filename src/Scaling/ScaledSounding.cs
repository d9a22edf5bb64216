using IonoHil.Core;
using IonoHil.Scaling.Clutter;
using IonoHil.Scaling.Profiles;
using IonoHil.Scaling.Traces;
using IonoHil.Scaling.Values;

namespace IonoHil.Scaling;

/// <summary>What scaling makes of a sounding.</summary>
/// <param name="Echoes">Every echo with its mode, layer and kind. Swapped labels have been put right.</param>
/// <param name="Values">The standard characteristics.</param>
internal sealed record ScaledSounding(IReadOnlyList<Echo> Echoes, Characteristics Values)
{
    /// <summary>Null without an F trace.</summary>
    public HeightProfile? Profile { get; init; }

    /// <summary>What was set aside as no echo at all.</summary>
    public IReadOnlyList<ClutterFinding> Clutter { get; init; } = [];

    /// <inheritdoc cref="TraceSet.LabelsSwapped"/>
    public bool LabelsSwapped { get; init; }

    /// <inheritdoc cref="TraceSet.ModeIsGuess"/>
    public bool ModeIsGuess { get; init; }

    /// <summary>The sounding had no modes and no person has set any, so they rest on the traces' shapes alone.</summary>
    public bool ModesAreInferred { get; init; }

    /// <summary>The sounding's, with what its traces add.</summary>
    public SoundingDoubts Doubts { get; init; } = new();

    /// <summary>A person's corrections whose echoes are no longer there.</summary>
    public int LostCorrections { get; init; }

    public IEnumerable<string> Warnings =>
    [
        .. Doubts.Warnings,
        .. Values.Edited is null ? (string[])[] : ["A person has edited this sounding's traces or values."],
        .. LostCorrections == 0 ? (string[])[]
            : [FormattableString.Invariant($"Corrections that no longer find their echo, and are left out: {LostCorrections}.")],
    ];

    public IEnumerable<Echo> FirstHop => Echoes.Where(echo => echo.Kind != EchoKind.LaterHop);

    public IEnumerable<Echo> Overhead => Echoes.Where(echo => echo.Kind == EchoKind.Overhead);
}
