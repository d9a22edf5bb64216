using System.CommandLine;
using System.Text.Json;
using IonoHil.Cli;

namespace IonoHil.Tests.Cli;

/// <summary>Holds the commands, flags and output fields to Fixtures/surface.txt, from which nothing may be taken.</summary>
public class SurfaceTests
{
    [Fact]
    public async Task What_programs_rely_on_is_as_recorded()
    {
        using Scratch scratch = new();
        string trace = Paths.Fixture("reference/trace-noisy.csv"), background = Paths.Fixture("reference/paper-quiet.toml");
        Directory.CreateDirectory(scratch["in"]);
        File.Copy(trace, scratch["in/trace.csv"]);
        await CommandLine.RunAsync("compare", scratch["in"], "--background", background, "--out", scratch["out"]);
        await CommandLine.RunAsync("simulate", "--start", "5", "--stop", "5", "--out", scratch["out"]);
        string Output(string name) => Directory.GetFiles(scratch["out"], name, SearchOption.AllDirectories).Single();

        using JsonDocument report = JsonDocument.Parse(File.ReadAllText(Output("report.json")));
        string[] tables = ["curves.csv", "residuals.csv", "summary.csv"];
        string[] current =
        [
            .. Program.Commands().Subcommands.SelectMany(command => Usage(command, "ionohil")),
            .. Fields(report.RootElement, "report.json").Distinct(),
            .. tables.SelectMany(name => File.ReadLines(Output(name)).First().Split(',').Select(column => $"{name} {column}")),
        ];
        string[] recorded = File.ReadAllLines(Paths.Fixture("surface.txt"));
        Assert.True(!recorded.Except(current).Any(), $"This breaks a promise:\n{string.Join('\n', recorded.Except(current))}");
        Assert.True(!current.Except(recorded).Any(), $"Add to surface.txt:\n{string.Join('\n', current.Except(recorded))}");
    }

    private static IEnumerable<string> Usage(Command command, string parent)
    {
        string name = $"{parent} {command.Name}";
        return command.Options.Select(option => $"{name} {option.Name}").Prepend(name)
            .Concat(command.Subcommands.SelectMany(child => Usage(child, name)));
    }

    private static IEnumerable<string> Fields(JsonElement element, string path) => element.ValueKind switch
    {
        JsonValueKind.Object => element.EnumerateObject().SelectMany(field => Fields(field.Value, $"{path} {field.Name}")),
        JsonValueKind.Array => element.EnumerateArray().SelectMany(item => Fields(item, path)).Prepend(path),
        _ => [path],
    };
}
