using System.Buffers.Binary;
using System.Diagnostics;
using System.Runtime.CompilerServices;

namespace IonoHil.Formats.Soundings.Arrays;

/// <summary>Stops PureHDF, which trusts a file's pointers and lengths, from going round in a circle or reserving gigabytes.</summary>
internal sealed class Hdf5Stream(byte[] bytes) : MemoryStream(bytes, writable: false)
{
    /// <summary>An element's size need not fit in the file, but none that we read is as large as this.</summary>
    private const int HarmlessBytes = 1 << 20;

    /// <summary>PureHDF's structures that allocate by a length before they read it. A checksum elsewhere may be any number.</summary>
    private static readonly string[] Allocating =
    [
        "FillValueMessage", "OldFillValueMessage", "DatatypeMessage", "LocalHeap", "GlobalHeapObject", "GlobalHeapCollection",
        "BTree1RawDataChunksKey",
    ];

    private long readsLeft = 1_000_000L + bytes.Length;

    // A derived MemoryStream's other ways to read come through here.
    public override int Read(byte[] buffer, int offset, int count)
    {
        RuntimeHelpers.EnsureSufficientExecutionStack();
        int read = --readsLeft > 0 ? base.Read(buffer, offset, count) : throw new InvalidDataException("Its structures form a loop.");
        return count is 4 or 8 && read == count && BinaryPrimitives.ReadInt32LittleEndian(buffer.AsSpan(offset)) > Math.Max(Length, HarmlessBytes)
            && Allocating.Contains(Reader())
            ? throw new InvalidDataException($"The length at byte {Position - count} is greater than the file.")
            : read;
    }

    private static string? Reader() => new StackTrace().GetFrames().Select(frame => frame.GetMethod()?.DeclaringType)
        .FirstOrDefault(type => type?.Namespace == "PureHDF.VOL.Native" && type.Name != "Superblock")?.Name;
}
