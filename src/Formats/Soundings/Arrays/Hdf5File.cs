using System.Buffers.Binary;
using System.Numerics;
using IonoHil.Core;
using IonoHil.Formats.Text;
using PureHDF;
using PureHDF.VOL.Native;

namespace IonoHil.Formats.Soundings.Arrays;

/// <summary>The datasets at the root of an HDF5 file, read by PureHDF once their sizes have been checked.</summary>
internal sealed class Hdf5File : IArrayFile, IDisposable
{
    private readonly NativeFile file;

    public Hdf5File(byte[] bytes, string path)
    {
        Path = path;

        // The superblock states the file's length, at a place that depends on its version.
        int lengthAt = bytes.ElementAtOrDefault(8) switch { 0 => 40, 1 => 44, _ => 28 };
        if (bytes.Length < 96 || BinaryPrimitives.ReadUInt64LittleEndian(bytes.AsSpan(lengthAt)) > (ulong)bytes.Length)
        {
            throw new InputException(path, $"byte {bytes.Length}", "the HDF5 file is cut short.");
        }

        file = Guarded(() => H5File.Open(new Hdf5Stream(bytes)));
    }

    public string Path { get; }

    public static bool Recognizes(ReadOnlySpan<byte> bytes) => bytes is [0x89, (byte)'H', (byte)'D', (byte)'F', ..];

    public bool Has(string name) => Guarded(() => file.LinkExists(name));

    public long[] Shape(string name) =>
        Guarded<long[]>(() => [.. file.Dataset(name).Space.Dimensions.Select(length => checked((long)length))]);

    public string? Text(string name) => Guarded(() =>
        Has(name) && Shape(name) is []
        && file.Dataset(name) is { Type.Class: H5DataTypeClass.String or H5DataTypeClass.VariableLength } text
            ? text.Read<string>()
            : null);

    public double[] Numbers(string name) => Guarded(() =>
    {
        IonogramGrid.CheckSize(Path, Shape(name).Aggregate(1L, (product, length) => checked(product * length)), 1);
        IH5Dataset data = file.Dataset(name);
        return (data.Type.Class, data.Type.Size) switch
        {
            (H5DataTypeClass.FloatingPoint, 2) => Read<Half>(data),
            (H5DataTypeClass.FloatingPoint, 4) => Read<float>(data),
            (H5DataTypeClass.FloatingPoint, 8) => Read<double>(data),
            (H5DataTypeClass.FixedPoint or H5DataTypeClass.Enumerated, 1) => Read<byte>(data),
            (H5DataTypeClass.FixedPoint, 2) => Read<short>(data),
            (H5DataTypeClass.FixedPoint, 4) => Read<int>(data),
            (H5DataTypeClass.FixedPoint, 8) => Read<long>(data),
            _ => throw new InputException(Path, null, $"{name} does not hold numbers of a usual type."),
        };
    });

    public void Dispose() => file.Dispose();

    private static double[] Read<T>(IH5Dataset data)
        where T : unmanaged, INumberBase<T> => Array.ConvertAll(data.Read<T[]>(), double.CreateChecked);

    /// <summary>PureHDF has no exception type of its own, so any failure inside it is taken for damage.</summary>
    private T Guarded<T>(Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception failure) when (failure is not InputException)
        {
            throw new InputException(Path, null, $"the HDF5 file is damaged ({Hints.Printable(failure.Message)})", failure);
        }
    }
}
