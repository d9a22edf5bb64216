using System.CommandLine;

namespace IonoHil.Cli;

internal static partial class Program
{
    static partial void AddFigures(RootCommand root) => root.Add(FiguresCommand.Create());
}
