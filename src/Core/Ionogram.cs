namespace IonoHil.Core;

/// <summary>Received level against frequency and virtual height, for one mode or for the total field.</summary>
public sealed class Ionogram
{
    private readonly float[] levelsDb;

    /// <summary>Wraps a grid without copying it.</summary>
    /// <param name="mode">Null where the instrument cannot tell o from x.</param>
    /// <param name="frequenciesMhz">Rising; the step may vary.</param>
    /// <param name="heightsKm">Rising virtual heights.</param>
    /// <param name="levelsDb">One column of heights after another; NaN where nothing was stored.</param>
    public Ionogram(WaveMode? mode, IReadOnlyList<double> frequenciesMhz, IReadOnlyList<double> heightsKm, float[] levelsDb)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(levelsDb.LongLength, (long)frequenciesMhz.Count * heightsKm.Count);
        (Mode, FrequenciesMhz, HeightsKm, this.levelsDb) = (mode, frequenciesMhz, heightsKm, levelsDb);
    }

    /// <summary>The mode shown, or null for both together.</summary>
    public WaveMode? Mode { get; }

    /// <summary>The frequency of each column.</summary>
    public IReadOnlyList<double> FrequenciesMhz { get; }

    /// <summary>The virtual height of each row.</summary>
    public IReadOnlyList<double> HeightsKm { get; }

    /// <summary>
    /// Each column's noise level, where a file that drops the noise cells states it; NaN for a column that has none.
    /// </summary>
    internal float[]? NoiseDb { get; init; }

    /// <summary>Each cell's Doppler shift, laid out as the levels are.</summary>
    internal float[]? DopplerHz { get; init; }

    /// <summary>Each cell's direction, laid out as the levels are.</summary>
    internal Arrival[]? Arrivals { get; init; }

    /// <summary>The levels at one frequency, lowest height first; NaN where nothing was stored.</summary>
    public ReadOnlySpan<float> ColumnDb(int frequencyIndex) => levelsDb.AsSpan(frequencyIndex * HeightsKm.Count, HeightsKm.Count);
}
