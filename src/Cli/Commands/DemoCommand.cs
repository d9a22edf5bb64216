using System.CommandLine;
using IonoHil.Cli.Support;
using IonoHil.Compare.Models.Moving;
using IonoHil.Compare.Outcome;
using IonoHil.Formats.Models;
using IonoHil.Station.Analysis;
using IonoHil.Station.Campaigns;
using IonoHil.Station.Settings;

namespace IonoHil.Cli.Commands;

internal static class DemoCommand
{
    private const string StationName = "firmware-config/emulated.toml", WaveName = "wave.toml";
    private const string Paper = "paper", Wave = "wave";

    /// <summary>Two periods of the wave.</summary>
    private const int WaveSoundings = 18;

    public static Command Create()
    {
        OutputOption output = new("out/demo");
        Option<string> sky = new Option<string>("--sky")
        {
            Description = "One sounding of the paper's disturbance, or a sequence under a travelling wave.",
            DefaultValueFactory = _ => Paper,
        }.AcceptOnlyFromAmong(Paper, Wave);
        Command command = new("demo", "Sounds an emulated ionosphere through the serial driver, and sizes its disturbance.")
        {
            sky, output,
        };
        command.SetAction((parsed, cancellation) =>
        {
            StationFile station = StationFile.Parse(Resource(StationName), StationName);
            Action<StationFile, string, InvocationConfiguration, CancellationToken> run = parsed.GetValue(sky) == Wave
                ? RunWave
                : SoundCommand.Run;
            run(station, output.CreateFolder(parsed), parsed.InvocationConfiguration, cancellation);
            return Task.CompletedTask;
        });
        return command.WithExamples("ionohil demo --out out/demo", "ionohil demo --sky wave --out out/wave");
    }

    private static string Resource(string name)
    {
        using StreamReader text = new(typeof(DemoCommand).Assembly.GetManifestResourceStream(name)!);
        return text.ReadToEnd();
    }

    private static void RunWave(
        StationFile station, string folder, InvocationConfiguration console, CancellationToken cancellation)
    {
        OwnFiles.Check(folder, TrackingRun.FileNames);
        ComparisonRun.WarmUp();
        using ProgressDisplay progress = new(console.Error);
        progress.Report($"Making {WaveSoundings} sweeps with an emulated DDS-Sweeper");
        Frame[] frames = EmulatedSequence.Sound(
            station, ModelFile.Parse(Resource(WaveName), WaveName), WaveSoundings,
            Path.Combine(folder, "traces"), progress, cancellation);
        progress.Report("Tracking");
        Tracker tracker =
            new(time => progress.Report((time - frames[0].Time) / (frames[^1].Time - frames[0].Time)), cancellation);
        TrackCommand.Finish(new(tracker.Run(frames), []), folder, progress, console);
    }
}
