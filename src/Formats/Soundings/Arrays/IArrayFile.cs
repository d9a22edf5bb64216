using IonoHil.Core;

namespace IonoHil.Formats.Soundings.Arrays;

/// <summary>A file of named arrays: NetCDF or HDF5.</summary>
internal interface IArrayFile
{
    string Path { get; }

    bool Has(string name);

    /// <summary>The lengths of an array's dimensions; none for a single number.</summary>
    long[] Shape(string name);

    /// <summary>All of an array, the last index running fastest.</summary>
    double[] Numbers(string name);

    /// <summary>An array in pieces of one length. Each may be overwritten by the next.</summary>
    IEnumerable<double[]> Rows(string name, int length) => Numbers(name).Chunk(length);

    /// <summary>Null if there is no such text.</summary>
    string? Text(string name);
}

internal static class ArrayFiles
{
    public static double? Scalar(this IArrayFile file, string name) =>
        file.Has(name) && file.Numbers(name) is [var value] ? value : null;

    /// <summary>An array that must have a row for each frequency and a column for each range.</summary>
    public static IEnumerable<double[]> Grid(this IArrayFile file, string name, int frequencies, int ranges) =>
        file.Shape(name).SequenceEqual([frequencies, ranges])
            ? file.Rows(name, Math.Max(ranges, 1))
            : throw new InputException(file.Path, null, $"{name} is not {frequencies} frequencies by {ranges} ranges.");
}
