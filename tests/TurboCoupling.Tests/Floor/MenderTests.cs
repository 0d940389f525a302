namespace TurboCoupling.Tests;

public class MenderTests
{
    [Fact]
    public void Mending_lowers_the_floor_as_predicted_and_simulated()
    {
        var code = new CoupledCode(Ensemble.Pic(0.25).WithRate(0.5), 1024, 6);

        ErrorFloor mended = Mender.Mend(LightestTests.Quick(code), null, ChannelKind.Bec, 0.38, effort: 0.2);

        double before = ErrorFloorTests.Simulate(code, ChannelKind.Bec, 0.38).Ber.Value;
        mended.At(ChannelKind.Bec, 0.38).Ber.Should().BeLessThan(before / 10);
        ErrorFloorTests.Simulate(mended.Code, ChannelKind.Bec, 0.38, frames: 4000).Ber.Value
            .Should().BeLessThan(before / 4);
    }

    [Fact]
    public void A_lifted_code_is_mended_by_rows()
    {
        var code = new CoupledCode(Ensemble.Pic(0.25).WithRate(0.5), 2048, 6, Interleaver.Random.Lifted());
        ErrorFloor floor = LightestTests.Quick(code, effort: 0.05);

        ErrorFloor mended = Mender.Mend(floor, window: null, ChannelKind.Bec, 0.38, effort: 0.2);

        LiftingTests.MovesRows(mended.Code.Graph).Should().BeTrue();
        mended.At(ChannelKind.Bec, 0.38).Ber.Should().BeLessThan(floor.At(ChannelKind.Bec, 0.38).Ber / 10);
    }

    [Fact]
    public void Mending_keeps_ensemble_and_sizes_and_is_repeatable() => Codes.Small(60).Parallel().ForAll(12, code =>
    {
        CoupledCode Mend() => Mender.Mend(LightestTests.Quick(code), null, ChannelKind.Bec, 0.3, effort: 0.02).Code;
        CoupledCode mended = Mend();
        byte[] information = Bit.Random((int)code.InformationLength, code.Seed);

        (mended.Ensemble, mended.Rate, mended.Seed).Should().Be((code.Ensemble, code.Rate, code.Seed));
        mended.Graph.Inputs(1).ToArray().Order().Should().Equal(code.Graph.Inputs(1).ToArray().Order());
        mended.Encode(information).Should().Equal(Mend().Encode(information));
    });
}
