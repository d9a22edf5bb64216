using System.Diagnostics;
using System.Runtime.InteropServices;
using IonoHil.Core;
using IonoHil.Core.Recordings;
using IonoHil.Emulator.Ports;
using IonoHil.Formats.Recordings;
using IonoHil.Station.Settings;
using IonoHil.Station.Sounder;

namespace IonoHil.Tests.Driver;

/// <summary>The real program, in a process of its own, is sent a signal in mid-sweep.</summary>
public sealed class SignalTests : IDisposable
{
    private const int Interrupt = 2, Kill = 9, Terminate = 15;
    private const string LongSweep = "start_mhz = 2, stop_mhz = 18, rate_khz_s = 100";

    private readonly Scratch scratch = new();

    /// <summary>The devices stay in this process, where what they radiate can be seen.</summary>
    [SkippableTheory]
    [InlineData(TestRig.Dds, Interrupt)]
    [InlineData(TestRig.Keysight, Terminate)]
    [InlineData(TestRig.Dds, Kill)]
    public async Task The_transmitter_ends_up_off_and_the_device_is_free_again(string type, int signal)
    {
        Skip.IfNot(OperatingSystem.IsLinux(), "No signals.");
        TestRig test = new(TestRig.Text(type, sweep: LongSweep, lines: false) + "emulator.paced = true");
        using PseudoTerminal terminal = PseudoTerminal.TryOpen(test);
        using SocketPort socket = new(test);
        using SampleServer samples = new();
        using CancellationTokenSource stop = new();
        _ = samples.ServeAsync(test.Emulated.OpenSoundCard, stop.Token);
        string generator = type == TestRig.Dds ? terminal.Path : socket.Address.ToString();
        string path = scratch.Write(
            "station.toml", Emulation.ClientFile(test.Station, test.Station.Field, generator, null, samples.Address));
        Rig Open() => Rig.Open(StationFile.Load(path), TimeProvider.System);

        await Sound(path, signal, () =>
        {
            Assert.Contains("in use by another ionohil", Assert.Throws<DeviceException>(Open).Message);
            Assert.True(test.Emulated.IsTransmitting);
        });

        Assert.Equal(signal == Kill, test.Emulated.IsTransmitting);
        Assert.False(test.Emulated.Radiated(test.Emulated.Generator.SweepStartS + 161).IsOn);
        using Rig next = Open();
        Assert.False(test.Emulated.IsTransmitting);
        await stop.CancelAsync();
    }

    /// <summary>Pins cannot be served to another process, so here the program must say that all went well.</summary>
    [SkippableTheory]
    [InlineData(TestRig.Afg, Interrupt)]
    [InlineData(TestRig.Ad9910, Terminate)]
    public Task A_rig_with_pins_is_confirmed_off(string type, int signal)
    {
        Skip.IfNot(OperatingSystem.IsLinux(), "No signals.");
        return Sound(scratch.Write("station.toml", TestRig.Text(type, sweep: LongSweep) + "emulator.paced = true"), signal, null);
    }

    public void Dispose() => scratch.Dispose();

    [DllImport("libc", EntryPoint = "kill")]
    private static extern int Signal(int processId, int signal);

    private async Task Sound(string station, int signal, Action midway)
    {
        // A shell starts background jobs with Ctrl-C ignored, and their children inherit that.
        string[] arguments = ["--default-signal=INT", "dotnet", CommandLine.Assembly, "sound", station, "--out", scratch.Folder];
        using Process process = Process.Start(new ProcessStartInfo("env", arguments) { RedirectStandardError = true });
        using CancellationTokenSource limit = new(TimeSpan.FromMinutes(1));
        try
        {
            while (!process.HasExited && !new DirectoryInfo(scratch.Folder).GetFiles("*.sigmf-data").Any(file => file.Length > 0))
            {
                await Task.Delay(20, limit.Token);
            }

            midway?.Invoke();
            Assert.Equal(0, Signal(process.Id, signal));
            string error = await process.StandardError.ReadToEndAsync(limit.Token);
            await process.WaitForExitAsync(limit.Token);
            Assert.True(
                signal == Kill || (process.ExitCode == 1 && error.EndsWith("error: interrupted.\n", StringComparison.Ordinal)),
                error);
        }
        finally
        {
            process.Kill();
        }

        Recording kept = RecordingFile.Read(Directory.GetFiles(scratch.Folder, "*.sigmf-meta").Single());
        Assert.InRange(kept.DurationS, 0.01, 60);
    }
}
