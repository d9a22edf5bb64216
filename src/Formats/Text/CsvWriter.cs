using System.Globalization;
using System.Text;
using nietras.SeparatedValues;

namespace IonoHil.Formats.Text;

/// <summary>One cell to write. Text and numbers convert to it; null and NaN leave it empty.</summary>
internal readonly struct CsvCell
{
    private readonly string? content;

    private CsvCell(string? content) => this.content = content;

    /// <summary>Text that a spreadsheet would run as a formula gets a leading apostrophe.</summary>
    public static implicit operator CsvCell(string? text) =>
        new(text.AsSpan().TrimStart() is ['=' or '+' or '-' or '@', ..] || text is ['\t' or '\r', ..] ? "'" + text : text);

    /// <summary>Ten significant digits, which hides the rounding of binary fractions.</summary>
    public static implicit operator CsvCell(double? value) => Format(value, "G10");

    /// <summary>ISO 8601 in UTC, to the second.</summary>
    public static implicit operator CsvCell(DateTimeOffset? time) =>
        new(time?.UtcDateTime.ToString("yyyy-MM-dd'T'HH:mm:ss'Z'", CultureInfo.InvariantCulture));

    public static CsvCell Fixed(double? value, int decimals) => Format(value, $"F{decimals}");

    public override string ToString() => content ?? "";

    private static CsvCell Format(double? value, string format)
    {
        string? text = value is { } number && double.IsFinite(number)
            ? number.ToString(format, CultureInfo.InvariantCulture)
            : null;
        return new(text is ['-', ..] && !text.AsSpan(1).ContainsAnyExcept('0', '.') ? text[1..] : text);
    }
}

/// <summary>Writes CSV with commas, decimal points and "\n", whatever the locale.</summary>
internal static class CsvWriter
{
    public static void Write(string path, IReadOnlyList<string> columns, IEnumerable<CsvCell[]> rows) =>
        AtomicFile.Write(path, file =>
        {
            using StreamWriter text = new(file, new UTF8Encoding(false), leaveOpen: true);
            Write(text, columns, rows);
        });

    public static void Write(TextWriter text, IReadOnlyList<string> columns, IEnumerable<CsvCell[]> rows) =>
        WriteRows(text, columns.Count, rows.Prepend([.. columns.Select(name => (CsvCell)name)]));

    /// <summary>One row, with its line end.</summary>
    public static string Line(CsvCell[] cells)
    {
        using StringWriter text = new();
        WriteRows(text, cells.Length, [cells]);
        return text.ToString();
    }

    private static void WriteRows(TextWriter text, int width, IEnumerable<CsvCell[]> rows)
    {
        text.NewLine = "\n";
        SepWriterOptions options = new(new Sep(',')) { WriteHeader = false, Escape = true };
        using SepWriter writer = options.To(text, leaveOpen: true);
        foreach (CsvCell[] cells in rows)
        {
            ArgumentOutOfRangeException.ThrowIfNotEqual(cells.Length, width);
            using SepWriter.Row row = writer.NewRow();
            for (int i = 0; i < cells.Length; i++)
            {
                row[i].Set(cells[i].ToString());
            }
        }
    }
}
