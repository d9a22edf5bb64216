namespace IonoHil.Compare.Verdict;

/// <summary>A verdict, without its words.</summary>
/// <param name="Status">The verdict.</param>
/// <param name="Reasons">The deciding one first.</param>
internal sealed record Ruling(SkyStatus Status, params Reason[] Reasons)
{
    /// <summary>Each size with the index of its Gaussian in the likeliest rival, the strongest first.</summary>
    public IReadOnlyList<(int Index, DisturbanceEstimate Size)> Sizes { get; init; } = [];

    /// <summary>The probability that the sky holds more than a quiet one does.</summary>
    public double? DisturbedChance { get; init; }

    /// <summary>Where the feature lies that could not be sized.</summary>
    public double? NearKm { get; init; }

    /// <summary>False where the model does not describe the echoes.</summary>
    public bool IsAdequate =>
        Reasons[0] is not (Reason.ExtraTraces or Reason.BackgroundMismatch or Reason.PoorFit or Reason.ModesDisagree);
}
