using System.Globalization;
using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using IonoHil.Core;
using IonoHil.Station.Archives;
using IonoHil.Station.Live;
using Microsoft.AspNetCore.Http;

namespace IonoHil.Station.Review;

/// <summary>
/// The review page and its API. This server writes, so every call needs the token from the address that it printed, and one from
/// another site's page is refused even with that.
/// </summary>
internal sealed class ReviewRoutes(ReviewSet set) : IRoutes
{
    public const string TokenHeader = "X-IonoHil-Token";

    public string Token { get; } = RandomNumberGenerator.GetHexString(32, lowercase: true);

    public long MostBodyBytes => 4 << 20;

    public async Task AnswerAsync(HttpContext context)
    {
        try
        {
            await ((context.Request.Path.Value ?? "").Split('/') switch
            {
                ["", "api", ..] when Refusal(context.Request) is { } cause =>
                    context.Refuse(StatusCodes.Status403Forbidden, cause),
                ["", "api", var file, var record, .. var action] when Number(file) is { } f && Number(record) is { } r =>
                    Call(context, f, r, (context.Request.Method, string.Join('/', action))),
                ["", var name] when PageFiles.Find(name is "" ? "review.html" : name, "Review", "Live") is { } content =>
                    context.Bytes(content, name is "" ? ".html" : name),
                _ => context.Refuse(StatusCodes.Status404NotFound, "There is no such page."),
            });
        }
        catch (Exception failure) when (failure is InputException or JsonException or IOException or UnauthorizedAccessException)
        {
            await context.Refuse(
                failure is InputException or JsonException
                    ? StatusCodes.Status400BadRequest
                    : StatusCodes.Status500InternalServerError,
                failure is JsonException ? "The request is not understood." : failure.Message);
        }
    }

    private static int? Number(string text) =>
        int.TryParse(text, NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out int number) ? number : null;

    private string? Refusal(HttpRequest request) =>
        request.Headers.Origin is { Count: > 0 } origin && origin != $"http://{request.Host}"
            ? "Only this page itself may ask that."
        : CryptographicOperations.FixedTimeEquals(
            Encoding.UTF8.GetBytes(request.Headers[TokenHeader].ToString()), Encoding.UTF8.GetBytes(Token)) ? null
        : "The token is missing or old. Open the address that `ionohil review` printed.";

    private async Task Call(HttpContext context, int file, int record, (string Method, string Action) call)
    {
        CancellationToken cancellation = context.RequestAborted;
        switch (call)
        {
            case ("GET", ""):
                await context.Json(Describe(file, record, cancellation));
                break;
            case ("POST", "corrections"):
                Posted posted =
                    await JsonSerializer.DeserializeAsync<Posted>(context.Request.Body, ArchiveJson.Compact, cancellation)
                    ?? throw new JsonException();
                ReviewedSounding sounding = set.Open(file, record, cancellation);
                sounding.Correct(posted.Edits, posted.Values);
                await context.Json(sounding.Scaled());
                break;
            case ("POST", "fit"):
                await context.Json(set.Open(file, record, cancellation).Fit(cancellation));
                break;
            default:
                await context.Refuse(StatusCodes.Status404NotFound, "There is no such call.");
                break;
        }
    }

    /// <summary>A record of −1 is the file's last. A bad one is an answer too, so that the reviewer can step past it.</summary>
    private object Describe(int file, int record, CancellationToken cancellation)
    {
        (int records, object? sounding, string? error) = (1, null, null);
        try
        {
            records = set.Count(file, cancellation);
            sounding = set.Open(file, record < 0 ? records - 1 : record, cancellation).Picture();
        }
        catch (InputException failure)
        {
            error = failure.Message;
        }

        return new
        {
            set.Inputs.ElementAtOrDefault(file)?.Name,
            File = file,
            Files = set.Inputs.Count,
            Record = record < 0 ? records - 1 : record,
            Records = records,
            Sounding = sounding,
            Error = error,
        };
    }

    private sealed record Posted(IReadOnlyList<EchoEdit> Edits, Dictionary<string, double?> Values);
}
