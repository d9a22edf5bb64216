using IonoHil.Core;

namespace IonoHil.Tests.Formats;

internal static class Refusal
{
    /// <summary>The reading must fail as bad input, with each of these phrases in its message.</summary>
    public static void Says(Func<object?> read, params string[] phrases)
    {
        string message = Assert.Throws<InputException>(read).Message;
        Assert.All(phrases, phrase => Assert.Contains(phrase, message, StringComparison.Ordinal));
    }
}
