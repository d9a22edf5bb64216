using System.Device.Spi;

namespace IonoHil.Emulator.Gpio;

/// <summary>Puts the emulated bus below System.Device.Spi.</summary>
internal sealed class EmulatedSpiBus(EmulatedPins pins, SpiConnectionSettings settings) : SpiDevice
{
    public override SpiConnectionSettings ConnectionSettings => settings;

    public override void Read(Span<byte> buffer) => TransferFullDuplex(new byte[buffer.Length], buffer);

    public override void Write(ReadOnlySpan<byte> buffer) => pins.Transfer([.. buffer]);

    public override void TransferFullDuplex(ReadOnlySpan<byte> writeBuffer, Span<byte> readBuffer) =>
        pins.Transfer([.. writeBuffer]).CopyTo(readBuffer);
}
