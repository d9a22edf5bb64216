using System.Globalization;
using Iot.Device.Nmea0183;

namespace IonoHil.Driver.Gps;

/// <summary>What an RMC sentence says of the time.</summary>
/// <param name="Utc">Null without a fix: until then a receiver counts from 1980, or is off by the leap seconds.</param>
/// <param name="IsLeapSecond">The sentence says 23:59:60, which is given as 23:59:59 over again.</param>
internal readonly record struct NmeaTime(DateTimeOffset? Utc, bool IsLeapSecond = false)
{
    private const int ModeField = 11;

    /// <summary>
    /// Null for any other line. The library checks the sum, but it would take a line that has none, and it reads a void fix
    /// as valid and a leap second as the start of the same day. ZDA is not used, because it does not say if there is a fix.
    /// </summary>
    public static NmeaTime? Parse(string line)
    {
        // Receivers that also speak a binary protocol leave its bytes in front of a sentence.
        line = line[Math.Max(0, line.LastIndexOf('$'))..].TrimEnd();
        if (line is not ['$', not 'P', _, 'R', 'M', 'C', ',', .., '*', _, _]
            || TalkerSentence.FromSentenceString(line, out _)?.Fields.ToArray() is not { Length: > 8 } fields
            || line.Count(letter => letter == '*') > 1)
        {
            return null;
        }

        // N is no fix; E, M and S are dead reckoning, manual input and simulation.
        if (fields[1] != "A" || fields.ElementAtOrDefault(ModeField) is "N" or "E" or "M" or "S")
        {
            return new(null);
        }

        bool leap = fields[0].StartsWith("235960", StringComparison.Ordinal);
        string time = leap ? "235959" + fields[0][6..] : fields[0], date = fields[8];
        return date.Length == 6 && DateTimeOffset.TryParseExact(
            $"{date[..4]}{(date[4] >= '8' ? "19" : "20")}{date[4..]} {time}", "ddMMyyyy HHmmss.FFFFFFF",
            CultureInfo.InvariantCulture, DateTimeStyles.AssumeUniversal, out DateTimeOffset utc)
            ? new(utc, leap)
            : null;
    }
}
