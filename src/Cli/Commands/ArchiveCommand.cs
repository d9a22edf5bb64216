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
        new Command("archive", "Shows, re-indexes or reprocesses a campaign's archive.") { Serve(), Reindex(), Reprocess(), Acknowledge() }
            .WithExamples("ionohil archive serve out/campaign");

    private static Argument<string> Folder() => new("ARCHIVE") { Description = "The folder that a campaign wrote." };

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
        Command command = new("acknowledge", "Says that you have checked a transmitter that could not be confirmed off.") { folder };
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

    private static Command Reprocess()
    {
        Argument<string> folder = Folder();
        Option<string> calibration = new("--calibration") { Description = "In place of each sounding's own.", HelpName = "FILE" };
        Option<string> station = new("--station") { Description = "In place of each sounding's own.", HelpName = "FILE" };
        Option<string> from = new("--from") { Description = "Only soundings from this UTC date or time on.", HelpName = "TIME" };
        Option<string> to = new("--to") { Description = "Only soundings before this UTC date or time.", HelpName = "TIME" };
        Command command = new("reprocess", "Makes new results from an archive's recordings, and keeps the old ones.")
        {
            folder, calibration, station, from, to,
        };
        command.SetAction((parsed, cancellation) =>
        {
            DateTimeOffset? Time(Option<string> option) => parsed.GetValue(option) is not { } text ? null
                : ScheduleTable.ParseUtc(text) ?? throw new InputException(
                    $"{option.Name} takes a date or time such as 2027-03-01 or 2027-03-01T06:00, not {Hints.Quote(text)}.");

            var (first, end) = (Time(from), Time(to));
            if (first >= end)
            {
                throw new InputException("--to must be later than --from.");
            }

            SoundingSettings? settings = parsed.GetValue(station) is { } path ? SoundingSettings.Load(path) : null;
            Calibration? given = parsed.GetValue(calibration) is { } file ? CalibrationFile.Read(file) : null;
            using ArchiveWriter writer = ArchiveWriter.Open(parsed.GetRequiredValue(folder));
            return Task.FromResult(Reprocess(
                writer,
                new(writer, settings, given),
                id => !(id.Slot < first || id.Slot >= end),
                parsed.InvocationConfiguration,
                cancellation));
        });
        return command.WithExamples("ionohil archive reprocess archive --calibration calibration.json --from 2027-03-01");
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

    private static int Reprocess(
        ArchiveWriter writer, Reprocessing reprocessing, Func<SoundingId, bool> isWanted, InvocationConfiguration console,
        CancellationToken cancellation)
    {
        try
        {
            writer.Reconcile();
        }
        catch (IndexLostException)
        {
            Rebuild(writer, console.Error, cancellation);
        }

        using ProgressDisplay progress = new(console.Error);
        progress.Report("Reprocessing");
        reprocessing.FinishQueue(cancellation);
        StoredSounding[] soundings = [.. writer.Archive.Soundings().Where(sounding => isWanted(sounding.Id))];
        List<Reprocessed> outcomes = [];
        foreach (var (done, sounding) in soundings.Index())
        {
            cancellation.ThrowIfCancellationRequested();
            try
            {
                outcomes.Add(reprocessing.Run(sounding, cancellation));
            }
            catch (InputException failure)
            {
                progress.WriteLine($"warning: {failure.Message}");
            }

            progress.Report((done + 1.0) / soundings.Length);
        }

        progress.Dispose();
        int Count(Reprocessed kind) => outcomes.Count(outcome => outcome == kind);
        console.Output.WriteLine(
            Invariant($"Reprocessed: {Count(Reprocessed.Done)}. Up to date: {Count(Reprocessed.UpToDate)}. ")
            + Invariant($"Without a recording: {Count(Reprocessed.NoRecording)}. Failed: {soundings.Length - outcomes.Count}."));
        return outcomes.Count < soundings.Length ? CommandRunner.BadInput : CommandRunner.Done;
    }
}
