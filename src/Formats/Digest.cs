using System.Security.Cryptography;
using System.Text;

namespace IonoHil.Formats;

/// <summary>SHA-256 in lower-case hexadecimal. Stored files hold these, so the form must not change.</summary>
internal static class Digest
{
    public static string Of(string text) => Of(Encoding.UTF8.GetBytes(text));

    public static string Of(ReadOnlySpan<byte> bytes) => Convert.ToHexStringLower(SHA256.HashData(bytes));

    public static string Of(Stream stream) => Convert.ToHexStringLower(SHA256.HashData(stream));
}
