using System.CommandLine;

namespace IonoHil.Cli;

internal static partial class Program
{
    static partial void AddInit(RootCommand root)
    {
        root.Add(InitCommand.Create());
        HelpExamples.ShowInHelp(root.WithExamples("ionohil demo", "ionohil compare --help"));
    }
}
