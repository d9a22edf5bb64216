using IonoHil.Core;
using IonoHil.Scaling.Clutter;
using IonoHil.Scaling.Paths;

namespace IonoHil.Scaling.Values;

/// <summary>The limits within which the sounder could see. A limit that the input does not show is NaN.</summary>
internal sealed record SoundedRange(double FirstMhz, double LastMhz, double TopKm, IReadOnlyList<ClutterFinding> Clutter)
{
    /// <summary>A trace that ends within this share of a limit was ended by it.</summary>
    private const double NearShare = 0.03;

    /// <summary>An oblique trace has a gap at its nose, so where it seems to end says nothing of the layer's end.</summary>
    public bool HasNose { get; private init; }

    /// <summary>A grid whose last column or row holds a trace's own cell may be a list of echoes, which shows no limit.</summary>
    public static SoundedRange Of(Sounding sounding, IReadOnlyList<ClutterFinding> clutter)
    {
        bool hasNose = sounding.Doubts.PathKm > Midpoint.ShortPathKm;
        if (sounding.Ionograms is not [{ FrequenciesMhz: [var firstMhz, .., var lastMhz], HeightsKm: [.., var topKm] } grid, ..])
        {
            return new(double.NaN, double.NaN, double.NaN, clutter) { HasNose = hasNose };
        }

        int Cells(int column) => grid.ColumnDb(column).ToArray().Count(float.IsFinite);
        int last = grid.FrequenciesMhz.Count - 1;
        bool isFull = Cells(last / 2) + Cells(last / 3) > grid.HeightsKm.Count / 2;
        int lastFilled = Enumerable.Range(0, last + 1).Reverse().FirstOrDefault(column => Cells(column) > 0);
        lastMhz = Cells(lastFilled) > grid.HeightsKm.Count / 2 ? grid.FrequenciesMhz[lastFilled] : lastMhz;
        return new(
            isFull || Cells(0) == 0 ? firstMhz : double.NaN,
            isFull || Cells(last) == 0 ? lastMhz : double.NaN,
            isFull ? topKm : double.NaN,
            clutter)
        { HasNose = hasNose };
    }

    public bool BeginsAt(double frequencyMhz) => frequencyMhz < (1 + NearShare) * FirstMhz;

    /// <summary>The letter for what ends a trace at an echo: a limit, interference, or else its own fading.</summary>
    public char EndOf(Echo last) =>
        last.FrequencyMhz > (1 - NearShare) * LastMhz || last.Cautions.HasFlag(EchoCautions.Muted) ? Letter.AboveSweep
        : last.VirtualHeightKm > (1 - NearShare) * TopKm ? Letter.AboveRange
        : Clutter.Any(band => band.Kind == ClutterKind.Interference && band.From < (1 + NearShare) * last.FrequencyMhz
            && band.To > (1 + NearShare) * last.FrequencyMhz) ? Letter.Interfered
        : Letter.Faded;
}
