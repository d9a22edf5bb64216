namespace IonoHil.Emulator.Gpio;

/// <summary>A board's header, with emulated devices wired to it. Pins keep their level when they are closed.</summary>
internal sealed class EmulatedPins
{
    private readonly Dictionary<int, Action<bool>> loads = [];
    private readonly Dictionary<int, Func<bool>> sources = [];
    private readonly HashSet<int> high = [];

    /// <summary>While true, every access fails as it does on an unplugged adapter.</summary>
    public bool Unplugged { get; set; }

    /// <summary>What is on the SPI bus. With nothing there, only zeros come back.</summary>
    public Func<byte[], byte[]> Bus { get; set; } = sent => new byte[sent.Length];

    /// <summary>Wires an output to a device, which is told of each change.</summary>
    public void Drives(int pin, Action<bool> changed) => loads[pin] = changed;

    public void Senses(int pin, Func<bool> level) => sources[pin] = level;

    public void Write(int pin, bool level)
    {
        RequirePlugged();
        if (level ? high.Add(pin) : high.Remove(pin))
        {
            loads.GetValueOrDefault(pin)?.Invoke(level);
        }
    }

    public bool Read(int pin)
    {
        RequirePlugged();
        return sources.GetValueOrDefault(pin)?.Invoke() ?? high.Contains(pin);
    }

    public byte[] Transfer(byte[] sent)
    {
        RequirePlugged();
        return Bus(sent);
    }

    private void RequirePlugged()
    {
        if (Unplugged)
        {
            throw new IOException("Can't write to the device");
        }
    }
}
