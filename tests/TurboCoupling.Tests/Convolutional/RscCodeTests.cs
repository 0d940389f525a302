using CsCheck;

namespace TurboCoupling.Tests;

public class RscCodeTests
{
    [Fact]
    public void Encodes_the_reference_vectors()
    {
        var rows = ReferenceData.Rows("rsc-encoder-vectors.csv");
        rows.Should().HaveCount(12);
        foreach (var row in rows)
        {
            var code = RscCode.Parse($"{row["feedforward_octal"]}/{row["feedback_octal"]}");
            byte[] parity = new byte[64], tail = new byte[2 * code.Memory];

            code.Encode(ReferenceData.Bits(row["input"]), parity, tail);

            parity.Should().Equal(ReferenceData.Bits(row["parity"]));
            tail.Where((_, i) => i % 2 == 0).Should().Equal(ReferenceData.Bits(row["tail_input"]));
            tail.Where((_, i) => i % 2 == 1).Should().Equal(ReferenceData.Bits(row["tail_parity"]));
        }
    }

    [Fact]
    public void Parity_times_feedback_is_input_times_feed_forward_for_every_code() =>
        Gen.Select(Gen.Int[1, 31], Gen.Int[0, 70], Gen.Long).ForAll(30, test =>
        {
            var (feedForward, length, seed) = test;
            for (int feedback = 3; feedback < 32; feedback += 2)
            {
                static string Binary(int polynomial) => Convert.ToString(polynomial, 2).TrimEnd('0');
                if (Binary(feedForward) == Binary(feedback))
                {
                    continue;
                }

                var code = RscCode.Parse($"{Convert.ToString(feedForward, 8)}/{Convert.ToString(feedback, 8)}");
                byte[] input = Bit.Random(length, seed), parity = new byte[length], tail = new byte[2 * code.Memory];
                code.Encode(input, parity, tail);

                // With the tail the identity holds past the end too, which means that the encoder stopped in state 0.
                Multiply([.. parity, .. tail.Where((_, i) => i % 2 == 1)], Binary(feedback))
                    .Should().Equal(Multiply([.. input, .. tail.Where((_, i) => i % 2 == 0)], Binary(feedForward)));
            }
        });

    [Theory]
    [InlineData("5/7", "5/7", 4)]
    [InlineData("(1, 5/7)", "5/7", 4)]
    [InlineData("LTE", "15/13", 8)]
    [InlineData("015/013", "15/13", 8)]
    [InlineData("1/3", "2/3", 2)]
    [InlineData("21/37", "21/37", 16)]
    public void Reads_the_usual_spellings(string text, string canonical, int states)
    {
        var code = RscCode.Parse(text);

        (code.ToString(), code.StateCount).Should().Be((canonical, states));
        RscCode.Parse(canonical).Should().Be(code);
    }

    [Theory]
    [InlineData("5/8", "digits 0 to 7")]
    [InlineData("5", "feed-forward/feedback")]
    [InlineData("0/7", "zero")]
    [InlineData("7/7", "not recursive")]
    [InlineData("7/1", "not recursive")]
    [InlineData("133/171", "16 states")]
    public void Refuses_what_is_no_code(string text, string reason) =>
        FluentActions.Invoking(() => RscCode.Parse(text))
            .Should().Throw<ArgumentException>().WithMessage($"*{text}*{reason}*");

    private static int[] Multiply(byte[] bits, string polynomial) =>
    [
        .. Enumerable.Range(0, bits.Length + 5).Select(t =>
            polynomial.Index().Count(tap => tap.Item == '1' && bits.ElementAtOrDefault(t - tap.Index) == 1) % 2),
    ];
}
