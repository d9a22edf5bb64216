using System.Text;
using static System.FormattableString;

namespace IonoHil.Formats.Soundings.Digisonde;

/// <summary>The 60 bytes that open each block of an RSF or SBF file (Digisonde-4D System Manual, Annex 5C).</summary>
internal readonly ref struct BlockHeader(ReadOnlySpan<byte> bytes)
{
    public const int Length = 60;

    private const byte FirstRsf = 7, NextRsf = 6, FirstSbf = 3, NextSbf = 2;

    private readonly ReadOnlySpan<byte> bytes = bytes;

    public bool IsValid => bytes is [FirstRsf or NextRsf or FirstSbf or NextSbf, Length, >= 0xF0, ..];

    public bool OpensIonogram => IsValid && bytes[0] is FirstRsf or FirstSbf;

    /// <summary>RSF has a byte of phase and direction after each bin's amplitude and Doppler number.</summary>
    public bool IsRsf => bytes[0] is FirstRsf or NextRsf;

    /// <summary>Digisondes of this kind date from the 1990s, which settles the century.</summary>
    public DateTimeOffset? Time => Header.Time(
        Invariant($"{Number(3, 1) + (Number(3, 1) < 80 ? 2000 : 1900)} {Convert.ToHexString(bytes[6..11])}"), "yyyy MMddHHmmss");

    public string Station => Encoding.Latin1.GetString(bytes[11..14]);

    public double StopMhz => Number(24, 3) / 1e4;

    public double StepMhz => Number(22, 2) / 1e3;

    public double FirstRangeKm => Number(35, 2);

    public double RangeStepKm => Number(37, 1) == 2 ? 2.5 : Number(37, 1);

    /// <summary>
    /// Fewer than the nominal number, so that whole groups fill a block; 0 for a number that no Digisonde uses.
    /// </summary>
    public int Bins => (Number(38, 2), IsRsf) switch
    {
        (128, _) => 128,
        (256, true) => 249,
        (256, false) => 256,
        (512, true) => 501,
        (512, false) => 498,
        _ => 0,
    };

    /// <summary>
    /// One over the time of all pulses at a frequency: lines, polarizations, fine steps and halves of the code.
    /// </summary>
    public double DopplerStepHz => Number(33, 2) / (Math.Pow(2, Number(32, 1)) * (bytes[31] < 8 ? 2 : 1)
        * Math.Max(1, Math.Abs((int)(sbyte)bytes[29])) * ((bytes[30] & 7) == 1 ? 2 : 1));

    /// <summary>Packed decimal digits, the highest first.</summary>
    public static int Decimal(ReadOnlySpan<byte> digits)
    {
        int value = 0;
        foreach (byte pair in digits)
        {
            value = (100 * value) + (10 * (pair >> 4)) + (pair & 15);
        }

        return value;
    }

    private int Number(int offset, int count) => Decimal(bytes.Slice(offset, count));
}
