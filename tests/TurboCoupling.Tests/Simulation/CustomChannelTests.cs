using System.Text;

namespace TurboCoupling.Tests;

public class CustomChannelTests
{
    private static readonly CoupledCode Code = new(Ensemble.Pic(0.25), 100, 4);
    private static readonly SimulationOptions Options = new() { Frames = 50, FrameErrors = 0 };

    [Fact]
    public void One_that_wraps_ours_counts_the_same()
    {
        var own = new CustomChannel("mine", db => AwgnChannel.FromEbN0(db, Code.Rate));

        ErrorCounts point = new Simulator(Code, Options with { CustomChannel = own }).Run([0])[0];

        point.BitErrors.Should().BePositive()
            .And.Be(new Simulator(Code, Options with { Channel = ChannelKind.Awgn }).Run([0])[0].BitErrors);
    }

    [Fact]
    public void Each_frame_has_its_own_channel_which_gets_its_blocks_in_turn()
    {
        // Only the first block of a frame is spoilt.
        IChannel Create(double parameter)
        {
            int block = 0;
            return new CallbackChannel((bits, llrs, noise) =>
            {
                bits.Length.Should().Be(Code.BlockCodewordLength(block));
                new SymmetricChannel(block++ == 0 ? parameter : 1e-6).Transmit(bits, llrs, noise);
            });
        }

        var counts = new Simulator(Code, Options with { CustomChannel = new("first", Create) }).Run([0.5, 0.01]);

        counts.Select(point => point.BlockErrors).Should().Equal(50, 0);
    }

    [Fact]
    public void Its_results_are_saved_and_drawn_under_its_name()
    {
        SimulationResult Run(string name, int shard)
        {
            var own = new CustomChannel(name, p => new SymmetricChannel(p));
            SimulationOptions options = Options with { CustomChannel = own, Shard = new(shard, 2) };
            return new(Code, options, new Simulator(Code, options).Run([0.05, 0.3]));
        }

        string json = SimulationResult.Merge([Run("flips <&>", 0), Run("flips <&>", 1)]).ToJson();
        ChartOverlay overlay = new ChartOverlay().Add(new MemoryStream(Encoding.UTF8.GetBytes(json)), "own.json");

        (overlay.ToChart().Title, overlay.ToChart().Limits.Count).Should().Be(("flips <&> error rates", 0));
        overlay.ErrorRates[0].Waterfall(0.01).Should().BeInRange(0.05, 0.3);
        FluentActions.Invoking(() => SimulationResult.Merge([Run("a", 0), Run("b", 1)]))
            .Should().Throw<ArgumentException>().WithMessage("*customChannel is b, but a*");
    }

    [Fact]
    public void What_cannot_be_known_or_is_left_unwritten_is_named()
    {
        var lazy = new CustomChannel("lazy", _ => new CallbackChannel((_, llrs, _) => llrs[..7].Fill(3)));
        var simulator = new Simulator(Code, Options with { CustomChannel = lazy });

        simulator.Invoking(it => it.Run([1])).Should().Throw<InvalidOperationException>().WithMessage("*'lazy'*LLR 7*");
        simulator.Invoking(it => it.SuggestParameters())
            .Should().Throw<InvalidOperationException>().WithMessage("*sweep*");
    }
}

internal sealed class CallbackChannel(Action<ReadOnlySpan<byte>, Span<float>, Noise> transmit) : IChannel
{
    public void Transmit(ReadOnlySpan<byte> bits, Span<float> llrs, Noise noise) => transmit(bits, llrs, noise);
}
