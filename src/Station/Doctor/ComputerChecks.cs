using System.Runtime.InteropServices;
using IonoHil.Driver.Acquisition;
using IonoHil.Station.Archives;
using static System.FormattableString;

namespace IonoHil.Station.Doctor;

/// <summary>Checks of the clock and the disk.</summary>
internal static unsafe partial class ComputerChecks
{
    private const int EarliestYear = 2025;
    private const double ReportBytes = 5e6;
    private const int FewSweeps = 100;

    /// <param name="clock">The station's.</param>
    /// <param name="isSynchronised">Whether a time service steers the system clock; null if that is not known.</param>
    public static Finding SystemClock(TimeProvider clock, bool? isSynchronised)
    {
        const string Advice = "Switch a time service on (timedatectl set-ntp true), or add a [gps] table.";
        DateTime now = clock.GetUtcNow().UtcDateTime;
        string time = Invariant($"{now:yyyy-MM-dd HH:mm:ss} UTC");
        return now.Year < EarliestYear
            ? new(Health.Failed, "clock", $"It says {time}, which is before this program existed.", Advice)
            : isSynchronised switch
            {
                true => new(Health.Good, "clock", $"{time}, synchronised."),
                false => new(Health.Doubtful, "clock", $"{time}, and nothing keeps it right.", Advice),
                null => new(Health.Doubtful, "clock", $"{time}, perhaps not synchronised.", "Compare it with another clock."),
            };
    }

    public static Finding Gps(StationClock clock, bool required)
    {
        ClockStatus status = clock.Status;
        string time = Invariant($"{clock.GetUtcNow().UtcDateTime:yyyy-MM-dd HH:mm:ss} UTC; {status.Quality}.");
        return status switch
        {
            { IsGps: false } => new(
                required ? Health.Failed : Health.Doubtful, "GPS", string.Join(" ", status.Warnings),
                "Check port and baud_rate in [gps], and that gpsd has not taken it. A first fix needs open sky and minutes."),
            { Warnings.Count: > 0 } => new(Health.Doubtful, "GPS", string.Join(" ", status.Warnings)),
            _ => new(Health.Good, "GPS", time),
        };
    }

    /// <summary>Asks the Linux kernel, and changes nothing.</summary>
    public static bool? IsSynchronised()
    {
        const int Unsynchronised = 5;
        long* timex = stackalloc long[64]; // Larger than the structure, and all zero: no setting is selected.
        return OperatingSystem.IsLinux() && AdjustTime(timex) is >= 0 and var state ? state != Unsynchronised : null;
    }

    /// <summary>The folder need not exist yet, and is not made.</summary>
    public static Finding Disk(string folder, double sweepBytes)
    {
        string existing = Path.GetFullPath(folder);
        while (!Path.Exists(existing) && Path.GetDirectoryName(existing) is { } parent)
        {
            existing = parent;
        }

        try
        {
            File.Create(Path.Combine(existing, $".{Path.GetRandomFileName()}"), 1, FileOptions.DeleteOnClose).Dispose();
            return Room(existing, new DriveInfo(existing).AvailableFreeSpace, sweepBytes);
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException or ArgumentException)
        {
            return new(Health.Failed, "disk", $"Nothing can be written in {existing}.", "Choose another folder with --out.");
        }
    }

    public static Finding Room(string folder, long freeBytes, double sweepBytes)
    {
        double sweeps = Math.Floor(freeBytes / (sweepBytes + ReportBytes));
        Health health = sweeps < 1 ? Health.Failed : sweeps < FewSweeps ? Health.Doubtful : Health.Good;
        return new(
            health, "disk", Invariant($"{freeBytes / 1e9:0.0} GB free in {folder}, enough for {sweeps:0} soundings."),
            health == Health.Good ? null : "Free some space, lower sample_rate_hz, or choose another disk with --out.");
    }

    [LibraryImport("libc", EntryPoint = "adjtimex")]
    private static partial int AdjustTime(long* timex);
}
