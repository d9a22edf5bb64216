using System.Net;
using System.Net.Sockets;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;

namespace IonoHil.Station.Live;

/// <summary>The web server: where it listens, and what every request must pass.</summary>
internal sealed class LiveServer(WebApplication app) : IAsyncDisposable
{
    private const int MostConnections = 200;

    private static readonly TimeSpan StopWithin = TimeSpan.FromSeconds(1);

    public static IPEndPoint UsualAddress => new(IPAddress.Loopback, 8073);

    public Uri Url => new(app.Urls.First());

    /// <param name="routes">Answers the requests.</param>
    /// <param name="address">Null for the usual one, or any free port on loopback if that is taken.</param>
    public static async Task<LiveServer> StartAsync(IRoutes routes, IPEndPoint? address)
    {
        try
        {
            return await ListenAsync(routes, address ?? UsualAddress);
        }
        catch (Exception failure) when (failure is IOException or SocketException)
        {
            return address is null
                ? await ListenAsync(routes, new(IPAddress.Loopback, 0))
                : throw new IOException(
                    $"cannot listen on {address} ({failure.GetBaseException().Message}). Choose another with --listen.", failure);
        }
    }

    public async ValueTask DisposeAsync()
    {
        using CancellationTokenSource limit = new(StopWithin);
        await app.StopAsync(limit.Token);
        await app.DisposeAsync();
    }

    private static async Task<LiveServer> ListenAsync(IRoutes routes, IPEndPoint address)
    {
        // An empty builder reads no settings, so no environment variable can open another address.
        WebApplicationBuilder builder = WebApplication.CreateEmptyBuilder(new() { ContentRootPath = AppContext.BaseDirectory });
        builder.Services.AddSingleton<IHostLifetime, NoSignals>();
        builder.WebHost.UseKestrelCore().ConfigureKestrel(kestrel =>
        {
            kestrel.AddServerHeader = false;
            kestrel.Limits.MaxConcurrentConnections = MostConnections;
            kestrel.Limits.MaxRequestBodySize = routes.MostBodyBytes;
            kestrel.Listen(address);
        });
        WebApplication app = builder.Build();
        app.Run(context =>
            Admit(context, IPAddress.IsLoopback(address.Address), routes.MostBodyBytes > 0) ?? routes.AnswerAsync(context));
        try
        {
            await app.StartAsync();
            return new(app);
        }
        catch
        {
            await app.DisposeAsync();
            throw;
        }
    }

    /// <summary>The refusal, or null if the request may go on.</summary>
    private static Task? Admit(HttpContext context, bool onLoopback, bool takesPosts)
    {
        IHeaderDictionary headers = context.Response.Headers;
        headers.ContentSecurityPolicy = "default-src 'self'; img-src 'self' data:; base-uri 'none'; frame-ancestors 'none'";
        headers.XContentTypeOptions = "nosniff";
        headers.CacheControl = "no-cache";
        headers["Cross-Origin-Resource-Policy"] = "same-origin";

        // A web site can point its own name at 127.0.0.1, and the browser would then let it read this page.
        string host = context.Request.Host.Host;
        if (onLoopback && !host.Equals("localhost", StringComparison.OrdinalIgnoreCase)
            && !(IPAddress.TryParse(host, out IPAddress? named) && IPAddress.IsLoopback(named)))
        {
            return context.Refuse(StatusCodes.Status403Forbidden, "On loopback, this page answers only to localhost.");
        }

        if (!HttpMethods.IsGet(context.Request.Method) && !HttpMethods.IsHead(context.Request.Method)
            && !(takesPosts && HttpMethods.IsPost(context.Request.Method)))
        {
            headers.Allow = "GET, HEAD";
            return context.Refuse(StatusCodes.Status405MethodNotAllowed, "This page is read-only.");
        }

        return null;
    }

    /// <summary>Signals are the command's to handle: it has a transmitter to switch off first.</summary>
    private sealed class NoSignals : IHostLifetime
    {
        public Task WaitForStartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

        public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
    }
}
