using System.CommandLine;

namespace IonoHil.Cli;

internal static partial class Program
{
    static partial void AddCompare(RootCommand root) => root.Add(CompareCommand.Create());
}
