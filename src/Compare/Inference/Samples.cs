namespace IonoHil.Compare.Inference;

/// <summary>Measurements in one or more series, each series in order of position.</summary>
/// <param name="Channels">The quantities that were measured.</param>
/// <param name="Positions">Errors at near positions of one series are correlated.</param>
/// <param name="Series">The series of each sample.</param>
/// <param name="Values">By channel, then by sample; NaN for what was not measured.</param>
/// <param name="Slopes">How fast the measurement changes with position. Steep samples are less certain.</param>
/// <param name="ExtraVariances">A known further variance, as a multiple of the white one.</param>
/// <param name="IsRough">Samples that the model is expected to follow less closely.</param>
internal sealed record Samples(
    Channel[] Channels, double[] Positions, int[] Series, double[][] Values, double[] Slopes, double[] ExtraVariances,
        bool[] IsRough)
{
    public int Count => Positions.Length;

    /// <summary>How many values of each channel there are.</summary>
    public int[] Measured { get; } = [.. Values.Select(values => values.Count(double.IsFinite))];

    /// <summary>Some of the samples, with other values in place of their own.</summary>
    public Samples Pick(int[] rows, double[][] values)
    {
        T[] Of<T>(T[] column) => [.. rows.Select(i => column[i])];
        return new(Channels, Of(Positions), Of(Series), [.. values.Select(Of)], Of(Slopes), Of(ExtraVariances), Of(IsRough));
    }
}
