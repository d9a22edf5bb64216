using System.Globalization;
using System.Runtime.CompilerServices;
using System.Text.RegularExpressions;

namespace IonoHil.Formats.Text;

[Flags]
internal enum DecimalMarks
{
    None = 0,
    Point = 1,
    Comma = 2,
}

/// <summary>Numbers as people write them: with a decimal point or comma, grouped digits or a typographic minus.</summary>
internal static partial class NumberText
{
    /// <summary>A finite number as a program writes it, or null.</summary>
    public static double? Plain(ReadOnlySpan<char> text) => ShortDecimal(text, out _)
        ?? (double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value) && double.IsFinite(value)
            ? value
            : null);

    /// <summary>
    /// Up to 15 digits with at most one point, which one division rounds correctly. Null for anything else. With three
    /// decimals, as in 1.234, the point may also part thousands.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double? ShortDecimal(ReadOnlySpan<char> text, out bool mayBeGrouped)
    {
        mayBeGrouped = false;
        const int MostDigits = 15;
        bool isNegative = text is ['-', ..];
        long digits = 0, divisor = 0;
        text = isNegative ? text[1..] : text;
        if (text.Length is 0 or > MostDigits || text[0] == '.')
        {
            return null;
        }

        foreach (char letter in text)
        {
            if (char.IsAsciiDigit(letter))
            {
                (digits, divisor) = ((10 * digits) + (letter - '0'), 10 * divisor);
            }
            else if (letter == '.' && divisor == 0)
            {
                divisor = 1;
            }
            else
            {
                return null;
            }
        }

        mayBeGrouped = divisor == 1000 && text is [not '0', ..] && digits < 1_000_000;
        return (isNegative ? -1.0 : 1.0) * digits / Math.Max(divisor, 1);
    }

    /// <summary>
    /// The value, or null. Where a lone mark might also part thousands, as in 1,234, that reading comes second.
    /// </summary>
    public static (double Value, double? Grouped)? Read(string text)
    {
        if (!text.Contains(',') && Plain(text) is { } plain)
        {
            return (plain, text is [.., '.', _, _, _] && MaybeThousands().IsMatch(text) ? Math.Round(plain * 1000) : null);
        }

        text = Ungroup(text.TrimStart('\'').Replace('−', '-'));
        if (Plain(text.Replace(',', '.')) is not { } value)
        {
            return null;
        }

        return (value, MaybeThousands().IsMatch(text) ? Math.Round(value * 1000) : null);
    }

    /// <summary>The decimal mark of a number that can be read in only one way.</summary>
    public static DecimalMarks ProvenMark(string text) => Read(text) is (_, null)
        ? Ungroup(text) switch
        {
            var plain when plain.Contains(',') => DecimalMarks.Comma,
            var plain when plain.Contains('.') => DecimalMarks.Point,
            _ => DecimalMarks.None,
        }
        : DecimalMarks.None;

    /// <summary>
    /// Takes out separators that can only part thousands: blanks, a repeated mark, or one that the other mark follows.
    /// </summary>
    private static string Ungroup(string text) =>
        Grouped().Match(text) is { Success: true } match && !MaybeThousands().IsMatch(text)
            ? text.Replace(match.Groups[1].Value, "", StringComparison.Ordinal)
            : text;

    [GeneratedRegex(@"^[+-]?[1-9][0-9]{0,2}[.,][0-9]{3}$")]
    private static partial Regex MaybeThousands();

    [GeneratedRegex(@"^[+-]?[1-9][0-9]{0,2}([.,' \u00A0\u202F])[0-9]{3}(?:\1[0-9]{3})*(?:(?!\1)[.,][0-9]+)?$")]
    private static partial Regex Grouped();
}
