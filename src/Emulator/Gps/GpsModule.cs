using System.Diagnostics;
using System.Text;
using IonoHil.Emulator.Ports;
using static System.FormattableString;

namespace IonoHil.Emulator.Gps;

/// <summary>A GPS receiver with a fix, which sends the time of a clock five times a second and ignores what it is sent.</summary>
internal sealed class GpsModule(TimeProvider clock) : ISerialDevice
{
    private static readonly TimeSpan Period = TimeSpan.FromSeconds(0.2);

    private long spokeAt;

    /// <summary>A whole line: the body between the dollar sign and its checksum.</summary>
    public static string Sentence(string body) => Invariant($"${body}*{body.Aggregate(0, (sum, letter) => sum ^ letter):X2}\r\n");

    public byte[] Receive(ReadOnlySpan<byte> bytes) => [];

    public byte[] Volunteer()
    {
        if (Stopwatch.GetElapsedTime(spokeAt) < Period)
        {
            return [];
        }

        spokeAt = Stopwatch.GetTimestamp();
        DateTime now = clock.GetUtcNow().UtcDateTime;
        return Encoding.ASCII.GetBytes(
            Sentence(Invariant($"GNRMC,{now:HHmmss.ff},A,0000.00,N,00000.00,E,0.0,,{now:ddMMyy},,,A")));
    }
}
