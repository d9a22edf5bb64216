namespace IonoHil.Formats.Text;

/// <summary>A quantity whose column may go by several names and name its unit, as in "Frequency (kHz)".</summary>
/// <param name="stems">Its names without a unit.</param>
/// <param name="units">The endings that a name may have, each with the size of that unit in ours.</param>
internal sealed class CsvQuantity(string[] stems, params (string Suffix, double Size)[] units)
{
    public bool Matches(string name) => UnitSize(name) is not null;

    /// <summary>The value in our unit, to which the range also refers; null for an empty cell or a null column.</summary>
    public double? Read(CsvRow row, CsvColumn? column, double min, double max) =>
        column is not null && (column.UnitSize ??= UnitSize(column.Name)) is { } size
            ? row.OptionalNumber(column, min / size, max / size) * size
            : null;

    private double? UnitSize(string name)
    {
        foreach (string stem in stems)
        {
            foreach (var (suffix, size) in units)
            {
                if (name.StartsWith(stem, StringComparison.Ordinal) && name.AsSpan(stem.Length).SequenceEqual(suffix))
                {
                    return size;
                }
            }
        }

        return null;
    }
}
