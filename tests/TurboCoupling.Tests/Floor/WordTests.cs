namespace TurboCoupling.Tests;

public class WordTests
{
    [Fact]
    public void The_decoder_loses_every_word_and_the_encoder_makes_just_the_codewords()
    {
        int others = 0, atEnd = 0;
        Codes.Small(60).Parallel().ForAll(60, code =>
        {
            var encoder = new SparseEncoder(new Wiring(code.Layout));
            var decoder = new ErasureDecoder(code);
            Word[] words = LightestTests.Quick(code).Words;
            foreach (Word word in words.Where((_, i) => i % (1 + (words.Length / 10)) == 0))
            {
                foreach (int start in new[] { word.FirstBlock, word.FirstBlock + word.Translates - 1 })
                {
                    byte[] frame = PlainWords.Frame(code, word, start), ones = PlainWords.Information(code, frame);
                    byte[] Erase(byte[] bits) => Array.ConvertAll(bits, bit => bit == 1 ? Bit.Erased : bit);

                    decoder.Decode(Erase(frame)).Should().Equal(Erase(ones), $"{code}");
                    encoder.IsCodeword(word).Should().Be(code.Encode(ones).SequenceEqual(frame), $"{code}");
                }

                others += encoder.IsCodeword(word) ? 0 : 1;
                atEnd += word.IsAtEnd ? 1 : 0;
            }
        });

        others.Should().BePositive("some stopping sets are no codewords");
        atEnd.Should().BePositive("PPC has words at its end");
    }

    [Fact]
    public void A_swap_gives_the_wiring_of_the_swapped_graph() => Codes.Small(60).Parallel().ForAll(40, code =>
    {
        var (wiring, rng) = (new Wiring(code.Layout), new Rng(code.Seed));
        int[][] inputs = [.. wiring.Trellises.Select((_, i) => code.Graph.Inputs(i).ToArray())];
        for (int i = 0; i < 50; i++)
        {
            int trellis = rng.NextBelow(inputs.Length), length = inputs[trellis].Length;
            (int first, int second) = (rng.NextBelow(length), rng.NextBelow(length));
            wiring.Swap(trellis, first, second);
            (inputs[trellis][first], inputs[trellis][second]) = (inputs[trellis][second], inputs[trellis][first]);
        }

        var swapped = new CoupledCode(code.Ensemble, code.Graph.WithInputs(inputs), code.ChainLength, code.Seed);
        var fresh = new Wiring(swapped.Layout);
        static IEnumerable<(int, Position)> Positions(Wiring of) =>
            Enumerable.Range(0, of.OwnBits).SelectMany(bit => of.Positions(bit).ToArray().Select(at => (bit, at)));

        wiring.Trellises.SelectMany(t => t.Steps).Should().Equal(fresh.Trellises.SelectMany(t => t.Steps));
        Positions(wiring).ToHashSet().SetEquals(Positions(fresh)).Should().BeTrue();
    });

    [Fact]
    public void A_small_search_makes_up_for_the_words_that_it_misses()
    {
        var code = new CoupledCode(Ensemble.Turbo(), 4096, 1, Interleaver.SRandom);
        (ErrorFloor small, ErrorFloor large) = (LightestTests.Quick(code, 0.03), LightestTests.Quick(code, 0.2));

        small.Words.Length.Should().BeLessThan(large.Words.Length / 3);
        (small.At(ChannelKind.Bec, 0.6).Ber / large.At(ChannelKind.Bec, 0.6).Ber).Should().BeInRange(0.6, 1.4);
    }
}
