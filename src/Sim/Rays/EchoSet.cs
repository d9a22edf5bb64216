using IonoHil.Core;

namespace IonoHil.Sim.Rays;

internal enum EchoStatus
{
    /// <summary>At least one ray returns.</summary>
    Echo,

    /// <summary>The wave is not reflected back, or does not exist.</summary>
    NoEcho,

    /// <summary>The sky reflects the wave, but no ray could be homed on the sounder: an echo, if any, is very weak.</summary>
    NotHomed,

    /// <summary>The integration of a ray failed, so nothing is known.</summary>
    Lost,
}

/// <summary>An echo with the sines of the directions in which its ray leaves and from which it comes.</summary>
internal sealed record ReturningRay(PredictedEcho Echo, Vec2 Launch = default, Vec2 Arrival = default);

/// <summary>What comes back at one frequency in one mode, earliest first.</summary>
internal sealed record EchoSet(double FrequencyMhz, WaveMode Mode, EchoStatus Status, IReadOnlyList<ReturningRay> Rays)
{
    /// <summary>How many rays of the search could not be integrated. An echo near them may have been missed.</summary>
    public int LostProbes { get; init; }

    /// <summary>The first echo, if there is one.</summary>
    public PredictedEcho? Echo => Rays.Count > 0 ? Rays[0].Echo : null;
}
