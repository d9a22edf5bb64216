using IonoHil.Core;

namespace IonoHil.Formats.Soundings.Sao;

/// <summary>The groups of an SAO 4 record that hold one trace.</summary>
internal sealed record SaoTraceGroups(Layer Layer, WaveMode Mode, int Heights, int Amplitudes)
{
    /// <summary>The last is auroral E, which is read as sporadic.</summary>
    public static IReadOnlyList<SaoTraceGroups> All { get; } =
    [
        new(Layer.E, WaveMode.Ordinary, 17, 19), new(Layer.F1, WaveMode.Ordinary, 12, 14), new(Layer.F2, WaveMode.Ordinary, 7, 9),
        new(Layer.E, WaveMode.Extraordinary, 30, 31), new(Layer.F1, WaveMode.Extraordinary, 26, 27),
        new(Layer.F2, WaveMode.Extraordinary, 22, 23), new(Layer.Es, WaveMode.Ordinary, 43, 44),
            new(Layer.Es, WaveMode.Ordinary, 47, 48),
    ];

    public int Dopplers => Amplitudes + 1;

    public int Frequencies => Amplitudes + 2;
}
