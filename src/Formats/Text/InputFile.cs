using IonoHil.Core;

namespace IonoHil.Formats.Text;

/// <summary>Opens the user's files. Whatever stops that is an <see cref="InputException"/>.</summary>
internal static class InputFile
{
    /// <summary>Opens a file that another program, such as a spreadsheet, may still hold.</summary>
    public static FileStream Open(string path)
    {
        try
        {
            return new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete);
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException or ArgumentException)
        {
            string cause = failure switch
            {
                FileNotFoundException or DirectoryNotFoundException => "no such file.",
                ArgumentException => "not a file name.",
                _ when Directory.Exists(path) => "this is a folder, not a file.",
                UnauthorizedAccessException => "no permission to read it.",
                _ => $"cannot be read ({failure.Message}).",
            };
            throw new InputException(path, null, cause, failure);
        }
    }

    /// <summary>The whole file, which may also be a pipe. It must not be empty.</summary>
    /// <param name="path">The file.</param>
    /// <param name="maxBytes">One of <see cref="Limits"/>.</param>
    /// <param name="inspectStart">Sees the first bytes before the size is checked, and may throw a better message.</param>
    public static byte[] ReadBytes(string path, int maxBytes, Action<ReadOnlySpan<byte>>? inspectStart = null)
    {
        using FileStream file = Open(path);
        try
        {
            byte[] block = new byte[16_384];
            int count = file.ReadAtLeast(block, block.Length, throwOnEndOfStream: false);
            if (count == 0)
            {
                throw new InputException(path, null, "the file is empty.");
            }

            inspectStart?.Invoke(block.AsSpan(0, count));
            long length = file.CanSeek ? file.Length : 0;
            CheckSize(path, length, maxBytes);
            using MemoryStream content = new((int)length);
            for (; count > 0; count = file.Read(block))
            {
                CheckSize(path, content.Length + count, maxBytes);
                content.Write(block, 0, count);
            }

            return content.Length == content.Capacity ? content.GetBuffer() : content.ToArray();
        }
        catch (IOException failure)
        {
            throw new InputException(path, null, $"cannot be read ({failure.Message}).", failure);
        }
    }

    /// <summary>The file's text in any usual encoding, with "\n" line ends.</summary>
    public static string ReadText(string path, int maxBytes = Limits.TextBytes) =>
        TextDecoder.Decode(ReadBytes(path, maxBytes), path);

    public static void CheckSize(string path, long bytes, int maxBytes)
    {
        if (bytes > maxBytes)
        {
            throw new InputException(path, null, $"larger than the limit of {maxBytes >> 20} MB for this kind of file.");
        }
    }
}
