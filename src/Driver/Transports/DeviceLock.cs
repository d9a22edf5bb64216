using IonoHil.Core;

namespace IonoHil.Driver.Transports;

/// <summary>
/// Keeps a device to one program at a time, by a lock on a file. The system drops the lock when the program ends, however
/// it ends. Serial ports themselves can be opened twice, and so can most instruments.
/// </summary>
internal static class DeviceLock
{
    private const int LongestName = 120;

    // EWOULDBLOCK on Linux and on macOS, and Windows' sharing violation.
    private static readonly int[] BusyCodes = [11, 35, unchecked((int)0x80070020)];

    // The first is shared by all users, and by services that have a private /tmp.
    private static readonly string[] Folders = ["/run/lock", Path.GetTempPath()];

    // Another user's file can be locked, but not created anew or deleted.
    private static readonly (FileMode, FileOptions)[] Ways =
        [(FileMode.OpenOrCreate, FileOptions.DeleteOnClose), (FileMode.Open, FileOptions.None)];

    /// <summary>A port is one device under all its names.</summary>
    public static IDisposable TakePort(string port) => Take("serial port " + (!OperatingSystem.IsWindows() && File.Exists(port)
        ? File.ResolveLinkTarget(Path.GetFullPath(port), returnFinalTarget: true)?.FullName ?? Path.GetFullPath(port)
        : port));

    /// <param name="device">Such as "sound card hw:1,0".</param>
    public static IDisposable Take(string device)
    {
        string name = string.Concat(device.TakeLast(LongestName).Select(c => char.IsAsciiLetterOrDigit(c) ? c : '-'));
        Exception? refusal = null;
        foreach (string folder in Folders.Where(Directory.Exists))
        {
            foreach (var (mode, options) in Ways)
            {
                try
                {
                    string path = Path.Combine(folder, $"ionohil-{name.ToLowerInvariant()}.lock");
                    return new FileStream(path, mode, FileAccess.Read, FileShare.None, 0, options);
                }
                catch (IOException busy) when (BusyCodes.Contains(busy.HResult))
                {
                    throw new DeviceException($"The {device} is in use by another ionohil. Stop that one first.", busy)
                    {
                        IsBusy = true,
                    };
                }
                catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
                {
                    refusal ??= failure;
                }
            }
        }

        throw new DeviceException($"The {device} cannot be locked: {refusal?.Message}", refusal);
    }
}
