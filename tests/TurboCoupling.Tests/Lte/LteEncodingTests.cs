namespace TurboCoupling.Tests;

public sealed class LteEncodingTests
{
    [Fact]
    public void The_crcs_have_their_published_check_values()
    {
        byte[] bits = ReferenceData.Bits(string.Concat("123456789".Select(digit => $"{(int)digit:B8}")));

        (LteCrc.A.Compute(bits), LteCrc.B.Compute(bits)).Should().Be((0xCDE703, 0x23EF52));
    }

    [Fact]
    public void Rate_matching_gives_the_reference_vectors()
    {
        var rows = ReferenceData.Rows("lte-rate-matching.csv");
        rows.Should().HaveCount(4);
        foreach (var row in rows)
        {
            var matcher = new LteRateMatcher((int)ReferenceData.Number(row["K"]));
            var transmission =
                new LteTransmission((int)ReferenceData.Number(row["E"]), (int)ReferenceData.Number(row["rv"]));
            byte[] codeword = matcher.Code.Encode(ReferenceData.Bits(row["input"]));
            byte[] sent = new byte[transmission.CodeBits];

            matcher.Match(codeword, transmission.RedundancyVersion, sent);

            sent.Should().Equal(ReferenceData.Bits(row["output"]))
                .And.Equal(LteRawCodec.Layout(matcher.Code, transmission).Arrange(codeword));
        }
    }

    [Fact]
    public void Transport_blocks_are_sent_as_the_standard_says()
    {
        var rng = new Rng(1);
        int[] edges = [1, 15, 16, 17, 488, 489, 6120, 6121, 12216, 12217];
        for (int trial = 0; trial < 60; trial++)
        {
            int a = trial < edges.Length ? edges[trial] : 1 + rng.NextBelow(trial % 5 == 0 ? 30000 : 700);
            int qm = Math.Max(1, 2 * rng.NextBelow(6)), layers = 1 + rng.NextBelow(4);
            int limit = trial % 3 == 0 ? int.MaxValue : 40 + rng.NextBelow(4 * (a + 40));
            var transmission =
                new LteTransmission(qm * layers * (5 + rng.NextBelow(5 * (a + 40) / qm)), trial % 4, qm, layers);
            byte[] bits = Bit.Random(a, trial);

            new LteTransportCode(a, limit).Encode(bits, transmission)
                .SequenceEqual(PlainLte.Encode(bits, transmission, limit)).Should().BeTrue($"A = {a}, {transmission}");
        }
    }

    [Fact]
    public void The_segmentation_can_be_read()
    {
        var code = new LteTransportCode(6121);

        (code.BlockCount, code.BlockLength(0), code.BlockLength(1), code.FillerBits).Should().Be((2, 3072, 3136, 15));
        code.CodewordLength.Should().Be((3 * 3076) + (3 * 3140) - 30);
        code.SentRange(1, new LteTransmission(12 * 1001, 0, 6, 2)).Should().Be(6000..12012);
    }

    [Fact]
    public void Combining_adds_each_value_where_its_bit_came_from()
    {
        var matcher = new LteRateMatcher(40, fillerBits: 5, softBufferBits: 150);
        byte[] codeword = matcher.Code.Encode([.. new byte[5], .. Bit.Random(35)]), sent = new byte[333];
        float[] sums = new float[132];
        for (int version = 0; version < 4; version++)
        {
            matcher.Match(codeword, version, sent);
            matcher.Combine(Array.ConvertAll(sent, bit => (sbyte)(1 - (2 * bit))), version, sums);
        }

        sums.Where((sum, i) => sum * (1 - (2 * codeword[i])) < 0).Should().BeEmpty();
        sums.Where(float.IsFinite).Sum(Math.Abs).Should().Be(4 * 333);
        sums.Index().Where(sum => float.IsInfinity(sum.Item)).Select(sum => sum.Index)
            .Should().Equal(0, 1, 2, 3, 4, 44, 45, 46, 47, 48);
    }

    [Fact]
    public void Bad_input_is_named()
    {
        (Func<object> Call, string Message)[] cases =
        [
            (() => new LteRateMatcher(41), "*no K = 41*nearest being 40*"),
            (() => new LteRateMatcher(40, fillerBits: 40), "*filler bits*not 40*"),
            (() => new LteRateMatcher(40, softBufferBits: 1), "*soft buffer of 1 bits*"),
            (() => new LteTransmission(0), "*code bits*not 0*"),
            (() => new LteTransmission(10) with { RedundancyVersion = 4 }, "*redundancy version*0 to 3, not 4*"),
            (() => new LteTransmission(10, bitsPerSymbol: 3), "*symbol*not 3*"),
            (() => new LteTransmission(10, layers: 0), "*layers*not 0*"),
            (() => new LteTransportCode(0), "*transport block*not 0*"),
            (() => new LteTransportCode(8, softBufferBits: 0), "*soft buffer*not 0*"),
            (() => new LteTransportCode(20000, softBufferBits: 3), "*holds no code bit*"),
            (() => new LteTransportCode(8).Encode(new byte[8], new(10, 0, 4)), "*multiple of*4, unlike 10*"),
            (() => new LteTransportCode(8).Encode(new byte[9], new(10)), "Expected 8*got 9*"),
            (() => new LteTransportCode(7000).Encode(new byte[7000], new(2, 0, 2)), "2 code blocks need*4*"),
            (() => LteRawCodec.Layout(new CoupledCode(Ensemble.Turbo(), 40), new(10)), "*component code lte*"),
        ];
        foreach ((Func<object> call, string message) in cases)
        {
            call.Should().Throw<ArgumentException>().WithMessage(message);
        }
    }
}
