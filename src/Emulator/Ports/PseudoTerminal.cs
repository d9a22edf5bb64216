using System.Runtime.InteropServices;
using System.Text;

namespace IonoHil.Emulator.Ports;

/// <summary>A real serial port with an emulated device behind it. Disposing of it is pulling the plug.</summary>
internal sealed unsafe partial class PseudoTerminal : IDisposable
{
    // O_RDWR | O_NOCTTY | O_NONBLOCK | O_CLOEXEC
    private const int OpenFlags = 0x2 | 0x100 | 0x800 | 0x80000;
    private const short Readable = 1;
    private const int PollMs = 20;

    private readonly int master;
    private readonly Thread server;
    private int closed;

    private PseudoTerminal(int master, string path, ISerialDevice device)
    {
        (this.master, Path) = (master, path);
        server = new(() => Serve(device)) { IsBackground = true, Name = "emulated serial device" };
        server.Start();
    }

    /// <summary>The port to open, such as /dev/pts/3.</summary>
    public string Path { get; }

    /// <summary>Null where the system has no pseudo-terminals.</summary>
    public static PseudoTerminal? TryOpen(ISerialDevice device)
    {
        int master = OperatingSystem.IsLinux() ? OpenMaster(OpenFlags) : -1;
        if (master < 0)
        {
            return null;
        }

        const int Size = 128;
        byte* name = stackalloc byte[Size];
        if (Grant(master) != 0 || Unlock(master) != 0 || PortName(master, name, Size) != 0)
        {
            _ = Close(master);
            return null;
        }

        return new(master, Encoding.UTF8.GetString(MemoryMarshal.CreateReadOnlySpanFromNullTerminated(name)), device);
    }

    public void Dispose()
    {
        if (Interlocked.Exchange(ref closed, 1) == 0)
        {
            server.Join();
            _ = Close(master);
        }
    }

    private void Serve(ISerialDevice device)
    {
        const int Size = 1024;
        byte* buffer = stackalloc byte[Size];
        byte[] unsent = [];
        while (Volatile.Read(ref closed) == 0)
        {
            PollRequest request = new(master, Readable, 0);
            int count = Poll(&request, 1, PollMs) > 0 ? (int)Read(master, buffer, Size) : 0;
            if (count < 0 || (count == 0 && request.Happened != 0))
            {
                unsent = []; // Nobody has the port open, so what is said is lost, as on a real line.
                Thread.Sleep(PollMs);
                continue;
            }

            unsent = count > 0 ? [.. unsent, .. device.Receive(new(buffer, count))] : unsent is [] ? device.Volunteer() : unsent;
            fixed (byte* bytes = unsent)
            {
                unsent = unsent is [] ? [] : unsent[(int)Math.Max(0, Write(master, bytes, (nuint)unsent.Length))..];
            }
        }
    }

    [LibraryImport("libc", EntryPoint = "posix_openpt")]
    private static partial int OpenMaster(int flags);

    [LibraryImport("libc", EntryPoint = "grantpt")]
    private static partial int Grant(int master);

    [LibraryImport("libc", EntryPoint = "unlockpt")]
    private static partial int Unlock(int master);

    [LibraryImport("libc", EntryPoint = "ptsname_r")]
    private static partial int PortName(int master, byte* name, nuint size);

    [LibraryImport("libc", EntryPoint = "poll")]
    private static partial int Poll(PollRequest* requests, nuint count, int timeoutMs);

    [LibraryImport("libc", EntryPoint = "read")]
    private static partial nint Read(int file, byte* buffer, nuint size);

    [LibraryImport("libc", EntryPoint = "write")]
    private static partial nint Write(int file, byte* buffer, nuint size);

    [LibraryImport("libc", EntryPoint = "close")]
    private static partial int Close(int file);

    private readonly record struct PollRequest(int File, short Events, short Happened);
}
