using System.Collections.Concurrent;
using System.Diagnostics;
using System.Runtime.InteropServices;
using System.Text.Json;
using IonoHil.Cli;

namespace IonoHil.Benchmarks;

/// <summary>`ionohil` in a process of its own, with its page on a free port of loopback.</summary>
internal sealed class ServingProcess : IDisposable
{
    private const int TerminateSignal = 15;

    private readonly TaskCompletionSource<Uri> page = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly HttpClient client = new(new SocketsHttpHandler { UseProxy = false });
    private readonly ConcurrentQueue<string> lines = [];

    public ServingProcess(params string[] args)
    {
        string program = typeof(CommandRunner).Assembly.Location;
        Process = Process.Start(new ProcessStartInfo("dotnet", [program, .. args, "--listen", "0"])
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        })!;
        Process.ErrorDataReceived += (_, line) => lines.Enqueue(line.Data ?? "");
        Process.OutputDataReceived += (_, line) =>
        {
            lines.Enqueue(line.Data ?? "");
            _ = line.Data?.Split(' ') switch
            {
                ["Page:", var url] => page.TrySetResult(new(url)),
                null => page.TrySetCanceled(),
                _ => false,
            };
        };
        Process.BeginOutputReadLine();
        Process.BeginErrorReadLine();
    }

    public Process Process { get; }

    public Task<Uri> Page => page.Task;

    /// <summary>All that it has printed.</summary>
    public string Text => string.Join('\n', lines);

    public async Task<byte[]> BytesAsync(string path) => await client.GetByteArrayAsync(new Uri(await Page, path));

    public async Task<JsonElement> JsonAsync(string path) => JsonElement.Parse(await BytesAsync(path));

    /// <summary>Returns the first status that meets a condition.</summary>
    public async Task<JsonElement> UntilAsync(Func<JsonElement, bool> condition)
    {
        using CancellationTokenSource limit = new(TimeSpan.FromMinutes(2));
        while (true)
        {
            if (await JsonAsync("api/status") is var status && condition(status))
            {
                return status;
            }

            await Task.Delay(50, limit.Token);
        }
    }

    /// <summary>Sends SIGTERM, and returns the exit code.</summary>
    public async Task<int> TerminateAsync()
    {
        _ = Signal(Process.Id, TerminateSignal);
        await Process.WaitForExitAsync().WaitAsync(TimeSpan.FromMinutes(1));
        return Process.ExitCode;
    }

    /// <summary>Sends SIGKILL.</summary>
    public void Dispose()
    {
        Process.Kill();
        Process.WaitForExit();
        Process.Dispose();
        client.Dispose();
    }

    [DllImport("libc", EntryPoint = "kill")]
    private static extern int Signal(int processId, int signal);
}
