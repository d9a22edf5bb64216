using IonoHil.Core;
using nietras.SeparatedValues;
using static System.FormattableString;

namespace IonoHil.Formats.Text;

/// <summary>One data row of a <see cref="CsvTable"/>. A null column reads as an empty cell.</summary>
/// <remarks>It is filled anew for each row, since an ionogram has a million cells. Keep its values, and not the row.</remarks>
internal sealed class CsvRow(CsvTable table)
{
    private static readonly HashSet<string> NoValue = new(StringComparer.OrdinalIgnoreCase)
    {
        "nan", "na", "n/a", "#n/a", "#н/д", "null", "none", "-", "--", "–", "—",
    };

    private readonly int[] starts = new int[Limits.CsvColumns + 2];
    private char[] letters = new char[256];

    public int Line { get; private set; }

    /// <summary>How many cells it has, up to one over the limit.</summary>
    public int Count { get; private set; }

    internal IEnumerable<string> Cells => Enumerable.Range(0, Count).Select(index => Cell(index).ToString());

    internal bool IsBlank => starts[Count] == 0;

    public InputException Error(string cause) => new(table.Path, $"line {Line}", cause);

    public string Text(CsvColumn? column) => Span(column).ToString();

    public ReadOnlySpan<char> Span(CsvColumn? column) => column?.Index < Count ? Cell(column.Index) : [];

    /// <summary>Whether the cell is blank or holds a usual mark for no value, such as NaN.</summary>
    public bool IsEmpty(CsvColumn? column) =>
        Span(column) is var text && (text.IsEmpty || NoValue.GetAlternateLookup<ReadOnlySpan<char>>().Contains(text));

    public double Number(CsvColumn column, double min, double max) =>
        OptionalNumber(column, min, max) ?? throw Error($"{column.Name} has no value.");

    public double? OptionalNumber(CsvColumn? column, double min, double max)
    {
        if (column is null)
        {
            return null;
        }

        // Nearly every cell is a short decimal. One such as 3.425 is plain too, unless 3425 would be in range.
        if (NumberText.ShortDecimal(Span(column), out bool mayBeGrouped) is { } plain && plain >= min && plain <= max
            && !(mayBeGrouped && 1000 * plain >= min && 1000 * plain <= max))
        {
            table.Prove(mayBeGrouped ? DecimalMarks.Point : DecimalMarks.None);
            return plain;
        }

        return IsEmpty(column) ? null : SpelledNumber(column, min, max);
    }

    internal ReadOnlySpan<char> Cell(int index) => letters.AsSpan(starts[index]..starts[index + 1]);

    internal void Fill(int line, SepReader.Row row)
    {
        (Line, Count) = (line, Math.Min(row.ColCount, Limits.CsvColumns + 1));
        letters = letters.Length < row.Span.Length ? new char[2 * row.Span.Length] : letters;
        for (int i = 0; i < Count; i++)
        {
            ReadOnlySpan<char> cell = row[i].Span.Trim();
            cell.CopyTo(letters.AsSpan(starts[i]));
            starts[i + 1] = starts[i] + cell.Length;
        }
    }

    private double SpelledNumber(CsvColumn column, double min, double max)
    {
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
