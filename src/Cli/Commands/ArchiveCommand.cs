using System.CommandLine;
using IonoHil.Cli.Support;
using IonoHil.Core;
using IonoHil.Core.Calibrations;
using IonoHil.Formats.Calibrations;
using IonoHil.Formats.Text;
using IonoHil.Station.Archives;
using IonoHil.Station.Live;
using IonoHil.Station.Settings;
using static System.FormattableString;

namespace IonoHil.Cli.Commands;

internal static class ArchiveCommand
{
    public static Command Create() =>
        new Command("archive", "Shows, re-indexes or reprocesses a campaign's archive.") { Serve(), Reindex(),
            ReprocessCommand.Create(), Acknowledge() }
            .WithExamples("ionohil archive serve out/campaign");

    public static Argument<string> Folder() => new("ARCHIVE") { Description = "The folder that a campaign wrote." };

    /// <summary>Brings the index up to date, by rebuilding it if need be.</summary>
    public static void Reconcile(ArchiveWriter writer, TextWriter error, CancellationToken cancellation)
    {
        try
        {
            writer.Reconcile();
        }
        catch (IndexLostException)
        {
            Rebuild(writer, error, cancellation);
        }
    }

    private static Command Serve()
    {
        Argument<string> folder = Folder();
        ListenOption listen = new();
        Command command = new("serve", "Serves the page for an archive until interrupted, and changes nothing in it.")
        {
            folder, listen,
        };
        command.SetAction(async (parsed, cancellation) =>
        {
            listen.Address(parsed);
            Archive archive = Archive.Open(parsed.GetRequiredValue(folder));
            using BorrowedIndex index = new(
                archive, warning => parsed.InvocationConfiguration.Error.WriteWarnings([warning]), cancellation);
            await using LiveServer server = await listen.ServeAsync(parsed, new(archive, index.Index, null));
            await Task.Delay(Timeout.Infinite, cancellation).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        });
        return command.WithExamples("ionohil archive serve out/campaign --listen 8080");
    }

    private static Command Acknowledge()
    {
        Argument<string> folder = Folder();
        Command command =
            new("acknowledge", "Says that you have checked a transmitter that could not be confirmed off.") { folder };
        command.SetAction(parsed =>
        {
            Archive archive = Archive.Open(parsed.GetRequiredValue(folder));
            bool isOpen = TransmitterNote.Find(archive) is not null;
            File.Delete(TransmitterNote.PathIn(archive));
            parsed.InvocationConfiguration.Output.WriteLine(isOpen ? "Acknowledged." : "There is nothing to acknowledge.");
        });
        return command.WithExamples("ionohil archive acknowledge out/campaign");
    }

    private static Command Reindex()
    {
        Argument<string> folder = Folder();
        Command command = new("reindex", "Rebuilds an archive's index and its events from the files.") { folder };
        command.SetAction((parsed, cancellation) =>
        {
            using ArchiveWriter writer = ArchiveWriter.Open(parsed.GetRequiredValue(folder));
            int count = Rebuild(writer, parsed.InvocationConfiguration.Error, cancellation);
            parsed.InvocationConfiguration.Output.WriteLine(Invariant($"Soundings indexed: {count}."));
            return Task.CompletedTask;
        });
        return command.WithExamples("ionohil archive reindex out/campaign");
    }

    private static int Rebuild(ArchiveWriter writer, TextWriter error, CancellationToken cancellation)
    {
        using ProgressDisplay progress = new(error);
        progress.Report("Indexing");
        int total = writer.Archive.Soundings().Count(), done = 0;
        return writer.Reindex(
            row =>
            {
                progress.Report((double)++done / total);
                if (row.Error is not null)
                {
                    progress.WriteLine($"warning: {row.Id.Folder}: {row.Error}");
                }
            },
            cancellation);
    }
}
