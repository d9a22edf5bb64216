namespace IonoHil.Scaling.Values;

/// <summary>A scaled value with its 95% interval. What the sounding cannot tell is null.</summary>
/// <param name="Value">Null where only a bound is known.</param>
/// <param name="Low">The lower bound.</param>
/// <param name="High">The upper bound.</param>
internal sealed record Characteristic(double? Value, double? Low, double? High)
{
    /// <summary>By URSI's rules of accuracy, a value that may be off by more than this share is doubtful.</summary>
    private const double DoubtfulShare = 0.02;

    /// <summary>URSI's descriptive letter: what stood in the way. See <see cref="Letter"/>.</summary>
    public char? Descriptor { get; init; }

    /// <summary>It was worked out from the other mode: <see cref="Letter.FromExtraordinary"/> or its opposite.</summary>
    public char? Source { get; init; }

    /// <summary>URSI's qualifying letter: how far the number can be trusted.</summary>
    public char? Qualifier => this switch
    {
        { Value: null, Low: not null } => Letter.GreaterThan,
        { Value: null, High: not null } => Letter.LessThan,
        { Source: { } source } => source,

        // URSI's reading error is about one standard deviation, a quarter of the interval.
        _ when (High - Low) / 4 > DoubtfulShare * Value => Letter.Doubtful,
        _ => null,
    };

    /// <summary>The number that a table shows beside the letters: the value, or else the bound.</summary>
    public double? Shown => Value ?? Low ?? High;

    /// <summary>No number, and the letter that says why.</summary>
    public static Characteristic Absent(char? descriptor = null) => new(null, null, null) { Descriptor = descriptor };

    public static Characteristic Around(double value, double halfWidth) => new(value, value - halfWidth, value + halfWidth);

    public Characteristic Widened(double by) => this with { Low = Low - by, High = High + by };

    /// <summary>The same in other terms, by a rising function.</summary>
    public Characteristic Map(Func<double, double> rising)
    {
        double? Of(double? number) => number is { } known ? rising(known) : null;
        return this with { Value = Of(Value), Low = Of(Low), High = Of(High) };
    }
}

/// <summary>The letters of the URSI Handbook of Ionogram Interpretation and Reduction that are used here.</summary>
internal static class Letter
{
    /// <summary>Qualifying letters.</summary>
    public const char GreaterThan = 'D', LessThan = 'E', FromExtraordinary = 'J', FromOrdinary = 'O', Doubtful = 'U';

    /// <summary>Descriptive letters.</summary>
    public const char Blanketed = 'A', Absorbed = 'B', AboveSweep = 'D', BelowSweep = 'E', Spread = 'F', TooThin = 'G';

    /// <summary>Descriptive letters.</summary>
    public const char Stratified = 'H', NoCusp = 'L', ModeUnsure = 'M', Ambiguous = 'N', RangeSpread = 'Q', Faded = 'R';

    /// <summary>Descriptive letters.</summary>
    public const char Interfered = 'S', Forked = 'V', AboveRange = 'W', NoSpread = 'X';
}
