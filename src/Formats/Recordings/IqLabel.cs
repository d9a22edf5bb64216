using System.Buffers.Binary;
using System.Globalization;
using System.Text.RegularExpressions;

namespace IonoHil.Formats.Recordings;

/// <summary>The tuning and the time that SDR programs put in a WAV file or its name.</summary>
internal readonly partial record struct IqLabel(double? CentreHz, DateTimeOffset? Time)
{
    public const int ChunkBytes = 36;

    /// <summary>A smaller number in a name is a rate or a width. No sound card's beat needs a greater rate.</summary>
    private const double LowestCentreHz = 1e5, SurelyWideHz = 1e5;

    /// <summary>
    /// SpectraVue's auxi chunk, as HDSDR, SDRuno and SDR# write it: two of Windows' SYSTEMTIMEs, then the tuning.
    /// </summary>
    public static IqLabel OfChunk(byte[] chunk)
    {
        int Word(int index) => BinaryPrimitives.ReadUInt16LittleEndian(chunk.AsSpan(2 * index));
        if (chunk.Length < ChunkBytes || Word(0) is not (0 or (> 1900 and < 2200)))
        {
            return default;
        }

        double centreHz = BinaryPrimitives.ReadUInt32LittleEndian(chunk.AsSpan(32));
        return new(
            centreHz >= LowestCentreHz ? centreHz : null,
            Parse(FormattableString.Invariant($"{Word(0):0000}{Word(1):00}{Word(3):00}{Word(4):00}{Word(5):00}{Word(6):00}"))
                ?.AddMilliseconds(Word(7)));
    }

    /// <summary>Such as HDSDR_20260301_120000Z_7100kHz_RF.wav, or a KiwiSDR's 20260301T120000Z_7100000_iq.wav.</summary>
    public static IqLabel OfName(string name, double rateHz)
    {
        Match tuning = Kiwi().Match(name) is { Success: true } kiwi ? kiwi
            : rateHz > SurelyWideHz || Marked().IsMatch(name) ? WithUnit().Match(name)
            : Match.Empty;
        double centreHz = !tuning.Success ? 0 : double.Parse(tuning.Groups[1].Value, CultureInfo.InvariantCulture)
            * tuning.Groups[2].Value.ToUpperInvariant() switch { "K" => 1e3, "M" => 1e6, _ => 1 };
        return new(
            centreHz >= LowestCentreHz ? centreHz : null,
            Dated().Match(name) is { Success: true } date ? Parse(date.Groups[1].Value + date.Groups[2].Value) : null);
    }

    public IqLabel Or(IqLabel other) => new(CentreHz ?? other.CentreHz, Time ?? other.Time);

    private static DateTimeOffset? Parse(string digits) => DateTimeOffset.TryParseExact(
        digits, "yyyyMMddHHmmss", CultureInfo.InvariantCulture, DateTimeStyles.AssumeUniversal, out DateTimeOffset time)
        && time.Year < 9999 ? time : null;

    [GeneratedRegex(@"Z_([0-9]{6,9})_(?:.*_)?iq\.wav$", RegexOptions.IgnoreCase)]
    private static partial Regex Kiwi();

    [GeneratedRegex(@"^(SDRuno|baseband)_|_(IQ|RF)[._]", RegexOptions.IgnoreCase)]
    private static partial Regex Marked();

    [GeneratedRegex(@"(?<![0-9.])([0-9]{1,10}(?:\.[0-9]{1,9})?) ?([kM]?)Hz", RegexOptions.IgnoreCase | RegexOptions.RightToLeft)]
    private static partial Regex WithUnit();

    [GeneratedRegex("([0-9]{8})[T_]([0-9]{6})Z")]
    private static partial Regex Dated();
}
