using static System.FormattableString;

namespace IonoHil.Formats.Text;

/// <summary>The parts of error messages that say what the user probably meant.</summary>
internal static class Hints
{
    /// <summary>By the end of a name: its unit, and the units mistaken for it with their size in that unit.</summary>
    private static readonly (string Suffix, string Unit, (string Unit, double Size)[] Mistakes)[] Units =
    [
        ("_mhz", "MHz", [("kHz", 1e-3), ("Hz", 1e-6)]),
        ("_khz", "kHz", [("Hz", 1e-3), ("MHz", 1e3)]),
        ("_hz", "Hz", [("MHz", 1e6), ("kHz", 1e3)]),
        ("_khz_s", "kHz/s", [("Hz/s", 1e-3), ("MHz/s", 1e3)]),
        ("_cm3", "cm⁻³", [("m⁻³", 1e-6)]),
        ("_m3", "m⁻³", [("cm⁻³", 1e6)]),
        ("_km", "km", [("metres", 1e-3)]),
        ("_nt", "nT", [("µT", 1e3), ("gauss", 1e5), ("tesla", 1e9)]),
    ];

    /// <summary>Says that a value is out of range and, if another unit would put it in range, which.</summary>
    public static string OutOfRange(string name, double value, double min, double max)
    {
        string range = max >= double.MaxValue ? Invariant($"at least {min:G9}") : Invariant($"from {min:G9} to {max:G9}");
        string cause = Invariant($"{name} is {value:G9}, but must be {range}.");
        var (_, unit, mistakes) = Units.FirstOrDefault(entry => name.EndsWith(entry.Suffix, StringComparison.OrdinalIgnoreCase));
        string[] likely =
        [
            .. (mistakes ?? [])
                .Where(other => value * other.Size >= min && value * other.Size <= max)
                .Select(other => Invariant($"{other.Unit} (write {value * other.Size:G9})")),
        ];
        return likely.Length == 0 ? cause : $"{cause} The unit is {unit}: is this value in {string.Join(" or ", likely)}?";
    }

    /// <summary>The known name that takes the fewest edits to reach, or null if none is known.</summary>
    public static string? Nearest(string name, IEnumerable<string> known)
    {
        string typed = name[..Math.Min(name.Length, 100)].ToLowerInvariant();

        // Leaving out a whole word, such as the unit, counts as little more than one slip.
        return known.MinBy(other =>
            $"_{other}_".Contains($"_{typed}_", StringComparison.Ordinal) ? 1 + (other.Length / 100.0) : Edits(typed, other));
    }

    /// <summary>The user's text in quotes, short and free of control characters.</summary>
    public static string Quote(ReadOnlySpan<char> text, int maxLength = 60)
    {
        string shown = text.Length > maxLength ? $"{text[..maxLength]}…" : text.ToString();
        return $"\"{Printable(shown)}\"";
    }

    public static string Printable(string text) => string.Concat(text.Select(letter => char.IsControl(letter) ? ' ' : letter));

    /// <summary>The Levenshtein distance.</summary>
    private static int Edits(string from, string to)
    {
        int[] row = [.. Enumerable.Range(0, to.Length + 1)];
        foreach (char letter in from)
        {
            int diagonal = row[0]++;
            for (int j = 1; j <= to.Length; j++)
            {
                int replaced = diagonal + (letter == to[j - 1] ? 0 : 1);
                (diagonal, row[j]) = (row[j], Math.Min(replaced, 1 + Math.Min(row[j], row[j - 1])));
            }
        }

        return row[^1];
    }
}
