using IonoHil.Formats.Text;

namespace IonoHil.Station.Settings;

/// <summary>The table [alerts]: where a campaign tells of an outage, a recovery and a new event.</summary>
/// <param name="Webhook">Gets each alert as JSON, by POST.</param>
/// <param name="Command">A program and its arguments. No shell reads them.</param>
internal sealed record AlertsTable(Uri? Webhook, IReadOnlyList<string>? Command)
{
    public const string Name = "alerts";

    public static AlertsTable Read(TomlSection table)
    {
        table.AllowOnly("webhook", "command");
        return new(
            table.OptionalText("webhook") is not { } address ? null
            : Uri.TryCreate(address, UriKind.Absolute, out Uri? uri) && uri.Scheme is "http" or "https" ? uri
            : throw table.Error("webhook", "webhook must be an address that begins with http:// or https://."),
            table.OptionalTexts("command") switch
            {
                null => null,
                [{ Length: > 0 } program, .. var arguments] => [Located(program, table.Path), .. arguments],
                _ => throw table.Error("command", "command must name a program, as in [\"./notify\", \"--loud\"]."),
            });
    }

    /// <summary>A bare name is looked for on the system's path, and any other counts from the station file's folder.</summary>
    private static string Located(string program, string stationPath) =>
        Path.GetFileName(program) == program ? program : Path.Combine(Path.GetDirectoryName(stationPath) ?? "", program);
}
