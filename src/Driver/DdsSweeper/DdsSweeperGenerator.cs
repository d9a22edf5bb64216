using System.Diagnostics;
using System.Globalization;
using System.Text.RegularExpressions;
using IonoHil.Core;
using IonoHil.Driver.Acquisition;
using IonoHil.Driver.Registry;
using IonoHil.Driver.Transports;
using static System.FormattableString;

namespace IonoHil.Driver.DdsSweeper;

/// <summary>
/// The DDS-Sweeper (github.com/QTC-UMD/dds-sweeper, firmware 0.4): a Raspberry Pi Pico driving an AD9959.
/// Output 0 drives the transmitter and output 1 is the receiver's oscillator.
/// </summary>
internal sealed partial class DdsSweeperGenerator : ISweepGenerator
{
    private const int Idle = 0, Starting = 1, Running = 2, Aborted = 4, Stopping = 5;

    private static readonly Version OldestFirmware = new(0, 4, 0);

    private readonly LineLink link;
    private int entries;

    // An exchange that was cut short leaves replies behind, which must not be taken for the next command's.
    private bool inStep;
    private bool mayRadiate = true;

    private DdsSweeperGenerator(LineLink link) => this.link = link;

    public static GeneratorKind Kind { get; } = new("dds-sweeper", DeviceLink.Serial, ["port"], keys =>
    {
        string? port = keys.Port();
        return host => Connect(host.Serial(port, SerialLink.UsualBaudRate), host.Cancellation);
    })
    { HasTwoOutputs = true };

    public string Description { get; private set; } = "";

    public double OffsetHz { get; private set; }

    public bool IsSilentOutsideSweep => true;

    /// <summary>Takes over a link, checks that a DDS-Sweeper is on it, and silences whatever that was left doing.</summary>
    public static DdsSweeperGenerator Connect(LineLink link, CancellationToken cancellation)
    {
        try
        {
            DdsSweeperGenerator sweeper = new(link);
            sweeper.Synchronise(cancellation);
            sweeper.Stop();
            return sweeper;
        }
        catch
        {
            link.Dispose();
            throw;
        }
    }

    public Sweep Prepare(SweepRequest request, CancellationToken cancellation)
    {
        DdsSweepTable table = DdsSweepTable.Plan(request);
        Stop();
        Command("debug off", cancellation);

        // `reset` zeroes the frequencies but puts the amplitudes at full scale.
        mayRadiate = true;
        Command("reset", cancellation);
        Mute(cancellation);
        Command(Invariant($"setclock 0 {table.ReferenceHz} {DdsSweepTable.Multiplier}"), cancellation);
        Expect("clkstatus", Invariant($"0 {table.ReferenceHz}.000000 {DdsSweepTable.Multiplier}"), cancellation);
        Command("setchannels 2", cancellation);
        Command("mode 5 1", cancellation);

        // `seti`, because `set` turns every rate under one word a tick (14.6 MHz/s) into the slowest one.
        entries = table.Entries.Count;
        for (int address = 0; address < entries; address++)
        {
            DdsEntry entry = table.Entries[address];
            string Ramp(uint offset) =>
                Invariant($"{address} {entry.StartWord + offset} {entry.EndWord + offset} {table.Delta} {table.Divider}");
            SetEntry(Invariant($"0 {Ramp(0)} {entry.TransmitAmplitude} 0 {entry.Cycles}"), cancellation);
            SetEntry(Invariant($"1 {Ramp(table.OffsetWord)} {entry.OscillatorAmplitude} 0 {entry.Cycles}"), cancellation);
        }

        SetEntry(Invariant($"4 {entries}"), cancellation);
        OffsetHz = table.OffsetHz;
        return table.Obtained;
    }

    public void Start()
    {
        mayRadiate = true;
        Command("start", CancellationToken.None);
    }

    public void Check(CancellationToken cancellation)
    {
        int status = Number("status", cancellation);
        if (status is not (Starting or Running or Stopping) && (status != Idle || Number("numtriggers", cancellation) != entries))
        {
            throw new DeviceException(Invariant($"The DDS-Sweeper on {link.Name} gave up the sweep (status {status})."));
        }
    }

    public void Stop()
    {
        if (!mayRadiate)
        {
            return;
        }

        try
        {
            if (!inStep)
            {
                // First, in case it hears us but its answers are lost: getting back in step could take seconds.
                SilenceUnconfirmed();
                Synchronise(CancellationToken.None);
            }

            // The firmware forgets an abort that comes while it is starting, and an abort alone leaves the outputs on.
            AwaitStatus(status => status != Starting);
            Command("abort", CancellationToken.None);
            AwaitStatus(status => status is Idle or Aborted);
            Command("debug off", CancellationToken.None);
            Mute(CancellationToken.None);
            mayRadiate = false;
        }
        catch (DeviceException)
        {
            SilenceUnconfirmed();
            throw;
        }
    }

    public void Dispose()
    {
        if (mayRadiate)
        {
            SilenceUnconfirmed();
        }

        link.Dispose();
    }

    private void SilenceUnconfirmed()
    {
        inStep = false;
        try
        {
            // Unlike `abort`, `reset` has finished before the next line is read, so `setamp` cannot be refused.
            link.WriteLine("\nreset\nsetamp 0 0\nsetamp 1 0");
        }
        catch (DeviceException)
        {
            // Out of reach. The table's last entry silences it at the end of the sweep.
        }
    }

    private void Mute(CancellationToken cancellation)
    {
        Command("setamp 0 0", cancellation);
        Command("setamp 1 0", cancellation);
    }

    /// <summary>Ends any half-sent line, skips stale replies and checks the device's identity.</summary>
    private void Synchronise(CancellationToken cancellation)
    {
        link.WriteLine("\nversion\nboard");
        long began = Stopwatch.GetTimestamp();
        string previous = "", heard = "";
        while (Stopwatch.GetElapsedTime(began) < link.Timeout && link.ReadLine(cancellation) is { } line)
        {
            if (BoardName().IsMatch(line) && VersionAtEnd().Match(previous) is { Success: true } version)
            {
                if (Version.Parse(version.Value) < OldestFirmware)
                {
                    throw new DeviceException(
                        $"The DDS-Sweeper on {link.Name} has firmware {version.Value}; {OldestFirmware} or later is needed.");
                }

                (Description, inStep) = ($"DDS-Sweeper {version.Value} on {line}", true);
                return;
            }

            (previous, heard) = (line, line.Length > 0 ? line : heard);
        }

        heard = heard.Length > 0 ? heard : link.Unfinished;
        throw new DeviceException(heard.Length == 0
            ? $"Nothing answers on {link.Name}. Check that it is the DDS-Sweeper's port and that its firmware is running."
            : $"The device on {link.Name} answered {LineLink.Quote(heard)}; a DDS-Sweeper gives its version, such as 0.4.0.");
    }

    private void AwaitStatus(Func<int, bool> reached)
    {
        long began = Stopwatch.GetTimestamp();
        for (int status; !reached(status = Number("status", CancellationToken.None)); Thread.Sleep(1))
        {
            if (Stopwatch.GetElapsedTime(began) > link.Timeout)
            {
                throw new DeviceException(Invariant($"The DDS-Sweeper on {link.Name} does not stop (status {status})."));
            }
        }
    }

    private void Command(string command, CancellationToken cancellation) => Expect(command, "ok", cancellation);

    /// <summary>
    /// Even with debug off, `seti` first prints how many numbers it read. A refusal comes next, and then `ok` all the same.
    /// </summary>
    private void SetEntry(string numbers, CancellationToken cancellation)
    {
        string command = $"seti {numbers}", count = Invariant($"{numbers.Split(' ').Length}");
        string reply = Ask(command, cancellation);
        reply = reply == count ? Reply(command, cancellation) : reply;
        inStep = reply == "ok" ? true : throw Unexpected(command, reply, "\"ok\"");
    }

    private void Expect(string command, string expected, CancellationToken cancellation)
    {
        string reply = Ask(command, cancellation);
        inStep = reply == expected ? true : throw Unexpected(command, reply, $"\"{expected}\"");
    }

    private int Number(string command, CancellationToken cancellation)
    {
        string reply = Ask(command, cancellation);
        inStep = int.TryParse(reply, NumberStyles.None, CultureInfo.InvariantCulture, out int number);
        return inStep ? number : throw Unexpected(command, reply, "a number");
    }

    private string Ask(string command, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        if (!inStep)
        {
            Synchronise(cancellation);
        }

        inStep = false;
        link.WriteLine(command);
        return Reply(command, cancellation);
    }

    private string Reply(string command, CancellationToken cancellation) => link.ReadLine(cancellation)
        ?? throw new DeviceException(Invariant(
            $"The DDS-Sweeper on {link.Name} did not answer \"{command}\" within {link.Timeout.TotalSeconds} s."));

    private DeviceException Unexpected(string command, string reply, string expected) =>
        new($"The DDS-Sweeper on {link.Name} answered \"{command}\" with {LineLink.Quote(reply)}; expected {expected}.");

    // The firmware cuts long messages short, line end included, so the version may follow one on the same line.
    [GeneratedRegex(@"[0-9]{1,3}\.[0-9]{1,3}\.[0-9]{1,3}$")]
    private static partial Regex VersionAtEnd();

    [GeneratedRegex("^pico[0-9]$")]
    private static partial Regex BoardName();
}
