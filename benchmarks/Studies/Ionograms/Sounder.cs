namespace IonoHil.Benchmarks.Studies;

/// <summary>The grid and the habits of one kind of ionosonde, as its real files show them.</summary>
/// <param name="Name">For tables.</param>
/// <param name="NextMhz">The frequency after a given one.</param>
/// <param name="StepKm">Between rows.</param>
/// <param name="PulseKm">The rms width of a steady echo.</param>
internal sealed record Sounder(string Name, Func<double, double> NextMhz, double StepKm, double PulseKm)
{
    public static IReadOnlyList<Sounder> All { get; } =
    [
        new("Digisonde, raw", mhz => mhz + 0.05, 5, 4) { IsLabelled = true, QuantumDb = 3, SpikeShare = 0.01 },
        new("Digisonde, listed", mhz => mhz + 0.025, 2.5, 3) { IsLabelled = true, QuantumDb = 3, ThresholdDb = 9 },
        new("chirp", mhz => mhz + 0.02, 1.25, 1.3) { ThresholdDb = 11, SharedColumns = 4 },
        new("CADI", mhz => mhz + Math.Min(0.023 * mhz, 0.1), 3, 3) { ThresholdDb = 11.5 },
        new("full grid", mhz => mhz + 0.1, 3, 3),
        new("one bit", mhz => 1.0054 * mhz, 1.79, 1.8) { ThresholdDb = 11.5, QuantumDb = double.PositiveInfinity },
    ];

    public bool IsLabelled { get; init; }

    /// <summary>Levels are whole multiples of this; infinite for one bit.</summary>
    public double QuantumDb { get; init; }

    /// <summary>Cells under this level over their column's median noise are dropped; null if all are kept.</summary>
    public double? ThresholdDb { get; init; }

    /// <summary>The share of cells that hold a lone spike.</summary>
    public double SpikeShare { get; init; }

    /// <summary>So many neighbouring columns share their noise, as a chirp sounder's overlapping windows do.</summary>
    public int SharedColumns { get; init; } = 1;
}
