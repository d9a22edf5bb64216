using System.Buffers.Binary;
using System.Diagnostics;
using System.Runtime.CompilerServices;

namespace IonoHil.Formats.Soundings.Arrays;

/// <summary>
/// Stops PureHDF, which trusts a file's pointers and lengths, from going round in a circle or reserving gigabytes.
/// </summary>
internal sealed class Hdf5Stream(byte[] bytes) : MemoryStream(bytes, writable: false)
{
    /// <summary>An element's size need not fit in the file, but none that we read is as large as this.</summary>
    private const int HarmlessBytes = 1 << 20;

    /// <summary>
    /// PureHDF's structures that allocate by a length before they read it, with that length's size. Elsewhere any number may
    /// stand.
    /// </summary>
    private static readonly (string?, int)[] Allocating =
    [
        ("FillValueMessage", 4), ("OldFillValueMessage", 4), ("DatatypeMessage", 4), ("BTree1RawDataChunksKey", 4),
        ("LocalHeap", 8), ("GlobalHeapObject", 8),
    ];

    private long readsLeft = 1_000_000L + bytes.Length, lastNumber;

    /// <summary>Asking who reads is slow, above all in a loop.</summary>
    private int looksLeft = 500;

    // A derived MemoryStream's other ways to read come through here.
    public override int Read(byte[] buffer, int offset, int count)
    {
        RuntimeHelpers.EnsureSufficientExecutionStack();
        int read = --readsLeft > 0
            ? base.Read(buffer, offset, count)
            : throw new InvalidDataException("Its structures form a loop.");

        // What follows its own length is content, such as a fill value. Capitals are a structure's signature.
        bool isContent = lastNumber == read
            || (read == 4 && !buffer.AsSpan(offset, read).ContainsAnyExceptInRange((byte)'A', (byte)'Z'));
        lastNumber = read == 4 ? BinaryPrimitives.ReadInt32LittleEndian(buffer.AsSpan(offset))
            : read == 8 ? BinaryPrimitives.ReadInt64LittleEndian(buffer.AsSpan(offset))
            : 0;
        return !isContent && lastNumber > Math.Max(Length, HarmlessBytes) && (int)lastNumber > HarmlessBytes && --looksLeft > 0
            && Allocating.Contains((Reader(), read))
            ? throw new InvalidDataException($"The length at byte {Position - read} is greater than the file.")
            : read;
    }

    private static string? Reader() => new StackTrace().GetFrames().Select(frame => frame.GetMethod())
        .FirstOrDefault(method => method?.DeclaringType is { Namespace: "PureHDF.VOL.Native", Name: not "Superblock" })
        is { Name: "Decode", DeclaringType.Name: var type } ? type : null;
}
