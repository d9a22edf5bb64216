using System.Diagnostics;
using IonoHil.Benchmarks;
using IonoHil.Core;
using IonoHil.Formats.Traces;
using IonoHil.Sim;
using IonoHil.Tests.Station;

namespace IonoHil.Tests.Cli;

/// <summary>The scripts are run as Slurm would run them. `.ci/slurm` does the same under a real one.</summary>
public sealed class SlurmTests : IDisposable
{
    private readonly TestCampaign test = new();

    [SkippableTheory]
    [InlineData("scale --export sao --no-plots", "summary.csv soundings.sao")]
    [InlineData("compare", "summary.csv")]
    [InlineData("track", "events.json heights.png")]
    public async Task Tasks_in_any_order_give_the_files_of_one_process(string command, string files)
    {
        string input = test.Scratch["it's $(in) \"put\""];
        string station = test.Scratch.Write("s.toml", "site = { latitude_deg = 30, longitude_deg = 0 }");
        int each = command == "track" ? 8 : 2;
        foreach (int number in Enumerable.Range(0, 2 * each))
        {
            DateTimeOffset time = TestCampaign.Start.AddDays(2 * (number / each)).AddMinutes(4 * number);
            double riseKm = 5 * Math.Sin(number * 1.3);
            TraceCsv.Write(
                Path.Combine(input, $"{number}.csv"),
                Simulator.Curves(
                    IonosphereModel.Paper with { Disturbances = [] }, [.. Enumerable.Range(0, 16).Select(i => 3.6 + (0.2 * i))])
                    .Where(echo => echo.Mode == WaveMode.Ordinary)
                    .Select(echo => new Echo(echo.FrequencyMhz, echo.Mode, null, echo.VirtualHeightKm + riseKm) { Time = time }));
        }

        File.WriteAllText(Path.Combine(input, "bad.csv"), "?");
        string[] words = [.. command.Split(' '), input, "--station", station, "--out"];
        await CommandLine.RunAsync([.. words, test.Scratch["one"]]);
        await RunArrayAsync([.. words, test.Scratch["many"]], test.Scratch["many"]);
        Assert.All(files.Split(' '), name =>
            Assert.Equal(File.ReadAllBytes(test.Scratch[$"one/{name}"]), File.ReadAllBytes(test.Scratch[$"many/{name}"])));
    }

    [SkippableFact]
    public async Task Days_that_are_reprocessed_apart_equal_those_of_one_process()
    {
        string text = CampaignStations.Short + "schedule.period_s = 60\nemulator.passage = { start_s = 9000 }\n";
        await test.RunAsync(text, 4);
        string[] words = ["archive", "reprocess", "--station", test.Scratch.Write("new.toml", text.Replace("= 66", "= 70"))];
        foreach (string file in Directory.GetFiles(test.Folder, "*", SearchOption.AllDirectories))
        {
            string copy = file.Replace(test.Folder, test.Scratch["copy"]);
            Directory.CreateDirectory(Path.GetDirectoryName(copy));
            File.Copy(file, copy);
        }

        await CommandLine.RunAsync([.. words, test.Scratch["copy"]]);
        await RunArrayAsync([.. words, test.Folder], test.Folder);
        Assert.Equal([1, 1, 1, 1], test.Rows.Select(row => row.Revision));
        Assert.Equal(2, test.Rows.Count(row => row.Background is not null));
        Assert.All(test.Rows.Select(row => test.PathOf(row, "reprocessed-1/report.json")), path =>
            Assert.Equal(File.ReadAllText(path.Replace(test.Folder, test.Scratch["copy"])), File.ReadAllText(path)));
    }

    public void Dispose() => test.Dispose();

    private static async Task RunArrayAsync(string[] words, string folder)
    {
        Skip.If(OperatingSystem.IsWindows(), "No shell.");
        Task<(int Code, string Error)> Script(string name, string task) =>
            RunAsync("sh", [Path.Combine(folder, "slurm", name)], task);
        Assert.Equal(0, (await RunAsync("dotnet", [CommandLine.Assembly, .. words, "--slurm=2"], "")).Code);
        Assert.Equal(0, (await Script("task.sh", "1")).Code);
        Assert.Contains("1 of 2 tasks have not finished: 0.", (await Script("merge.sh", "")).Error);
        Assert.Equal([0, 0], (await Task.WhenAll(Script("task.sh", "0"), Script("task.sh", "1"))).Select(ended => ended.Code));
        Assert.Equal(0, (await Script("merge.sh", "")).Code);
    }

    private static async Task<(int Code, string Error)> RunAsync(string program, string[] arguments, string task)
    {
        using Process process = Process.Start(new ProcessStartInfo(program, arguments)
        {
            Environment = { ["SLURM_ARRAY_TASK_ID"] = task },
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        });
        string error = await process.StandardError.ReadToEndAsync();
        await process.WaitForExitAsync();
        return (process.ExitCode, error);
    }
}
