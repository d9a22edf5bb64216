using System.CommandLine;
using IonoHil.Cli.Support;
using IonoHil.Core;
using IonoHil.Core.Calibrations;
using IonoHil.Formats.Calibrations;
using IonoHil.Formats.Text;
using IonoHil.Station.Archives;
using IonoHil.Station.Jobs;
using IonoHil.Station.Settings;
using static System.FormattableString;

namespace IonoHil.Cli.Commands;

internal static class ReprocessCommand
{
    public static Command Create()
    {
        Argument<string> folder = ArchiveCommand.Folder();
        Option<string> calibration = new("--calibration") { Description = "In place of each sounding's own.", HelpName = "FILE" };
        Option<string> station = new("--station") { Description = "In place of each sounding's own.", HelpName = "FILE" };
        Option<string> from = new("--from") { Description = "Only soundings from this UTC date or time on.", HelpName = "TIME" };
        Option<string> to = new("--to")
        {
            Description = "Only soundings before this UTC date or time. The date of --from means that one day.",
            HelpName = "TIME",
        };
        SlurmOptions slurm = new();
        Command command = new("reprocess", "Makes new results from an archive's recordings, and keeps the old ones.")
        {
            folder, calibration, station, from, to,
        };
        command.SetAction((parsed, cancellation) =>
        {
            var (first, end) = (Time(parsed, from), Time(parsed, to));
            end = first == end && end?.TimeOfDay == TimeSpan.Zero ? end?.AddDays(1) : end;
            if (first >= end)
            {
                throw new InputException("--to must be later than --from.");
            }

            Job job = new(
                parsed.GetRequiredValue(folder),
                parsed.GetValue(station) is { } path ? SoundingSettings.Load(path) : null,
                parsed.GetValue(calibration) is { } file ? CalibrationFile.Read(file) : null,
                id => !(id.Slot < first || id.Slot >= end),
                parsed.InvocationConfiguration,
                cancellation);

            // One process keeps the archive from its first step to its last. Tasks share it among themselves alone.
            using ArchiveWriter? whole = slurm.IsGiven(parsed) ? null : ArchiveWriter.Open(job.Folder);
            T With<T>(bool isShared, Func<ArchiveWriter, T> step)
            {
                using ArchiveWriter? own = whole is null ? ArchiveWriter.Open(job.Folder, isShared) : null;
                return step(own ?? whole!);
            }

            return Task.FromResult(slurm.Run(
                parsed,
                job.Folder,
                most => With(false, writer => job.Split(writer, most)),
                days => With(true, writer => job.Work(writer, days)),
                parts => With(false, writer => job.Merge(writer, [.. parts]))));
        });
        return slurm.AddTo(command)
            .WithExamples("ionohil archive reprocess archive --calibration calibration.json --from 2027-03-01");
    }

    private static DateTimeOffset? Time(ParseResult parsed, Option<string> option) =>
        parsed.GetValue(option) is not { } text ? null
        : ScheduleTable.ParseUtc(text) ?? throw new InputException(
            $"{option.Name} takes a date or time such as 2027-03-01 or 2027-03-01T06:00, not {Hints.Quote(text)}.");

    private sealed record Day(DateTimeOffset Start, int Soundings);

    private sealed record Job(
        string Folder, SoundingSettings? Station, Calibration? Calibration, Func<SoundingId, bool> IsWanted,
        InvocationConfiguration Console, CancellationToken Cancellation)
    {
        public Day[][] Split(ArchiveWriter writer, int most)
        {
            Reconcile(writer);
            new Reprocessing(writer, null, null).FinishQueue(Cancellation);
            return JobArray.Cut(
                [
                    .. writer.Archive.Soundings().Where(one => IsWanted(one.Id)).CountBy(one => one.Id.Slot.UtcDateTime.Date)
                        .Select(day => new Day(new(day.Key, TimeSpan.Zero), day.Value)),
                ],
                most);
        }

        /// <summary>The count of each outcome.</summary>
        public int[] Work(ArchiveWriter writer, Day[] days)
        {
            using ProgressDisplay progress = new(Console.Error);
            progress.Report("Reprocessing");
            Reprocessing reprocessing = new(writer, Station, Calibration);
            int[] counts = new int[Enum.GetValues<Reprocessed>().Length];
            double total = days.Sum(day => day.Soundings);
            foreach (var (outcome, error) in days.SelectMany(day => reprocessing.RunDay(day.Start, IsWanted, Cancellation)))
            {
                counts[(int)outcome]++;
                progress.Report(counts.Sum() / total);
                if (error is not null)
                {
                    progress.WriteLine($"warning: {error}");
                }
            }

            return counts;
        }

        public int Merge(ArchiveWriter writer, int[][] parts)
        {
            Reconcile(writer);
            int Count(Reprocessed kind) => parts.Sum(part => part[(int)kind]);
            Console.Output.WriteLine(
                Invariant($"Reprocessed: {Count(Reprocessed.Done)}. Up to date: {Count(Reprocessed.UpToDate)}. ")
                + Invariant($"Without a recording: {Count(Reprocessed.NoRecording)}. Failed: {Count(Reprocessed.Failed)}."));
            return Count(Reprocessed.Failed) > 0 ? CommandRunner.BadInput : CommandRunner.Done;
        }

        private void Reconcile(ArchiveWriter writer) => ArchiveCommand.Reconcile(writer, Console.Error, Cancellation);
    }
}
