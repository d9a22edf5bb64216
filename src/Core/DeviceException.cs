namespace IonoHil.Core;

/// <summary>A device is missing, silent or misbehaving. The message names it and says what was found and expected.</summary>
public sealed class DeviceException : IOException
{
    internal DeviceException(string message, Exception? inner = null)
        : base(message, inner)
    {
    }

    /// <summary>Another instance of the program holds the device.</summary>
    internal bool IsBusy { get; init; }

    /// <summary>The transmitter could not be confirmed off.</summary>
    internal bool MayStillTransmit { get; init; }
}
