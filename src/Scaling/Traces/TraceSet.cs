using IonoHil.Core;

namespace IonoHil.Scaling.Traces;

/// <summary>A sounding's echoes, each with its mode, kind and region, and what else their reading showed.</summary>
/// <param name="Echoes">The F region's are all <see cref="Layer.F2"/>, unless their file says otherwise.</param>
/// <param name="StepKm">The sounder's step in height.</param>
internal sealed record TraceSet(IReadOnlyList<Echo> Echoes, double StepKm)
{
    public bool LabelsSwapped { get; init; }

    /// <summary>The file has no labels and only one trace is seen near the top, which is taken for the likelier mode.</summary>
    public bool ModeIsGuess { get; init; }

    /// <summary>The plasma frequencies at which the best reading has a lower layer's cusp.</summary>
    public IReadOnlyList<double> CuspsMhz { get; init; } = [];

    /// <summary>The plasma frequency at which the top layer begins in the best reading; 0 if that has one layer.</summary>
    public double TopLayerFromMhz { get; init; }

    /// <summary>The foF2 of each reading that the picture does not rule out.</summary>
    public IReadOnlyList<double> RivalsMhz { get; init; } = [];

    /// <summary>The overhead echoes of some layers, rising in frequency.</summary>
    public Echo[] Of(WaveMode? mode, params Layer[] layers) =>
    [
        .. Echoes.Where(echo => echo is { Kind: EchoKind.Overhead, VirtualHeightKm: not null, Layer: { } layer }
            && layers.Contains(layer) && (mode is null || echo.Mode == mode)).OrderBy(echo => echo.FrequencyMhz),
    ];
}
