namespace TurboCoupling.Tests;

/// <summary>Files written by releases 1.0 and 1.1. Every later one must decode them; never write them again.</summary>
public sealed class FixtureTests
{
    [Theory]
    [InlineData("v1-empty.tcc", 0)]
    [InlineData("v1-default.tcc", 5001)]
    [InlineData("v1-three-spans.tcc", 1700)]
    [InlineData("v1-turbo-lte-qpp-frames.tcc", 1500)]
    [InlineData("v1-pic-memory-2-random-shortened-no-tail.tcc", 2002)]
    [InlineData("v1-ppc-memory-3-strong-split-two-codes.tcc", 3003)]
    [InlineData("v2-four-stripes.tcc", 4321)]
    [InlineData("v2-turbo-lte-qpp-two-stripes.tcc", 5000)]
    public void Stored_files_decode_whole_and_damaged(string name, int length)
    {
        byte[] file = File.ReadAllBytes(Path.Combine(AppContext.BaseDirectory, "Formats", "Fixtures", name));

        file.ShouldRestore(Sample.Content(length));

        // Only a damaged file needs the parity, and so the interleaver and the coupling.
        Sample.Join(Sample.Packets(file).Where((_, i) => i % 3 != 0)).ShouldRestore(Sample.Content(length));
        Sample.Flip(file, 0.03).ShouldRestore(Sample.Content(length));
    }
}
