// Streams a long chain through a window of four blocks, so that only those are ever in memory.
using TurboCoupling;

var code = new CoupledCode(Ensemble.Pic(lambda: 0.5).WithCode(RscCode.Lte), blockLength: 6144, chainLength: 2000);
var encoder = new StreamingEncoder(code);
var decoder = new StreamingErasureDecoder(code, new DecoderOptions { Window = 4 });
var channel = new ErasureChannel(epsilon: 0.75);
var noise = new Noise(seed: 1);

byte[] sent = new byte[code.BlockCodewordLength(0)], decoded = new byte[code.BlockLength];

// The decoder returns a block three pushes after it went in, so the messages wait here to be compared.
var inFlight = new Queue<byte[]>();
int wrongBlocks = 0, length;

for (int block = 0; block < code.BlockCount; block++)
{
    byte[] message = Bit.Random(code.BlockInformationLength(block), seed: block);
    inFlight.Enqueue(message);
    int sentLength = encoder.Push(message, sent);
    if (decoder.Push(channel.Transmit(sent.AsSpan(0, sentLength), noise), decoded, out length))
    {
        Check();
    }
}

while (decoder.Flush(decoded, out length))
{
    Check();
}

Console.WriteLine($"{code}: {wrongBlocks} blocks were not recovered at 75% erasures");
return wrongBlocks == 0 ? 0 : 1;

void Check() => wrongBlocks += decoded.AsSpan(0, length).SequenceEqual(inFlight.Dequeue()) ? 0 : 1;
