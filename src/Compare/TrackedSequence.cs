using IonoHil.Compare.Verdict.Moving;
using IonoHil.Sim;

namespace IonoHil.Compare;

/// <summary>The result of fitting moving skies to a sequence of soundings.</summary>
/// <param name="Events">The strongest first.</param>
/// <param name="Reasons">The deciding one first.</param>
internal sealed record TrackedSequence(IReadOnlyList<TravellingEvent> Events, IReadOnlyList<MotionReason> Reasons)
{
    public SkyStatus Status => Reasons[0] switch
    {
        MotionReason.Moves => SkyStatus.Disturbed,
        MotionReason.DriftSuffices => SkyStatus.Quiet,
        _ => SkyStatus.Undetermined,
    };

    /// <summary>The windows, in order.</summary>
    public IReadOnlyList<TrackedWindow> Windows { get; init; } = [];

    /// <summary>At most some hundreds of the soundings, in order, to be drawn.</summary>
    public IReadOnlyList<TrackedSounding> Soundings { get; init; } = [];

    /// <summary>The sky at the height of the strongest event, whose part is the first of its kind.</summary>
    public (IonosphereModel Model, DateTimeOffset Time, double AzimuthDeg)? Strongest { get; init; }
}

/// <summary>One window's verdict, and how closely its sky follows the echoes.</summary>
internal sealed record TrackedWindow(
    DateTimeOffset StartUtc, DateTimeOffset EndUtc, int Soundings, MotionReason Reason, double? MedianMisfitKm);

/// <summary>One echo beside the drifting background, which is what a disturbance is seen against. NaN is not known.</summary>
internal readonly record struct TrackedEcho(float FrequencyMhz, float MeasuredKm, float FittedKm, float AmplitudeDb);

/// <summary>One sounding of a sequence, as it is drawn.</summary>
/// <param name="Time">When it began.</param>
/// <param name="Echoes">Those of the mode that has the most.</param>
/// <param name="DensitiesCm3">
/// Above the sounder at every <see cref="StepKm"/>, up to the peak; NaN under the first F echo.
/// </param>
/// <param name="Shares">By what share of the background those depart from it.</param>
internal sealed record TrackedSounding(DateTimeOffset Time, TrackedEcho[] Echoes, float[] DensitiesCm3, float[] Shares)
{
    public const double StepKm = 2.5;
}
