using System.Buffers.Binary;
using System.IO.Compression;
using IonoHil.Core;

namespace IonoHil.Formats.Text;

internal static class Gzip
{
    /// <summary>Counts the content before it stores it, so that a small file cannot take more memory than the limit.</summary>
    public static byte[] Unpack(byte[] packed, string path, int maxBytes)
    {
        GZipStream Open() => new(new MemoryStream(packed), CompressionMode.Decompress);
        try
        {
            long length = 0;
            byte[] block = new byte[65_536];
            using GZipStream counting = Open(), reading = Open();
            for (int count; (count = counting.Read(block)) > 0;)
            {
                InputFile.CheckSize(path, length += count, maxBytes);
            }

            byte[] content = new byte[length];
            reading.ReadExactly(content);
            return !EndsWhole(packed, content) ? throw new InputException(path, null, "the gzip file is cut short.")
                : length > 0 ? content
                : throw new InputException(path, null, "the file is empty.");
        }
        catch (InvalidDataException failure)
        {
            throw new InputException(path, null, "the gzip file is damaged.", failure);
        }
    }

    /// <summary>
    /// The framework takes a cut stream for a whole one. A whole file ends with the length of its last member, which is all
    /// of the content unless several files were joined.
    /// </summary>
    private static bool EndsWhole(byte[] packed, byte[] content)
    {
        const int ShortestBytes = 18;
        uint lastLength = packed.Length < ShortestBytes ? uint.MaxValue
            : BinaryPrimitives.ReadUInt32LittleEndian(packed.AsSpan(^4));
        return lastLength == content.Length
            || (lastLength < content.Length && packed.AsSpan(1).IndexOf([(byte)0x1F, (byte)0x8B, (byte)8]) > 0);
    }
}
