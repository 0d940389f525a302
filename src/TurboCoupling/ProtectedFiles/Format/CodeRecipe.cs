namespace TurboCoupling;

/// <summary>All that is needed to draw a stripe's code again, in the form that packets store.</summary>
internal sealed record CodeRecipe(
    Ensemble Ensemble, int BlockLength, int ChainLength, Interleaver Interleaver, long Seed, bool HasTails)
{
    public const int MaxBlockLength = 1 << 17;

    /// <summary>The largest K·L, which bounds a decoder's memory.</summary>
    public const int MaxFrameSize = 1 << 22;

    // Ratios are stored as multiples of 1/16384. Their products with K are exact, so every platform rounds them alike.
    private const double Unit = 1 << 14;

    private const int TailsFlag = 1 << 4, StrongFlag = 1 << 5;

    // The stored numbers are positions in these lists.
    private static readonly Scheme[] Schemes = [Scheme.Turbo, Scheme.Pic, Scheme.Ppc];
    private static readonly Interleaver[] Interleavers = [Interleaver.Random, Interleaver.SRandom, Interleaver.Qpp];

    /// <exception cref="ArgumentException">The format has no field for the interleaver.</exception>
    public static void RequireStorable(Interleaver interleaver)
    {
        if (!Interleavers.Contains(interleaver))
        {
            string what = interleaver.IsLifted ? "a lifted code" : "a list of indices";
            throw Require.Invalid(
                nameof(interleaver), $"A protected file cannot record {what}; use plain random, s-random or qpp.");
        }
    }

    /// <exception cref="ArgumentException">The format has no field for the scheme or the mask.</exception>
    public static void RequireStorable(Ensemble ensemble)
    {
        if (!Schemes.Contains(ensemble.Scheme))
        {
            throw Require.Invalid(
                nameof(ensemble), $"A protected file takes turbo, PIC or PPC, not {ensemble.Construction.Name}.");
        }

        if (ensemble.Puncturing is not null)
        {
            throw Require.Invalid(nameof(ensemble), $"A protected file cannot record a puncturing mask; give a rate.");
        }
    }

    /// <summary>The nearest ensemble that can be stored, with another λ, m and ρ.</summary>
    public static Ensemble Storable(Ensemble ensemble, double lambda, int memory, double rho) =>
        Coupled(ensemble.Scheme, Math.Floor(lambda * Unit) / Unit, memory)
            .WithShortening(Math.Floor(ensemble.Shortening * Unit) / Unit)
            .WithRho(Math.Clamp(Math.Round(rho * Unit), 1, Unit) / Unit)
            .WithSplit(Math.Round(ensemble.Split * Unit) / Unit)
            .WithCode(ensemble.UpperCode, ensemble.LowerCode)
            .WithTermination(ensemble.Termination);

    /// <exception cref="ArgumentException">A field is out of range.</exception>
    public static CodeRecipe Read(BinaryReader reader)
    {
        int flags = Require.InRange<int>(reader.ReadByte(), 0, (2 * StrongFlag) - 1, "The flags");
        Scheme scheme = Schemes[Require.InRange(flags & 3, 0, Schemes.Length - 1, "The scheme")];
        int interleaver = Require.InRange((flags >> 2) & 3, 0, Interleavers.Length - 1, "The interleaver");
        RscCode upper = ReadCode(reader), lower = ReadCode(reader);
        Ensemble ensemble = Coupled(scheme, ReadRatio(reader), reader.Read7BitEncodedInt())
            .WithShortening(ReadRatio(reader))
            .WithRho(ReadRatio(reader))
            .WithSplit(ReadRatio(reader))
            .WithCode(upper, lower)
            .WithTermination((flags & StrongFlag) == 0 ? Termination.Paper : Termination.Strong);
        int blockLength = Require.InRange(reader.Read7BitEncodedInt(), 1, MaxBlockLength, "The block length");
        int chainLength = ensemble.RequireChainLength(reader.Read7BitEncodedInt(), MaxFrameSize / blockLength);
        long seed = reader.Read7BitEncodedInt64();
        return new(ensemble, blockLength, chainLength, Interleavers[interleaver], seed, (flags & TailsFlag) != 0);
    }

    public void Write(BinaryWriter writer)
    {
        int flags = Array.IndexOf(Schemes, Ensemble.Scheme)
            | (Array.IndexOf(Interleavers, Interleaver) << 2)
            | (HasTails ? TailsFlag : 0)
            | (Ensemble.Termination == Termination.Strong ? StrongFlag : 0);
        writer.Write((byte)flags);
        WriteCode(writer, Ensemble.UpperCode);
        WriteCode(writer, Ensemble.LowerCode);
        WriteRatio(writer, Ensemble.Lambda);
        writer.Write7BitEncodedInt(Ensemble.Memory);
        WriteRatio(writer, Ensemble.Shortening);
        WriteRatio(writer, Ensemble.Rho);
        WriteRatio(writer, Ensemble.Split);
        writer.Write7BitEncodedInt(BlockLength);
        writer.Write7BitEncodedInt(ChainLength);
        writer.Write7BitEncodedInt64(Seed);
    }

    public CoupledCode Draw() => new(Ensemble, BlockLength, ChainLength, Interleaver, Seed, HasTails);

    // An uncoupled code stores zeros for λ and m, which a reader ignores.
    public static Ensemble Coupled(Scheme scheme, double lambda, int memory) =>
        scheme == Scheme.Turbo ? Ensemble.Turbo() : Ensemble.Create(scheme, lambda, memory);

    private static double ReadRatio(BinaryReader reader) => reader.Read7BitEncodedInt() / Unit;

    private static void WriteRatio(BinaryWriter writer, double ratio) =>
        writer.Write7BitEncodedInt((int)(ratio * Unit));

    private static RscCode ReadCode(BinaryReader reader)
    {
        int feedForward = reader.ReadByte(), feedback = reader.ReadByte();
        return (feedForward & feedback & 1) == 1 && (feedForward | feedback) < 2 << RscCode.MaxMemory
            && RscCode.IsRecursive(feedForward, feedback)
            ? new RscCode(feedForward, feedback)
            : throw Require.Invalid(nameof(reader), $"The taps {feedForward} and {feedback} make no recursive code.");
    }

    private static void WriteCode(BinaryWriter writer, RscCode code) =>
        writer.Write([(byte)code.FeedForwardTaps, (byte)code.FeedbackTaps]);
}
