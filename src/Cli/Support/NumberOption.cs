using System.CommandLine;
using System.Globalization;
using IonoHil.Core;
using IonoHil.Formats.Text;
using IonoHil.Scaling.Paths;
using static System.FormattableString;

namespace IonoHil.Cli.Support;

/// <summary>An option that takes a number within a range, with a decimal point or comma.</summary>
internal sealed class NumberOption : Option<string>
{
    private readonly double min, max;

    public NumberOption(string name, string unit, double min, double max, string description)
        : base(name) => (HelpName, Description, this.min, this.max) = (unit, description, min, max);

    public static NumberOption PathKm() => new(
        "--path-km", "KM", 0, Midpoint.LongestPathKm, "The distance to the transmitter, in place of the station file's.");

    /// <summary>Null where the option is not given.</summary>
    public double? Number(ParseResult parsed) => parsed.GetValue(this) is not { } text ? null
        : double.TryParse(text.Replace(',', '.'), NumberStyles.Float, CultureInfo.InvariantCulture, out double number)
            && number >= min && number <= max ? number
        : throw new InputException(Invariant($"{Name} is {Hints.Quote(text)}, but must be a number from {min} to {max}."));
}
