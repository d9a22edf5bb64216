using IonoHil.Cli;

namespace IonoHil.Tests;

internal sealed record CommandResult(int ExitCode, string Output, string Error);

/// <summary>Runs `ionohil` inside the test process.</summary>
internal static class CommandLine
{
    /// <summary>The built program, for tests that need a process of their own: run it with `dotnet`.</summary>
    public static string Assembly => typeof(CommandRunner).Assembly.Location;

    public static Task<CommandResult> RunAsync(params string[] args) => RunAsync(args, CancellationToken.None);

    public static async Task<CommandResult> RunAsync(string[] args, CancellationToken cancellation)
    {
        using StringWriter output = new(), error = new();
        int code = await CommandRunner.RunAsync(
            Program.Commands(), args, TextWriter.Synchronized(output), TextWriter.Synchronized(error), cancellation);
        return new(code, output.ToString(), error.ToString());
    }
}
