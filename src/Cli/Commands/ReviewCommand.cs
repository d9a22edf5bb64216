using System.CommandLine;
using System.ComponentModel;
using System.Diagnostics;
using System.Net;
using IonoHil.Cli.Support;
using IonoHil.Core;
using IonoHil.Station.Analysis;
using IonoHil.Station.Archives;
using IonoHil.Station.Live;
using IonoHil.Station.Review;

namespace IonoHil.Cli.Commands;

internal static class ReviewCommand
{
    public static Command Create()
    {
        SoundingInputs inputs = new();
        ListenOption listen = new() { Description = "A port on this computer. [default: any free one]", HelpName = "PORT" };
        Option<bool> noBrowser = new("--no-browser") { Description = "Only print the page's address." };
        Command command = new("review", "Opens soundings, a folder or an archive in the browser, to correct their scaling.")
        {
            inputs.Paths, inputs.Station, inputs.HeightStep, inputs.PathKm, listen, noBrowser,
        };
        command.SetAction(async (parsed, cancellation) =>
        {
            InvocationConfiguration console = parsed.InvocationConfiguration;
            IPEndPoint address = listen.Address(parsed) ?? new(IPAddress.Loopback, 0);
            if (!IPAddress.IsLoopback(address.Address))
            {
                throw new InputException(
                    "review changes files, so it listens only on this computer. From another, forward the port by ssh.");
            }

            CompareSetup setup = new(inputs.Request(parsed), null, cancellation);
            string[] paths = inputs.CheckedPaths(parsed);
            ReviewSet set = new(SoundingInputs.Find(paths, setup.SettingsFiles).Files, setup);
            if (set.Inputs.Count == 1)
            {
                set.Count(0, cancellation); // A lone file that cannot be read is better named here than in a page.
            }

            ReviewRoutes routes = new(set);
            await using (LiveServer server = await LiveServer.StartAsync(routes, address))
            {
                string page = $"{server.Url}#token={routes.Token}";
                console.Output.WriteLine($"Page: {page}");
                console.Output.WriteLine("Each correction is stored at once, beside its sounding. Ctrl-C ends the review.");
                console.Output.Flush();
                _ = parsed.GetValue(noBrowser) || Terminal.Columns(console.Error) is null
                    ? null
                    : Task.Run(() => Browse(page), cancellation);
                await Task.Delay(Timeout.Infinite, cancellation).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            }

            foreach (Archive archive in set.Corrected)
            {
                Renew(archive, console);
            }
        });
        return command.WithExamples("ionohil review soundings/ --station station.toml", "ionohil review out/campaign");
    }

    private static void Browse(string page)
    {
        // Without a desktop, a text browser would take over the terminal.
        if (OperatingSystem.IsLinux()
            && (Environment.GetEnvironmentVariable("DISPLAY") ?? Environment.GetEnvironmentVariable("WAYLAND_DISPLAY")) is null)
        {
            return;
        }

        try
        {
            Process.Start(new ProcessStartInfo(page) { UseShellExecute = true })?.Dispose();
        }
        catch (Win32Exception)
        {
            // The address has been printed.
        }
    }

    private static void Renew(Archive archive, InvocationConfiguration console)
    {
        try
        {
            using ArchiveWriter writer = ArchiveWriter.Open(archive.Root);
            console.Output.WriteLine("Making new results for the corrected soundings.");
            ArchiveCommand.Reconcile(writer, console.Error, CancellationToken.None);
            console.Error.WriteWarnings(new Reprocessing(writer, null, null)
                .ApplyCorrections(DateTime.MaxValue, CancellationToken.None));
        }
        catch (IOException failure)
        {
            console.Error.WriteWarnings(
                [$"The corrections are stored, but have no results yet ({failure.Message}) A running campaign makes them within "
                    + "minutes, and so does `ionohil archive reprocess`."]);
        }
    }
}
