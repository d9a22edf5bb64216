using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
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
    public const double LowestFKm = 150;

    /// <summary>The chance that a file's label is wrong for one echo.</summary>
    private const double WrongLabel = 0.03;

    /// <summary>The x wave is the more absorbed, so an unlabelled echo is a little less likely to be it.</summary>
    private const double UnlabelledExtraordinary = 0.8;

    /// <summary>Under this rarity a peak is no evidence even on the very curve.</summary>
    private const double LeastRarityKm = 10;

    /// <summary>Of a bin's peaks within this height, the rarest stands for all.</summary>
    private const double SameKm = 4;

    /// <summary>One, and a vector's eight lanes.</summary>
    private const int MostPerBin = 9;

    private readonly double[] plasmasMhz;

    public Bins(Picture picture, WaveMode mode, bool labelsSwapped)
    {
        double Odds(WaveMode? label) => label is null ? (mode == WaveMode.Ordinary ? 1 : UnlabelledExtraordinary)
            : label == mode != labelsSwapped ? 1 : WrongLabel;
        List<Bin> bins = [];
        var groups = picture.Columns.Where(column => column.WaveOf(mode) is not null)
            .GroupBy(column => (int)Math.Floor(Math.Log(column.FrequencyMhz) / Width));
        foreach (Column[] columns in groups.Select(group => group.ToArray()))
        {
            double plasmaMhz = columns[columns.Length / 2].WaveOf(mode)!.PlasmaMhz;
            bins.Add(new(plasmaMhz, columns.Any(column => !column.IsJammed), Slots(columns, mode, Odds)));
        }

        (All, plasmasMhz) = ([.. bins], [.. bins.Select(bin => bin.PlasmaMhz)]);
    }

    public Bin[] All { get; }

    public ReadOnlySpan<Bin> Between(double fromMhz, double toMhz)
    {
        int Place(double mhz) => plasmasMhz.AsSpan().BinarySearch(mhz) is var found && found < 0 ? ~found : found;
        int first = Place(fromMhz);
        return All.AsSpan(first..Math.Max(Place(toMhz), first));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Slot[] Slots(Column[] columns, WaveMode mode, Func<WaveMode?, double> odds)
    {
        // Several columns are several chances for clutter, though not for a long run. Being alike, they count as their root.
        double chances = Math.Sqrt(columns.Length);
        List<(double RarityKm, Peak Peak)> ranked = [];
        foreach (Column column in columns)
        {
            foreach (Peak peak in column.Peaks)
            {
                double rarityKm = peak.RarityKm * odds(peak.Mode) / (peak.IsInLongRun ? 1 : chances);
                if (peak.HeightKm > LowestFKm && rarityKm > LeastRarityKm)
                {
                    ranked.Add((rarityKm, peak));
                }
            }
        }

        ranked.Sort((a, b) => a.RarityKm != b.RarityKm ? b.RarityKm.CompareTo(a.RarityKm) : a.Peak.Index - b.Peak.Index);
        List<Slot> slots = [];
        foreach (var (rarityKm, peak) in ranked)
        {
            if (slots.Count < MostPerBin && !slots.Exists(kept => Math.Abs(kept.HeightKm - peak.HeightKm) < SameKm))
            {
                slots.Add(new(peak, peak.Column.WaveOf(mode)!, rarityKm));
            }
        }

        return [.. slots];
    }
}

/// <summary>One bin, with its rarest peaks first. It is open if an echo could have been seen in it.</summary>
internal readonly record struct Bin(double PlasmaMhz, bool IsOpen, Slot[] Slots)
{
    /// <summary>The heights of all but its first peak, to be tested at once; NaN where there is none.</summary>
    public Vector256<float> OthersKm { get; } = Vector256.Create<float>(
        [.. Enumerable.Range(1, Vector256<float>.Count).Select(i => i < Slots.Length ? (float)Slots[i].HeightKm : float.NaN)]);
}

/// <summary>A peak, taken as an echo of one mode. What every score reads of it is kept here, side by side in memory.</summary>
internal readonly record struct Slot(Peak Peak, Wave Wave, double RarityKm)
{
    public double HeightKm { get; } = Peak.HeightKm;

    /// <summary>The variance of a height that is spread evenly over the peak's extent.</summary>
    public double ExtentKm2 { get; } = Peak.ExtentKm * Peak.ExtentKm / 3;

    public int Index { get; } = Peak.Index;
}
