using System.CommandLine;

namespace IonoHil.Cli;

internal static partial class Program
{
    static partial void AddArchiveCommands(RootCommand root) => root.Add(ArchiveCommand.Create());
}
