using System.Runtime.CompilerServices;
using IonoHil.Core;
using IonoHil.Formats.Text;

namespace IonoHil.Formats.Soundings;

/// <summary>An ionogram while a reader fills it. It starts as NaN, and its size and axes are checked first.</summary>
internal sealed class IonogramGrid
{
    private readonly double[] frequenciesMhz;
    private readonly double[] heightsKm;
    private readonly float[] levelsDb;
    private float[]? dopplerHz, noiseDb;
    private Arrival[]? arrivals;

    public IonogramGrid(string path, double[] frequenciesMhz, double[] heightsKm)
    {
        CheckSize(path, frequenciesMhz.Length, heightsKm.Length);
        CheckAxis(path, "frequencies", frequenciesMhz, 1e-6, 1000);
        CheckAxis(path, "heights", heightsKm, -1000, 200_000);
        (this.frequenciesMhz, this.heightsKm) = (frequenciesMhz, heightsKm);
        levelsDb = Unknown(frequenciesMhz.Length * heightsKm.Length);
    }

    public static void CheckSize(string path, long frequencies, long heights)
    {
        if ((double)frequencies * heights > Limits.IonogramCells)
        {
            throw new InputException(
                path, null, $"{frequencies} frequencies by {heights} heights exceed the limit of {Limits.IonogramCells} cells.");
        }
    }

    /// <summary>Keeps the higher level where a cell is given twice. Fill values and infinities are left out.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Put(int frequencyIndex, int heightIndex, double levelDb, double? shiftHz = null, Arrival? arrival = null)
    {
        int cell = (frequencyIndex * heightsKm.Length) + heightIndex;
        if (!(Math.Abs(levelDb) < 1e5) || levelsDb[cell] >= levelDb)
        {
            return;
        }

        levelsDb[cell] = (float)levelDb;
        if (shiftHz is { } shift)
        {
            (dopplerHz ??= Unknown(levelsDb.Length))[cell] = (float)shift;
        }

        if (arrival is { } direction)
        {
            (arrivals ??= new Arrival[levelsDb.Length])[cell] = direction;
        }
    }

    /// <summary>A negative index stands for a frequency that is left out.</summary>
    public void PutColumn(int frequencyIndex, ReadOnlySpan<double> columnDb)
    {
        for (int row = 0; frequencyIndex >= 0 && row < columnDb.Length; row++)
        {
            Put(frequencyIndex, row, columnDb[row]);
        }
    }

    public void PutNoise(int frequencyIndex, double levelDb) =>
        (noiseDb ??= Unknown(frequenciesMhz.Length))[frequencyIndex] = (float)levelDb;

    public Ionogram ToIonogram(WaveMode? mode) =>
        new(mode, frequenciesMhz, heightsKm, levelsDb) { NoiseDb = noiseDb, DopplerHz = dopplerHz, Arrivals = arrivals };

    private static float[] Unknown(int count)
    {
        float[] values = new float[count];
        Array.Fill(values, float.NaN);
        return values;
    }

    private static void CheckAxis(string path, string name, double[] axis, double min, double max)
    {
        bool rises = axis.Zip(axis.Skip(1)).All(pair => pair.Second > pair.First);
        if (!(axis.Length > 0 && axis[0] >= min && axis[^1] <= max && rises))
        {
            throw new InputException(path, null, $"its {name} are missing, do not rise or are out of range.");
        }
    }
}
