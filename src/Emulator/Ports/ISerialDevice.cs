namespace IonoHil.Emulator.Ports;

/// <summary>A device that answers what it is sent.</summary>
internal interface ISerialDevice
{
    /// <summary>Takes bytes in any portions and returns its answer, which may be empty.</summary>
    byte[] Receive(ReadOnlySpan<byte> bytes);

    /// <summary>What it sends unasked. Called many times a second.</summary>
    byte[] Volunteer() => [];
}
