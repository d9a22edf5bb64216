using System.CommandLine;
using System.Globalization;
using System.Net;
using IonoHil.Core;
using IonoHil.Formats.Text;
using IonoHil.Station.Live;

namespace IonoHil.Cli.Support;

/// <summary>The <c>--listen</c> option of the commands that serve the page.</summary>
internal sealed class ListenOption : Option<string>
{
    public ListenOption()
        : base("--listen")
    {
        Description = "Where to serve the page: a port on this computer alone, or ADDRESS:PORT. "
            + $"[default: {LiveServer.UsualAddress}, or a free port if that is taken]";
        HelpName = "ADDRESS";
    }

    /// <summary>Null where the option is not given.</summary>
    public IPEndPoint? Address(ParseResult parsed)
    {
        if (parsed.GetValue(this) is not { } text)
        {
            return null;
        }

        int colon = text.LastIndexOf(':');
        string host = colon < 0 ? "localhost" : text[..colon];

        // IPAddress also reads "0" and "1.2" as addresses, and nobody should open a page to the network by a slip.
        IPAddress? address = host.Equals("localhost", StringComparison.OrdinalIgnoreCase) ? IPAddress.Loopback
            : (host.StartsWith('[') || host.Count('.') == 3) && IPAddress.TryParse(host, out IPAddress? named) ? named
            : null;
        return address is not null
            && ushort.TryParse(text.AsSpan(colon + 1), NumberStyles.None, CultureInfo.InvariantCulture, out ushort port)
            ? new(address, port)
            : throw new InputException($"--listen takes a port or ADDRESS:PORT, as in 127.0.0.1:8073, not {Hints.Quote(text)}.");
    }

    /// <summary>Starts the server and prints where it is.</summary>
    public async Task<LiveServer> ServeAsync(ParseResult parsed, LiveRoutes routes)
    {
        IPEndPoint? address = Address(parsed);
        LiveServer server = await LiveServer.StartAsync(routes, address);
        InvocationConfiguration console = parsed.InvocationConfiguration;
        if (address is not null && !IPAddress.IsLoopback(address.Address))
        {
            console.Error.WriteWarnings(["The page has no password: whoever can reach this address can read the archive."]);
        }

        console.Output.WriteLine($"Page: {server.Url}");
        console.Output.Flush();
        return server;
    }
}
