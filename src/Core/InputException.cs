namespace IonoHil.Core;

/// <summary>A file or an argument cannot be used. The message names the file, the place and the cause.</summary>
public sealed class InputException : Exception
{
    internal InputException(string message, Exception? inner = null)
        : base(message, inner)
    {
    }

    /// <summary>The place is such as "line 12" or "byte 4096", or null for the file as a whole.</summary>
    internal InputException(string path, string? place, string cause, Exception? inner = null)
        : base(place is null ? $"{path}: {cause}" : $"{path}, {place}: {cause}", inner)
    {
    }
}
