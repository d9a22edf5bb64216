using System.Diagnostics;
using System.Globalization;
using IonoHil.Core;
using IonoHil.Driver.Transports;
using static System.FormattableString;

namespace IonoHil.Driver.Scpi;

/// <summary>An instrument's answer to *IDN?.</summary>
internal sealed record ScpiIdentity(string Maker, string Model, string Firmware);

/// <summary>A conversation in SCPI. Commands have no answer, so each setting is read back and the error queue is read.</summary>
internal sealed class ScpiSession : IDisposable
{
    private const string NextError = "SYSTem:ERRor?";
    private const int LongestQueue = 32;
    private const int ResetPatience = 4;

    private readonly LineLink link;
    private readonly string subject;
    private readonly string identityLine;
    private bool hasErrorQueue = true;

    // An exchange that was cut short leaves its answer behind, which must not be taken for the next one's.
    private bool inStep = true;

    /// <summary>Asks who is there, and sends nothing else to an instrument that is not the one expected.</summary>
    public ScpiSession(LineLink link, string expected, Func<ScpiIdentity, bool> isExpected, CancellationToken cancellation)
    {
        (this.link, subject) = (link, $"The {expected} on {link.Name}");
        link.WriteLine("\n*IDN?");
        string heard = "";
        foreach (string line in Lines(cancellation))
        {
            if (line.Split(',', StringSplitOptions.TrimEntries) is [var maker, var model, _, var firmware]
                && !line.Any(char.IsControl) && isExpected(new(maker, model, firmware)))
            {
                (Identity, identityLine) = (new(maker, model, firmware), line);
                return;
            }

            heard = line;
        }

        heard = heard.Length > 0 ? heard : link.Unfinished;
        throw new DeviceException(heard.Length == 0
            ? $"Nothing answers on {link.Name}. Check that the {expected} is there and switched on."
            : $"The device on {link.Name} answered \"*IDN?\" with {LineLink.Quote(heard)}; expected the {expected}.");
    }

    public ScpiIdentity Identity { get; }

    /// <summary>Nothing more is sent for this long after a query.</summary>
    public TimeSpan QueryPause { get; init; }

    /// <summary>Restores the factory settings, which can take seconds, and empties the error queue.</summary>
    public void Reset(CancellationToken cancellation)
    {
        TimeSpan usual = link.Timeout;
        try
        {
            link.Timeout = ResetPatience * usual;
            link.WriteLine("*RST");
            Synchronise(cancellation);
        }
        finally
        {
            link.Timeout = usual;
        }

        link.WriteLine("*CLS");
    }

    /// <summary>For an instrument that may have no error queue.</summary>
    public void LookForErrorQueue(CancellationToken cancellation) => hasErrorQueue = TryAsk(NextError, cancellation) is not null;

    public void Send(string command) => link.WriteLine(command);

    /// <summary>Sets a word, which must read back as one of the answers.</summary>
    public void Set(string header, string word, string[] answers, CancellationToken cancellation)
    {
        Send($"{header} {word}");
        Expect(header, answers, cancellation);
    }

    /// <summary>Sets a number, and returns what the instrument made of it.</summary>
    public double Set(string header, double value, double tolerance, CancellationToken cancellation)
    {
        Send(Invariant($"{header} {value:G12}"));
        return Near(header, Ask($"{header}?", cancellation), value, tolerance, cancellation);
    }

    /// <summary>The same, but null where this firmware does not answer the query.</summary>
    public double? SetUnsure(string header, double value, double tolerance, CancellationToken cancellation)
    {
        Send(Invariant($"{header} {value:G12}"));
        ThrowQueuedErrors(cancellation);
        if (TryAsk($"{header}?", cancellation) is { } answer)
        {
            return Near(header, answer, value, tolerance, cancellation);
        }

        Send("*CLS");
        return null;
    }

    public void Expect(string header, string[] answers, CancellationToken cancellation)
    {
        string answer = Ask($"{header}?", cancellation);
        if (!answers.Contains(answer, StringComparer.OrdinalIgnoreCase))
        {
            throw Unexpected($"{header}?", answer, answers[0]);
        }
    }

    public void ThrowQueuedErrors(CancellationToken cancellation)
    {
        List<string> errors = [];
        while (hasErrorQueue && errors.Count < LongestQueue)
        {
            string answer = Ask(NextError, cancellation);
            if (!int.TryParse(answer.Split(',')[0], NumberStyles.Integer, CultureInfo.InvariantCulture, out int code))
            {
                throw Unexpected(NextError, answer, "an error number");
            }

            if (code == 0)
            {
                break;
            }

            errors.Add(LineLink.Quote(answer.Replace("\"", " ", StringComparison.Ordinal).Trim()));
        }

        if (errors.Count > 0)
        {
            throw new DeviceException($"{subject} reports {string.Join(", ", errors.Distinct().Take(3))}.");
        }
    }

    /// <summary>Sends a command after whatever was half sent, and expects nothing: the instrument may still hear us.</summary>
    public void SendBlind(string command)
    {
        inStep = false;
        try
        {
            link.WriteLine($"\n{command}");
        }
        catch (DeviceException)
        {
            // Out of reach, which the next query will report.
        }
    }

    public void Dispose() => link.Dispose();

    private double Near(string header, string answer, double wanted, double tolerance, CancellationToken cancellation)
    {
        if (!double.TryParse(answer, NumberStyles.Float, CultureInfo.InvariantCulture, out double got))
        {
            throw Unexpected($"{header}?", answer, "a number");
        }

        if (!(Math.Abs(got - wanted) <= tolerance))
        {
            ThrowQueuedErrors(cancellation); // Its own words say more than the number does.
            throw Unexpected($"{header}?", answer, Invariant($"{wanted:G12}"));
        }

        return got;
    }

    private string Ask(string query, CancellationToken cancellation)
    {
        Begin(query, cancellation);
        string answer = Lines(cancellation).FirstOrDefault(line => line != identityLine) ?? throw Silent(query);
        inStep = true;
        return answer;
    }

    /// <summary>A query that is not understood gets no answer. The identity, asked next, shows that without a time-out.</summary>
    private string? TryAsk(string query, CancellationToken cancellation)
    {
        Begin(query, cancellation);
        return Synchronise(cancellation);
    }

    private void Begin(string query, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        if (!inStep)
        {
            Synchronise(cancellation);
        }

        inStep = false;
        link.WriteLine(query);
        Thread.Sleep(QueryPause);
    }

    /// <summary>Reads up to the answer to *IDN?, and returns the line before it.</summary>
    private string? Synchronise(CancellationToken cancellation)
    {
        inStep = false;
        link.WriteLine("*IDN?");
        Thread.Sleep(QueryPause);
        string? previous = null;
        foreach (string line in Lines(cancellation))
        {
            if (line.EndsWith(identityLine, StringComparison.Ordinal))
            {
                inStep = true;
                return previous;
            }

            previous = line;
        }

        throw previous is null ? Silent("*IDN?") : Unexpected("*IDN?", previous, "its identity");
    }

    private IEnumerable<string> Lines(CancellationToken cancellation)
    {
        long began = Stopwatch.GetTimestamp();
        while (Stopwatch.GetElapsedTime(began) < link.Timeout && link.ReadLine(cancellation) is { } line)
        {
            if (line.Trim() is { Length: > 0 } words)
            {
                yield return words;
            }
        }
    }

    private DeviceException Silent(string query) =>
        new(Invariant($"{subject} did not answer \"{query}\" within {link.Timeout.TotalSeconds} s."));

    private DeviceException Unexpected(string query, string answer, string expected)
    {
        inStep = false;
        return new($"{subject} answered \"{query}\" with {LineLink.Quote(answer)}; expected {expected}.");
    }
}
