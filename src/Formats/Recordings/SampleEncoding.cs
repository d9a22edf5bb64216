using System.Buffers.Binary;
using System.Globalization;
using System.Numerics.Tensors;
using System.Runtime.InteropServices;
using System.Text.RegularExpressions;
using IonoHil.Core.Recordings;

namespace IonoHil.Formats.Recordings;

/// <summary>How a value is stored. The kind is 'f' for float, 'i' for signed and 'u' for unsigned.</summary>
internal sealed partial record SampleEncoding(bool IsComplex, char Kind, int ValueBytes, bool BigEndian)
{
    /// <summary>Brings values that use only the low bits of their container up to full scale.</summary>
    public float Gain { get; init; } = 1;

    /// <summary>From a SigMF datatype.</summary>
    public static SampleEncoding? Parse(string datatype) =>
        Grammar().Match(datatype.ToLowerInvariant()) is { Success: true, Value: var text }
            ? new(
                IsComplex: text[0] == 'c',
                Kind: text[1],
                ValueBytes: int.Parse(text[2..].Split('_')[0], CultureInfo.InvariantCulture) / 8,
                BigEndian: text.EndsWith("_be", StringComparison.Ordinal))
            : null;

    /// <summary>Turns stored values into shares of full scale. The bytes are overwritten.</summary>
    public void Decode(Span<byte> bytes, Span<float> values)
    {
        // What radios write comes by the gigabyte, so it takes a short cut.
        if (!BigEndian && (Kind, ValueBytes) is ('f', 4))
        {
            MemoryMarshal.Cast<byte, float>(bytes)[..values.Length].CopyTo(values);
            return;
        }

        if (!BigEndian && (Kind, ValueBytes) is ('i', 2))
        {
            TensorPrimitives.ConvertTruncating<short, float>(MemoryMarshal.Cast<byte, short>(bytes)[..values.Length], values);
            TensorPrimitives.Multiply(values, 1f / 32_768, values);
            return;
        }

        for (int i = 0; i < values.Length; i++)
        {
            Span<byte> value = bytes.Slice(i * ValueBytes, ValueBytes);
            if (BigEndian)
            {
                value.Reverse();
            }

            if (Kind == 'u')
            {
                value[^1] ^= 0x80;
            }
            else if (Kind == 'f')
            {
                values[i] = ValueBytes == 4
                    ? BinaryPrimitives.ReadSingleLittleEndian(value)
                    : (float)BinaryPrimitives.ReadDoubleLittleEndian(value);
            }
        }

        if (Kind != 'f')
        {
            Pcm.Decode(bytes, ValueBytes, values);
            TensorPrimitives.Multiply(values, Gain, values);
        }
    }

    [GeneratedRegex(@"^[rc]((f32|f64|[iu]32|[iu]16)_[lb]e|[iu]8(_[lb]e)?)\z")]
    private static partial Regex Grammar();
}
