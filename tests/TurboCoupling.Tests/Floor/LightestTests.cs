namespace TurboCoupling.Tests;

public class LightestTests
{
    [Fact]
    public void The_distances_of_LTE_are_the_reference_ones()
    {
        foreach (var row in ReferenceData.Rows("lte-distances.csv"))
        {
            int Field(string name) => (int)ReferenceData.Number(row[name]);
            var code = new CoupledCode(Ensemble.Turbo().WithCode(RscCode.Lte), Field("K"), 1, Interleaver.Qpp);

            Quick(code).Lightest(1).Should().Equal(
                new WeightCount(Field("distance"), Field("multiplicity"), Field("information_weight"), IsExact: true));
        }
    }

    [Fact]
    public void Tiny_codes_of_every_scheme_agree_with_brute_force() => PlainWords.TinyCodes.ForAll(60, code =>
        Quick(code).Lightest(6).Should().Equal(PlainWords.Spectrum(code).Take(6), $"{code}"));

    [Fact]
    public void A_code_with_few_weights_lists_them_all()
    {
        var code = new CoupledCode(Ensemble.Turbo(), blockLength: 3);

        ErrorFloor.Search(code).Lightest(100).Should().Equal(PlainWords.Spectrum(code));
    }

    [Fact]
    public void The_search_finds_the_lightest_words_that_the_proof_counts()
    {
        int equal = 0;
        Codes.Small(48).Parallel().ForAll(40, code =>
        {
            ErrorFloor floor = Quick(code, effort: 0.1);
            (WeightCount found, WeightCount proven) = (floor.Found().First(), floor.Lightest(1)[0]);

            (found.Weight, -found.Multiplicity).CompareTo((proven.Weight, -proven.Multiplicity))
                .Should().BeGreaterThanOrEqualTo(0, $"{code} has no more words than it has");
            equal += found with { IsExact = true } == proven ? 1 : 0;
        });

        equal.Should().BeGreaterThanOrEqualTo(34);
    }

    [Fact]
    public void A_long_chain_counts_translates_and_claims_no_proof()
    {
        WeightCount Lightest(int chainLength) =>
            Quick(new CoupledCode(Ensemble.Pic(0.25), 512, chainLength)).Lightest(1)[0];
        (WeightCount ten, WeightCount longest) = (Lightest(10), Lightest(CoupledCode.MaxChainLength));

        ten.IsExact.Should().BeFalse();
        longest.Should().Be(ten with
        {
            Multiplicity = ten.Multiplicity * (CoupledCode.MaxChainLength / 10),
            InformationWeight = ten.InformationWeight * (CoupledCode.MaxChainLength / 10),
        });
    }

    [Fact]
    public void A_few_words_under_a_QPP_lead_to_their_shifts()
    {
        var code = new CoupledCode(Ensemble.Turbo().WithCode(RscCode.Lte), 128, 1, Interleaver.Qpp);
        var wiring = new Wiring(code.Layout);
        ErrorFloor floor = Quick(code);
        WeightCount common = floor.Lightest(5).MaxBy(count => count.Multiplicity);
        Word[] some = [.. floor.Words.Where(word => word.Weight == common.Weight).Take(10)];

        common.Should().Match<WeightCount>(count => count.IsExact && count.Multiplicity > 50);
        ShiftSearch.Run(wiring, some, work: 10_000_000, default).Count(word => word.Weight == common.Weight)
            .Should().BeInRange((int)common.Multiplicity / 2, (int)common.Multiplicity);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(ErrorFloor.MaxWeights + 1)]
    public void The_number_of_weights_is_checked(int weights) => Quick(new CoupledCode(Ensemble.Turbo(), 8))
        .Invoking(floor => floor.Lightest(weights)).Should().Throw<ArgumentOutOfRangeException>();

    internal static ErrorFloor Quick(CoupledCode code, double effort = 0.01) =>
        ErrorFloor.Search(code, window: null, effort, report: null, CancellationToken.None);
}
