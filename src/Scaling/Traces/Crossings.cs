using IonoHil.Core;
using IonoHil.Scaling.Clutter;
using IonoHil.Scaling.Pairs;

namespace IonoHil.Scaling.Traces;

/// <summary>
/// Settles which of two close, unlabelled traces is o. The reading's curves are a few km off, which near a crossing is all that
/// parts them. But the traces can change places only where they touch.
/// </summary>
internal static class Crossings
{
    /// <summary>The error of the reading's o less x, and the scatter of a measured one.</summary>
    private const double CurveKm = 6, TouchKm = 1.5;

    /// <summary>Traces further apart than this were never in doubt.</summary>
    private const double CloseKm = 25;

    /// <summary>How fast two traces can close on each other unseen, per e-fold of frequency.</summary>
    private const double ClosingKm = 120;

    /// <summary>Traces this near give one peak, and −ln of the chance that they then part again without crossing.</summary>
    private const double MergedKm = 6, TouchCost = 2;

    /// <summary>A trace that is this much the weaker is as likely to be x as its level can show.</summary>
    private const double WeakerDb = 6;

    /// <summary>
    /// The o trace is followed first, and may go on along the x trace after a crossing. These are its unlabelled peaks that fill
    /// a gap in the x trace exactly, while another peak in their column is left over.
    /// </summary>
    public static Peak[] Borrowed(Peak[] o, Peak[] x, bool[] taken)
    {
        const int FewestInARow = 3;
        Peak[] Filling(Peak before, Peak after) =>
        [
            .. from peak in o
               where peak.Mode is null && peak.FrequencyMhz > before.FrequencyMhz && peak.FrequencyMhz < after.FrequencyMhz
               let share = (peak.FrequencyMhz - before.FrequencyMhz) / (after.FrequencyMhz - before.FrequencyMhz)
               where Math.Abs(peak.HeightKm - double.Lerp(before.HeightKm, after.HeightKm, share)) < 2 * TouchKm
                   && peak.Column.Peaks.Exists(other =>
                       !taken[other.Index] && Math.Abs(other.HeightKm - peak.HeightKm) < 3 * CloseKm)
               select peak,
        ];

        return [.. x.Zip(x.Skip(1), Filling).Where(row => row.Length >= FewestInARow).SelectMany(row => row)];
    }

    /// <summary>The o and x traces, with peaks moved from one to the other.</summary>
    public static Peak[][] Untangled(Peak[][] traces, Reading reading)
    {
        (Peak Lower, Peak Upper)[] pairs = [.. traces[0].Join(
            traces[1], o => o.Column, x => x.Column, (o, x) => o.HeightKm < x.HeightKm ? (o, x) : (x, o))];
        if (pairs.Length < 2 || pairs[0].Lower.Mode is not null)
        {
            return traces;
        }

        bool[] isOrdinaryUpper = Orders(pairs, reading);
        Peak[][] paired = [.. WaveModes.Both.Select(mode =>
            pairs.Select((pair, i) => isOrdinaryUpper[i] == (mode == WaveMode.Ordinary) ? pair.Upper : pair.Lower).ToArray())];

        // A peak that stands alone between two pairs goes to the nearer trace.
        double[] pairsMhz = [.. pairs.Select(pair => pair.Lower.FrequencyMhz)];
        int Side(Peak peak, int given)
        {
            int found = Array.BinarySearch(pairsMhz, peak.FrequencyMhz), next = ~found;
            if (found >= 0 || next == 0 || next == pairs.Length || pairsMhz[next] > (1 + (8 * Bins.Width)) * pairsMhz[next - 1])
            {
                return found < 0 ? given : paired[0][found] == peak ? 0 : 1;
            }

            double share = (peak.FrequencyMhz - pairsMhz[next - 1]) / (pairsMhz[next] - pairsMhz[next - 1]);
            double Distance(int side) =>
                Math.Abs(peak.HeightKm - double.Lerp(paired[side][next - 1].HeightKm, paired[side][next].HeightKm, share));
            return Distance(1 - given) + TouchKm < Distance(given) && Distance(given) < CloseKm ? 1 - given : given;
        }

        ILookup<int, Peak> sides =
            traces.SelectMany((trace, given) => trace.Select(peak => (Peak: peak, Side: Side(peak, given))))
            .OrderBy(entry => entry.Peak.Index).ToLookup(entry => entry.Side, entry => entry.Peak);
        return [[.. sides[0]], [.. sides[1]]];
    }

    /// <summary>For each pair whether o is the upper, by Viterbi's algorithm over the two orders.</summary>
    private static bool[] Orders((Peak Lower, Peak Upper)[] pairs, Reading reading)
    {
        var (asLower, asUpper) = (0.0, 0.0);
        var changed = new (bool ToLower, bool ToUpper)[pairs.Length];
        double Apart(int i) => pairs[i].Upper.HeightKm - pairs[i].Lower.HeightKm;
        for (int i = 0; i < pairs.Length; i++)
        {
            Column column = pairs[i].Lower.Column;
            double folds = i == 0 ? Bins.Width : Math.Log(column.FrequencyMhz / pairs[i - 1].Lower.FrequencyMhz);
            var (o, x) = (reading.At(column.WaveOf(WaveMode.Ordinary)!), reading.At(column.WaveOf(WaveMode.Extraordinary)!));
            double steepKm = Math.Abs(o.SlopeKm) + Math.Abs(x.SlopeKm);
            double Misfit(double apartKm) => -Math.Min(folds / Bins.Width, 1)
                * Math.Log(PairScorer.Density(
                    apartKm - (o.HeightKm - x.HeightKm), Math.Pow(CurveKm + (Bins.Width * steepKm), 2)));
            double change = i == 0 ? 0 : Math.Pow((Apart(i) + Apart(i - 1)) / (TouchKm + ((ClosingKm + steepKm) * folds)), 2) / 2;

            // Traces that merge mostly cross, and the x wave is mostly the weaker.
            double stay = i > 0 && Apart(i) + Apart(i - 1) < 2 * MergedKm && folds > Bins.Width ? TouchCost : 0;
            double weaker = Math.Min(folds / Bins.Width, 1) * Math.Clamp(
                (pairs[i].Lower.StrengthDb - pairs[i].Upper.StrengthDb) / WeakerDb, -1, 1) / 2;
            (asLower, asUpper, change) = (asLower + stay, asUpper + stay, change - stay);
            changed[i] = (asUpper + change < asLower, asLower + change < asUpper);
            (asLower, asUpper) = (Math.Min(asLower, asUpper + change) + Misfit(-Apart(i)),
                Math.Min(asUpper, asLower + change) + Misfit(Apart(i)) + weaker);
        }

        bool[] orders = new bool[pairs.Length];
        bool isUpper = asUpper < asLower;
        for (int i = pairs.Length - 1; i >= 0; i--)
        {
            orders[i] = isUpper;
            isUpper ^= isUpper ? changed[i].ToUpper : changed[i].ToLower;
        }

        return orders;
    }
}
