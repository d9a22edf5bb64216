namespace IonoHil.Driver.Acquisition;

internal enum Health
{
    Good,
    Doubtful,
    Failed,
}

/// <summary>The result of one check of a station.</summary>
/// <param name="Health">Whether the station can sound.</param>
/// <param name="Subject">What was checked, in a word or two.</param>
/// <param name="Text">What was found.</param>
/// <param name="Advice">What to do about it, unless the text says so.</param>
internal sealed record Finding(Health Health, string Subject, string Text, string? Advice = null);
