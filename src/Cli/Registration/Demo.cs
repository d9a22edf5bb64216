using System.CommandLine;

namespace IonoHil.Cli;

internal static partial class Program
{
    static partial void AddDemo(RootCommand root) => root.Add(DemoCommand.Create());
}
