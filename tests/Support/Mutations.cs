using System.Text;
using IonoHil.Core;

namespace IonoHil.Tests;

/// <summary>Seeded damage to a good file, to show that a parser ends in a result or a clear error.</summary>
internal static class Mutations
{
    /// <summary>More than any honest reading of a small file takes, and far less than a damaged count would ask for.</summary>
    private const long MaxAllocatedBytes = 600 << 20;

    private static readonly byte[][] Splices =
    [
        [0xFF, 0xFF, 0xFF, 0xFF], [0x7F, 0xFF, 0xFF, 0xFF], [0xFF, 0xFF, 0xFF, 0x7F], [0, 0, 0, 0], [0x80, 0, 0, 0],
        .. "999|-1|0|1e308|1e-320|nan|inf|\n|\r|\"|'|,|;|\t| |[|]|[[|{|=|.|#|\\|\\u|é".Split('|').Select(Encoding.UTF8.GetBytes),
    ];

    /// <summary>How many times the usual number of mutants to try: IONOHIL_MUTATION_FACTOR, for a long run.</summary>
    private static int Factor =>
        int.TryParse(Environment.GetEnvironmentVariable("IONOHIL_MUTATION_FACTOR"), out int factor) ? factor : 1;

    /// <summary>
    /// The parser must read the original, and answer each mutant with a result or an InputException that names the path.
    /// </summary>
    public static void Check(byte[] original, string path, Action<byte[]> parse, int count = 300)
    {
        parse(original);
        int refused = 0;
        for (int seed = 0; seed < count * Factor; seed++)
        {
            byte[] mutant = Mutate(original, seed);
            long before = GC.GetAllocatedBytesForCurrentThread();
            Exception? failure = Record.Exception(() => parse(mutant));
            long allocated = GC.GetAllocatedBytesForCurrentThread() - before;
            Assert.True(
                failure is null || (failure is InputException && failure.Message.Contains(path, StringComparison.Ordinal)),
                $"Seed {seed}: {failure}");
            Assert.True(allocated < MaxAllocatedBytes, $"Seed {seed} allocated {allocated >> 20} MB. {failure}");
            refused += failure is null ? 0 : 1;
        }

        Assert.True(refused > 0, "No mutant was refused, so the parser cannot have read them.");
    }

    /// <summary>From one to three changes, half of them near the start, where headers are.</summary>
    public static byte[] Mutate(byte[] original, int seed)
    {
        Random random = new(seed);
        List<byte> bytes = [.. original];
        for (int left = random.Next(1, 4); left > 0 && bytes.Count > 0; left--)
        {
            int at = random.Next(random.Next(2) == 0 ? Math.Min(bytes.Count, 512) : bytes.Count);
            int length = Math.Min(random.Next(1, 130), bytes.Count - at);
            byte[] splice = Splices[random.Next(Splices.Length)];
            switch (random.Next(9))
            {
                case 0:
                    bytes.RemoveRange(at, bytes.Count - at);
                    break;
                case 1:
                    bytes.RemoveRange(at, length);
                    break;
                case 2:
                    bytes.InsertRange(at, bytes.GetRange(at, length));
                    break;
                case 3:
                    bytes.InsertRange(at, splice);
                    break;
                case 4 or 5:
                    bytes.RemoveRange(at, Math.Min(splice.Length, bytes.Count - at));
                    bytes.InsertRange(at, splice);
                    break;
                case 6:
                    bytes[at] = (byte)random.Next(256);
                    break;
                default:
                    bytes[at] ^= (byte)(1 << random.Next(8));
                    break;
            }
        }

        return [.. bytes];
    }
}
