namespace TurboCoupling.Calibration;

/// <summary>
/// Measures how often a <see cref="TrappingSets">trapping set</see> stays once it has occurred. It decodes frames in a
/// window, counts those whose first wrong block holds just a light word of that block, and divides by how often the
/// channel makes such a word more likely than the one that was sent.
/// </summary>
internal sealed class TrappingSetShares : ICalibration
{
    private const int BlockLength = 1152, ChainLength = 100, Memory = 2, Codes = 4, HeaviestWord = 40;
    private const double EbN0Db = 1.2;

    // The kinds of word that TrappingSets.Stays tells apart, each with one number of bits that is of that kind.
    private static readonly (string Name, int Bits)[] Kinds = [("1, 2", 2), ("3", 3), ("even", 4), ("odd", 5)];

    public string Purpose => "the share of a block's light words that a soft window leaves in it";

    public void Run(double effort)
    {
        int frames = (int)Math.Ceiling(2500 * effort);
        Ensemble ensemble = Ensemble.Pic(0.5, Memory).WithPuncturing(new("1100"));
        foreach (int window in (int[])[Memory + 2, Memory + 3])
        {
            double[] occurred = new double[Kinds.Length];
            List<int?> stayed = [];
            for (int seed = 0; seed < Codes; seed++)
            {
                var code = new CoupledCode(ensemble, BlockLength, ChainLength, Interleaver.Random.Lifted(), seed);
                TrappingSets sets = TrappingSets.Of(code, window)!;
                double[] perBlock = Occurrences(code, sets);
                for (int kind = 0; kind < Kinds.Length; kind++)
                {
                    occurred[kind] += perBlock[kind] * frames * ChainLength;
                }

                stayed.AddRange(LostFrames(code, window, sets.Block, frames));
            }

            int others = stayed.Count(kind => kind is null);
            Console.WriteLine($"W = {window}: {stayed.Count} of {Codes * frames} frames lost, {others} to no word");
            Console.WriteLine("  bits  occurred  stayed     share    in use");
            foreach ((int kind, (string name, int bits)) in Kinds.Index())
            {
                int count = stayed.Count(each => each == kind);
                double inUse = TrappingSets.ThreeBitsStay * TrappingSets.Stays(bits) / Math.Pow(window - Memory - 1, 2);
                Console.WriteLine(
                    $"  {name,-4} {occurred[kind],9:F0} {count,7} {count / occurred[kind],9:0.0e0} {inUse,9:0.0e0}");
            }
        }
    }

    private static int KindOf(int bits) => bits <= 3 ? Math.Max(0, bits - 2) : 2 + (bits % 2);

    /// <summary>How often a word of each kind occurs in one block.</summary>
    private static double[] Occurrences(CoupledCode code, TrappingSets sets)
    {
        Word[] words = WordSearch.Run(sets.Block, work: 10_000_000, seed: 0, null, CancellationToken.None);
        var union = new WordUnion(words, sets.Block.Information);
        var channel = WordChannel.Of(ChannelKind.Awgn, EbN0Db, code.Rate);
        bool IsOf(int kind, Word word) => KindOf(word.InformationWeight) == kind && sets.Factor(word) > 0;
        double Of(int kind) => union.Over(channel, word => IsOf(kind, word) ? 1 : 0).Failures;
        return [.. Enumerable.Range(0, Kinds.Length).Select(Of)];
    }

    /// <summary>For each frame that is lost, the kind of word in its first wrong block; null if that is none.</summary>
    private static List<int?> LostFrames(CoupledCode code, int window, Wiring block, int frames)
    {
        var rng = new Rng(code.Seed);
        byte[] message = new byte[code.InformationLength];
        for (int i = 0; i < message.Length; i++)
        {
            message[i] = (byte)rng.NextBelow(2);
        }

        byte[] codeword = code.Encode(message);
        var channel = AwgnChannel.FromEbN0(EbN0Db, code.Rate);
        var decoders = new Workers<SoftDecoder>(
            Environment.ProcessorCount, () => new SoftDecoder(code, new() { Window = window, LlrScale = 1 }));
        List<int?> kinds = [];
        decoders.ForEach(frames, (decoder, frame) =>
        {
            float[] llrs = new float[codeword.Length];
            channel.Transmit(codeword, llrs, new Noise(Rng.Derive(code.Seed, frame)));
            byte[] decoded = decoder.Decode(llrs);
            int firstWrong = decoded.AsSpan().CommonPrefixLength(message);
            if (firstWrong == message.Length)
            {
                return;
            }

            // Only the chain's last blocks are padded, so all others start at a multiple of the information.
            int start = firstWrong - (firstWrong % block.Information);
            long[] wrong =
            [
                .. from number in Enumerable.Range(0, Math.Min(block.Information, message.Length - start))
                   where decoded[start + number] != message[start + number]
                   select ChainBit.Of(0, number),
            ];
            bool isWord = new SparseEncoder(block).Encode(wrong, HeaviestWord) is not null;
            lock (kinds)
            {
                kinds.Add(isWord ? KindOf(wrong.Length) : null);
            }
        });
        return kinds;
    }
}
