using System.Globalization;
using static System.FormattableString;

namespace IonoHil.Benchmarks;

internal sealed class CampaignKills : IBenchmarkCommand
{
    public string Name => "campaign-kills";

    public string Description => "Kills a campaign at random moments and audits its archive: [KILLS]";

    public async Task RunAsync(string[] args)
    {
        int kills = args is [var given] ? int.Parse(given, CultureInfo.InvariantCulture) : 100;
        DirectoryInfo scratch = Directory.CreateTempSubdirectory("ionohil-kills-");
        KillStudy study = await KillStudy.RunAsync(scratch.FullName, kills, seed: 1);
        Console.WriteLine(Invariant($"{kills} kills: {study.LeftQueued} with a queue, {study.LeftUnindexed} in mid-store"));
        Console.WriteLine(Invariant($"{study.Stored} soundings stored; faults: {study.Faults.Count}"));
        Console.WriteLine(string.Join('\n', study.Faults));
        scratch.Delete(recursive: true);
    }
}
