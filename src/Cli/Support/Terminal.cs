namespace IonoHil.Cli.Support;

internal static class Terminal
{
    /// <summary>Users' text as one harmless line: control characters could move the cursor or recolour the screen.</summary>
    public static string Plain(string text) => string.Concat(text.Select(letter => char.IsControl(letter) ? ' ' : letter));

    /// <summary>The width of the terminal behind a writer, or null where it is a file, a pipe or a test's buffer.</summary>
    public static int? Columns(TextWriter error)
    {
        if (!ReferenceEquals(error, Console.Error) || Console.IsErrorRedirected
            || Environment.GetEnvironmentVariable("TERM") == "dumb")
        {
            return null;
        }

        try
        {
            return Console.WindowWidth is > 20 and var width ? width : 80;
        }
        catch (IOException)
        {
            return 80;
        }
    }

    public static void WriteWarnings(this TextWriter error, IEnumerable<string> warnings)
    {
        foreach (string warning in warnings)
        {
            error.WriteLine($"warning: {Plain(warning)}");
        }
    }
}
