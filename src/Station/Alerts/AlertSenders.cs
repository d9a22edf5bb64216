using System.ComponentModel;
using System.Diagnostics;
using System.Net.Http.Headers;
using System.Text;
using System.Text.Json;
using IonoHil.Station.Archives;
using static System.FormattableString;

namespace IonoHil.Station.Alerts;

/// <summary>One attempt to deliver an alert. A failure is an <see cref="IOException"/>.</summary>
internal static class AlertSenders
{
    /// <summary>The address is often a secret, so no message holds it.</summary>
    public static async Task PostAsync(Uri webhook, Alert alert, CancellationToken cancellation)
    {
        using HttpClient client = new(new SocketsHttpHandler { AllowAutoRedirect = false, UseProxy = !webhook.IsLoopback });
        using HttpRequestMessage request = new(HttpMethod.Post, webhook) { Content = new ByteArrayContent(Json(alert)) };
        request.Content.Headers.ContentType = new("application/json");
        request.Headers.Authorization = webhook.UserInfo.Length == 0 ? null : new AuthenticationHeaderValue(
            "Basic", Convert.ToBase64String(Encoding.UTF8.GetBytes(Uri.UnescapeDataString(webhook.UserInfo))));
        try
        {
            using HttpResponseMessage answer =
                await client.SendAsync(request, HttpCompletionOption.ResponseHeadersRead, cancellation);
            if (!answer.IsSuccessStatusCode)
            {
                throw new IOException(Invariant($"it answered {(int)answer.StatusCode}"));
            }
        }
        catch (HttpRequestException failure)
        {
            throw new IOException($"it cannot be reached: {failure.HttpRequestError}", failure);
        }
    }

    /// <summary>The alert reaches the program as its input and in its environment, and never among its arguments.</summary>
    public static async Task RunAsync(IReadOnlyList<string> command, Alert alert, CancellationToken cancellation)
    {
        ProcessStartInfo start = new(command[0], command.Skip(1)) { RedirectStandardInput = true };
        start.Environment["IONOHIL_ALERT"] = JsonNamingPolicy.SnakeCaseLower.ConvertName(alert.Kind.ToString());
        start.Environment["IONOHIL_STATION"] = alert.Station?.Replace('\0', ' ');
        start.Environment["IONOHIL_MESSAGE"] = alert.Message.Replace('\0', ' ');
        using Process process = Start(start);
        using CancellationTokenRegistration limit = cancellation.Register(() => process.Kill(entireProcessTree: true));
        try
        {
            await process.StandardInput.BaseStream.WriteAsync((byte[])[.. Json(alert), (byte)'\n'], cancellation);
            process.StandardInput.Close();
        }
        catch (IOException)
        {
            // It need not read its input.
        }

        await process.WaitForExitAsync(CancellationToken.None);
        cancellation.ThrowIfCancellationRequested();
        if (process.ExitCode != 0)
        {
            throw new IOException(Invariant($"it ended with code {process.ExitCode}"));
        }
    }

    private static Process Start(ProcessStartInfo start)
    {
        try
        {
            return Process.Start(start) ?? throw new IOException("it did not start");
        }
        catch (Win32Exception failure)
        {
            throw new IOException($"it cannot be started: {new Win32Exception(failure.NativeErrorCode).Message}", failure);
        }
    }

    private static byte[] Json(Alert alert) => JsonSerializer.SerializeToUtf8Bytes(alert, ArchiveJson.Compact);
}
