using System.CommandLine;
using IonoHil.Core;

namespace IonoHil.Cli.Support;

/// <summary>The <c>--out DIR</c> option of every command that makes files.</summary>
internal sealed class OutputOption : Option<string>
{
    /// <param name="defaultFolder">Such as "out/simulate".</param>
    public OutputOption(string defaultFolder)
        : base("--out", "-o")
    {
        Description = "The folder to write to; made if missing.";
        HelpName = "DIR";
        DefaultValueFactory = _ => defaultFolder;
    }

    /// <summary>Makes the folder and proves that it can be written, so that long work does not fail at its end.</summary>
    public string CreateFolder(ParseResult parsed) => CreateFolder(parsed.GetValue(this));

    public static string CreateFolder(string? folder)
    {
        if (string.IsNullOrWhiteSpace(folder))
        {
            throw new InputException("--out needs the name of a folder.");
        }

        if (File.Exists(folder))
        {
            throw new InputException(folder, null, "this is a file, and --out needs a folder.");
        }

        try
        {
            Directory.CreateDirectory(folder);
            File.Create(Path.Combine(folder, $".{Path.GetRandomFileName()}"), 1, FileOptions.DeleteOnClose).Dispose();
            return folder;
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException or ArgumentException)
        {
            string cause = $"cannot write to this folder ({failure.Message.TrimEnd('.')}). Choose another with --out.";
            throw new InputException(folder, null, cause, failure);
        }
    }
}
