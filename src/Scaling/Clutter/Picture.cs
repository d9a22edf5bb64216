using IonoHil.Core;

namespace IonoHil.Scaling.Clutter;

/// <summary>A sounding as columns of peaks, each weighed against the clutter around it.</summary>
internal sealed class Picture
{
    /// <summary>No layer lies lower. Anything nearer is the ground wave or the transmitter.</summary>
    public const double LowestKm = 75;

    /// <summary>A list of echoes does not say what heights were searched, nor how finely.</summary>
    private const double ListedSpanKm = 900, ListedStepKm = 2;

    /// <summary>Bounds the work on a list that has a great many echoes at one frequency.</summary>
    private const int MostListedPerColumn = 40;

    private Picture(IEnumerable<Column> columns)
    {
        Columns = [.. columns.OrderBy(column => column.FrequencyMhz)];
        List<Peak> peaks = [];
        foreach (var (index, column) in Columns.Index())
        {
            column.Index = index;
            column.Peaks.Sort((a, b) => a.HeightKm.CompareTo(b.HeightKm));
            foreach (Peak peak in column.Peaks)
            {
                (peak.Column, peak.Index) = (column, peaks.Count);
                peaks.Add(peak);
            }
        }

        (Peaks, Rising) = ([.. peaks], [.. peaks.OrderBy(peak => peak.HeightKm)]);
    }

    public Column[] Columns { get; }

    /// <summary>By frequency, and then by height.</summary>
    public Peak[] Peaks { get; }

    /// <summary>The same peaks by height alone.</summary>
    public Peak[] Rising { get; }

    public double StepKm { get; private init; } = ListedStepKm;

    public double SpanKm { get; private init; } = ListedSpanKm;

    public List<ClutterFinding> Clutter { get; } = [];

    public static Picture Of(IReadOnlyList<Ionogram> ionograms, GeomagneticField field)
    {
        Dictionary<double, Column> columns = [];
        Column At(double frequencyMhz) =>
            columns.GetValueOrDefault(frequencyMhz) ?? (columns[frequencyMhz] = new(frequencyMhz, field));
        Ionogram[] grids = [.. ionograms.Where(grid => grid.HeightsKm.Count > 1)];
        PeakPicker[] pickers = [.. grids.Select(grid => new PeakPicker(grid, grids))];
        Array.ForEach(pickers, picker => picker.Fill(At));
        Picture picture = new(columns.Values)
        {
            StepKm = pickers.Select(picker => picker.StepKm).DefaultIfEmpty(ListedStepKm).Max(),

            // A file that lists only echoes ends at the highest of them, however far the sounder listened.
            SpanKm = Math.Max(grids.Select(grid => grid.HeightsKm[^1] - LowestKm).DefaultIfEmpty().Max(), ListedSpanKm / 2),
        };
        Runs.Mark(picture);
        picture.Clutter.AddRange(pickers.Select(picker => picker.GroundWave).OfType<ClutterFinding>().Take(1));
        picture.Clutter.AddRange(Interference.Find(picture));
        picture.Clutter.AddRange(SteadyLines.Find(picture));
        Rarity.Weigh(picture);
        return picture;
    }

    public static Picture Of(IEnumerable<Echo> echoes, GeomagneticField field)
    {
        Column ToColumn(IGrouping<double, Echo> atFrequency)
        {
            Column column = new(atFrequency.Key, field);
            column.Peaks.AddRange(atFrequency.Take(MostListedPerColumn).Select(echo => new Peak(echo, echo.AmplitudeDb ?? 0, 0)));
            return column;
        }

        Picture picture =
            new(echoes.Where(echo => echo.VirtualHeightKm >= LowestKm).GroupBy(echo => echo.FrequencyMhz).Select(ToColumn));
        Runs.Mark(picture);
        Rarity.Weigh(picture);
        return picture;
    }

    /// <summary>The distance between columns near one, in e-folds of frequency.</summary>
    public double StepFolds(Column column) => Around(column, 3) is [var first, .., var last]
        ? Math.Log(last.FrequencyMhz / first.FrequencyMhz) / (last.Index - first.Index)
        : 0;

    /// <summary>A column and so many on either side, as far as there are any.</summary>
    public ReadOnlySpan<Column> Around(Column column, int reach) =>
        Columns.AsSpan(Math.Max(column.Index - reach, 0)..Math.Min(column.Index + reach + 1, Columns.Length));
}
