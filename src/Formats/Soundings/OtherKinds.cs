using IonoHil.Formats.Text;

namespace IonoHil.Formats.Soundings;

/// <summary>Names the files that we know but do not read as soundings, with the way forward.</summary>
internal static class OtherKinds
{
    private const string Convert = "is not read. Convert it to an ionogram CSV.";

    /// <summary>What its first bytes prove a file to be; null if they do not.</summary>
    public static string? ByContent(ReadOnlySpan<byte> start, string path)
    {
        string text = TextDecoder.TryDecode(start) ?? "";

        // SigMF samples have no header, so only their name can tell.
        bool isSigMf = text.Contains("\"core:datatype\"", StringComparison.OrdinalIgnoreCase)
            || Path.GetExtension(path).StartsWith(".sigmf", StringComparison.OrdinalIgnoreCase);
        return start switch
        {
            _ when isSigMf || (start.Length >= 12 && start[8..].StartsWith("WAVE"u8)) =>
                "this is a recording. Turn it into a trace first, with `ionohil process RECORDING --station STATION`.",
            [(byte)'P', (byte)'K', 3, 4, ..] => "this is an archive or a spreadsheet. Unpack it, or save it as CSV.",
            [(byte)'B', (byte)'Z', (byte)'h', >= (byte)'1' and <= (byte)'9', (byte)'1', ..] or [0xFD, (byte)'7', (byte)'z', ..] =>
                "this is packed with bzip2 or xz. Unpack it, or pack it with gzip.",
            _ when start.Length > 262 && start[257..].StartsWith("ustar"u8) => "this is a tar archive. Unpack it.",
            [0x89, (byte)'P', (byte)'N', (byte)'G', ..] or [0xFF, 0xD8, 0xFF, ..]
                or [(byte)'G', (byte)'I', (byte)'F', (byte)'8', ..] =>
                "this is a picture. Give the file that it was drawn from.",
            [8 or 9, 60, ..] => $"the Digisonde 256's MMM format {Convert}",
            _ when text.StartsWith("HEADER", StringComparison.Ordinal)
                && text.Contains("Frequency Set", StringComparison.Ordinal) =>
                $"the IRA NASU text format {Convert}",
            _ => null,
        };
    }

    /// <summary>What a file that no reader took probably is; null if its name does not say.</summary>
    public static string? ByName(string path) =>
        Path.GetExtension(path.EndsWith(".gz", StringComparison.OrdinalIgnoreCase) ? path[..^3] : path).ToUpperInvariant() switch
        {
            ".ION" => $"by its name an IPS-42 or IRA NASU ionogram, a format that {Convert}",
            ".MMM" or ".16C" or ".GRM" => $"by its name a Digisonde MMM, 16C or GRM ionogram, a format that {Convert}",
            ".RIQ" => "by its name VIPIR's raw samples, which are not read. Give the NGI file made from them.",
            ".DFT" or ".SKY" or ".DVL" => "by its name Digisonde drift data, which hold no ionogram.",
            _ => null,
        };
}
