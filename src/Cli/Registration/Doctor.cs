using System.CommandLine;

namespace IonoHil.Cli;

internal static partial class Program
{
    static partial void AddDoctor(RootCommand root) => root.Add(DoctorCommand.Create());
}
