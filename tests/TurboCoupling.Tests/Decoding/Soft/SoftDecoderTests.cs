using CsCheck;

namespace TurboCoupling.Tests;

public class SoftDecoderTests
{
    private static readonly CoupledCode Lte = new(Ensemble.Turbo().WithCode(RscCode.Lte), 1024, 1, Interleaver.Qpp);
    private static readonly CoupledCode Chain =
        new(Ensemble.Ppc(0.3).WithCode(RscCode.Lte), 600, 8, Interleaver.SRandom);

    public static TheoryData<SoftAlgorithm> Algorithms => [SoftAlgorithm.Map, SoftAlgorithm.MaxLog];

    [Fact]
    [Trait("Category", "Simd")]
    public void Map_gives_the_posteriors_of_a_textbook_decoder() => Codes.Small(28).ForAll(40, ShouldBeTextbook);

    [Theory]
    [InlineData("5/7")]
    [InlineData("7/5")]
    [InlineData("7/6")]
    [InlineData("2/3")]
    [InlineData("15/13")]
    [Trait("Category", "Simd")]
    public void So_it_does_where_shortened_steps_are_skipped(string rsc) => ShouldBeTextbook(
        new(Ensemble.Pic(0.25).WithCode(RscCode.Parse(rsc)).WithShortening(0.4).WithRho(0.5), 28, 4));

    private static void ShouldBeTextbook(CoupledCode code)
    {
        // Noise enough to keep the LLRs below the clipping, and blocks short enough for one segment.
        float[] llrs = Transmission.OverAwgn(code, -6, code.Seed).Llrs, posterior = new float[code.InformationLength];
        var options = new DecoderOptions { Iterations = 2, Rounds = 2, EarlyStop = false };

        new SoftDecoder(code, options).Decode(llrs, new byte[posterior.Length], posterior);

        // Each of a total's extrinsics is a few hundredths off, since exp and log are drawn with straight lines.
        double[] errors = [.. new PlainSoftDecoder(code, llrs).Decode(iterations: 2, rounds: 2)
            .Zip(posterior, (plain, fast) => Math.Abs(Math.Tanh(plain / 2) - Math.Tanh(fast / 2)))];
        errors.Max().Should().BeLessThan(0.15, $"{code}");
        errors.Average().Should().BeLessThan(0.03, $"{code}");
    }

    [Theory]
    [InlineData(SoftAlgorithm.Map, null)]
    [InlineData(SoftAlgorithm.MaxLog, null)]
    [InlineData(SoftAlgorithm.MaxLog, 1.0)]
    [Trait("Category", "Simd")]
    public void Every_width_gives_the_same_posteriors(SoftAlgorithm algorithm, double? scale)
    {
        Codes.Small(300).ForAll(6, ShouldAgree);

        // These are long enough for rows of 32 lanes, or move whole rows, some of them twice in one trellis.
        Interleaver lifted = Interleaver.Random.Lifted();
        ShouldAgree(new CoupledCode(Ensemble.Pic(0.25), blockLength: 4200, chainLength: 2));
        ShouldAgree(new CoupledCode(Ensemble.Turbo().WithCode(RscCode.Lte), 4096, 1, Interleaver.Qpp));
        ShouldAgree(new CoupledCode(Ensemble.Pic(0.4).WithShortening(0.2).WithRate(0.5), 656, 3, lifted));
        ShouldAgree(new CoupledCode(Ensemble.Ppc(0.3).WithRate(0.5), 656, 3, lifted));
        ShouldAgree(new CoupledCode(Ensemble.GscPcc(0.3).WithRate(0.5).WithCode(RscCode.Parse("7/3")), 656, 3, lifted));

        void ShouldAgree(CoupledCode code)
        {
            float[] llrs = Transmission.OverAwgn(code, 1, code.Seed).Llrs;
            var options = new DecoderOptions { Algorithm = algorithm, LlrScale = scale, Iterations = 2, Rounds = 1 };
            float[] Posterior(SimdWidth width)
            {
                float[] posterior = new float[code.InformationLength];
                new SoftDecoder(code, options, width).Decode(llrs, new byte[posterior.Length], posterior);
                return posterior;
            }

            // One lane at a time also looks its branch labels up, as a build without a JIT does.
            float[] best = Posterior(SimdWidth.Best);
            SoftBcjrTests.Widths.Should().AllSatisfy(width => Posterior(width).SequenceEqual(best).Should().BeTrue());
        }
    }

    [Fact]
    public void Corrected_max_log_comes_closer_to_the_exact_posteriors()
    {
        var code = new CoupledCode(Ensemble.Pic(0.39), blockLength: 1000, chainLength: 4);
        float[] llrs = Transmission.OverAwgn(code, 0).Llrs;
        double[] exact = new PlainSoftDecoder(code, llrs).Decode(iterations: 1, rounds: 1);
        double Error(double? scale)
        {
            float[] posterior = new float[exact.Length];
            var options = new DecoderOptions
            {
                Algorithm = SoftAlgorithm.MaxLog,
                LlrScale = scale,
                Iterations = 1,
                Rounds = 1,
                EarlyStop = false,
            };
            new SoftDecoder(code, options).Decode(llrs, new byte[exact.Length], posterior);
            return exact.Zip(posterior, (a, b) => Math.Abs(Math.Tanh(a / 2) - Math.Tanh(b / 2))).Average();
        }

        Error(scale: 1).Should().BeLessThan(Error(scale: null) / 2);
    }

    [Fact]
    public void A_check_stops_the_decoder_as_soon_as_the_bits_are_right()
    {
        var decoder = new SoftDecoder(Lte);
        byte[] bits = new byte[Lte.InformationLength];
        long saved = 0;
        for (int seed = 0; seed < 10; seed++)
        {
            var sent = Transmission.OverAwgn(Lte, 1.2, seed);
            saved += decoder.Decode(sent.Llrs, bits).Iterations;
            saved -= decoder.DecodeLlrs(sent.Llrs, bits, default, new Genie(sent.Information), default).Iterations;
            bits.Should().Equal(sent.Information);
        }

        saved.Should().BePositive();
    }

    [Fact]
    public void A_window_that_moves_on_early_needs_far_fewer_iterations()
    {
        var code = new CoupledCode(Ensemble.Pic(0.39).WithRate(1 / 3.0), 2000, 16, Interleaver.SRandom);
        var sent = Transmission.OverAwgn(code, 0.5);
        byte[] bits = new byte[code.InformationLength];
        var options = new DecoderOptions { Window = 4, Iterations = 1 };

        long plain = new SoftDecoder(code, options with { Rounds = 1000 }).Decode(sent.Llrs, bits).Iterations;
        long early = new SoftDecoder(code, options).Decode(sent.Llrs, bits).Iterations;

        bits.Should().Equal(sent.Information);
        early.Should().BeLessThan(plain / 2);
    }

    [Theory]
    [InlineData(SoftAlgorithm.Map, float.PositiveInfinity)]
    [InlineData(SoftAlgorithm.MaxLog, float.PositiveInfinity)]
    [InlineData(SoftAlgorithm.Map, float.MaxValue)]
    [InlineData(SoftAlgorithm.MaxLog, 100)]
    [Trait("Category", "Simd")]
    public void Certain_and_erased_bits_decode_as_in_the_erasure_decoder(SoftAlgorithm algorithm, float certain) =>
        ErasureDecoderTests.Cases(700).ForAll(25, test => ShouldMatchErasureDecoder(
            test.Code, new() { Algorithm = algorithm, Window = test.Options.Window }, test.Epsilon, certain));

    [Fact]
    [Trait("Category", "Simd")]
    public void Corrected_max_log_decodes_erasures_as_the_erasure_decoder() => ErasureDecoderTests.Cases(700).ForAll(
        40,
        test => ShouldMatchErasureDecoder(
            test.Code,
            new() { Algorithm = SoftAlgorithm.MaxLog, LlrScale = 1, Window = test.Options.Window },
            test.Epsilon,
            float.PositiveInfinity));

    [Theory]
    [InlineData(SoftAlgorithm.Map, null)]
    [InlineData(SoftAlgorithm.MaxLog, null)]
    [InlineData(SoftAlgorithm.MaxLog, 1.0)]
    public void Certainty_survives_a_long_chain_at_its_threshold(SoftAlgorithm algorithm, double? scale)
    {
        var options = new DecoderOptions { Algorithm = algorithm, LlrScale = scale };
        CoupledCode pic = new(Ensemble.Pic(0.25), 3000, 20), ppc = new(Ensemble.Ppc(0.2).WithRate(0.9), 6000, 10);
        ShouldMatchErasureDecoder(pic, options, 0.708, float.PositiveInfinity);
        ShouldMatchErasureDecoder(ppc, options, 0.08, float.PositiveInfinity);
    }

    [Theory]
    [MemberData(nameof(Algorithms))]
    public void Blocks_of_any_length_decode(SoftAlgorithm algorithm)
    {
        foreach (int blockLength in (int[])[1, 2, 3, 15, 29, 30, 31, 33, 63, 509, 512, 513])
        {
            var ensemble = Ensemble.Turbo().WithCode(RscCode.Parse("1/3"), RscCode.Parse("33/23"));
            var code = new CoupledCode(ensemble, blockLength, chainLength: 2, tails: blockLength % 2 == 1);
            var sent = Transmission.OverAwgn(code, 9, blockLength);
            new SoftDecoder(code, new() { Algorithm = algorithm }).Decode(sent.Llrs).Should().Equal(sent.Information);
        }
    }

    [Theory]
    [InlineData(SoftAlgorithm.MaxLog, 1e-30f)]
    [InlineData(SoftAlgorithm.MaxLog, 0.05f)]
    [InlineData(SoftAlgorithm.MaxLog, 1e30f)]
    [InlineData(SoftAlgorithm.Map, 100)]
    [InlineData(SoftAlgorithm.Map, 1e37f)]
    public void Llrs_on_another_scale_decode_and_keep_it(SoftAlgorithm algorithm, float scale)
    {
        var sent = Transmission.OverAwgn(Lte, 1.3);
        byte[] decoded = new byte[Lte.InformationLength];
        float[] posterior = new float[decoded.Length];

        new SoftDecoder(Lte, new() { Algorithm = algorithm })
            .Decode([.. sent.Llrs.Select(llr => llr * scale)], decoded, posterior);

        decoded.Should().Equal(sent.Information);
        posterior.Min(llr => Math.Abs(llr / scale)).Should().BeInRange(2, 60);
    }

    [Theory]
    [MemberData(nameof(Algorithms))]
    public void Known_bits_and_erasures_mix_with_noisy_ones(SoftAlgorithm algorithm)
    {
        var sent = Transmission.OverAwgn(Chain, 0);
        byte[] codeword = Chain.Encode(sent.Information);
        float[] known = [float.PositiveInfinity, 1e30f, 0];
        float[] llrs = [.. sent.Llrs.Select((llr, i) => i % 7 < 3 ? known[i % 7] * (1 - (2 * codeword[i])) : llr)];

        new SoftDecoder(Chain, new() { Algorithm = algorithm }).Decode(llrs).Should().Equal(sent.Information);
    }

    [Theory]
    [MemberData(nameof(Algorithms))]
    public void Contradictions_and_extreme_values_end_without_NaN(SoftAlgorithm algorithm)
    {
        var random = new Random(1);
        float[] posterior = new float[Chain.InformationLength];
        var decoder = new SoftDecoder(Chain, new() { Algorithm = algorithm, Iterations = 1 });
        float[][] magnitudes =
            [[float.PositiveInfinity], [float.MaxValue, 0], [float.Epsilon], [float.PositiveInfinity, 1e-40f, 3]];
        foreach (float[] sizes in magnitudes)
        {
            float[] values = [.. sizes, .. sizes.Select(size => -size)];
            float[] llrs = random.GetItems(values, (int)Chain.CodewordLength);
            decoder.Decode(llrs, new byte[posterior.Length], posterior).Converged.Should().BeFalse();
            posterior.Should().NotContain(llr => float.IsNaN(llr));
        }
    }

    [Theory]
    [MemberData(nameof(Algorithms))]
    public void The_result_tells_success_from_failure(SoftAlgorithm algorithm)
    {
        var decoder = new SoftDecoder(Chain, new() { Algorithm = algorithm });
        byte[] decoded = new byte[Chain.InformationLength];

        decoder.Decode(Transmission.OverAwgn(Chain, -2).Llrs, decoded).Converged.Should().BeFalse();
        decoder.Decode(new float[Chain.CodewordLength], decoded).UndecidedBits.Should().Be(decoded.Length);
        decoder.Decode(Transmission.OverAwgn(Chain, 2).Llrs, decoded).Should().Match<SoftDecodingResult>(
            result => result.Converged && result.UndecidedBits == 0);
    }

    [Fact]
    public void Without_early_stopping_every_limit_is_used_up()
    {
        long Iterations(CoupledCode code, DecoderOptions options) => new SoftDecoder(code, options)
            .Decode(Transmission.OverAwgn(code, 6).Llrs, new byte[code.InformationLength]).Iterations;

        Iterations(Lte, new() { Iterations = 6 }).Should().BeLessThan(3);
        Iterations(Lte, new() { Iterations = 6, EarlyStop = false }).Should().Be(6);
        Iterations(Chain, new() { Iterations = 3, Rounds = 2, EarlyStop = false }).Should().Be(3 * 2 * (8 + 7));
    }

    [Theory]
    [MemberData(nameof(Algorithms))]
    [Trait("Category", "Simd")]
    public void Frames_in_lanes_keep_their_own_scale_and_verdict(SoftAlgorithm algorithm)
    {
        foreach (int blockLength in (int[])[64, 128, 256, 512])
        {
            var code = new CoupledCode(Ensemble.Pic(0.25).WithCode(RscCode.Lte), blockLength, 2, Interleaver.Qpp);
            var sent = Enumerable.Range(0, 19).Select(i => Transmission.OverAwgn(code, i == 1 ? -9 : 4, i)).ToList();
            byte[] decoded = new byte[sent.Count * code.InformationLength];
            var results = new SoftDecodingResult[sent.Count];
            float[] llrs = [.. sent.SelectMany((frame, i) => frame.Llrs.Select(llr => i % 2 == 0 ? 1e9f * llr : llr))];

            new SoftDecoder(code, new() { Algorithm = algorithm }).DecodeMany(llrs, decoded, results);

            bool[] expected = [.. sent.Select((_, frame) => frame != 1)];
            sent.Zip(decoded.Chunk((int)code.InformationLength), (frame, bits) => frame.Errors(bits) == 0)
                .Should().Equal(expected);
            results.Select(result => result.Converged).Should().Equal(expected);
        }
    }

    [Theory]
    [MemberData(nameof(Algorithms))]
    public void A_reused_decoder_forgets_and_allocates_nothing(SoftAlgorithm algorithm)
    {
        var decoder = new SoftDecoder(Chain, new() { Algorithm = algorithm });
        float[] llrs = Transmission.OverAwgn(Chain, 0).Llrs, other = Transmission.OverAwgn(Chain, 3, seed: 1).Llrs;
        byte[] bits = new byte[Chain.InformationLength];
        float[] first = new float[bits.Length], again = new float[bits.Length];
        decoder.Decode(llrs, bits, first);
        decoder.Decode(other, bits);

        long before = GC.GetAllocatedBytesForCurrentThread();
        decoder.Decode(llrs, bits, again);

        (GC.GetAllocatedBytesForCurrentThread() - before).Should().Be(0);
        again.Should().Equal(first);
    }

    [Fact]
    public void Bad_input_is_refused_with_the_reason()
    {
        var decoder = new SoftDecoder(Lte);
        var sent = Transmission.OverAwgn(Lte, 1);
        float[] withNaN = [.. sent.Llrs[..77], float.NaN, .. sent.Llrs[78..]];
        float[] bits = [.. Lte.Encode(sent.Information).Select(bit => (float)bit)];
        var huge = new CoupledCode(Ensemble.Turbo(), blockLength: 1, chainLength: 1 << 27);

        decoder.Invoking(d => d.Decode(withNaN)).Should().Throw<ArgumentException>().WithMessage("*index 77*NaN*");
        decoder.Invoking(d => d.Decode(bits)).Should().Throw<ArgumentException>().WithMessage("*like bits*");
        decoder.Invoking(d => d.Decode(new float[5])).Should().Throw<ArgumentException>().WithMessage("*3084*5*");
        decoder.Invoking(d => d.Decode(sent.Llrs, new CancellationToken(true)))
            .Should().Throw<OperationCanceledException>();
        huge.Invoking(code => new SoftDecoder(code)).Should().Throw<ArgumentException>().WithMessage("*MiB*window*");
    }

    private static void ShouldMatchErasureDecoder(
        CoupledCode code, DecoderOptions options, double epsilon, float certain)
    {
        byte[] codeword = code.Encode(Bit.Random((int)code.InformationLength, code.Seed));
        byte[] received = new ErasureChannel(epsilon).Transmit(codeword, code.Seed);
        byte[] bits = new byte[code.InformationLength];
        float[] llrOf = [certain, -certain, 0], posterior = new float[bits.Length];

        var result = new SoftDecoder(code, options).Decode([.. received.Select(bit => llrOf[bit])], bits, posterior);

        byte[] expected = new ErasureDecoder(code, options).Decode(received);
        bits.Zip(posterior, (bit, llr) => llr == 0 ? Bit.Erased : bit)
            .SequenceEqual(expected).Should().BeTrue($"{code}");
        result.UndecidedBits.Should().Be(expected.Count(bit => bit == Bit.Erased));
    }

    private sealed class Genie(byte[] sent) : IStopCheck
    {
        public bool Accepts(ReadOnlySpan<byte> bits) => bits.SequenceEqual(sent);
    }
}
