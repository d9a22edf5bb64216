using System.CommandLine;

namespace IonoHil.Cli;

internal static partial class Program
{
    static partial void AddProcess(RootCommand root) => root.Add(ProcessCommand.Create());
}
