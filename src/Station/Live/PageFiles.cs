namespace IonoHil.Station.Live;

/// <summary>The pages' files, which are built into the program.</summary>
internal static class PageFiles
{
    /// <summary>From the first of these folders whose page has it.</summary>
    public static byte[]? Find(string name, params string[] folders)
    {
        using Stream? resource = folders
            .Select(folder => typeof(PageFiles).Assembly.GetManifestResourceStream($"IonoHil.Station.{folder}.Page.{name}"))
            .FirstOrDefault(found => found is not null);
        byte[]? content = resource is null ? null : new byte[resource.Length];
        resource?.ReadExactly(content);
        return content;
    }
}
