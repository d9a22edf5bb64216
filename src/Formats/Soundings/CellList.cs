using System.Runtime.InteropServices;
using IonoHil.Core;
using IonoHil.Core.Numerics;

namespace IonoHil.Formats.Soundings;

/// <summary>One cell of an ionogram that is stored as a list.</summary>
internal readonly record struct ListedCell(double FrequencyMhz, double HeightKm, double LevelDb, WaveMode? Mode)
{
    public double? NoiseDb { get; init; }

    public double? DopplerHz { get; init; }

    public Arrival? Arrival { get; init; }
}

/// <summary>Puts listed cells back on their grid. The list may hold all cells, or only those over a threshold.</summary>
internal static class CellList
{
    /// <summary>Bounds an axis whose least step is a rounding error.</summary>
    private const int MostFilled = 4096;

    /// <summary>An ionogram for each mode that is listed, all on one grid.</summary>
    public static Ionogram[] ToIonograms(List<ListedCell> cells, string path)
    {
        if (cells.Count == 0)
        {
            return [];
        }

        double[] frequenciesMhz = Axis(cells, cell => cell.FrequencyMhz);
        double[] heightsKm = Axis(cells, cell => cell.HeightKm);
        WaveMode?[] modes = Axis(cells, cell => cell.Mode);
        if (cells.Count < (double)frequenciesMhz.Length * heightsKm.Length * modes.Length)
        {
            (frequenciesMhz, heightsKm) = (FilledFrequencies(frequenciesMhz), Filled(heightsKm, value => value, value => value));
        }

        IonogramGrid.CheckSize(path, frequenciesMhz.Length * modes.Length, heightsKm.Length);
        IonogramGrid[] grids = [.. modes.Select(_ => new IonogramGrid(path, frequenciesMhz, heightsKm))];
        int column = 0, row = 0;
        foreach (ref readonly ListedCell cell in CollectionsMarshal.AsSpan(cells))
        {
            IonogramGrid grid = grids[modes[0] == cell.Mode ? 0 : Array.IndexOf(modes, cell.Mode)];
            (column, row) = (Place(frequenciesMhz, cell.FrequencyMhz, column), Place(heightsKm, cell.HeightKm, row));
            grid.Put(column, row, cell.LevelDb, cell.DopplerHz, cell.Arrival);
            if (cell.NoiseDb is { } noiseDb)
            {
                grid.PutNoise(column, noiseDb);
            }
        }

        return [.. grids.Zip(modes, (grid, mode) => grid.ToIonogram(mode))];
    }

    private static T[] Axis<T>(List<ListedCell> cells, Func<ListedCell, T> of)
    {
        T last = of(cells[0]);
        HashSet<T> values = [last];
        foreach (ref readonly ListedCell cell in CollectionsMarshal.AsSpan(cells))
        {
            if (of(cell) is var value && !EqualityComparer<T>.Default.Equals(value, last))
            {
                values.Add(last = value);
            }
        }

        return [.. values.Order()];
    }

    /// <summary>Cells are mostly listed in order, so the last place and the next are tried first.</summary>
    private static int Place(double[] axis, double value, int last) => axis[last] == value ? last
        : last + 1 < axis.Length && axis[last + 1] == value ? last + 1
        : axis.AsSpan().BinarySearch(value);

    /// <summary>Sounders step evenly in frequency or in its logarithm. The true scale is the one with the evener steps.</summary>
    private static double[] FilledFrequencies(double[] listed)
    {
        static double Unevenness(double[] gaps) => Robust.Quantile(gaps, 0.4) / Robust.Quantile(gaps, 0.1);
        return Unevenness(Gaps(listed, Math.Log)) < Unevenness(Gaps(listed, value => value))
            ? Filled(listed, Math.Log, Math.Exp)
            : Filled(listed, value => value, value => value);
    }

    private static double[] Gaps(double[] listed, Func<double, double> scale) =>
        [.. listed.Skip(1).Select((value, i) => scale(value) - scale(listed[i]))];

    /// <summary>The listed values, with the gaps filled at their usual step so that far cells do not become neighbours.</summary>
    private static double[] Filled(double[] listed, Func<double, double> scale, Func<double, double> inverse)
    {
        // The lower quartile, since a few frequencies are moved off the grid to dodge interference.
        double[] gaps = Gaps(listed, scale);
        double step = Math.Max(gaps.Order().ElementAtOrDefault(gaps.Length / 4), gaps.Sum() / MostFilled);
        IEnumerable<double> Fill(double gap, int i)
        {
            int parts = Math.Max(1, (int)Math.Round(gap / step));
            return Enumerable.Range(0, parts)
                .Select(part => part == 0 ? listed[i] : inverse(scale(listed[i]) + (gap * part / parts)));
        }

        return [.. gaps.SelectMany(Fill).Append(listed[^1]).Distinct().Order()];
    }
}
