// Sends a file, or else bytes that count up, over a noisy link on which the signal fades away twice.
using System.Runtime.InteropServices;
using TurboCoupling;

byte[] content = args is [var path] ? File.ReadAllBytes(path) : [.. Enumerable.Range(0, 200_000).Select(i => (byte)i)];
DesignedCode design = DesignedCode.Preset("1/2");
var codec = new ByteCodec(design);

// A modem takes the code bits packed, as Encode gives them. The library's channels take one to a byte.
using var sent = new MemoryStream();
await codec.EncodeAsync(new MemoryStream(content), sent, RawFormat.Unpacked);
float[] llrs = AwgnChannel.FromEbN0(1.0, design.Code.Rate).Transmit(sent.ToArray(), seed: 1);

// In a deep fade a demodulator knows nothing, so its LLRs are 0.
foreach (double place in (double[])[0.2, 0.7])
{
    llrs.AsSpan((int)(place * llrs.Length), Math.Min(6000, llrs.Length / 20)).Clear();
}

using var received = new MemoryStream(MemoryMarshal.AsBytes(llrs.AsSpan()).ToArray());
using var back = new MemoryStream();
ReceptionReport report = await codec.SalvageAsync(received, RawFormat.F32, back);
Console.WriteLine(report);
return report.IsComplete && back.ToArray().SequenceEqual(content) ? 0 : 1;
