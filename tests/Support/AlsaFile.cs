using System.Runtime.InteropServices;
using System.Text;
using IonoHil.Driver.SoundCard;

namespace IonoHil.Tests;

/// <summary>A sound card made of ALSA's file plugin. It is set for the whole process, hence the collection.</summary>
internal static class AlsaFile
{
    public const string Collection = "ALSA", Device = "test";

    /// <summary>Makes <see cref="Device"/> the only card, playing these samples.</summary>
    public static void Play(Scratch scratch, int[] words)
    {
        Skip.IfNot(NativeLibrary.TryLoad(Alsa.Library, out _), "ALSA is not installed.");
        File.WriteAllBytes(scratch["in.raw"], MemoryMarshal.AsBytes(words.AsSpan()));
        string path = scratch.Write("alsa.conf", $$"""
            pcm.{{Device}} { type file slave.pcm { type null } file "/dev/null" infile "{{scratch["in.raw"]}}" format raw }
            """);
        Assert.Equal(0, SetNativeVariable("ALSA_CONFIG_PATH\0"u8.ToArray(), Encoding.UTF8.GetBytes(path + "\0"), 1));
    }

    // The runtime keeps its own copy of the environment, which native libraries do not see.
    [DllImport("libc", EntryPoint = "setenv")]
    private static extern int SetNativeVariable(byte[] name, byte[] value, int overwrite);
}
