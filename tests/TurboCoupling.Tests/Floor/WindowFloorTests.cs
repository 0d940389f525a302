namespace TurboCoupling.Tests;

public class WindowFloorTests
{
    private static readonly CoupledCode Code = new(Ensemble.Pic(0.5, memory: 2).WithRate(0.5), 2048, 12);

    [Fact]
    public void A_window_loses_about_what_is_predicted()
    {
        var code = new CoupledCode(Ensemble.Pic(0.25).WithRate(0.5), 2048, 12);
        var options = new SimulationOptions { Decoder = new() { Window = 2 }, FixedCode = true, Frames = 2000 };

        double simulated = new Simulator(code, options).Run([0.34])[0].Ber.Value;

        Predict(2, 0.34, code).Should().BeInRange(simulated / 2, simulated * 2);
    }

    [Fact]
    public void An_unlucky_newest_block_leaves_about_what_is_predicted()
    {
        var code = new CoupledCode(Ensemble.Pic(0.5).WithRate(0.5), 4096, 12);
        var options = new SimulationOptions { Decoder = new() { Window = 2 }, FixedCode = true, Frames = 600 };

        double simulated = new Simulator(code, options).Run([0.41])[0].Ber.Value;

        Predict(2, 0.41, code).Should().BeInRange(simulated / 4, simulated * 4);
    }

    [Fact]
    public void Near_its_threshold_the_shortest_window_has_a_floor_that_a_longer_one_lacks() =>
        Predict(3, 0.42).Should().BeGreaterThan(1e6 * Predict(6, 0.42));

    [Fact]
    public void A_window_that_holds_the_chain_adds_nothing() =>
        Predict(Code.BlockCount, 0.3).Should().Be(Predict(null, 0.3));

    [Fact]
    public void A_window_shorter_than_the_coupling_is_refused() =>
        FluentActions.Invoking(() => ErrorFloor.SearchInWindow(Code, 1))
            .Should().Throw<ArgumentException>().WithMessage("*window*");

    private static double Predict(int? window, double epsilon, CoupledCode code = null) =>
        ErrorFloor.Search(code ?? Code, window, effort: 0.02, null, CancellationToken.None)
            .At(ChannelKind.Bec, epsilon).Ber;
}
