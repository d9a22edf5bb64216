using System.Text;
using IonoHil.Formats.Soundings.Sao;
using IonoHil.Formats.Text;

namespace IonoHil.Formats.Soundings;

/// <summary>A file's content, as each reader in turn is shown it.</summary>
/// <param name="bytes">Already unpacked.</param>
/// <param name="path">For messages.</param>
/// <param name="heightStepKm">The user's value for a format that does not store it.</param>
internal sealed class SoundingSource(byte[] bytes, string path, double? heightStepKm)
{
    private readonly Lazy<string?> text = new(() => Decode(bytes, path));

    public byte[] Bytes => bytes;

    public string Path => path;

    public double? HeightStepKm => heightStepKm;

    /// <summary>Null for a binary file.</summary>
    public string? Text => text.Value;

    private static string? Decode(byte[] bytes, string path)
    {
        InputFile.CheckSize(path, bytes.Length, Limits.TextBytes);

        // An SAO file's free text may hold any byte.
        return TextDecoder.TryDecode(bytes)
            ?? (SaoRecord.Recognizes(Encoding.Latin1.GetString(bytes, 0, Math.Min(bytes.Length, 256)))
                ? Encoding.Latin1.GetString(bytes).Replace("\r\n", "\n")
                : null);
    }
}
