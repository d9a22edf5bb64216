namespace IonoHil.Tests;

internal static class Paths
{
    public static string Repository { get; } = FindRepository();

    public static string Fixture(string name) => Path.Combine(Repository, "tests", "Fixtures", name);

    /// <summary>A measurement that cannot be redistributed. The calling [SkippableFact] is skipped where it is absent.</summary>
    public static string External(string name)
    {
        string root = Environment.GetEnvironmentVariable("IONOHIL_TEST_DATA") ?? Path.Combine(Repository, "..", "shared");
        string path = Path.GetFullPath(Path.Combine(root, name));
        Skip.IfNot(Path.Exists(path), $"{name} is not in IONOHIL_TEST_DATA.");
        return path;
    }

    private static string FindRepository()
    {
        DirectoryInfo folder = new(AppContext.BaseDirectory);
        while (!File.Exists(Path.Combine(folder.FullName, "IonoHil.sln")))
        {
            folder = folder.Parent ?? throw new InvalidOperationException("The tests must run inside the checkout.");
        }

        return folder.FullName;
    }
}
