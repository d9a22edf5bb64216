using IonoHil.Core;

namespace IonoHil.Station.Archives;

/// <summary>Lies in an archive for as long as its transmitter is neither confirmed off nor checked by the operator.</summary>
/// <param name="SinceUtc">When it should have gone off.</param>
/// <param name="Generator">Only this device can confirm it; null where that is not known.</param>
internal sealed record TransmitterNote(DateTimeOffset SinceUtc, string? Generator) : StoredFile
{
    private const string FileName = "transmitter-unconfirmed.json";

    public static string PathIn(Archive archive) => Path.Combine(archive.Root, FileName);

    /// <summary>A damaged note still warns.</summary>
    public static TransmitterNote? Find(Archive archive)
    {
        string path = PathIn(archive);
        try
        {
            return File.Exists(path) ? ArchiveJson.Read<TransmitterNote>(path) : null;
        }
        catch (InputException)
        {
            return File.Exists(path) ? new(File.GetLastWriteTimeUtc(path), null) : null;
        }
    }

    public string Problem() => FormattableString.Invariant(
        $"The transmitter could not be confirmed off since {SinceUtc.UtcDateTime:yyyy-MM-dd HH:mm:ss} UTC. ")
        + "Check it by hand, then run `ionohil archive acknowledge`.";
}
