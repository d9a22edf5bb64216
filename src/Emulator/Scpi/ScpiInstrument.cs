using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using IonoHil.Emulator.Ports;
using static System.FormattableString;

namespace IonoHil.Emulator.Scpi;

/// <summary>
/// SCPI's grammar and error queue, for one command a line. Headers are written as in the manuals: capitals are the short
/// form, and square brackets are optional.
/// </summary>
internal abstract class ScpiInstrument : ISerialDevice
{
    private const int LongestLine = 1024, QueueLength = 20;

    private readonly List<(Regex Header, Action<string>? Set, Func<string>? Query)> commands = [];
    private readonly List<string> errors = [];
    private readonly StringBuilder input = new();

    protected ScpiInstrument(string identity)
    {
        Define("*IDN", null, () => identity);
        Define("*CLS", _ => errors.Clear(), null);
    }

    protected Lock Gate { get; } = new();

    public byte[] Receive(ReadOnlySpan<byte> bytes)
    {
        StringBuilder answers = new();
        lock (Gate)
        {
            foreach (byte next in bytes)
            {
                if (input.Append((char)next).Length == LongestLine || next == '\n')
                {
                    answers.Append(Execute(input.ToString().Trim()) is { } answer ? answer + "\n" : "");
                    input.Clear();
                }
            }
        }

        return Encoding.Latin1.GetBytes(answers.ToString());
    }

    protected void Define(string header, Action<string>? set, Func<string>? query) =>
        commands.Add((Spelling(header), set, query));

    protected void DefineErrorQueue() => Define("SYSTem:ERRor[:NEXT]", null, () =>
    {
        string oldest = errors.FirstOrDefault() ?? "+0,\"No error\"";
        errors.Remove(oldest);
        return oldest;
    });

    /// <summary>A number outside its range is an error, and is set to the nearer limit. A null getter leaves no query.</summary>
    protected void DefineNumber(string header, double min, double max, Action<double> set, Func<double>? get) => Define(
        header,
        text =>
        {
            if (!double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value)
                || !double.IsFinite(value))
            {
                Refuse(text.Length == 0 ? -109 : -104, text.Length == 0 ? "Missing parameter" : "Data type error");
                return;
            }

            if (value < min || value > max)
            {
                Refuse(-222, "Data out of range");
            }

            set(Math.Clamp(value, min, max));
        },
        get is null ? null : () => get().ToString("+0.0000000000000E+00;-0.0000000000000E+00", CultureInfo.InvariantCulture));

    /// <summary>The setter is given the short form.</summary>
    protected void DefineChoice(string header, string[] choices, Action<string> set, Func<string> get) => Define(
        header,
        text =>
        {
            if (Array.Find(choices, choice => Spelling(choice).IsMatch(text)) is { } chosen)
            {
                set(string.Concat(chosen.Where(letter => !char.IsLower(letter))));
            }
            else
            {
                Refuse(-224, "Illegal parameter value");
            }
        },
        get);

    protected void DefineSwitch(string header, Action<bool> set, Func<bool> get) =>
        DefineChoice(header, ["ON", "OFF", "1", "0"], word => set(word is "ON" or "1"), () => get() ? "1" : "0");

    protected void Refuse(int code, string text)
    {
        if (errors.Count < QueueLength)
        {
            errors.Add(Invariant($"{code},\"{text}\""));
        }
        else
        {
            errors[^1] = "-350,\"Error queue overflow\"";
        }
    }

    private static Regex Spelling(string header) => new(
        "^:?" + Regex.Replace(header, @"[a-z]+|(?<=[a-z])1|[\[\]*]", part => part.Value switch
        {
            "[" => "(",
            "]" => ")?",
            "*" => @"\*",
            var rest => $"({rest})?",
        }) + "$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant);

    private string? Execute(string line)
    {
        if (line.Length == 0)
        {
            return null;
        }

        string[] parts = line.Split(' ', 2, StringSplitOptions.TrimEntries);
        bool asks = parts[0].EndsWith('?');
        var (_, set, query) = commands.Find(command => command.Header.IsMatch(asks ? parts[0][..^1] : parts[0]));
        if (asks && query is not null)
        {
            return query();
        }

        (asks || set is null ? _ => Refuse(-113, "Undefined header") : set)(parts.ElementAtOrDefault(1) ?? "");
        return null;
    }
}
