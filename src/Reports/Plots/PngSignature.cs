namespace IonoHil.Reports.Plots;

/// <summary>Names the program in a PNG file, so that a later run can tell its own plot from a user's picture.</summary>
internal static class PngSignature
{
    /// <summary>Where the chunk after the header has its name.</summary>
    public const int SecondChunkName = 37;

    public static ReadOnlySpan<byte> Text => "tEXtSoftware\0IonoHil"u8;

    /// <summary>The chunk is its length, its name and text, and their CRC-32.</summary>
    public static byte[] Signed(ReadOnlySpan<byte> png) =>
        [.. png[..(SecondChunkName - 4)], 0, 0, 0, (byte)(Text.Length - 4), .. Text, 0x56, 0xCA, 0x3B, 0xA7,
            .. png[(SecondChunkName - 4)..]];
}
