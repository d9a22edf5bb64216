using System.Text;
using System.Text.RegularExpressions;
using IonoHil.Core;
using nietras.SeparatedValues;

namespace IonoHil.Formats.Text;

/// <summary>
/// A column of a <see cref="CsvTable"/>. Its name is in lower case with underscores: "Height (km)" is height_km.
/// </summary>
internal sealed record CsvColumn(int Index, string Name)
{
    /// <summary>Its unit in ours, once a quantity has read that from its name.</summary>
    public double? UnitSize { get; set; }
}

/// <summary>
/// A table read by column name. Commas, semicolons, tabs, bars or blanks may part its cells. Titles above the header, blank rows,
/// repeated headers, a row of units and rows that begin with # are passed over.
/// </summary>
internal sealed partial class CsvTable
{
    private const char Blanks = ' ';
    private const int MaxHeaderLength = 64 * Limits.CsvColumns;

    private readonly string body;
    private readonly char separator;
    private readonly int headerLine;
    private readonly int? unfinishedLine;
    private DecimalMarks? marksBySpelling;
    private DecimalMarks marksByRange;

    private CsvTable(string path, string[] names, int headerLine, char separator, string body)
    {
        (Path, Names, this.headerLine, this.separator) = (path, names, headerLine, separator);
        this.body = separator == Blanks ? BlanksToTabs(body) : body;
        unfinishedLine = body.EndsWith('\n') ? null : headerLine + 1 + body.AsSpan().Count('\n');
    }

    public string Path { get; }

    public IReadOnlyList<string> Names { get; }

    /// <summary>The data rows, parsed as they are asked for.</summary>
    public IEnumerable<CsvRow> Rows
    {
        get
        {
            using SepReader reader = Guarded(headerLine + 1, () => OpenReader(body, separator));
            CsvRow row = new(this);
            for (int count = 0, line = headerLine + 1; NextRow(reader, row, ref line);)
            {
                if (row.IsBlank || IsHeader(row) || (count == 0 && IsUnits(row)))
                {
                    continue;
                }

                CheckWidth(row);
                yield return ++count <= Limits.CsvRows ? row : throw row.Error($"more than the limit of {Limits.CsvRows} rows.");
            }
        }
    }

    /// <summary>The decimal marks that the file's numbers prove it to use.</summary>
    internal DecimalMarks Marks => marksByRange | (marksBySpelling ??=
        Rows.SelectMany(row => row.Cells).Aggregate(DecimalMarks.None, (seen, cell) => seen | NumberText.ProvenMark(cell)));

    /// <summary>Reads a file whose header has all of these columns.</summary>
    public static CsvTable Read(string path, params string[] columns) =>
        TryParse(InputFile.ReadText(path), path, names => columns.All(names.Contains))
        ?? throw new InputException(path, null, $"no header row with the columns {string.Join(", ", columns)}.");

    /// <summary>
    /// The table under the first line whose names pass the test, or null. The text is from <see cref="TextDecoder"/>.
    /// </summary>
    public static CsvTable? TryParse(string text, string path, Func<IReadOnlyList<string>, bool> isHeader)
    {
        for (int line = 1, start = 0; line <= Limits.TitleLines + 1 && start < text.Length; line++)
        {
            int end = text.IndexOf('\n', start) is >= 0 and int found ? found + 1 : text.Length;
            string header = end - start <= MaxHeaderLength ? text[start..end].TrimStart('#', '%', '!').TrimEnd('\n') : "";
            foreach (char separator in "\t;,| ".Where(header.Contains))
            {
                string[] names = SplitHeader(header, separator);
                if (names.Length <= Limits.CsvColumns && isHeader(names))
                {
                    return new(path, names, line, separator, text[end..]);
                }
            }

            start = end;
        }

        return null;
    }

    /// <summary>The column that has one of these names, or null. Two such columns are ambiguous.</summary>
    public CsvColumn? Find(params string[] names) => Find(names.Contains);

    public CsvColumn? Find(Func<string, bool> matches)
    {
        CsvColumn[] found = [.. Names.Select((name, index) => new CsvColumn(index, name)).Where(column => matches(column.Name))];
        return found is [var first, var second, ..]
            ? throw HeaderError(
                $"columns {first.Index + 1} ({first.Name}) and {second.Index + 1} ({second.Name}) mean the same. Keep one.")
            : found.FirstOrDefault();
    }

    public CsvColumn Column(string name) => Find(name) ?? throw HeaderError($"there is no column {name}.");

    public InputException HeaderError(string cause) => new(Path, $"line {headerLine}", cause);

    /// <summary>Notes a number such as 3,400 MHz, which is in range only if its mark is the decimal one.</summary>
    internal void Prove(DecimalMarks mark) => marksByRange |= mark;

    private static string Normalize(string name)
    {
        StringBuilder plain = new();
        foreach (char letter in name.Replace('³', '3').ToLowerInvariant())
        {
            plain.Append(char.IsLetterOrDigit(letter) ? letter : ' ');
        }

        return string.Join('_', plain.ToString().Split(' ', StringSplitOptions.RemoveEmptyEntries));
    }

    private static string[] SplitHeader(string header, char separator)
    {
        using SepReader reader = OpenReader(separator == Blanks ? BlanksToTabs(header) : header, separator);
        int count = reader.MoveNext() ? Math.Min(reader.Current.ColCount, Limits.CsvColumns + 1) : 0;
        return [.. Enumerable.Range(0, count).Select(i => Normalize(reader.Current[i].ToString()))];
    }

    private static SepReader OpenReader(string text, char separator) =>
        new SepReaderOptions(new Sep(separator == Blanks ? '\t' : separator))
        {
            HasHeader = false,
            DisableColCountCheck = true,
            DisableQuotesParsing = !text.Contains('"') || !QuotedCell().IsMatch(text), // Otherwise a quote is an inch sign.
            Unescape = true,
            Trim = SepTrim.All,
        }.FromText(WithoutComments(text));

    /// <summary>A lone quote in a comment would swallow the rows below it.</summary>
    private static string WithoutComments(string text) =>
        text.AsSpan().ContainsAny('#', '`') ? CommentLine().Replace(text, "") : text;

    private static string BlanksToTabs(string text) =>
        BlankRun().Replace(text, "\t").Replace("\t\n", "\n").Replace("\n\t", "\n").Trim('\t');

    private T Guarded<T>(int line, Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception failure) when (failure is NotSupportedException or InvalidDataException)
        {
            throw new InputException(Path, $"line {line}", "a row is too long. Is a quote left open?", failure);
        }
    }

    private bool NextRow(SepReader reader, CsvRow row, ref int line)
    {
        if (!Guarded(line, reader.MoveNext))
        {
            return false;
        }

        int breaks = reader.Current.Span.Count('\n');
        bool quoteOpen = breaks > 0 && reader.Current.Span.Count('"') % 2 == 1;
        row.Fill(line, reader.Current);
        line += 1 + breaks;
        return quoteOpen ? throw row.Error("a quote is left open.") : true;
    }

    private bool IsHeader(CsvRow row) =>
        row.Cell(0) is [var first, ..] && !char.IsAsciiDigit(first) && row.Cells.Select(Normalize).SequenceEqual(Names);

    private bool IsUnits(CsvRow row) => row.Cells.Select(Normalize).Zip(Names).All(pair =>
        pair.First.Length == 0 || pair.Second.EndsWith($"_{pair.First}", StringComparison.Ordinal));

    private void CheckWidth(CsvRow row)
    {
        if (row.Count == Names.Count)
        {
            return;
        }

        string counts = $"{row.Count} cells under a header of {Names.Count}";
        if (row.Cells.Skip(Names.Count).Any(cell => cell.Length > 0))
        {
            throw row.Error(separator == ','
                ? $"{counts}. If the numbers have decimal commas, part the cells with semicolons."
                : $"{counts}.");
        }

        if (row.Count < Names.Count && row.Line == unfinishedLine)
        {
            throw row.Error($"only {counts}: the file is cut short.");
        }

        // Blanks cannot show which cell was left out.
        if (row.Count < Names.Count && separator == Blanks)
        {
            throw row.Error($"only {counts}.");
        }
    }

    /// <summary>A comment or a Markdown fence, but not a row that begins with a spreadsheet's error, such as #DIV/0!.</summary>
    [GeneratedRegex(@"^ *(?:```|#(?![\p{Lu}/0]{2,}[!?]?[,;\t])).*", RegexOptions.Multiline)]
    private static partial Regex CommentLine();

    [GeneratedRegex("(?<![^\\s,;|])\"")]
    private static partial Regex QuotedCell();

    [GeneratedRegex(@"[ \t]+")]
    private static partial Regex BlankRun();
}
