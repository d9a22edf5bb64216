using System.Globalization;
using System.Net;

namespace IonoHil.Reports.Html;

/// <summary>A piece of HTML. Text can enter one only through <see cref="Of"/>, which escapes it.</summary>
internal readonly record struct Markup
{
    private readonly string? html;

    private Markup(string html) => this.html = html;

    public static Markup None => default;

    /// <summary>The literal parts are HTML. Values are escaped, unless they are markup or a sequence of it.</summary>
    public static Markup Of(FormattableString template)
    {
        object?[] values = [.. template.GetArguments().Select(value => value switch
        {
            Markup or double or int => value,
            IEnumerable<Markup> pieces => string.Join('\n', pieces),
            _ => WebUtility.HtmlEncode(Convert.ToString(value, CultureInfo.InvariantCulture)),
        })];
        return new(string.Format(CultureInfo.InvariantCulture, template.Format, values));
    }

    /// <summary>The style sheet that is embedded in this assembly.</summary>
    public static Markup StyleSheet(string resourceName)
    {
        using StreamReader css = new(typeof(Markup).Assembly.GetManifestResourceStream(resourceName)!);
        return new($"<style>\n{css.ReadToEnd()}</style>");
    }

    public override string ToString() => html ?? "";
}
