using IonoHil.Emulator.DdsSweeper;

namespace IonoHil.Emulator.Ad9910;

/// <summary>
/// An AD9910 with its profile pins low: the serial port, the PLL, single tones and the dwelling frequency ramp. Its output is
/// split between the amplifier and the mixers. A chip cannot refuse, so a wrong setting shows as a wrong or missing output.
/// </summary>
internal sealed class Ad9910Chip : IRadioSource
{
    private const int Cfr1 = 0, Cfr2 = 1, Cfr3 = 2, Frequency = 7, Limits = 0xB, Step = 0xC, Rate = 0xD, Profile0 = 0xE;
    private const double WordsPerClock = 4_294_967_296;

    // Each register's bytes, by address. 5 and 6 do not exist.
    private static readonly int[] Sizes = [4, 4, 4, 4, 4, 0, 0, 4, 2, 4, 4, 8, 8, 4, 8, 8, 8, 8, 8, 8, 8, 8];

    private static readonly (double LowMhz, double HighMhz)[] Vcos =
        [(370, 510), (420, 590), (500, 700), (600, 880), (700, 950), (820, 1150)];

    private readonly EmulatedClock clock;
    private readonly double referenceMhz;
    private readonly Timeline<Ramp> output = new(default);
    private ulong[] buffered = AfterReset(), active = AfterReset();
    private (int Address, bool Reading, int BytesLeft) cycle;
    private bool rising, wasRamping;

    public Ad9910Chip(EmulatedClock clock, double referenceMhz) => (this.clock, this.referenceMhz) = (clock, referenceMhz);

    public double SweepStartS { get; private set; }

    /// <summary>The PLL_LOCK pin.</summary>
    public bool IsLocked => Bit(Cfr3, 8) && !Bit(Cfr3, 10) && referenceMhz <= 60 && Field(Cfr3, 1, 7) >= 12
        && Vcos.ElementAtOrDefault((int)Field(Cfr3, 24, 3)) is var (lowMhz, highMhz) && ClockMhz >= lowMhz && ClockMhz <= highMhz;

    private double ClockMhz => Bit(Cfr3, 8) ? referenceMhz * Field(Cfr3, 1, 7) : referenceMhz / (Bit(Cfr3, 15) ? 1 : 2);

    private double HzPerWord => 1e6 * ClockMhz / WordsPerClock;

    public RadioOutput Transmitter(double timeS) => output.At(timeS).At(timeS);

    public RadioOutput Oscillator(double timeS) => Transmitter(timeS);

    /// <summary>Chip select only pauses a cycle, so a frame of the wrong length puts every later one out of step.</summary>
    public byte[] Transfer(byte[] sent) => Array.ConvertAll(sent, Shift);

    /// <summary>The IO_UPDATE pin.</summary>
    public void Update(bool level)
    {
        if (level)
        {
            active = [.. buffered];
            Retune();
        }
    }

    /// <summary>The MASTER_RESET pin.</summary>
    public void Reset(bool level)
    {
        if (level)
        {
            (buffered, active, cycle) = (AfterReset(), AfterReset(), default);
            Retune();
        }
    }

    /// <summary>The DRCTL pin.</summary>
    public void RampControl(bool level)
    {
        rising = level;
        SweepStartS = level ? clock.NowS : SweepStartS;
        Retune();
    }

    private static ulong[] AfterReset() => [0, 0x0040_0820, 0x1F3F_4000, 0x7F, 0xFFFF_FFFF, .. new ulong[Sizes.Length - 5]];

    private bool Bit(int register, int bit) => Field(register, bit, 1) == 1;

    private double Field(int register, int lowestBit, int bits) => (active[register] >> lowestBit) & ((1UL << bits) - 1);

    private byte Shift(byte next)
    {
        if (cycle.BytesLeft == 0)
        {
            cycle = (next & 0x1F, next >= 0x80, Sizes.ElementAtOrDefault(next & 0x1F));
            return 0;
        }

        int shift = 8 * --cycle.BytesLeft;
        if (!cycle.Reading)
        {
            buffered[cycle.Address] = (buffered[cycle.Address] & ~(0xFFUL << shift)) | ((ulong)next << shift);
            return 0;
        }

        ulong value = cycle.Address == Frequency && Bit(Cfr2, 16)
            ? (ulong)Math.Round(Transmitter(clock.NowS).FrequencyHz / HzPerWord)
            : active[cycle.Address];

        // Until CFR1 says otherwise, it answers on SDIO and leaves SDO alone.
        return Bit(Cfr1, 1) ? (byte)(value >> shift) : default;
    }

    private void Retune()
    {
        double nowS = clock.NowS, toneHz = Field(Profile0, 0, 32) * HzPerWord;
        bool silent = Bit(Cfr1, 6) || Bit(Cfr1, 7) || (Bit(Cfr3, 8) && !IsLocked) || ClockMhz > 1000;
        double amplitude = silent ? 0 : Bit(Cfr2, 24) ? Field(Profile0, 48, 14) / 0x3FFF : 1;
        Ramp ramp = new(nowS, toneHz, toneHz, 0, amplitude);
        bool ramping = Bit(Cfr2, 19) && Field(Cfr2, 20, 2) == 0;
        if (ramping)
        {
            double lowerHz = Field(Limits, 0, 32) * HzPerWord, upperHz = Math.Max(lowerHz, Field(Limits, 32, 32) * HzPerWord);
            bool cleared = Bit(Cfr1, 12);
            double fromHz = wasRamping && !cleared ? Math.Clamp(Transmitter(nowS).FrequencyHz, lowerHz, upperHz) : lowerHz;
            double intervalS = 4e-6 * Field(Rate, rising ? 0 : 16, 16) / ClockMhz;
            double rateHzS = intervalS == 0 || cleared ? 0 : Field(Step, rising ? 0 : 32, 32) * HzPerWord / intervalS;
            ramp = new(nowS, fromHz, rising ? upperHz : lowerHz, rateHzS, amplitude);
        }

        wasRamping = ramping;
        output.Change(nowS, ramp);
    }
}
