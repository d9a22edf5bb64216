using IonoHil.Compare.Inference;
using IonoHil.Core;
using IonoHil.Core.Numerics;

namespace IonoHil.Compare.Models;

/// <summary>Labelled echoes as a fit reads them: o first, each mode by frequency, NaN for what was not measured.</summary>
internal sealed class Observations
{
    /// <summary>About where receiver noise matches an instrument's other errors.</summary>
    private const double FaintSnrDb = 24;

    /// <summary>The F trace's foot reaches to this multiple of its first plasma frequency.</summary>
    private const double FootRatio = 1.1;

    /// <summary>The white noise of a strong echo's height, in which a further variance is counted.</summary>
    private const double UsualNoiseKm = 1;

    /// <param name="labelled">The echoes.</param>
    /// <param name="field">The geomagnetic field.</param>
    /// <param name="merging">How far the other mode has drawn an echo's height, which is taken off, and its doubt.</param>
    public Observations(
        IEnumerable<Echo> labelled, GeomagneticField field, Func<Echo, (double ShiftKm, double SigmaKm)>? merging = null)
    {
        Field = field;
        Echoes = [.. labelled.OrderBy(echo => echo.Mode).ThenBy(echo => echo.FrequencyMhz)];
        FrequenciesMhz = [.. Echoes.Select(echo => echo.FrequencyMhz)];
        Modes = [.. Echoes.Select(echo => echo.Mode ?? WaveMode.Ordinary)];
        merging ??= _ => default;
        AreMerged = [.. Echoes.Select(echo => merging(echo) != default)];
        double[][] values =
        [
            [.. Echoes.Select(echo => echo.VirtualHeightKm - merging(echo).ShiftKm ?? double.NaN)],
            [.. Echoes.Select(echo => echo.Cautions == EchoCautions.None ? echo.AmplitudeDb ?? double.NaN : double.NaN)],
        ];

        // In the E region and at the F trace's foot, real skies have thin layers that the model lacks.
        double footMhz = FootRatio * Robust.Quantile(Rows.Where(IsFRegion).Select(PlasmaFrequencyMhz), 0.01);
        Samples = new(
            Observable.ChannelsOf(Echoes), FrequenciesMhz, [.. Rows.Select(SeriesOf)], values,
            Steepness(values[Observable.Height]),
            [.. Echoes.Select(echo => FaintnessOf(echo) + Math.Pow(merging(echo).SigmaKm / UsualNoiseKm, 2))],
            [.. Rows.Select(i => !IsFRegion(i) || PlasmaFrequencyMhz(i) < footMhz)]);
    }

    private Observations(Observations source, int[] rows, double[][] values)
        : this(source, rows, source.Samples.Pick(rows, values))
    {
    }

    private Observations(Observations source, int[] rows, Samples samples)
    {
        (Field, Samples, FrequenciesMhz) = (source.Field, samples, samples.Positions);
        (Echoes, Modes) = ([.. rows.Select(i => source.Echoes[i])], [.. rows.Select(i => source.Modes[i])]);
        AreMerged = [.. rows.Select(i => source.AreMerged[i])];
    }

    public Samples Samples { get; }

    public GeomagneticField Field { get; }

    public Echo[] Echoes { get; }

    public int Count => Echoes.Length;

    /// <summary>The index of each echo.</summary>
    public IEnumerable<int> Rows => Enumerable.Range(0, Count);

    public double[] FrequenciesMhz { get; }

    public WaveMode[] Modes { get; }

    /// <summary>Which echoes were taken for both modes at one height.</summary>
    public bool[] AreMerged { get; }

    /// <summary>By <see cref="Observable"/>, then by echo.</summary>
    public double[][] Values => Samples.Values;

    /// <summary>How many values of each <see cref="Observable"/> there are.</summary>
    public int[] Measured => Samples.Measured;

    public bool HasHeights => Measured[Observable.Height] > Count / 2;

    public bool HasXHeights => HasHeights && Modes.Contains(WaveMode.Extraordinary);

    public bool HasAmplitudes => Measured[Observable.Amplitude] > 0;

    /// <summary>The <see cref="Observable"/> by which a fit is judged: heights, if there are any.</summary>
    public int MainObservable => HasHeights ? Observable.Height : Observable.Amplitude;

    /// <summary>How fast the measured height changes around each echo. Near a cusp both observables are less certain.</summary>
    public double[] SteepnessKmPerMhz => Samples.Slopes;

    public bool IsFRegion(int i) => FirstHop.IsFRegion(Echoes[i]);

    public double PlasmaFrequencyMhz(int i) => Echoes[i].PlasmaMhz(Field);

    /// <summary>An even selection of at most this many echoes.</summary>
    public Observations Thinned(int most) => Count <= most ? this : new(this, Spaced([.. Rows], most), Values);

    /// <summary>The mean of each group, with the smaller variance of a mean. Its middle echo stands for it.</summary>
    public Observations Joined(int[][] groups)
    {
        int[] middles = [.. groups.Select(group => group[group.Length / 2])];
        double[] Means(double[] column) => [.. groups.Select(group => group.Average(i => column[i]))];
        return new(this, middles, new Samples(
            Samples.Channels, Means(FrequenciesMhz), [.. middles.Select(i => Samples.Series[i])], [.. Values.Select(Means)],
            Means(SteepnessKmPerMhz), [.. Means(Samples.ExtraVariances).Select((extra, k) => ((1 + extra) / groups[k].Length) - 1)],
            [.. middles.Select(i => Samples.IsRough[i])]));
    }

    /// <summary>With one observable alone.</summary>
    public Observations Only(int observable) => Less(Observable.Count - 1 - observable, _ => double.NaN);

    public Observations Where(Func<int, bool> keep) => new(this, [.. Rows.Where(keep)], Values);

    /// <summary>With something known taken off one observable; NaN takes a value out. The echoes stay as measured.</summary>
    public Observations Less(int observable, Func<int, double> known) => new(
        this,
        [.. Rows],
        [.. Values.Select((column, k) => k == observable ? [.. column.Select((value, i) => value - known(i))] : column)]);

    /// <summary>Both modes at each frequency with nothing measured, to ask a sky for its curves.</summary>
    public static Observations Probes(IEnumerable<double> frequenciesMhz, GeomagneticField field) =>
        new(from mhz in frequenciesMhz from mode in WaveModes.Both select new Echo(mhz, mode, null, null), field);

    /// <summary>An even selection of at most this many items, with the first and the last.</summary>
    public static T[] Spaced<T>(T[] items, int most)
    {
        T Pick(int place) => items[(int)((long)place * (items.Length - 1) / (most - 1))];
        return items.Length <= most ? items : [.. Enumerable.Range(0, most).Select(Pick)];
    }

    /// <summary>The variance that receiver noise adds, over that of a strong echo; 0 where it is not known.</summary>
    private static double FaintnessOf(Echo echo) =>
        echo.SnrDb is { } snrDb && double.IsFinite(snrDb) ? double.Exp10((FaintSnrDb - Math.Max(snrDb, 5)) / 10) : 0;

    /// <summary>An F trace's is its mode. The E traces have their own: their misfit says nothing of the F region's.</summary>
    private int SeriesOf(int i) => (int)Modes[i] + (IsFRegion(i) ? 0 : WaveModes.Both.Count);

    private double[] Steepness(double[] heightsKm)
    {
        double[] steepness = new double[Count];
        double noiseRangeKm = 4 * Robust.Scatter(heightsKm);
        for (int i = 0; i < Count; i++)
        {
            int first = i, last = i;
            while (first > Math.Max(i - 2, 0) && Modes[first - 1] == Modes[i])
            {
                first--;
            }

            while (last < Math.Min(i + 2, Count - 1) && Modes[last + 1] == Modes[i])
            {
                last++;
            }

            // Inside a trace the echo's own height is left out, so that its weight does not depend on its own error.
            double lowKm = double.PositiveInfinity, highKm = double.NegativeInfinity;
            for (int j = first; j <= last; j++)
            {
                if (j != i || i == first || i == last)
                {
                    (lowKm, highKm) = (double.MinNumber(lowKm, heightsKm[j]), double.MaxNumber(highKm, heightsKm[j]));
                }
            }

            double spanMhz = Math.Clamp(FrequenciesMhz[last] - FrequenciesMhz[first], 0.01, 0.4);
            steepness[i] = double.MaxNumber(0, (highKm - lowKm - noiseRangeKm) / spanMhz);
        }

        return steepness;
    }
}
