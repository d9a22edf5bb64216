using System.Globalization;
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
    public static double? Plain(ReadOnlySpan<char> text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value) && double.IsFinite(value)
            ? value
            : null;

    /// <summary>
    /// The value, or null. Where a lone mark might also part thousands, as in 1,234, that reading comes second.
    /// </summary>
    public static (double Value, double? Grouped)? Read(string text)
    {
        // Nearly every cell is a plain number, and an ionogram has a million of them.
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
