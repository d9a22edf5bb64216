using System.CommandLine;

namespace IonoHil.Cli;

internal static partial class Program
{
    static partial void AddCampaign(RootCommand root) => root.Add(CampaignCommand.Create());
}
