using System.CommandLine;

namespace IonoHil.Cli;

internal static partial class Program
{
    static partial void AddCalibrate(RootCommand root) => root.Add(CalibrateCommand.Create());
}
