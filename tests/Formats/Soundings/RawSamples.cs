using System.Text;
using IonoHil.Core;

namespace IonoHil.Tests.Formats;

/// <summary>Small raw files, laid out byte by byte from the formats' descriptions.</summary>
internal static class RawSamples
{
    public const string Shigaraki = """
        Shigaraki ionosonde data
        Start time: 2018-06-07 17:00
        Maximum height (km): 57
                    2.00    2.10
           51.00  -87.50  -90.00
           54.00  -60.25  -88.00
           57.00  -89.00  -70.00

        """;

    public const string SaoXml = """
        <?xml version="1.0"?>
        <!DOCTYPE SAORecordList SYSTEM "saoxml.dtd">
        <SAORecordList>
        <SAORecord StartTimeUTC="2005-12-18 -352 00:15:00.000" URSICode="HM001" StationName="A &amp; B" GeoLatitude="40" GeoLongitude="255">
          <CharacteristicList><URSI ID="00" Val="5.25"/></CharacteristicList>
          <TraceList>
            <Trace Layer="F2" Polarization="X" Num="2">
              <FrequencyList Units="kHz">4000 4100</FrequencyList><RangeList>250 255</RangeList>
              <TraceValueList Name="Amplitude" NoValue="99">60 99</TraceValueList>
              <TraceValueList Name="DopplerShift">-0.4 0.4</TraceValueList>
            </Trace>
            <Trace Layer="F2" Multiple="2" Polarization="O" Num="1"><FrequencyList>4</FrequencyList><RangeList>500</RangeList></Trace>
          </TraceList>
        </SAORecord>
        </SAORecordList>
        """;

    /// <summary>
    /// One block: o and x at 2.00 and 2.05 MHz, 128 bins from 90 km, with an echo in bin 30 of the first group.
    /// </summary>
    public static byte[] Digisonde(bool isRsf, byte minute = 0x15)
    {
        byte[] block = new byte[4096];
        byte[] header = [(byte)(isRsf ? 7 : 3), 60, 0xFE, 0x18, 0x03, 0x30, 0x11, 0x26, 0x15, minute, 0x00, .. "042042"u8];
        header.CopyTo(block, 0);
        new byte[] { 0x02, 0, 0, 0, 0x50, 0x02, 0x05, 0, 0, 0, 1, 1, 7, 5, 1, 0, 0, 0x90, 5, 0x01, 0x28 }.CopyTo(block, 19);
        int width = isRsf ? 2 : 1, at = 60;
        foreach (var (code, tens, flags) in new (byte, byte, byte)[] { (0x30, 0x00, 0x26), (0x20, 0x00, 0x22), (0x30, 0x05, 0x22),
            (0x20, 0x05, 0xF2) })
        {
            new byte[] { code, 0x02, tens, flags, 0, 0x10 }.CopyTo(block, at);
            for (int bin = 0; bin < 128; bin++)
            {
                block[at + 6 + (bin * width)] = (byte)(at == 60 && bin == 30 ? (25 << 3) | 5 : 10 << 3);
            }

            at += 6 + (128 * width);
        }

        block[at] = 0xEE;
        block[60 + 6 + 61] |= (byte)(isRsf ? 2 : 0);
        return block;
    }

    /// <summary>Two sweeps of 2 and 3 MHz on two receivers. The second frequency has echoes at 300 and 750 km.</summary>
    public static byte[] Cadi()
    {
        byte[] Sweep(byte minute) =>
            [minute, 5, 224, 0, 0, 0, 224, 0, 0, 0, 100, 2, 0, 3, 4, 0, 0, 15, 0, 0, 0xFB, 10, 50, 129, 1, 10, 0, 0, 0, 255];
        return
        [
            .. Encoding.ASCII.GetBytes("SIL May  5 11:00:00 2019\nH"), 2, 0, 16, 90, 0, 0xFC, 3, 20, 2, 0, 0, 0, 0, 0, 0, 0,
                48, 70, 2,
            .. new byte[11], .. BitConverter.GetBytes(2e6f), .. BitConverter.GetBytes(3e6f), .. Sweep(0), .. Sweep(10),
        ];
    }
}
