using System.CommandLine;
using System.Runtime.InteropServices;
using IonoHil.Core;

namespace IonoHil.Cli;

/// <summary>Runs a command line: turns signals into cancellation, and failures into one message and an exit code.</summary>
internal static class CommandRunner
{
    public const int Done = 0;
    public const int Failed = 1;
    public const int BadInput = 2;

    public static async Task<int> RunAsync(
        RootCommand root, string[] args, TextWriter output, TextWriter error, CancellationToken cancellation = default)
    {
        // A signal only asks the command to stop, so that it always gets to switch the transmitter off.
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        void OnSignal(PosixSignalContext signal)
        {
            signal.Cancel = true;
            stop.Cancel();
        }

        using var interrupt = PosixSignalRegistration.Create(PosixSignal.SIGINT, OnSignal);
        using var terminate = PosixSignalRegistration.Create(PosixSignal.SIGTERM, OnSignal);
        using var hangUp = PosixSignalRegistration.Create(PosixSignal.SIGHUP, OnSignal);
        using var quit = PosixSignalRegistration.Create(PosixSignal.SIGQUIT, OnSignal);

        ParseResult parsed = root.Parse(args, new ParserConfiguration { ResponseFileTokenReplacer = null });
        if (parsed.Errors.Count > 0)
        {
            error.WriteLine($"error: {string.Join(" ", parsed.Errors.Select(problem => problem.Message))} See --help.");
            return BadInput;
        }

        InvocationConfiguration configuration = new()
        {
            Output = output,
            Error = error,
            EnableDefaultExceptionHandler = false,
            ProcessTerminationTimeout = null,
        };
        try
        {
            return await parsed.InvokeAsync(configuration, stop.Token);
        }
        catch (Exception failure)
        {
            var (code, message) = Explain(failure);
            error.WriteLine($"error: {message}");
            return code;
        }
    }

    private static (int Code, string Message) Explain(Exception failure) => failure switch
    {
        AggregateException { InnerException: { } inner } => Explain(inner),
        InputException => (BadInput, failure.Message),
        OperationCanceledException => (Failed, "interrupted."),
        IOException or UnauthorizedAccessException => (Failed, failure.Message),
        _ when Environment.GetEnvironmentVariable("IONOHIL_TRACE") is not null => (Failed, failure.ToString()),
        _ => (Failed, $"a fault in ionohil itself ({failure.Message}). Set IONOHIL_TRACE=1 for details to report."),
    };
}
