namespace IonoHil.Core;

/// <summary>
/// What a person has made of one echo. It is found by its place, since reprocessing moves and renumbers echoes.
/// </summary>
/// <param name="FrequencyMhz">Where it was.</param>
/// <param name="VirtualHeightKm">Where it was.</param>
/// <param name="Was">The mode that the machine gave it, which tells two echoes in one place apart.</param>
/// <param name="Used">Whether it is part of an overhead trace.</param>
/// <param name="Mode">Its mode.</param>
/// <param name="Layer">Its layer.</param>
internal sealed record EchoCorrection(
    double FrequencyMhz, double VirtualHeightKm, WaveMode? Was, bool Used, WaveMode? Mode, Layer? Layer);

/// <summary>A person's corrections to the scaling of one sounding.</summary>
/// <param name="Echoes">The echoes that were dropped, restored or relabelled.</param>
/// <param name="Values">The characteristics that were set, by their names in a report. Null withholds one.</param>
internal sealed record Corrections(IReadOnlyList<EchoCorrection> Echoes, IReadOnlyDictionary<string, double?> Values)
{
    public static Corrections None { get; } = new([], new Dictionary<string, double?>());

    public bool IsEmpty() => Echoes.Count + Values.Count == 0;
}
