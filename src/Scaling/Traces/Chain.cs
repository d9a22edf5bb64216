using IonoHil.Scaling.Clutter;

namespace IonoHil.Scaling.Traces;

/// <summary>A peak that a chain may take.</summary>
/// <param name="Peak">The peak.</param>
/// <param name="RarityKm">Its rarity as an echo of this chain.</param>
/// <param name="OffsetKm">Its height, less that of the curve which guides the chain, if one does.</param>
/// <param name="VarianceKm2">Of that offset about its neighbours'.</param>
internal readonly record struct Link(Peak Peak, double RarityKm, double OffsetKm, double VarianceKm2);

/// <summary>How a chain's offset changes with frequency: a random walk, which may be drawn back towards zero.</summary>
/// <param name="StartKm">The spread of its first offset.</param>
/// <param name="SlopeKm">The spread of its slope, per e-fold of frequency.</param>
/// <param name="MemoryFolds">An offset fades over this many e-folds; infinite for a chain that has no guide.</param>
/// <param name="LongestGapFolds">It bridges no wider gap, unless it has a guide to return to.</param>
/// <param name="LongestJumpKm">Nor does its offset jump further.</param>
internal sealed record ChainRule(
    double StartKm, double SlopeKm, double MemoryFolds, double LongestGapFolds, double LongestJumpKm);

/// <summary>A run of peaks, one to a column.</summary>
/// <param name="Peaks">Rising in frequency.</param>
/// <param name="Evidence">ln of its odds against clutter, with the columns of one bin counted as one.</param>
internal sealed record Chain(Peak[] Peaks, double Evidence)
{
    /// <summary>The scatter of one peak's height about its trace.</summary>
    public static double VarianceKm2(Peak peak, Picture picture) =>
        2 + (picture.StepKm * picture.StepKm / 6) + (peak.ExtentKm * peak.ExtentKm / 6);
}
