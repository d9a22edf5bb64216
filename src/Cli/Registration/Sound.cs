using System.CommandLine;

namespace IonoHil.Cli;

internal static partial class Program
{
    static partial void AddSound(RootCommand root) => root.Add(SoundCommand.Create());
}
