using System.Buffers;
using System.Text;
using System.Text.Unicode;
using IonoHil.Core;

namespace IonoHil.Formats.Text;

/// <summary>
/// Turns bytes into text as editors and spreadsheets save it: UTF-8, UTF-16, UTF-32, Windows-1251 or 1252, with any line end.
/// </summary>
internal static class TextDecoder
{
    private static readonly SearchValues<char> Binary = SearchValues.Create("\0\u0001\u0002\u0003\u0004\u0005\u0006\u0007");

    public static Encoding CodePage(int number) =>
        CodePagesEncodingProvider.Instance.GetEncoding(number) ?? throw new ArgumentOutOfRangeException(nameof(number));

    /// <summary>The text, with "\n" line ends and no byte-order mark.</summary>
    public static string Decode(ReadOnlySpan<byte> bytes, string path) =>
        TryDecode(bytes) ?? throw new InputException(path, null, "not a text file.");

    /// <summary>As <see cref="Decode"/>, but null for binary data.</summary>
    public static string? TryDecode(ReadOnlySpan<byte> bytes)
    {
        // Ctrl-Z ends a DOS file, and zeros pad one that was copied in blocks.
        string text = Detect(bytes).GetString(bytes).TrimStart('\uFEFF').TrimEnd('\u001A', '\0');
        return text.AsSpan().ContainsAny(Binary)
            ? null
            : text.Replace("\r\r\n", "\n", StringComparison.Ordinal).ReplaceLineEndings("\n");
    }

    private static Encoding Detect(ReadOnlySpan<byte> bytes) => bytes switch
    {
        [0xEF, 0xBB, 0xBF, ..] => Encoding.UTF8,
        [0xFF, 0xFE, 0, 0, ..] => Encoding.UTF32,
        [0, 0, 0xFE, 0xFF, ..] => new UTF32Encoding(bigEndian: true, byteOrderMark: false),
        [0xFF, 0xFE, ..] => Encoding.Unicode,
        [0xFE, 0xFF, ..] => Encoding.BigEndianUnicode,
        _ => UnmarkedUtf16(bytes) ?? (Utf8.IsValid(bytes) ? Encoding.UTF8 : CodePage(IsCyrillic(bytes) ? 1251 : 1252)),
    };

    /// <summary>Cyrillic words are runs of high bytes, whereas an accented letter mostly stands beside plain ones.</summary>
    private static bool IsCyrillic(ReadOnlySpan<byte> bytes)
    {
        static bool IsHighLetter(byte value) => value >= 0xC0;
        (int runs, int mixed) = (0, 0);
        for (int i = 1; i < bytes.Length; i++)
        {
            var (low, high) = (Math.Min(bytes[i - 1], bytes[i]), Math.Max(bytes[i - 1], bytes[i]));
            runs += IsHighLetter(low) ? 1 : 0;
            mixed += IsHighLetter(high) && char.IsAsciiLetter((char)low) ? 1 : 0;
        }

        return runs >= mixed;
    }

    /// <summary>
    /// Digits, blanks and Latin letters have a zero high byte in UTF-16, so zeros gather on one side of each pair.
    /// </summary>
    private static Encoding? UnmarkedUtf16(ReadOnlySpan<byte> bytes)
    {
        int pairs = Math.Min(bytes.Length / 2, 4096), first = 0, second = 0;
        for (int i = 0; i < pairs; i++)
        {
            first += bytes[2 * i] == 0 ? 1 : 0;
            second += bytes[(2 * i) + 1] == 0 ? 1 : 0;
        }

        return second > (pairs / 10) + (10 * first) ? Encoding.Unicode
            : first > (pairs / 10) + (10 * second) ? Encoding.BigEndianUnicode
            : null;
    }
}
