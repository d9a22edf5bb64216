using IonoHil.Compare;

namespace IonoHil.Reports.Files;

/// <summary>A verdict as files write it.</summary>
internal static class StatusNames
{
    /// <summary>In a summary, for a file that gave no verdict.</summary>
    public const string Error = "error";

    public static string Name(this SkyStatus status) => status switch
    {
        SkyStatus.NoEcho => "no_echo",
        SkyStatus.Quiet => "quiet",
        SkyStatus.Disturbed => "disturbed",
        _ => "undetermined",
    };

    public static SkyStatus? Parse(string? name) =>
        Enum.GetValues<SkyStatus>().Cast<SkyStatus?>().FirstOrDefault(status => status?.Name() == name);
}
