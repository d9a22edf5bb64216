using System.Buffers.Binary;
using System.Runtime.CompilerServices;

namespace IonoHil.Formats.Soundings.Arrays;

/// <summary>
/// Stops PureHDF, which trusts a file's pointers and lengths, from going round in a circle or reserving gigabytes.
/// It reads field by field, so the fields just read tell a length from a checksum, a time or data, where any number may stand.
/// </summary>
internal sealed class Hdf5Stream(byte[] bytes) : MemoryStream(bytes, writable: false)
{
    /// <summary>An element's size need not fit in the file, but none that we read is as large as this.</summary>
    private const int HarmlessBytes = 1 << 20;

    private readonly (int Bytes, long Value)[] fields = new (int, long)[5];
    private long readsLeft = 1_000_000L + bytes.Length, endOfLastRead;
    private bool inChunkTree;

    // A derived MemoryStream's other ways to read come through here.
    public override int Read(byte[] buffer, int offset, int count)
    {
        RuntimeHelpers.EnsureSufficientExecutionStack();
        inChunkTree &= Position == endOfLastRead;
        int read = --readsLeft > 0
            ? base.Read(buffer, offset, count)
            : throw new InvalidDataException("Its structures form a loop.");
        endOfLastRead = Position;

        ReadOnlySpan<byte> field = buffer.AsSpan(offset, read);
        long value = NumberIn(field);
        Array.Copy(fields, 1, fields, 0, fields.Length - 1);
        fields[^1] = (read, value);
        if (IsSignature(field))
        {
            inChunkTree = field.SequenceEqual("TREE"u8);
            return read;
        }

        // PureHDF allocates by a length's lower 32 bits.
        return (int)value > Math.Max(Length, HarmlessBytes) && EndsInLength()
            ? throw new InvalidDataException($"The length at byte {Position - read} is greater than the file.")
            : read;
    }

    /// <summary>The structures of the HDF5 specification by whose length PureHDF allocates before it reads.</summary>
    private bool EndsInLength() => fields switch
    {
        [.., (4, _), (1, _), (3, _), (8, _)] => true, // A heap: signature, version, reserved, size.
        [.., (2, _), (2, _), (4, 0), (8, _)] => true, // A global heap's object: index, references, reserved, size.
        [.., (1, >= 0x10), (3, _), (4, _)] => true, // A datatype: version and class, flags, size.
        [(2, 4), (2, _), (1, _), (3, _), (4, _)] => true, // An old fill value: message 4's header, size.
        [(1, 1 or 2), (1, >= 1 and <= 3), (1, <= 2), (1, 1), (4, _)] => true, // A fill value: version, two times, defined, size.
        [.., (1, 3), (1, >= 0x20 and < 0x30), (4, _)] => true, // A fill value: version 3, flags that say defined, size.
        [.., (8, _), (4, _)] => inChunkTree, // A chunk's size follows an address.
        _ => false,
    };

    private static bool IsSignature(ReadOnlySpan<byte> field) =>
        field.Length == 4 && !field.ContainsAnyExceptInRange((byte)'A', (byte)'Z');

    private static long NumberIn(ReadOnlySpan<byte> field) => field.Length switch
    {
        1 => field[0],
        2 => BinaryPrimitives.ReadUInt16LittleEndian(field),
        4 => BinaryPrimitives.ReadUInt32LittleEndian(field),
        8 => BinaryPrimitives.ReadInt64LittleEndian(field),
        _ => 0,
    };
}
