using Microsoft.AspNetCore.Http;

namespace IonoHil.Station.Live;

/// <summary>What a <see cref="LiveServer"/> serves.</summary>
internal interface IRoutes
{
    /// <summary>The most that may be posted to it. With 0 it is read-only.</summary>
    long MostBodyBytes => 0;

    Task AnswerAsync(HttpContext context);
}
