using System.Text.RegularExpressions;
using IonoHil.Core;
using IonoHil.Formats.Text;

namespace IonoHil.Formats.Soundings;

/// <summary>
/// Text ionograms of the Shigaraki observatory: a header, a line of frequencies, and a line of dB for each height.
/// </summary>
internal static partial class ShigarakiReader
{
    private const string Title = "Shigaraki ionosonde data";

    /// <summary>The header's time is Japan's.</summary>
    private static readonly TimeSpan AheadOfUtc = TimeSpan.FromHours(9);

    private static readonly Site Observatory = new(34.85, 136.1);

    public static SoundingRecord? TryParse(string text, string path)
    {
        if (!text.AsSpan().TrimStart().StartsWith(Title, StringComparison.OrdinalIgnoreCase))
        {
            return null;
        }

        (int Line, string Text)[] lines = [.. text.Split('\n', Limits.TextLines).Select((line, index) => (index + 1, line.Trim()))
            .SkipWhile(line => line.Item2 is not [>= '0' and <= '9', ..]).Where(line => line.Item2.Length > 0)];
        if (lines.Length < 2)
        {
            throw new InputException(path, null, "the Shigaraki header is followed by no heights: the file is cut short.");
        }

        double[] frequenciesMhz = Numbers(lines[0], path, null);
        IonogramGrid.CheckSize(path, frequenciesMhz.Length, lines.Length - 1);
        double[][] rows = [.. lines.Skip(1).Select(line => Numbers(line, path, frequenciesMhz.Length + 1))];
        IonogramGrid grid = new(path, frequenciesMhz, [.. rows.Select(row => row[0])]);
        for (int row = 0; row < rows.Length; row++)
        {
            for (int column = 0; column < frequenciesMhz.Length; column++)
            {
                grid.Put(column, row, rows[row][column + 1]);
            }
        }

        // The last row may stop short of the stated height by a step or so.
        if (rows.Length < 2
            || NumberText.Plain(Top().Match(text).Groups[1].Value) > rows[^1][0] + (2 * (rows[1][0] - rows[0][0])))
        {
            throw new InputException(path, $"line {lines[^1].Line}", "the heights end early: the file is cut short.");
        }

        Sounding sounding = new()
        {
            Ionograms = [grid.ToIonogram(null)],
            Time = Header.Time(Start().Match(text).Groups[1].Value, "yyyy-MM-dd HH:mm") is { Year: > 1 } local
                ? local - AheadOfUtc
                : null,
            Site = Observatory,
            StationName = "Shigaraki",
        };
        return new(sounding, "Shigaraki text");
    }

    private static double[] Numbers((int Line, string Text) line, string path, int? expected)
    {
        InputException Error(string cause) => new(path, $"line {line.Line}", cause);
        string[] words = line.Text.Split([' ', '\t'], StringSplitOptions.RemoveEmptyEntries);
        return words.Length == (expected ?? words.Length)
            ? [.. words.Select(word => NumberText.Plain(word) ?? throw Error($"{Hints.Quote(word)} is not a number."))]
            : throw Error($"{words.Length} numbers where {expected} are needed: the file is cut short or damaged.");
    }

    [GeneratedRegex(@"Start time: *(\d{4}-\d\d-\d\d \d\d:\d\d)")]
    private static partial Regex Start();

    [GeneratedRegex(@"Maximum height \(km\): *(\d+)")]
    private static partial Regex Top();
}
