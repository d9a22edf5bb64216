using System.CommandLine;
using System.CommandLine.Parsing;
using IonoHil.Cli;

namespace IonoHil.Tests;

public class HelpExamplesTests
{
    public static TheoryData<string> Commands => [.. Below(Program.Commands(), "")];

    private static IEnumerable<string> Below(Command command, string words) =>
        command.Subcommands.SelectMany(child => Below(child, $"{words} {child.Name}".Trim())).Prepend(words);

    [Theory]
    [MemberData(nameof(Commands))]
    public async Task Every_help_has_an_example_that_parses(string command)
    {
        CommandResult help = await CommandLine.RunAsync([.. command.Split(' ', StringSplitOptions.RemoveEmptyEntries), "--help"]);

        Assert.Equal(0, help.ExitCode);
        string[] examples = [.. help.Output.Split('\n').SkipWhile(line => !line.StartsWith("Example", StringComparison.Ordinal))
            .Select(line => line.Trim()).Where(line => line.StartsWith($"ionohil {command}", StringComparison.Ordinal))];
        Assert.NotEmpty(examples);
        Assert.All(examples, line => Assert.Empty(
            Program.Commands().Parse([.. CommandLineParser.SplitCommandLine(line).Skip(1)]).Errors));
    }
}
