using static System.FormattableString;

namespace IonoHil.Emulator.DdsSweeper;

/// <summary>Loading and running the instruction table.</summary>
internal sealed partial class DdsSweeperFirmware
{
    private const int FrequencySweep = 2, FrequencySweepWithSteps = 5;
    private const int StopEntry = 4, RepeatEntry = 5;
    private const int TableBytes = 249_856, TimerBytes = 20_000;

    // A repeating table is laid out this far ahead.
    private const int MostTriggers = 2000;

    private readonly Dictionary<(int Address, int Channel), Instruction> table = [];
    private readonly Dictionary<int, double> cycles = [];
    private List<double> triggerTimesS = [];
    private int mode = 1, channels = 1, endAddress;
    private bool internalTimer, repeats, endsByItself;

    private int Triggers => triggerTimesS.Count(timeS => timeS <= clock.NowS);

    private string SetChannels(double[] arguments)
    {
        if (arguments is not [>= 0 and <= Ad9959Outputs.Count and var count, ..])
        {
            return arguments.Length == 0 ? "Missing Argument\n" : "Invalid Channels - expected: num must be in range 0-4\n";
        }

        channels = (int)count;
        return Ok;
    }

    private string SetMode(double[] arguments)
    {
        if (arguments is not [>= 0 and <= 6 and var type, var timer, ..])
        {
            return arguments.Length < 2 ? "Missing Argument\n" : "Invalid Type - table type must be in range 0-6\n";
        }

        (mode, internalTimer) = ((int)type, timer != 0);
        return Ok;
    }

    private string SetEntry(double[] arguments, bool inWords)
    {
        int needed = (inWords ? 6 : 5) + (mode == FrequencySweepWithSteps ? 2 : 0) + (internalTimer ? 1 : 0);
        int stepBytes = ((mode == FrequencySweep ? 29 : 36) * Math.Max(channels, 1)) + 1;
        string message = arguments switch
        {
            [< 0 or > RepeatEntry, ..] => "Invalid Channel - expected 0-3 for channels or 4/5 for stop/repeat instruction\n",
            _ when arguments.Length < 2 || (arguments[0] < StopEntry && arguments.Length < needed) => "Missing Argument\n",
            [_, var address, ..] when address < 0
                || ((address + 1) * stepBytes) + (internalTimer ? TimerBytes : 0) >= TableBytes =>
                "Insufficient space for instruction\n",
            _ => Store(arguments, inWords, needed),
        };

        // `seti` always prints its count of arguments, and `ok` follows even a refusal.
        return (inWords ? Invariant($"{arguments.Length}\n") : "") + message + Ok;
    }

    private string Store(double[] arguments, bool inWords, int needed)
    {
        int channel = (int)arguments[0], address = (int)arguments[1];
        if (channel >= StopEntry)
        {
            (endAddress, repeats) = (address, channel == RepeatEntry);
            return "";
        }

        if (mode is not (FrequencySweep or FrequencySweepWithSteps))
        {
            return "Invalid Command - only frequency sweeps are emulated\n";
        }

        endAddress = endAddress == address ? 0 : endAddress;
        bool scaled = mode == FrequencySweepWithSteps;
        if (inWords)
        {
            // The ramp-rate register has eight bits and the amplitude ten: what is above them is dropped.
            double wordsPerTick = (long)arguments[5] % 256 is > 0 and var ticks ? arguments[4] / ticks : 0;
            table[(address, channel)] = new(arguments[2], arguments[3], wordsPerTick, scaled ? (long)arguments[6] % 1024 : null);
        }
        else
        {
            // The firmware's continued fraction gives up on anything under one word a tick.
            double wordsPerTick = arguments[4] / HzPerWord * 4 / (referenceHz * multiplier);
            table[(address, channel)] = new(
                Math.Round(arguments[2] / HzPerWord),
                Math.Round(arguments[3] / HzPerWord),
                wordsPerTick < 1 ? 1.0 / 255 : wordsPerTick,
                scaled ? ScaleWord(arguments[5]) : null);
        }

        if (internalTimer)
        {
            double asked = Math.Round(arguments[needed - 1] * (inWords ? 1 : referenceHz)) % Math.Pow(2, 32);
            cycles[address] = Math.Max(asked, 500 + (500 * Math.Max(channels, 1)));
        }

        return debug && !inWords ? Invariant($"Set ins #{address} for channel {channel}\n") : "";
    }

    private string Start(bool awaitTrigger)
    {
        (status, triggerTimesS, endsByItself) = (Starting, [], false);
        if (endAddress == 0)
        {
            return Ok + "Instruction table does not contain a stop or repeat. Cannot execute!\n";
        }

        status = Running;
        if (awaitTrigger || !internalTimer)
        {
            return Ok;
        }

        double timeS = SweepStartS = clock.NowS, ticksPerS = referenceHz * multiplier / 4;
        outputs.Forget(timeS);
        for (int step = 0; step < (repeats ? MostTriggers : endAddress); step++)
        {
            Ramp[] ramps = [.. outputs.RampsAt(timeS)];
            for (int channel = 0; channel < (channels == 0 ? Ad9959Outputs.Count : channels); channel++)
            {
                Instruction entry = table.GetValueOrDefault((step % endAddress, channels == 0 ? 0 : channel));
                ramps[channel] = new(
                    timeS,
                    entry.FirstWord * HzPerWord,
                    entry.LastWord * HzPerWord,
                    entry.WordsPerTick * HzPerWord * ticksPerS,
                    entry.ScaleWord / 1023 ?? ramps[channel].Amplitude);
            }

            outputs.Set(timeS, ramps);
            triggerTimesS.Add(timeS);
            timeS += cycles.GetValueOrDefault(step % endAddress) / picoHz;
        }

        endsByItself = !repeats;
        return Ok;
    }

    // The table is over as soon as its last entry has been triggered; that entry's ramp runs on.
    private void FinishTable()
    {
        if (status == Running && endsByItself && clock.NowS >= triggerTimesS[^1])
        {
            status = Idle;
        }
    }

    // No further entry is loaded, but the outputs stay as they are.
    private string Abort()
    {
        if (status is Starting or Running)
        {
            double nowS = clock.NowS;
            outputs.Set(nowS, outputs.RampsAt(nowS));
            triggerTimesS.RemoveAll(timeS => timeS > nowS);
            status = Aborted;
        }

        return Ok;
    }

    private readonly record struct Instruction(double FirstWord, double LastWord, double WordsPerTick, double? ScaleWord);
}
