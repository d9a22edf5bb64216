using IonoHil.Core;
using static System.FormattableString;

namespace IonoHil.Formats.Text;

/// <summary>One data row of a <see cref="CsvTable"/>. A null column reads as an empty cell.</summary>
internal sealed class CsvRow(CsvTable table, int line, string[] cells)
{
    private static readonly HashSet<string> NoValue = new(StringComparer.OrdinalIgnoreCase)
    {
        "", "nan", "na", "n/a", "#n/a", "#н/д", "null", "none", "-", "--", "–", "—",
    };

    public int Line { get; } = line;

    internal string[] Cells { get; } = cells;

    public InputException Error(string cause) => new(table.Path, $"line {Line}", cause);

    public string Text(CsvColumn? column) => column?.Index < Cells.Length ? Cells[column.Index] : "";

    /// <summary>Whether the cell is blank or holds a usual mark for no value, such as NaN.</summary>
    public bool IsEmpty(CsvColumn? column) => NoValue.Contains(Text(column));

    public double Number(CsvColumn column, double min, double max) =>
        OptionalNumber(column, min, max) ?? throw Error($"{column.Name} has no value.");

    public double? OptionalNumber(CsvColumn? column, double min, double max)
    {
        // Nearly every cell is a short decimal, and an ionogram has a million of them.
        if (column is not null && NumberText.ShortDecimal(Text(column)) is { } plain && plain >= min && plain <= max)
        {
            return plain;
        }

        if (column is null || IsEmpty(column))
        {
            return null;
        }

        string text = WithoutUnit(Text(column), column);
        var (value, grouped) = NumberText.Read(text)
            ?? throw Error($"{column.Name} is {Hints.Quote(text)}, which is not a number.");
        bool InRange(double number) => number >= min && number <= max;
        bool comma = text.Contains(',');
        if (grouped is { } impossible && !InRange(impossible))
        {
            table.Prove(comma ? DecimalMarks.Comma : DecimalMarks.Point);
        }
        else if (grouped is { } thousands)
        {
            value = (table.Marks, comma) switch
            {
                (DecimalMarks.Comma, true) or (DecimalMarks.Point or DecimalMarks.None, false) => value,
                (DecimalMarks.Point, true) => thousands,
                _ when !InRange(value) => thousands,
                _ => throw Error(Invariant($"{column.Name} is {Hints.Quote(text)}, which may be {value} or {thousands}. ")
                    + "Use one decimal mark throughout, and no thousands separators."),
            };
        }

        return InRange(value) ? value : throw Error(Hints.OutOfRange(column.Name, value, min, max));
    }

    /// <summary>A cell may repeat its column's unit, as in "230 km". Any other unit stays, and is refused.</summary>
    private static string WithoutUnit(string text, CsvColumn column)
    {
        ReadOnlySpan<char> unit = column.Name.AsSpan(column.Name.LastIndexOf('_') + 1);
        return char.IsLetter(text[^1]) && text.AsSpan().EndsWith(unit, StringComparison.OrdinalIgnoreCase)
            ? text[..^unit.Length].TrimEnd()
            : text;
    }
}
