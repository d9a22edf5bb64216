using System.Globalization;
using System.Text.RegularExpressions;
using static System.FormattableString;

namespace IonoHil.Station.Archives;

/// <summary>
/// Names a sounding by its slot, as in 20270301T060000Z. A slot that comes again, because the clock was set back, gets "-2" and
/// so on. Ids sort by time as plain text.
/// </summary>
internal sealed partial record SoundingId
{
    private const string SlotFormat = "yyyyMMdd'T'HHmmss'Z'";

    private SoundingId(string text, DateTimeOffset slot) => (Text, Slot) = (text, slot);

    public static IComparer<SoundingId> Order { get; } =
        Comparer<SoundingId>.Create((first, second) => string.CompareOrdinal(first.Text, second.Text));

    public string Text { get; }

    /// <summary>To the second.</summary>
    public DateTimeOffset Slot { get; }

    /// <summary>Its folder below the archive's, such as 2027/03/01/20270301T060000Z.</summary>
    public string Folder => $"{Text[..4]}/{Text[4..6]}/{Text[6..8]}/{Text}";

    public static SoundingId Of(DateTimeOffset slot, int copy = 1) =>
        Parse(copy == 1 ? Stamp(slot) : Invariant($"{Stamp(slot)}-{copy}"))!;

    /// <summary>A text that sorts at or before every id from this time on, and after every earlier one.</summary>
    public static string Stamp(DateTimeOffset time) => time.UtcDateTime.ToString(SlotFormat, CultureInfo.InvariantCulture);

    public static SoundingId? Parse(string? text)
    {
        if (text is null || !Shape().IsMatch(text))
        {
            return null;
        }

        // A day's timeline has thousands of these, and the general parser of dates is slow.
        int Pair(int at) => (10 * (text[at] - '0')) + (text[at + 1] - '0');
        var (year, month, day) = ((100 * Pair(0)) + Pair(2), Pair(4), Pair(6));
        return month is >= 1 and <= 12 && day >= 1 && day <= DateTime.DaysInMonth(year, month) && Pair(9) < 24
            ? new(text, new(year, month, day, Pair(9), Pair(11), Pair(13), TimeSpan.Zero))
            : null;
    }

    public override string ToString() => Text;

    [GeneratedRegex(@"\A[12][0-9]{7}T[0-9]{2}([0-5][0-9]){2}Z(-[1-9][0-9]{0,8})?\z")]
    private static partial Regex Shape();
}
