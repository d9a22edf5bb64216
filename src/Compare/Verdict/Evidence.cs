using IonoHil.Compare.Search;
using IonoHil.Core;

namespace IonoHil.Compare.Verdict;

/// <summary>All that a verdict rests on.</summary>
/// <param name="Rivals">The likeliest first.</param>
internal sealed record Evidence(params Rival[] Rivals)
{
    /// <inheritdoc cref="Inversion.Surveys"/>
    public Rival[][] Surveys { get => field ?? [Rivals]; init; }

    public FitCheck Check { get; init; } = new();

    public bool HasHeights { get; init; } = true;

    /// <summary>The scaler found a hook, a U or a fork on the upper F trace.</summary>
    public bool HasUpperExtraTrace { get; init; }

    /// <summary>It found one anywhere.</summary>
    public bool HasExtraTrace { get; init; }

    /// <summary>There is one trace, and it may be either mode's.</summary>
    public bool ModeIsGuess { get; init; }

    public SoundingDoubts Doubts { get; init; } = new();
}
