using System.CommandLine;

namespace IonoHil.Cli;

internal static partial class Program
{
    static partial void AddSimulate(RootCommand root) => root.Add(SimulateCommand.Create());
}
