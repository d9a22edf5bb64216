using System.Security.Cryptography;
using System.Text.Json;
using Microsoft.Data.Sqlite;

namespace IonoHil.Benchmarks;

/// <summary>Watches an archive through its files and plain SQL, with none of the code that writes it.</summary>
internal sealed class ArchiveAudit(string folder)
{
    private static readonly string[] Recorded = ["sweep.sigmf-data", "sweep.sigmf-meta", "sounding.json", "station.toml"];
    private static readonly string[] Results = ["report.json", "trace.csv", "residuals.csv", "analysis.json", "raster.png"];

    private Dictionary<string, string> hashes = [];

    public string[] Stored =>
    [
        .. Below(folder).Where(path => Path.GetFileName(path).All(char.IsAsciiDigit))
            .SelectMany(Below).SelectMany(Below).SelectMany(Below).Order(StringComparer.Ordinal),
    ];

    public string[] Queued => Below(Path.Combine(folder, ".work", "queue"));

    /// <summary>What is not whole, and what has been lost or changed since the last look. Nothing may be writing.</summary>
    public List<string> Faults()
    {
        List<string> faults = [];
        Dictionary<string, string> now = [];
        var expected = Stored.SelectMany(sounding => Recorded.Concat(Results).Select(name => (sounding, name)))
            .Concat(Queued.SelectMany(sounding => Recorded.Select(name => (sounding, name))));
        foreach (var (sounding, name) in expected)
        {
            string path = Path.Combine(sounding, name), key = $"{Path.GetFileName(sounding)}/{name}";
            if (!File.Exists(path) || !IsWhole(path) || !now.TryAdd(key, Hash(path)))
            {
                faults.Add($"{key} is missing, cut short or there twice");
            }
        }

        faults.AddRange(hashes.Where(old => now.GetValueOrDefault(old.Key) != old.Value).Select(old => $"{old.Key} changed"));
        hashes = now;
        return faults;
    }

    /// <summary>The soundings that are in the folders or in the index, but not in both.</summary>
    public string[] Unmatched()
    {
        using SqliteConnection index = new($"Data Source={Path.Combine(folder, "index.sqlite")};Mode=ReadOnly;Pooling=false");
        index.Open();
        using SqliteCommand query = new("SELECT id FROM soundings", index);
        using SqliteDataReader rows = query.ExecuteReader();
        HashSet<string> ids = [];
        while (rows.Read())
        {
            ids.Add(rows.GetString(0));
        }

        ids.SymmetricExceptWith(Stored.Select(path => Path.GetFileName(path)));
        return [.. ids];
    }

    private static string[] Below(string path) => Directory.Exists(path) ? Directory.GetDirectories(path) : [];

    private static string Hash(string path) => Convert.ToHexString(SHA256.HashData(File.ReadAllBytes(path)));

    private static bool IsWhole(string path)
    {
        if (Path.GetExtension(path) != ".sigmf-meta")
        {
            return new FileInfo(path).Length > 0;
        }

        JsonElement global = JsonElement.Parse(File.ReadAllText(path)).GetProperty("global");
        double Number(string name) => global.GetProperty(name).GetDouble();
        double sweepS = 1e3 * (Number("ionohil:stop_mhz") - Number("ionohil:start_mhz")) / Number("ionohil:rate_khz_s");
        return new FileInfo(Path.ChangeExtension(path, ".sigmf-data")) is { Exists: true, Length: var bytes }
            && Math.Abs((bytes / (4 * Number("core:num_channels"))) - (sweepS * Number("core:sample_rate"))) <= 1;
    }
}
