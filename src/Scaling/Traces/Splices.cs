using IonoHil.Core;
using IonoHil.Scaling.Clutter;
using IonoHil.Scaling.Pairs;

namespace IonoHil.Scaling.Traces;

/// <summary>
/// Finds the F trace that a chain is a lost part of. A trace jumps at a cusp and vanishes where it merges with the other mode's,
/// so a reading may follow only what lies beyond. A hook or a fork runs beside its trace, and is no such part.
/// </summary>
/// <param name="traces">The o trace and the x trace, rising in frequency.</param>
/// <param name="labelsSwapped">Whether the file has the modes' names exchanged.</param>
/// <param name="passedMhz">The plasma frequency under which the E layer hides the F region.</param>
internal sealed class Splices(Peak[][] traces, bool labelsSwapped, double passedMhz)
{
    /// <summary>Echoes fade at a cusp, over as many columns or e-folds of frequency as these.</summary>
    private const int FadedColumns = 3;
    private const double FadedFolds = 5 * Bins.Width;

    /// <summary>A chain that ends this near to the other mode's trace has merged with it.</summary>
    private const double MergingKm = 30;

    /// <summary>The trace must lack an echo at this share of the chain's frequencies.</summary>
    private const double LackingShare = 0.75;

    /// <summary>The trace, and the peaks that it gains; null if the chain is a part of neither.</summary>
    public (WaveMode Mode, Peak[] Peaks)? Of(Peak[] chain)
    {
        foreach (WaveMode mode in WaveModes.Both.Take(traces.Length))
        {
            Peak[] trace = traces[(int)mode];
            HashSet<Column> filled = [.. trace.Select(peak => peak.Column)];
            Peak[] gained = Array.FindAll(chain, peak => peak.MayBe(mode, labelsSwapped) && !filled.Contains(peak.Column)
                && peak.Column.WaveOf(mode)!.PlasmaMhz >= passedMhz);
            bool Joins(Peak end) => trace.Any(own => Adjoin(own, end)) || (end.Mode is null && traces[(int)mode.Other()]
                .Any(other => Adjoin(other, end) && Math.Abs(other.HeightKm - end.HeightKm) < MergingKm));
            if (gained.Length > LackingShare * chain.Length && trace.Any(own => own.Index > chain[^1].Index) && Joins(gained[^1]))
            {
                return (mode, gained);
            }
        }

        return null;
    }

    private static bool Adjoin(Peak a, Peak b) => Math.Abs(a.Column.Index - b.Column.Index) <= FadedColumns
        || Math.Abs(Math.Log(a.FrequencyMhz / b.FrequencyMhz)) < FadedFolds;
}
