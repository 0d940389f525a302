// Sends one frame of a rate-1/2 PPC code over the erasure channel and over AWGN.
using TurboCoupling;

Ensemble ensemble = Ensemble.Ppc(lambda: 0.33).WithRate(0.5).WithCode(RscCode.Lte);
var code = new CoupledCode(ensemble, blockLength: 6144, chainLength: 20, Interleaver.SRandom);
byte[] message = Bit.Random((int)code.InformationLength, seed: 1);
byte[] codeword = code.Encode(message);
Console.WriteLine($"{code}: {message.Length} bits become {codeword.Length}");

byte[] received = new ErasureChannel(epsilon: 0.44).Transmit(codeword);
byte[] recovered = new ErasureDecoder(code).Decode(received);
Console.WriteLine($"BEC, 44% erased: {recovered.Count(Bit.Erased)} bits stay erased");

float[] llrs = AwgnChannel.FromEbN0(1.2, code.Rate).Transmit(codeword);
byte[] decided = new SoftDecoder(code).Decode(llrs);
Console.WriteLine($"AWGN at 1.2 dB: {decided.Where((bit, i) => bit != message[i]).Count()} bits are wrong");

return recovered.SequenceEqual(message) && decided.SequenceEqual(message) ? 0 : 1;
