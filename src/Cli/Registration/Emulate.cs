using System.CommandLine;

namespace IonoHil.Cli;

internal static partial class Program
{
    static partial void AddEmulate(RootCommand root) => root.Add(EmulateCommand.Create());
}
