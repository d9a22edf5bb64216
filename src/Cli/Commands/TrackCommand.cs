using System.CommandLine;
using System.Globalization;
using IonoHil.Cli.Support;
using IonoHil.Compare;
using IonoHil.Compare.Outcome;
using IonoHil.Core;
using IonoHil.Formats.Text;
using IonoHil.Reports.Moving;
using IonoHil.Station.Analysis;

namespace IonoHil.Cli.Commands;

internal static class TrackCommand
{
    private const int MostEventsShown = 5;

    public static Command Create()
    {
        SoundingInputs inputs = new();
        Option<string?> from = new("--from")
        {
            HelpName = "TIME",
            Description = "Leave out soundings before this time in UTC, such as 2024-05-11T13:30.",
        };
        Option<string?> to = new("--to")
        {
            HelpName = "TIME",
            Description = "Leave out soundings after this time, or after this whole day.",
        };
        SlurmOptions slurm = new();
        OutputOption output = new("out/track");
        Command command =
            new("track", "Finds and sizes travelling waves, fronts and blobs in a sequence of soundings, or in an archive.")
        {
            inputs.Paths, inputs.Station, inputs.HeightStep, inputs.PathKm, from, to, output,
        };
        command.SetAction((parsed, cancellation) =>
        {
            string[] paths = inputs.CheckedPaths(parsed);
            var (first, last) =
                (Time(parsed, from, TimeSpan.Zero), Time(parsed, to, TimeSpan.FromDays(1) - TimeSpan.FromTicks(1)));
            CompareSetup setup = new(inputs.Request(parsed), null, cancellation);
            string folder = output.CreateFolder(parsed);
            OwnFiles.Check(folder, TrackingRun.FileNames, paths);
            ComparisonRun.WarmUp();
            using ProgressDisplay progress = new(parsed.InvocationConfiguration.Error);
            IEnumerable<TrackingShare> Split(int most)
            {
                progress.Report("Reading the soundings");
                SequenceSource source = new(setup);
                SequenceEntry[] entries =
                    source.Find(paths, setup.SettingsFiles.Append(folder), time => !(time < first || time > last), cancellation);
                return TrackingShare.Split(entries, source.Notes, most);
            }

            return Task.FromResult(slurm.Run(
                parsed,
                folder,
                Split,
                share =>
                {
                    progress.Report(
                        $"Tracking {SoundingInputs.Count(share.Blocks.SelectMany(block => block).Distinct().Count(), "sounding")}");
                    return share.Run(setup, progress, cancellation);
                },
                parts =>
                {
                    Finish(TrackingPart.Merge([.. parts]), folder, progress, parsed.InvocationConfiguration);
                    return CommandRunner.Done;
                }));
        });
        return slurm.AddTo(command).WithExamples(
            "ionohil track traces/ --station station.toml",
            "ionohil track out/campaign --out out/track",
            "ionohil track day.SAO --from 2024-05-11T13:30 --to 2024-05-11T16:00");
    }

    /// <summary>Writes a run's files and prints its summary.</summary>
    public static void Finish(TrackingRun run, string folder, ProgressDisplay progress, InvocationConfiguration console)
    {
        progress.Report("Drawing");
        run.Write(folder);
        progress.Dispose();
        console.Error.WriteWarnings(run.Warnings);
        string[] lines =
        [
            TrackingText.Statement(run.Result),
            .. run.Result.Events.Take(MostEventsShown).SelectMany(TrackingText.Lines),
            $"Report: {Path.Combine(folder, EventsPage.FileName)}",
        ];
        Array.ForEach(lines, line => console.Output.WriteLine(Terminal.Plain(line)));
    }

    private static DateTimeOffset? Time(ParseResult parsed, Option<string?> option, TimeSpan intoDay) =>
        parsed.GetValue(option) switch
        {
            null => null,
            [_, _, _, _, '-', ..] text when DateTimeOffset.TryParse(
                text, CultureInfo.InvariantCulture, DateTimeStyles.AssumeUniversal, out var time)
                && time.Year < 9999 => text.Contains(':') ? time : time + intoDay,
            var text =>
                throw new InputException($"{option.Name} is {Hints.Quote(text)}, but must be written as 2024-05-11T13:30."),
        };
}
