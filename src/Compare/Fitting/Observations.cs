using IonoHil.Core;

namespace IonoHil.Compare;

/// <summary>The two things measured of an echo. Arrays of both are indexed by this.</summary>
internal static class Observable
{
    public const int Height = 0;
    public const int Amplitude = 1;
    public const int Count = 2;
}

/// <summary>Labelled echoes as a fit reads them: the o wave's first, each mode by frequency, NaN for what was not measured.</summary>
internal sealed class Observations
{
    /// <summary>About where receiver noise matches an instrument's other errors.</summary>
    private const double FaintSnrDb = 24;

    public Observations(IEnumerable<Echo> labelled, GeomagneticField field)
    {
        Field = field;
        Echoes = [.. labelled.OrderBy(echo => echo.Mode).ThenBy(echo => echo.FrequencyMhz)];
        FrequenciesMhz = [.. Echoes.Select(echo => echo.FrequencyMhz)];
        Modes = [.. Echoes.Select(echo => echo.Mode ?? WaveMode.Ordinary)];
        Values =
        [
            [.. Echoes.Select(echo => echo.VirtualHeightKm ?? double.NaN)],
            [.. Echoes.Select(echo => echo.Cautions == EchoCautions.None ? echo.AmplitudeDb ?? double.NaN : double.NaN)],
        ];
        Measured = [.. Values.Select(values => values.Count(double.IsFinite))];
        SteepnessKmPerMhz = Steepness();
        Faintness = [.. Echoes.Select(echo => echo.SnrDb is { } snrDb && double.IsFinite(snrDb) ? double.Exp10((FaintSnrDb - Math.Max(snrDb, 5)) / 10) : 0)];
        int[] rows = [.. Enumerable.Range(0, Count)];
        double lowestFMhz = Robust.Quantile(rows.Where(i => Values[Observable.Height][i] > FirstHop.FRegionKm).Select(PlasmaFrequencyMhz), 0.01);
        IsLow = [.. rows.Select(i => Values[Observable.Height][i] < FirstHop.FRegionKm || PlasmaFrequencyMhz(i) < 1.15 * lowestFMhz)];
    }

    private Observations(Observations source, int[] rows, double[][] values)
    {
        T[] Pick<T>(T[] column) => [.. rows.Select(i => column[i])];
        (Field, Echoes, FrequenciesMhz, Modes) = (source.Field, Pick(source.Echoes), Pick(source.FrequenciesMhz), Pick(source.Modes));
        (Values, SteepnessKmPerMhz, IsLow) = ([.. values.Select(Pick)], Pick(source.SteepnessKmPerMhz), Pick(source.IsLow));
        Faintness = Pick(source.Faintness);
        Measured = [.. Values.Select(column => column.Count(double.IsFinite))];
    }

    public GeomagneticField Field { get; }

    public Echo[] Echoes { get; }

    public int Count => Echoes.Length;

    public double[] FrequenciesMhz { get; }

    public WaveMode[] Modes { get; }

    /// <summary>By <see cref="Observable"/>, then by echo.</summary>
    public double[][] Values { get; }

    /// <summary>How many values of each <see cref="Observable"/> there are.</summary>
    public int[] Measured { get; }

    /// <summary>How fast the measured height changes around each echo. Near a cusp both observables are less certain.</summary>
    public double[] SteepnessKmPerMhz { get; }

    /// <summary>The variance that receiver noise adds to each echo, over that of a strong one; 0 where it is not known.</summary>
    public double[] Faintness { get; }

    /// <summary>Echoes of the E region and the foot of the F trace, where real skies have thin layers that the model lacks.</summary>
    public bool[] IsLow { get; }

    public double PlasmaFrequencyMhz(int i) =>
        Plasma.FrequencyMhz(Plasma.ReflectingDensityCm3(FrequenciesMhz[i], Modes[i], Field.GyrofrequencyMhz));

    /// <summary>An even selection of at most this many echoes.</summary>
    public Observations Thinned(int most) => Count <= most ? this : new(this, Spaced([.. Enumerable.Range(0, Count)], most), Values);

    /// <summary>A cheap stand-in for a search: few echoes, and their heights alone if they have any.</summary>
    public Observations Sketch(int most) =>
        Measured[Observable.Height] > Count / 2 ? Thinned(most).Less(Observable.Amplitude, _ => double.NaN) : Thinned(most);

    public Observations Where(Func<int, bool> keep) => new(this, [.. Enumerable.Range(0, Count).Where(keep)], Values);

    /// <summary>With something known taken off the values of one observable; NaN takes a value out. The echoes stay as measured.</summary>
    public Observations Less(int observable, Func<int, double> known) => new(
        this,
        [.. Enumerable.Range(0, Count)],
        [.. Values.Select((column, k) => k == observable ? [.. column.Select((value, i) => value - known(i))] : column)]);

    public static T[] Spaced<T>(T[] items, int most) =>
        items.Length <= most ? items : [.. Enumerable.Range(0, most).Select(i => items[(int)((long)i * (items.Length - 1) / (most - 1))])];

    private double[] Steepness()
    {
        double[] heightsKm = Values[Observable.Height], steepness = new double[Count];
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
