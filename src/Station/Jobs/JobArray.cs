using System.Text.Json;
using System.Text.Json.Serialization;
using IonoHil.Core;
using IonoHil.Formats.Models;
using IonoHil.Formats.Text;
using IonoHil.Sim;
using IonoHil.Station.Archives;
using static System.FormattableString;

namespace IonoHil.Station.Jobs;

/// <summary>
/// Work that is cut into tasks which share only a folder. Each task reads its share and, as its last act, writes its part whole.
/// So one that is killed is simply run again.
/// </summary>
internal sealed class JobArray(string folder)
{
    public const string FolderName = "slurm";

    /// <summary>Slurm's default MaxArraySize allows no more.</summary>
    public const int MostTasks = 1000;

    private const int MostNamed = 10;

    private static readonly JsonSerializerOptions Layout = new(ArchiveJson.Compact)
    {
        NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals,
        IncludeFields = true,
        RespectNullableAnnotations = false,
        Converters = { new Models() },
    };

    public string Folder => folder;

    /// <summary>So many runs of nearly equal length, in order. None is empty.</summary>
    public static T[][] Cut<T>(IReadOnlyList<T> items, int most) =>
        [.. items.Index().GroupBy(one => (long)one.Index * Math.Min(most, items.Count) / items.Count, one => one.Item)
            .Select(run => run.ToArray())];

    /// <summary>Begins anew, and returns the number of tasks.</summary>
    public int Plan<TShare>(IEnumerable<TShare> shares)
    {
        if (Directory.Exists(folder) && !File.Exists(PathOf("plan")) && Directory.EnumerateFiles(folder, "*.sh").Any())
        {
            throw new InputException(folder, null, "ionohil did not make this folder, and would overwrite its scripts. Move it.");
        }

        string id = Guid.NewGuid().ToString("N");
        TShare[] all = [.. shares];
        foreach (var (task, share) in all.Index())
        {
            Write(Invariant($"shares/{task}"), id, share);
        }

        Write("plan", id, all.Length);
        return all.Length;
    }

    /// <summary>Does nothing if the task's part is there already.</summary>
    public void Run<TShare, TPart>(int task, Func<TShare, TPart> work)
    {
        Stored<int> plan = Read<int>("plan");
        if (task >= plan.Content)
        {
            throw new InputException(PathOf("plan"), null, Invariant($"there is no task {task}."));
        }

        if (!IsDone(task, plan.Id))
        {
            Stored<TShare> share = Read<TShare>(Invariant($"shares/{task}"));
            Write(Invariant($"parts/{share.Id}-{task}"), share.Id, work(share.Content));
        }
    }

    /// <summary>In order. Throws unless all are there.</summary>
    public IEnumerable<TPart> Parts<TPart>()
    {
        Stored<int> plan = Read<int>("plan");
        int[] missing = [.. Enumerable.Range(0, plan.Content).Where(task => !IsDone(task, plan.Id))];
        return missing.Length == 0
            ? Enumerable.Range(0, plan.Content).Select(task => Read<TPart>(Invariant($"parts/{plan.Id}-{task}")).Content)
            : throw new IOException(Invariant($"{folder}: {missing.Length} of {plan.Content} tasks have not finished: ")
                + $"{string.Join(", ", missing.Take(MostNamed))}{(missing.Length > MostNamed ? " and more" : "")}. "
                + $"See their logs, and run {SlurmScripts.SubmitName} again. What is finished is kept.");
    }

    private bool IsDone(int task, string id) => File.Exists(PathOf(Invariant($"parts/{id}-{task}")));

    private string PathOf(string name) => Path.Combine(folder, $"{name}.json");

    private void Write<T>(string name, string id, T content) =>
        AtomicFile.Write(PathOf(name), file => JsonSerializer.Serialize(file, new Stored<T>(id, content), Layout));

    private Stored<T> Read<T>(string name)
    {
        try
        {
            using FileStream file = InputFile.Open(PathOf(name));
            return JsonSerializer.Deserialize<Stored<T>>(file, Layout) is { } stored && stored.ProgramVersion == Product.Version
                ? stored
                : throw new InputException(PathOf(name), null, "another version of ionohil wrote this. Give --slurm again.");
        }
        catch (JsonException damage)
        {
            throw new InputException(PathOf(name), damage.Path, "this file is damaged. Give --slurm again.", damage);
        }
    }

    /// <summary>The id keeps a task of an earlier plan, which may still run, from passing for one of this.</summary>
    private sealed record Stored<T>(string Id, T Content) : StoredFile;

    private sealed class Models : JsonConverter<IonosphereModel>
    {
        public override IonosphereModel Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
            ModelFile.Parse(reader.GetString() ?? "", "a task's model");

        public override void Write(Utf8JsonWriter writer, IonosphereModel value, JsonSerializerOptions options) =>
            writer.WriteStringValue(ModelFile.Format(value));
    }
}
