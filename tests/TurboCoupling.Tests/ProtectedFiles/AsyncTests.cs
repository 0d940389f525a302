namespace TurboCoupling.Tests;

public sealed class AsyncTests
{
    private static readonly byte[] Content = Sample.Content(30_000);

    [Theory]
    [InlineData(false, false)]
    [InlineData(false, true)]
    [InlineData(true, false)]
    [InlineData(true, true)]
    public async Task Encoding_gives_the_same_bytes_without_a_synchronous_call(bool contentSeeks, bool outputSeeks)
    {
        MemoryStream one = new(), several = new();

        await ProtectedFile.EncodeAsync(Reading(Content, contentSeeks), new AsyncOnlyStream(one, outputSeeks));
        await Sample.ProtectAsync(
            Reading(Content, contentSeeks), new AsyncOnlyStream(several, outputSeeks), 7000, true);

        one.ToArray().Should().Equal(Sample.Protect(Content));
        several.ToArray().Should().Equal(Sample.Interleave(Content, 7000, new() { IsSequential = !outputSeeks }));
    }

    [Theory]
    [InlineData(false, false)]
    [InlineData(false, true)]
    [InlineData(true, false)]
    [InlineData(true, true)]
    public async Task Decoding_gives_the_same_report_without_a_synchronous_call(bool sequential, bool inputSeeks)
    {
        byte[] file = Sample.Flip(Sample.Interleave(Content, 7000, new() { IsSequential = sequential }), 0.02);
        var content = new MemoryStream();

        RecoveryReport report =
            await ProtectedFile.DecodeAsync(Reading(file, inputSeeks), new AsyncOnlyStream(content, false));

        content.ToArray().Should().Equal(Content);
        report.Should().Be(Sample.Salvage(file).Report);
        (await ProtectedFile.VerifyAsync(Reading(file, inputSeeks))).Should().Be(Sample.Verify(file));
    }

    [Fact]
    public async Task Failures_come_through_the_task_and_bad_arguments_at_once()
    {
        byte[] lost = Sample.Lose(Sample.Protect(Content), 0.7);
        var salvaged = new MemoryStream();

        await ProtectedFile.SalvageAsync(Reading(lost, false), new AsyncOnlyStream(salvaged, false));

        salvaged.ToArray().Should().Equal(Sample.Salvage(lost).Content);
        await Assert.ThrowsAsync<DataLossException>(() => ProtectedFile.DecodeAsync(Reading(lost, false), Stream.Null));
        await Assert.ThrowsAsync<InvalidDataException>(() => ProtectedFile.VerifyAsync(Reading(Content, false)));
        await Assert.ThrowsAnyAsync<OperationCanceledException>(
            () => ProtectedFile.VerifyAsync(Reading(lost, false), null, new CancellationToken(canceled: true)));
        Assert.Throws<ArgumentNullException>(() => { _ = ProtectedFile.EncodeAsync(null, Stream.Null); });
    }

    private static AsyncOnlyStream Reading(byte[] bytes, bool canSeek) => new(new MemoryStream(bytes), canSeek);
}
