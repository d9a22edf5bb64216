using System.Buffers.Binary;
using System.Diagnostics;
using IonoHil.Core;
using IonoHil.Driver.Acquisition;
using IonoHil.Driver.Gpio;
using IonoHil.Driver.Registry;
using static System.FormattableString;

namespace IonoHil.Driver.Ad9910;

/// <summary>The board's pins that go to IO_UPDATE, MASTER_RESET, DRCTL and PLL_LOCK.</summary>
internal sealed record Ad9910Pins(int Update, int Reset, int Ramp, int Lock);

/// <summary>
/// An AD9910's digital ramp generator, over SPI. The chip dwells at the ramp's limits for ever, before the sweep and after
/// it, so it has an amplitude only from <see cref="Arm"/> to <see cref="Stop"/>.
/// </summary>
internal sealed class Ad9910Generator : ISweepGenerator
{
    public const double LowestReferenceMhz = 8, HighestReferenceMhz = 60;

    private const byte ReadFlag = 0x80;
    private const int FullAmplitude = 0x3FFF;
    private const double FastestClockMhz = 1000, HighestOutputMhz = 400;

    // CFR1 bit 1 makes SDIO an input, so that answers come on SDO.
    private const uint ThreeWires = 1 << 1;

    // CFR2: amplitude from the profile, ramp on (to the frequency, dwelling), and the frequency register reads the output's.
    private const uint ProfileAmplitude = 1 << 24, RampOn = 1 << 19, ReadEffectiveWord = 1 << 16, Cfr2Usual = 0x0000_0820;

    // CFR3: the VCO of 820-1150 MHz, the most pump current, no input divider, PLL on. The multiplier goes in bits 7:1.
    private const uint PllOn = 0x0D3F_C100, PhaseDetectorReset = 1 << 10;
    private const byte AuxiliaryDacAfterReset = 0x7F;

    private static readonly TimeSpan LockTimeout = TimeSpan.FromMilliseconds(500);

    private readonly GpioBoard board;
    private readonly Ad9910Pins pins;
    private readonly double referenceMhz;
    private readonly bool hasTransmitLine;
    private Ad9910Ramp? ramp;
    private ulong amplitude;
    private bool mayRadiate = true;

    private Ad9910Generator(GpioBoard board, Ad9910Pins pins, double referenceMhz, bool hasTransmitLine) =>
        (this.board, this.pins, this.referenceMhz, this.hasTransmitLine) = (board, pins, referenceMhz, hasTransmitLine);

    private enum Register : byte
    {
        Cfr1 = 0x00,
        Cfr2 = 0x01,
        Cfr3 = 0x02,
        AuxiliaryDac = 0x03,
        Frequency = 0x07,
        RampLimits = 0x0B,
        RampStep = 0x0C,
        RampRate = 0x0D,
        Profile0 = 0x0E,
    }

    // The reference has no usual value, because a wrong one would scale every frequency.
    public static GeneratorKind Kind { get; } = new("ad9910", DeviceLink.Spi, ["reference_mhz"], keys =>
    {
        double referenceMhz = keys.Number("reference_mhz", LowestReferenceMhz, HighestReferenceMhz);
        return host =>
        {
            Ad9910Pins pins =
                new(host.Pin(PinKeys.Update), host.Pin(PinKeys.Reset), host.Pin(PinKeys.Ramp), host.Pin(PinKeys.Lock));
            return Connect(host.Board, pins, referenceMhz, host.HasTransmitLine);
        };
    });

    public string Description => Invariant($"AD9910 at {Multiplier * referenceMhz:0.###} MHz on {board.Name}");

    private uint Multiplier => (uint)(FastestClockMhz / referenceMhz);

    private string Subject => $"The AD9910 on the {board.Name}";

    /// <summary>Resets the chip, which silences whatever it was left doing, and checks that it is there.</summary>
    public static Ad9910Generator Connect(GpioBoard board, Ad9910Pins pins, double referenceMhz, bool hasTransmitLine)
    {
        Array.ForEach([pins.Reset, pins.Update, pins.Ramp], pin => board.OpenOutput(pin));
        board.OpenInput(pins.Lock);
        Ad9910Generator chip = new(board, pins, referenceMhz, hasTransmitLine);
        chip.Stop();
        return chip;
    }

    public Sweep Prepare(SweepRequest request, CancellationToken cancellation)
    {
        SharedOutput.Require(request, "AD9910", HighestOutputMhz, hasTransmitLine);
        ramp = Ad9910Ramp.Plan(request.Sweep, 1e6 * Multiplier * referenceMhz);
        amplitude = (ulong)Math.Round(Math.Clamp(request.Level, 0, 1) * FullAmplitude);
        Stop();

        mayRadiate = true;
        Set(Register.Profile0, 0);
        Set(Register.Cfr2, Cfr2Usual | ProfileAmplitude);
        LockClock(cancellation);
        Set(Register.RampLimits, Limits(ramp));
        Set(Register.RampStep, ((ulong)ramp.Step << 32) | ramp.Step);
        Set(Register.RampRate, ((ulong)ramp.Interval << 16) | ramp.Interval);
        Set(Register.Cfr2, Cfr2Usual | ProfileAmplitude | RampOn | ReadEffectiveWord);

        // With DRCTL low it waits at the lower limit. Anywhere else, the sweep has begun without us.
        Expect(Register.Frequency, ramp.LowerWord, "the wire to DRCTL");
        return ramp.Obtained;
    }

    public void Arm() => Set(Register.Profile0, amplitude << 48);

    public void Start() => board.Write(pins.Ramp, true);

    public void Check(CancellationToken cancellation)
    {
        Expect(Register.RampLimits, Limits(ramp!), "its power and the SPI wires");
        if (!board.Read(pins.Lock))
        {
            throw new DeviceException($"{Subject} lost the lock of its clock. Check its reference.");
        }

        Thread.Sleep(1); // Longer than the slowest step.
        if (Read(Register.Frequency) == ramp!.LowerWord)
        {
            throw new DeviceException($"{Subject} is not sweeping. Check the wire to DRCTL.");
        }
    }

    /// <summary>Silences it over SPI and by its reset pin, so that one broken wire cannot leave it on.</summary>
    public void Stop()
    {
        if (!mayRadiate)
        {
            return;
        }

        try
        {
            Write(Register.Profile0, 0);
        }
        finally
        {
            board.Pulse(pins.Reset);
            board.Write(pins.Ramp, false);
        }

        Write(Register.Cfr1, ThreeWires);
        if ((byte)Read(Register.AuxiliaryDac) is var found and not AuxiliaryDacAfterReset)
        {
            throw new DeviceException(Invariant($"No AD9910 answers on the {board.Name}: register 3 ends in 0x{found:X2}; ")
                + "expected 0x7F. Check its power, its reference clock, the SPI wires and IO_UPDATE.");
        }

        if ((Read(Register.Cfr2) & RampOn) != 0)
        {
            throw new DeviceException($"{Subject} does not reset. Check the wire to MASTER_RESET.");
        }

        mayRadiate = false;
    }

    public void Dispose()
    {
        try
        {
            Stop();
        }
        catch (DeviceException)
        {
            // Both ways to silence it were tried.
        }
    }

    private static ulong Limits(Ad9910Ramp ramp) => ((ulong)ramp.UpperWord << 32) | ramp.LowerWord;

    private void LockClock(CancellationToken cancellation)
    {
        Write(Register.Cfr3, PllOn | (Multiplier << 1) | PhaseDetectorReset);
        Write(Register.Cfr3, PllOn | (Multiplier << 1));
        for (long began = Stopwatch.GetTimestamp(); !board.Read(pins.Lock); Thread.Sleep(1))
        {
            cancellation.ThrowIfCancellationRequested();
            if (Stopwatch.GetElapsedTime(began) > LockTimeout)
            {
                throw new DeviceException(Invariant($"{Subject} does not lock to a reference of {referenceMhz} MHz. ")
                    + "Check reference_mhz, the PLL's loop filter and the wire from PLL_LOCK.");
            }
        }
    }

    private void Set(Register register, ulong value)
    {
        Write(register, value);
        Expect(register, value, "the SPI wires and IO_UPDATE");
    }

    private void Expect(Register register, ulong expected, string suspects)
    {
        if (Read(register) is var found && found != expected)
        {
            throw new DeviceException(Invariant(
                $"{Subject} has 0x{found:X} in register 0x{(byte)register:X2}; expected 0x{expected:X}. Check {suspects}."));
        }
    }

    private void Write(Register register, ulong value)
    {
        Exchange(register, 0, value);
        board.Pulse(pins.Update);
    }

    private ulong Read(Register register) => Exchange(register, ReadFlag, 0);

    /// <summary>An instruction byte, then the whole register with its highest byte first.</summary>
    private ulong Exchange(Register register, byte flag, ulong value)
    {
        int unused = register is Register.RampLimits or Register.RampStep or Register.Profile0 ? 0 : sizeof(uint);
        Span<byte> word = stackalloc byte[sizeof(ulong)];
        BinaryPrimitives.WriteUInt64BigEndian(word, value);
        board.Transfer([(byte)((byte)register | flag), .. word[unused..]]).AsSpan(1).CopyTo(word[unused..]);
        return BinaryPrimitives.ReadUInt64BigEndian(word);
    }
}
