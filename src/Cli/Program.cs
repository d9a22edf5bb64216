using System.CommandLine;
using IonoHil.Cli.Commands;
using IonoHil.Cli.Support;

namespace IonoHil.Cli;

internal static class Program
{
    internal static RootCommand Commands()
    {
        RootCommand root = new("Sounds the ionosphere with a chirp, predicts the o and x echoes, and sizes local disturbances.")
        {
            DemoCommand.Create(),
            InitCommand.Create(),
            SoundCommand.Create(),
            SimulateCommand.Create(),
            ProcessCommand.Create(),
            ScaleCommand.Create(),
            CompareCommand.Create(),
            TrackCommand.Create(),
            ReviewCommand.Create(),
            EmulateCommand.Create(),
            DoctorCommand.Create(),
            CalibrateCommand.Create(),
            CampaignCommand.Create(),
            ArchiveCommand.Create(),
            FiguresCommand.Create(),
        };
        HelpExamples.ShowInHelp(root.WithExamples("ionohil demo", "ionohil compare --help"));
        return root;
    }

    private static Task<int> Main(string[] args) => CommandRunner.RunAsync(Commands(), args, Console.Out, Console.Error);
}
