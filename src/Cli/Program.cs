using System.CommandLine;

namespace IonoHil.Cli;

internal static partial class Program
{
    private static Task<int> Main(string[] args) => CommandRunner.RunAsync(Commands(), args, Console.Out, Console.Error);

    internal static RootCommand Commands()
    {
        RootCommand root = new("Sounds the ionosphere with a chirp, predicts the o and x echoes, and sizes local disturbances.");
        AddDemo(root);
        AddInit(root);
        AddSound(root);
        AddSimulate(root);
        AddProcess(root);
        AddCompare(root);
        AddEmulate(root);
        AddDoctor(root);
        AddCalibrate(root);
        AddCampaign(root);
        AddArchiveCommands(root);
        AddFigures(root);
        return root;
    }

    static partial void AddDemo(RootCommand root);
    static partial void AddInit(RootCommand root);
    static partial void AddSound(RootCommand root);
    static partial void AddSimulate(RootCommand root);
    static partial void AddProcess(RootCommand root);
    static partial void AddCompare(RootCommand root);
    static partial void AddEmulate(RootCommand root);
    static partial void AddDoctor(RootCommand root);
    static partial void AddCalibrate(RootCommand root);
    static partial void AddCampaign(RootCommand root);
    static partial void AddArchiveCommands(RootCommand root);
    static partial void AddFigures(RootCommand root);
}
