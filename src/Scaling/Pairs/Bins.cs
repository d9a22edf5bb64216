using IonoHil.Core;
using IonoHil.Scaling.Clutter;
using IonoHil.Scaling.Physics;

namespace IonoHil.Scaling.Pairs;

/// <summary>
/// The picture in bins of equal relative width, as one mode sees it. A bin counts once however many columns it holds, so a
/// finely stepped sounder, whose columns share their signal, does not outweigh the priors.
/// </summary>
internal sealed class Bins
{
    /// <summary>In e-folds of frequency.</summary>
    public const double Width = 0.012;

    /// <summary>Lower echoes are from the E region.</summary>
    private const double LowestFKm = 150;

    /// <summary>The chance that a file's label is wrong for one echo.</summary>
    private const double WrongLabel = 0.03;

    /// <summary>The x wave is the more absorbed, so an unlabelled echo is a little less likely to be it.</summary>
    private const double UnlabelledExtraordinary = 0.8;

    /// <summary>Under this rarity a peak is no evidence even on the very curve.</summary>
    private const double LeastRarityKm = 10;

    /// <summary>Of a bin's peaks within this height, the rarest stands for all.</summary>
    private const double SameKm = 4;

    private const int MostPerBin = 9;

    public Bins(Picture picture, WaveMode mode, bool labelsSwapped)
    {
        double Odds(WaveMode? label) => label is null ? (mode == WaveMode.Ordinary ? 1 : UnlabelledExtraordinary)
            : label == mode != labelsSwapped ? 1 : WrongLabel;
        List<Bin> bins = [];
        var groups = picture.Columns.Where(column => column.WaveOf(mode) is not null)
            .GroupBy(column => (int)Math.Floor(Math.Log(column.FrequencyMhz) / Width));
        foreach (Column[] columns in groups.Select(group => group.ToArray()))
        {
            // Several columns are several chances for clutter, though not for a long run. Being alike, they count as their root.
            double chances = Math.Sqrt(columns.Length);
            List<Slot> slots = [];
            foreach (Slot slot in columns.SelectMany(column => column.Peaks)
                .Select(peak => new Slot(
                    peak, peak.Column.WaveOf(mode)!, peak.RarityKm * Odds(peak.Echo.Mode) / (peak.IsInLongRun ? 1 : chances)))
                .Where(slot => slot.Peak.HeightKm > LowestFKm && slot.RarityKm > LeastRarityKm)
                .OrderByDescending(slot => slot.RarityKm))
            {
                if (slots.Count < MostPerBin && !slots.Exists(kept => Math.Abs(kept.Peak.HeightKm - slot.Peak.HeightKm) < SameKm))
                {
                    slots.Add(slot);
                }
            }

            bins.Add(new(
                columns[columns.Length / 2].WaveOf(mode)!.PlasmaMhz, columns.Any(column => !column.IsJammed), [.. slots]));
        }

        All = [.. bins];
    }

    public Bin[] All { get; }

    public ReadOnlySpan<Bin> Between(double fromMhz, double toMhz)
    {
        int first = 0;
        while (first < All.Length && All[first].PlasmaMhz < fromMhz)
        {
            first++;
        }

        int end = first;
        while (end < All.Length && All[end].PlasmaMhz < toMhz)
        {
            end++;
        }

        return All.AsSpan(first..end);
    }
}

/// <summary>One bin, with its rarest peaks first. It is open if an echo could have been seen in it.</summary>
internal readonly record struct Bin(double PlasmaMhz, bool IsOpen, Slot[] Slots);

/// <summary>A peak, taken as an echo of one mode.</summary>
internal readonly record struct Slot(Peak Peak, Wave Wave, double RarityKm);
