using System.Text;
using IonoHil.Core;
using IonoHil.Formats;
using IonoHil.Formats.Text;
using IonoHil.Reports.Plots;

namespace IonoHil.Station.Analysis;

/// <summary>
/// No command replaces one of its inputs, or a file that ionohil did not make. Ours are known by their content.
/// </summary>
internal static class OwnFiles
{
    private const string Refusal = "the report would overwrite this file. Choose another folder with --out.";
    private const string SealPrefix = "# Checksum, by which an edited file is never replaced: ";
    private const int LookedAtBytes = 8192;

    /// <summary>What stands near the beginning of each text file of ours, in every release.</summary>
    private static readonly Dictionary<string, string> Marks = new()
    {
        ["trace.csv"] = "axial_ratio,orientation_deg,sense,flags",
        ["residuals.csv"] = "fitted_amplitude_db,amplitude_residual_db",
        ["summary.csv"] = "file,time_utc,status,fof2_mhz",
        ["set-aside.csv"] = "kind,from_mhz,to_mhz",
        ["profile.csv"] = "density_low_cm3,density_high_cm3,seen",
        ["curves.csv"] = "absorption_along_ray_db,lossless_amplitude_db",
        ["sequence.csv"] = "absorption_along_ray_db,lossless_amplitude_db",
        ["rays.csv"] = "fate,landing_east_km",
        ["paths.csv"] = "time_ms,group_path_km,phase_path_km",
        ["report.json"] = "\"format_version\"",
        ["events.json"] = "\"format_version\"",
        ["processing.json"] = "\"format_version\"",
        ["report.html"] = "· IonoHil",
        ["events.html"] = "IonoHil",
        ["soundings.sao"] = "IonoHil",
        ["soundings.xml"] = "IonoHil",
        [ComparisonRun.ModelFileName] = ComparisonRun.ModelHeading,
        ["emulated-devices.toml"] = "ionohil emulate",
    };

    /// <summary>Throws unless each of these names may be written in the folder.</summary>
    public static void Check(string folder, IEnumerable<string> names, params IEnumerable<string?> inputs)
    {
        CheckInputs([folder], [.. names], inputs);
        if (names.Select(name => Path.Combine(folder, name)).FirstOrDefault(path => !MayReplace(path)) is { } foreign)
        {
            throw new InputException(foreign, null, $"ionohil did not write this as it is, and {Refusal}");
        }
    }

    /// <summary>It is natural to give an earlier run's model.toml as the background, and that must survive.</summary>
    public static void CheckInputs(IEnumerable<string> folders, IReadOnlyList<string> names, IEnumerable<string?> inputs)
    {
        Lazy<HashSet<string?>> targets = new(() => [.. folders.Where(folder => folder.Length > 0).Select(Real)]);
        bool IsTarget(string real) =>
            names.Contains(Path.GetFileName(real)) && targets.Value.Contains(Path.GetDirectoryName(real));
        if (inputs.FirstOrDefault(input => input is { Length: > 0 } && IsTarget(Real(input))) is { } lost)
        {
            throw new InputException(lost, null, $"this is an input, and {Refusal}");
        }
    }

    /// <summary>A path with every link in it followed.</summary>
    public static string Real(string path)
    {
        path = Path.TrimEndingDirectorySeparator(Path.GetFullPath(path));
        if (Path.GetDirectoryName(path) is not { } parent)
        {
            return path;
        }

        FileInfo entry = new(Path.Combine(Real(parent), Path.GetFileName(path)));
        return entry.LinkTarget is not null && entry.ResolveLinkTarget(returnFinalTarget: true) is { } target
            && Path.Exists(target.FullName) ? Real(target.FullName) : entry.FullName;
    }

    /// <summary>A model file's text with a last line that shows whether it has been edited since.</summary>
    public static string Sealed(string text) =>
        $"{text}\n{SealPrefix}{Digest.Of(text)[..16]}\n";

    /// <summary>Whether a file is a table, a report or a page that ionohil wrote.</summary>
    public static bool IsMarked(string path) =>
        (Marks.GetValueOrDefault(Path.GetFileName(path))
            ?? (Path.GetExtension(path) == ".csv" ? Marks["trace.csv"] : null)) is { } mark
        && Encoding.UTF8.GetString(Beginning(path)).Contains(mark, StringComparison.Ordinal);

    private static bool MayReplace(string path)
    {
        if (new FileInfo(path) is not { Exists: true, Length: > 0 })
        {
            return true;
        }

        bool LiesAmongOurs() => Marks.Keys.Any(name => IsMarked(Path.Combine(Path.GetDirectoryName(path) ?? "", name)));
        return Path.GetExtension(path) switch
        {
            // The first release did not sign its plots, but few other encoders begin with this chunk.
            ".png" => Beginning(path).AsSpan().IndexOf(PngSignature.Text) >= 0
                || (Beginning(path).AsSpan().IndexOf("sBIT"u8) == PngSignature.SecondChunkName && LiesAmongOurs()),
            ".toml" => IsMarked(path) && InputFile.ReadText(path) is var text
                && (text.Split($"\n{SealPrefix}") is not [var body, _, ..] || Sealed(body) == text),
            ".json" => IsMarked(path) || (IsDamagedJson(path) && LiesAmongOurs()),
            _ => IsMarked(path),
        };
    }

    private static bool IsDamagedJson(string path)
    {
        try
        {
            JsonFile.Read(path);
            return false;
        }
        catch (InputException)
        {
            return true;
        }
    }

    private static byte[] Beginning(string path)
    {
        if (new FileInfo(path) is not { Exists: true, Length: > 0 })
        {
            return [];
        }

        try
        {
            using FileStream file = InputFile.Open(path);
            byte[] bytes = new byte[LookedAtBytes];
            return bytes[..file.ReadAtLeast(bytes, bytes.Length, throwOnEndOfStream: false)];
        }
        catch (InputException)
        {
            return [];
        }
    }
}
