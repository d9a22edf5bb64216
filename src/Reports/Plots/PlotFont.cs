using System.Runtime.Loader;
using IonoHil.Compare;
using ScottPlot;
using SkiaSharp;

namespace IonoHil.Reports.Plots;

/// <summary>The typeface that ships inside the program, so that plots look the same on a machine with no fonts.</summary>
internal sealed class PlotFont : IFontResolver
{
    private const string Family = "Inter";

    private static readonly Lazy<PlotFont> Installed = new(() =>
    {
        PlotFont font = new();
        Fonts.FontResolvers.Insert(0, font);
        Fonts.Default = Family;
        return font;
    });

    private readonly SKTypeface regular = Read("/Assets/Inter-Regular.ttf");
    private readonly SKTypeface semiBold = Read("/Assets/Inter-SemiBold.ttf");

    /// <summary>The resource assembly of the Avalonia.Fonts.Inter package. None of its code runs.</summary>
    private static System.Reflection.Assembly Package { get; } = LoadPackage();

    /// <summary>Makes this the typeface of every plot that is created from now on.</summary>
    public static void Install() => _ = Installed.Value;

    public SKTypeface CreateTypeface(string fontName, FontWeight weight, FontSlant slant, FontSpacing spacing) =>
        weight == FontWeight.Bold ? semiBold : regular;

    public SKTypeface CreateTypeface(string fontName, bool bold, bool italic) => bold ? semiBold : regular;

    private static System.Reflection.Assembly LoadPackage()
    {
        using Stream package = typeof(PlotFont).Assembly.GetManifestResourceStream(Family)!;
        return AssemblyLoadContext.Default.LoadFromStream(package);
    }

    /// <summary>The archive holds the index's length, a version, a count, (name, offset, size) entries, then the files.</summary>
    private static SKTypeface Read(string name)
    {
        using BinaryReader archive = new(Package.GetManifestResourceStream("!AvaloniaResources")!);
        int filesStart = sizeof(int) + archive.ReadInt32();
        _ = archive.ReadInt32();
        for (int left = archive.ReadInt32(); left > 0; left--)
        {
            var (entry, offset, size) = (archive.ReadString(), archive.ReadInt32(), archive.ReadInt32());
            if (entry == name)
            {
                archive.BaseStream.Position = filesStart + offset;
                using SKData file = SKData.CreateCopy(archive.ReadBytes(size));
                return SKTypeface.FromData(file);
            }
        }

        throw new InvalidOperationException($"The font package has no {name}.");
    }
}
