using System.Reflection;

namespace IonoHil.Core;

internal static class Product
{
    /// <summary>The release, followed by the commit where the build knows it.</summary>
    public static string Version { get; } =
        typeof(Product).Assembly.GetCustomAttribute<AssemblyInformationalVersionAttribute>()!.InformationalVersion;

    /// <summary>Without its commit.</summary>
    public static string Release { get; } = Version.Split('+')[0];
}
