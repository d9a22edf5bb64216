using System.IO.Compression;
using System.Text;
using System.Text.Json;
using IonoHil.Formats.Recordings;
using IonoHil.Formats.Text;
using IonoHil.Station.Archives;
using Microsoft.AspNetCore.Http;

namespace IonoHil.Station.Live;

/// <summary>Each answer is made whole before any of it is sent, so a slow reader holds nothing but its own connection.</summary>
internal static class Responses
{
    public const string MetricsExtension = ".prom";

    private const int LongestPlainBytes = 1000;

    public static Task Json<T>(this HttpContext context, T content, int status = StatusCodes.Status200OK)
    {
        context.Response.StatusCode = status;
        return context.Bytes(JsonSerializer.SerializeToUtf8Bytes(content, ArchiveJson.Compact), ".json");
    }

    public static Task Refuse(this HttpContext context, int status, string error) => context.Json(new { error }, status);

    public static Task Csv<T>(
        this HttpContext context, string name, (string Name, Func<T, CsvCell> Cell)[] columns, IEnumerable<T> rows)
    {
        using StringWriter text = new();
        CsvWriter.Write(
            text, [.. columns.Select(column => column.Name)], rows.Select(row => columns.Select(c => c.Cell(row)).ToArray()));
        context.OfferAs(name);
        return context.Bytes(Encoding.UTF8.GetBytes(text.ToString()), name);
    }

    /// <summary>The name's extension gives the type.</summary>
    public static async Task Bytes(this HttpContext context, byte[] content, string name)
    {
        // A day's timeline is half a megabyte of JSON, and the station's link may be a mobile one.
        context.Response.Headers.Vary = "Accept-Encoding";
        if (content.Length > LongestPlainBytes
            && context.Request.GetTypedHeaders().AcceptEncoding.Any(coding => coding.Value == "gzip" && coding.Quality != 0))
        {
            using MemoryStream packed = new();
            using (GZipStream packer = new(packed, CompressionLevel.Fastest))
            {
                packer.Write(content);
            }

            (content, context.Response.Headers.ContentEncoding) = (packed.ToArray(), "gzip");
        }

        (context.Response.ContentType, context.Response.ContentLength) = (TypeOf(name), content.Length);
        await context.Response.Body.WriteAsync(content, context.RequestAborted);
    }

    public static async Task Download(this HttpContext context, FileInfo file, string name)
    {
        await using FileStream content =
            new(file.FullName, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete);
        (context.Response.ContentType, context.Response.ContentLength) = (TypeOf(name), content.Length);
        context.OfferAs(name);
        if (!HttpMethods.IsHead(context.Request.Method))
        {
            await content.CopyToAsync(context.Response.Body, context.RequestAborted);
        }
    }

    /// <summary>The name is one of ours, never a user's text.</summary>
    public static void OfferAs(this HttpContext context, string name) =>
        context.Response.Headers.ContentDisposition = $"attachment; filename=\"{name}\"";

    private static string TypeOf(string name) => Path.GetExtension(name) switch
    {
        ".html" => "text/html; charset=utf-8",
        ".css" => "text/css; charset=utf-8",
        ".js" => "text/javascript; charset=utf-8",
        ".csv" => "text/csv; charset=utf-8",
        ".toml" => "text/plain; charset=utf-8",
        ".json" or SigMfMeta.Extension => "application/json",
        MetricsExtension => "text/plain; version=0.0.4; charset=utf-8",
        ".svg" => "image/svg+xml",
        ".png" => "image/png",
        _ => "application/octet-stream",
    };
}
