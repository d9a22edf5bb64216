using System.Globalization;
using IonoHil.Core;
using IonoHil.Formats.Text;

namespace IonoHil.Formats.Soundings.Sao;

/// <summary>
/// One record of an SAO 4 file, cut into its groups (https://ulcar.uml.edu/~iag/SAO-4.3.htm). Two lines of 40 counts open it, and
/// each group that is not empty starts on a new line. Fields may touch, so they are cut by column.
/// </summary>
internal sealed class SaoRecord
{
    public const int LineLength = 120;
    public const int CountsPerLine = 40;

    private readonly string path;
    private readonly string[] lines;
    private readonly int[] counts;
    private readonly int limit;
    private readonly int[] firstLines = new int[Widths.Length];

    private SaoRecord(string path, string[] lines, int start, int limit)
    {
        (this.path, this.lines, this.limit) = (path, lines, limit);
        int[] first = Counts(lines[start]) ?? throw Error(start, "the file is cut short in a record's index.");
        int[] second = Counts(lines.ElementAtOrDefault(start + 1))
            ?? throw Error(start + 1, "the SAO index is damaged or cut short.");
        counts = [0, .. first, .. second];
        if (counts[80] < 2 || counts.AsSpan(Widths.Length..80).ContainsAnyExcept(0))
        {
            throw Error(start + 1, $"only SAO 4 is read, and this record has version code {counts[80]} or groups past 60.");
        }

        End = start + 2;
        for (int group = 1; group < Widths.Length; group++)
        {
            firstLines[group] = End;
            End += (counts[group] + PerLine(group) - 1) / PerLine(group);
            CheckComplete(group);
        }

        if (Array.FindIndex(lines, Math.Min(End, limit), Math.Max(limit - End, 0), line => !string.IsNullOrWhiteSpace(line))
            is >= 0 and var stray)
        {
            throw Error(stray, "this line is neither declared by the SAO record above nor the index of a new one.");
        }
    }

    /// <summary>The width of each group's fields; there is no group 0.</summary>
    public static ReadOnlySpan<byte> Widths =>
    [
        0, 7, 120, 1, 8, 2, 7,
        8, 8, 3, 1, 8, 8, 8, 3, 1, 8, 8, 8, 3, 1, 8, // 7-21: ordinary F2, F1 and E traces
        8, 3, 1, 8, 8, 3, 1, 8, 8, 3, 1, 8, // 22-33: extraordinary traces
        3, 3, 3, 11, 11, 11, 20, 1, 11, // 34-42: median amplitudes, fits and flags
        8, 3, 1, 8, 8, 3, 1, 8, // 43-50: sporadic and auroral E traces
        8, 8, 8, 1, 1, 1, 11, 8, 8, 8, // 51-60: profiles and letters
    ];

    /// <summary>The index of the first line after the record.</summary>
    private int End { get; }

    public static bool Recognizes(string text)
    {
        ReadOnlySpan<char> start = text.AsSpan().TrimStart('\n');
        int length = start.IndexOfAny('\r', '\n');
        return Counts((length < 0 ? start : start[..length]).ToString()) is not null;
    }

    /// <summary>A function for each record, which throws if the record is not as its index declares.</summary>
    public static IEnumerable<Func<SaoRecord>> Split(string text, string path)
    {
        if (text.AsSpan().Count('\n') > Limits.TextLines)
        {
            throw new InputException(path, null, $"more than the limit of {Limits.TextLines} lines.");
        }

        string[] lines = (text.EndsWith('\n') ? text[..^1] : text).Split('\n');
        int[] starts = [.. Starts(lines), lines.Length];
        return starts.Zip(starts.Skip(1), (start, end) => (Func<SaoRecord>)(() => new(path, lines, start, end)));
    }

    public int Count(int group) => counts[group];

    public string Text(int group) =>
        string.Join(' ', lines.Skip(firstLines[group]).Take((counts[group] + PerLine(group) - 1) / PerLine(group)));

    /// <summary>
    /// A group's numbers; NaN for a blank field, or for the asterisks that Fortran writes when a number does not fit.
    /// </summary>
    public double[] Numbers(int group)
    {
        double[] numbers = new double[counts[group]];
        for (int i = 0; i < numbers.Length; i++)
        {
            int line = firstLines[group] + (i / PerLine(group));
            ReadOnlySpan<char> rest = lines[line].AsSpan(Math.Min(lines[line].Length, i % PerLine(group) * Widths[group]));
            ReadOnlySpan<char> field = rest[..Math.Min(rest.Length, Widths[group])];
            bool overrun = (i + 1 == numbers.Length || (i + 1) % PerLine(group) == 0) && !rest[field.Length..].IsWhiteSpace();
            if (overrun || (field.Length < Widths[group] && !field.IsWhiteSpace()))
            {
                throw Error(line, $"the line does not fit SAO group {group} as the record's index declares it.");
            }

            numbers[i] = field.Trim(" *").IsEmpty || field.Trim() is "NaN" ? double.NaN
                : NumberText.Plain(field) ?? throw Error(line, $"{Hints.Quote(field)} in SAO group {group} is not a number.");
        }

        return numbers;
    }

    /// <summary>A group of one-character fields.</summary>
    public string Characters(int group) => string.Concat(
        lines.Skip(firstLines[group]).Take((counts[group] + LineLength - 1) / LineLength)
            .Select(line => line.PadRight(LineLength)));

    public InputException GroupError(int group, string cause) => Error(firstLines[group], cause);

    public static int PerLine(int group) => LineLength / Widths[group];

    /// <summary>
    /// Lines of amplitudes look like an index, but do not open with two small counts and close with zeros and a version.
    /// The beginning of an index at the end of the file is a record too, and one that was cut.
    /// </summary>
    private static IEnumerable<int> Starts(string[] lines)
    {
        int first = Array.FindIndex(lines, line => !string.IsNullOrWhiteSpace(line));
        static bool IsSecondLine(int[] counts) =>
            counts[^1] is > 0 and <= 9 && !counts.AsSpan((Widths.Length - 1 - CountsPerLine)..^1).ContainsAnyExcept(0);
        bool IsIndex(int i) => lines[i].StartsWith(' ') && Counts(lines[i]) is [> 0 and <= 16, <= 9, ..]
            && (Counts(lines.ElementAtOrDefault(i + 1)) is { } second ? IsSecondLine(second) : i + 2 >= lines.Length);
        bool IsCutIndex(int i) => i == lines.Length - 1 && lines[i].Length is >= 6 and < LineLength
            && lines[i].StartsWith(lines[first][..6], StringComparison.Ordinal);
        return Enumerable.Range(first, lines.Length - first).Where(i => i == first || IsIndex(i) || IsCutIndex(i));
    }

    private static int[]? Counts(string? line)
    {
        if (line?.TrimEnd().Length != LineLength)
        {
            return null;
        }

        int[] counts = new int[CountsPerLine];
        for (int i = 0; i < counts.Length; i++)
        {
            if (!int.TryParse(line.AsSpan(3 * i, 3), NumberStyles.AllowLeadingWhite, CultureInfo.InvariantCulture, out counts[i]))
            {
                return null;
            }
        }

        return counts;
    }

    /// <summary>Numbers are set to the right of their fields, so a short last line of numbers has lost some.</summary>
    private void CheckComplete(int group)
    {
        int lastLength = (((counts[group] - 1) % PerLine(group)) + 1) * Widths[group];
        bool holdsNumbers = Widths[group] is > 1 and < LineLength;
        if (counts[group] > 0 && (End > limit || (End == limit && holdsNumbers && lines[End - 1].Length < lastLength)))
        {
            throw Error(limit - 1, $"the record is cut short in SAO group {group}.");
        }
    }

    private InputException Error(int lineIndex, string cause) => new(path, $"line {lineIndex + 1}", cause);
}
