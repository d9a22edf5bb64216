using System.Buffers.Binary;
using System.Text;
using IonoHil.Core;

namespace IonoHil.Formats.Soundings.Arrays;

/// <summary>
/// The fixed-size variables of a classic NetCDF file, with 32-bit or 64-bit offsets. Every count is checked against its length.
/// </summary>
internal sealed class NetCdfFile : IArrayFile
{
    private const int DimensionTag = 10, VariableTag = 11, AttributeTag = 12, MaxListLength = 8192;

    private readonly byte[] bytes;
    private readonly Dictionary<string, Variable> variables = [];
    private int position = 8; // Past the signature and the number of records.

    public NetCdfFile(byte[] bytes, string path)
    {
        (this.bytes, Path) = (bytes, path);
        long[] dimensions = new long[NextListLength(DimensionTag)];
        for (int i = 0; i < dimensions.Length; i++)
        {
            NextName();
            dimensions[i] = NextWord();
        }

        SkipAttributes();
        for (int left = NextListLength(VariableTag); left > 0; left--)
        {
            variables[NextName()] = NextVariable(dimensions);
        }
    }

    private enum Kind
    {
        Byte = 1,
        Char,
        Short,
        Int,
        Float,
        Double,
    }

    public string Path { get; }

    public static bool Recognizes(ReadOnlySpan<byte> bytes) => bytes is [(byte)'C', (byte)'D', (byte)'F', 1 or 2, ..];

    public bool Has(string name) => variables.ContainsKey(name);

    public long[] Shape(string name) => variables[name].Shape;

    public string? Text(string name) => variables.GetValueOrDefault(name) is { Kind: Kind.Char } text
        ? Encoding.UTF8.GetString(bytes, text.Offset, Math.Min(text.Count, 1024)).Split('\0')[0]
        : null;

    public double[] Numbers(string name)
    {
        var (kind, _, offset, count) = variables[name];
        IonogramGrid.CheckSize(Path, count, 1);
        return Fill(new double[count], kind, offset);
    }

    public IEnumerable<double[]> Rows(string name, int length)
    {
        var (kind, _, offset, count) = variables[name];
        double[] row = new double[length];
        return Enumerable.Range(0, count / length).Select(i => Fill(row, kind, offset + (i * length * Size(kind))));
    }

    private double[] Fill(double[] numbers, Kind kind, int offset)
    {
        for (int i = 0, size = Size(kind); i < numbers.Length; i++)
        {
            ReadOnlySpan<byte> value = bytes.AsSpan(offset + (i * size));
            numbers[i] = kind switch
            {
                Kind.Short => BinaryPrimitives.ReadInt16BigEndian(value),
                Kind.Int => BinaryPrimitives.ReadInt32BigEndian(value),
                Kind.Float => BinaryPrimitives.ReadSingleBigEndian(value),
                Kind.Double => BinaryPrimitives.ReadDoubleBigEndian(value),
                _ => (sbyte)value[0],
            };
        }

        return numbers;
    }

    private static int Size(Kind kind) => kind switch { Kind.Short => 2, Kind.Int or Kind.Float => 4, Kind.Double => 8, _ => 1 };

    private Variable NextVariable(long[] dimensions)
    {
        long[] shape = new long[NextWord() is <= 32 and var rank ? rank : throw Damaged()];
        for (int i = 0; i < shape.Length; i++)
        {
            shape[i] = NextWord() is var id && id < dimensions.Length ? dimensions[id] : throw Damaged();
        }

        SkipAttributes();
        Kind kind = NextKind();
        NextWord(); // The stored size, which follows from the shape.
        double offset = bytes[3] == 1 ? NextWord() : (NextWord() * 4294967296.0) + NextWord();

        // A variable that grows by records has a dimension of length 0, and so reads as empty.
        double count = shape.Aggregate(1.0, (product, length) => product * length);
        return count == 0 ? new(kind, shape, 0, 0)
            : offset + (count * Size(kind)) <= bytes.Length ? new(kind, shape, (int)offset, (int)count)
            : throw new InputException(Path, $"byte {bytes.Length}", "the NetCDF file ends before its data do: it is cut short.");
    }

    private void SkipAttributes()
    {
        for (int left = NextListLength(AttributeTag); left > 0; left--)
        {
            NextName();
            Next(Size(NextKind()) * NextWord());
        }
    }

    private int NextListLength(int tag) => (NextWord(), NextWord()) switch
    {
        (0, 0) => 0,
        (var found, <= MaxListLength and var length) when found == tag => (int)length,
        _ => throw Damaged(),
    };

    private Kind NextKind() => NextWord() is >= 1 and <= 6 and var code ? (Kind)code : throw Damaged();

    private string NextName() => Encoding.UTF8.GetString(Next(NextWord()));

    private long NextWord() => BinaryPrimitives.ReadUInt32BigEndian(Next(4));

    /// <summary>Takes bytes, and the padding that brings them to a multiple of four.</summary>
    private ReadOnlySpan<byte> Next(long length)
    {
        if (position + length > bytes.Length)
        {
            throw new InputException(Path, $"byte {position}", "the NetCDF header is cut short or damaged.");
        }

        ReadOnlySpan<byte> taken = bytes.AsSpan(position, (int)length);
        position += ((int)length + 3) & ~3;
        return taken;
    }

    private InputException Damaged() => new(Path, $"byte {position}", "the NetCDF header is damaged.");

    private sealed record Variable(Kind Kind, long[] Shape, int Offset, int Count);
}
