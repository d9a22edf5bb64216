using IonoHil.Driver.Ad9910;
using IonoHil.Driver.DdsSweeper;
using IonoHil.Driver.Scpi;
using IonoHil.Driver.SoundCard;
using IonoHil.Driver.Streams;

namespace IonoHil.Driver.Registry;

/// <summary>Every device that a station file can name as a type.</summary>
internal static class DeviceRegistry
{
    /// <summary>The first is that of a station file which names none.</summary>
    public static IReadOnlyList<GeneratorKind> Generators { get; } =
    [
        DdsSweeperGenerator.Kind,
        Afg2125.Kind,
        Keysight33500.Kind,
        Ad9910Generator.Kind,
    ];

    public static IReadOnlyList<ReceiverKind> Receivers { get; } =
    [
        SoundCardReceiver.Kind,
        PcmStreamReceiver.Kind,
        ReplayReceiver.Kind,
    ];
}
