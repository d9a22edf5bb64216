using System.Globalization;
using System.Text;
using IonoHil.Emulator.Ports;
using static System.FormattableString;

namespace IonoHil.Emulator.DdsSweeper;

/// <summary>
/// Behaves as DDS-Sweeper firmware 0.4.0 does in manual mode and in its frequency-sweep modes, faults included.
/// Output 0 is wired to the transmitter and output 1 to the mixers. Nothing is wired to the trigger input.
/// </summary>
internal sealed partial class DdsSweeperFirmware(EmulatedClock clock) : ISerialDevice, IRadioSource
{
    private const string Ok = "ok\n";
    private const int InputBytes = 256, LongestMessage = 127;
    private const int Idle = 0, Starting = 1, Running = 2, Aborted = 4;

    private readonly Lock gate = new();
    private readonly StringBuilder input = new();
    private readonly Ad9959Outputs outputs = new();
    private bool debug = true;
    private int clockSource, multiplier = 4, status = Idle;
    private double referenceHz = 125e6, picoHz = 125e6;

    public double SweepStartS { get; private set; }

    private double HzPerWord => referenceHz * multiplier / Math.Pow(2, 32);

    public RadioOutput Transmitter(double timeS) => outputs.At(0, timeS);

    public RadioOutput Oscillator(double timeS) => outputs.At(1, timeS);

    public byte[] Receive(ReadOnlySpan<byte> bytes)
    {
        StringBuilder answer = new();
        lock (gate)
        {
            foreach (byte next in bytes)
            {
                if (input.Append((char)next).Length == InputBytes || next == '\n')
                {
                    answer.Append(Execute(input.ToString()));
                    input.Clear();
                }
            }
        }

        return Encoding.Latin1.GetBytes(answer.ToString());
    }

    private static string Cut(string message) => message[..Math.Min(message.Length, LongestMessage)];

    /// <summary>The numbers after the command, up to the first word that is none.</summary>
    private static double[] Arguments(string line) =>
    [
        .. line.Split((char[])[' ', '\t', '\r', '\n'], StringSplitOptions.RemoveEmptyEntries).Skip(1)
            .Select(word =>
                double.TryParse(word, NumberStyles.Float, CultureInfo.InvariantCulture, out double value) ? value : double.NaN)
            .TakeWhile(double.IsFinite),
    ];

    // The firmware compares only the start of a line.
    private string Execute(string line)
    {
        bool Is(string command) => line.StartsWith(command, StringComparison.Ordinal);
        double[] arguments = Arguments(line);
        FinishTable();
        return line switch
        {
            _ when Is("version") => "0.4.0\n",
            _ when Is("board") => "pico1\n",
            _ when Is("status") => Invariant($"{status}\n"),
            _ when Is("clkstatus") => Invariant($"{clockSource} {referenceHz:F6} {multiplier}\n"),
            _ when Is("debug on") || Is("debug off") => SetDebug(Is("debug on")),
            _ when Is("numtriggers") => Invariant($"{Triggers}\n"),
            _ when Is("reset") => Reset(),
            _ when Is("abort") => Abort(),
            _ when status is not (Idle or Aborted) => Cut($"Cannot execute command \"{line}\" during buffered execution. "
                + "Check status first and wait for it to return stopped (0) or aborted (4).\n"),
            _ when Is("setchannels") => SetChannels(arguments),
            _ when Is("setfreq") =>
                SetOutput(arguments, "set freq", (ramp, hz) => ramp with { FirstHz = Tuned(hz), LastHz = Tuned(hz) }),
            _ when Is("setamp") =>
                SetOutput(arguments, "Amp", (ramp, share) => ramp with { Amplitude = ScaleWord(share) / 1023 }),
            _ when Is("setclock") => SetClock(arguments),
            _ when Is("mode") => SetMode(arguments),
            _ when Is("set ") || Is("seti ") => SetEntry(arguments, inWords: Is("seti ")),
            _ when Is("start") || Is("hwstart") => Start(awaitTrigger: Is("hwstart")),
            _ => Cut($"Unrecognized Command: \"{line}\"\n"),
        };
    }

    private static double ScaleWord(double share) => Math.Clamp(Math.Round(share * 1024), 0, 1023);

    private double Tuned(double hz) => Math.Round(hz / HzPerWord) * HzPerWord;

    private string SetDebug(bool on)
    {
        debug = on;
        return Ok;
    }

    // The clock and the table survive it.
    private string Reset()
    {
        Abort();
        outputs.Set(clock.NowS, Ad9959Outputs.AfterReset());
        (status, mode, channels) = (Idle, 1, 1);
        return Ok;
    }

    private string SetOutput(double[] arguments, string label, Func<Ramp, double, Ramp> change)
    {
        if (arguments is not [>= 0 and < Ad9959Outputs.Count and var channel, var value, ..])
        {
            return arguments.Length < 2 ? "Missing Argument\n" : "Invalid Channel - channel must be in range 0-3\n";
        }

        Ramp[] ramps = [.. outputs.RampsAt(clock.NowS)];
        ramps[(int)channel] = change(ramps[(int)channel], value);
        outputs.Set(clock.NowS, ramps);
        return (debug ? Invariant($"{label}: {value:F6}\n") : "") + Ok;
    }

    private string SetClock(double[] arguments)
    {
        if (arguments is not [var source, var hz, ..])
        {
            return "Missing Argument - expected: setclock <mode:int> <freq:int> (<pll_mult:int>)\n";
        }

        double factor = arguments.Length > 2 ? arguments[2] : multiplier;
        string? refusal = source is not (0 or 1) ? "Invalid Mode - mode must be in range 0-1\n"
            : factor is not (1 or (>= 4 and <= 20)) ? "Invalid Multiplier: multiplier must be 1 or in range 4-20\n"
            : arguments.Length > 2 && factor * hz > 500e6 ? "Requested system clock frequency exceeds 500 MHz\n"
            : null;
        if (refusal is not null)
        {
            return refusal;
        }

        (clockSource, multiplier) = ((int)source, (int)factor);
        if (source == 0 && !PicoCanMake(hz))
        {
            return "Failure. Cannot exactly achieve that clock frequency.\n" + Ok;
        }

        (referenceHz, picoHz) = (hz, source == 0 ? hz : picoHz);
        return Ok;
    }

    // The RP2040 multiplies its 12 MHz crystal to 750-1600 MHz, and divides that twice by 1 to 7.
    private static bool PicoCanMake(double hz) => Enumerable.Range(0, 49)
        .Select(index => hz * ((index / 7) + 1) * ((index % 7) + 1))
        .Any(vcoHz => vcoHz is >= 750e6 and <= 1600e6 && vcoHz % 12e6 == 0);
}
