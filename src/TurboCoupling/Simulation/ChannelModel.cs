namespace TurboCoupling;

/// <summary>A kind of channel with all its settings but the parameter. Immutable.</summary>
/// <param name="Kind">The kind.</param>
/// <param name="Modulation">BPSK, unless <see cref="IsRadio"/>.</param>
/// <param name="Coherence">1, unless the channel fades.</param>
internal sealed record ChannelModel(ChannelKind Kind, Modulation Modulation, int Coherence = 1)
{
    public bool HasBitInterleaver { get; init; }

    public CustomChannel? Custom { get; private init; }

    /// <summary>Whether it carries symbols, and its parameter is Eb/N0.</summary>
    public bool IsRadio => Kind is ChannelKind.Awgn or ChannelKind.Rayleigh;

    /// <summary>Whether it is a <see cref="RadioChannel"/>, and so more than BPSK on AWGN.</summary>
    public bool IsModulated => Kind == ChannelKind.Rayleigh || (IsRadio && Modulation != Modulation.Bpsk);

    public bool FadesInBlocks => Kind == ChannelKind.Rayleigh && Coherence > 1;

    /// <exception cref="ArgumentException">A setting does not apply to the kind of channel.</exception>
    public static ChannelModel Of(SimulationOptions options, FrameFormat format)
    {
        var model = new ChannelModel(options.Channel, options.Modulation, options.Coherence);
        (string Name, string Reason)? refusal = model switch
        {
            _ when !Enum.IsDefined(model.Kind) => ("channel", Invariant($"There is no channel {model.Kind}.")),
            { Kind: ChannelKind.Custom } when options.CustomChannel is null =>
                ("channel", "A custom channel must be given as CustomChannel."),
            { IsRadio: false } when model.Modulation != Modulation.Bpsk =>
                ("modulation", $"The modulation {model.Modulation} needs AWGN or Rayleigh fading."),
            { Kind: not ChannelKind.Rayleigh, Coherence: > 1 } => ("coherence", "A coherence needs Rayleigh fading."),
            { IsModulated: false } when options.BitInterleaver == true =>
                ("bitInterleaver", "A bit interleaver needs Rayleigh fading, or more than one bit in a symbol."),
            _ => null,
        };

        // Rate matching brings its own interleaver.
        bool usually = model.Modulation != Modulation.Bpsk && format.RateMatching is null;
        return refusal is var (name, reason)
            ? throw Require.Invalid(name, $"{reason}")
            : model with { HasBitInterleaver = options.BitInterleaver ?? usually, Custom = options.CustomChannel };
    }

    /// <summary>The channel of one frame.</summary>
    /// <exception cref="ArgumentOutOfRangeException">The parameter is out of range.</exception>
    public IChannel At(double parameter, double rate) => Kind switch
    {
        ChannelKind.Bec => new ErasureChannel(parameter),
        ChannelKind.Bsc => new SymmetricChannel(parameter),
        ChannelKind.Custom => Custom!.At(parameter),
        _ => IsModulated ? Radio(parameter, rate) : AwgnChannel.FromEbN0(parameter, rate),
    };

    /// <summary>In bits per code bit; NaN if it is not known. Also refuses a parameter that is out of range.</summary>
    public double CapacityAt(double parameter, double rate) => At(parameter, rate) switch
    {
        ErasureChannel channel => channel.Capacity,
        SymmetricChannel channel => channel.Capacity,
        AwgnChannel channel => channel.Capacity,
        RadioChannel channel => channel.Capacity,
        _ => double.NaN,
    };

    /// <summary>The reverse of <see cref="CapacityAt"/>.</summary>
    public double ParameterAt(double capacity, double rate) => IsModulated
        ? BicmCapacity.EbN0DbAt(capacity, rate, Modulation, fades: Kind == ChannelKind.Rayleigh)
        : Kind.ParameterAtCapacity(capacity, rate);

    public double EsN0Db(double ebN0Db, double rate) => RadioChannel.FromEbN0(ebN0Db, rate, Modulation).EsN0Db;

    /// <summary>The fades that so many code bits meet, as a fraction.</summary>
    public double FadesIn(long codeBits) => (double)Modulation.SymbolsFor(codeBits) / Coherence;

    /// <inheritdoc cref="FadedCapacity.Outage"/>
    public double Outage(double ebN0Db, double rate, long codeBits, double needed, double deviation = 0) =>
        new FadedCapacity(Modulation, EsN0Db(ebN0Db, rate))
            .Outage(Modulation.SymbolsFor(codeBits), Coherence, needed, deviation);

    /// <summary>For people: "AWGN", "16-QAM Rayleigh (coherence 100)".</summary>
    public override string ToString() => (Modulation == Modulation.Bpsk ? "" : $"{Modulation} ")
        + (Kind is ChannelKind.Rayleigh or ChannelKind.Custom ? Kind.ToString() : Kind.ToString().ToUpperInvariant())
        + (FadesInBlocks ? Invariant($" (coherence {Coherence})") : "");

    private RadioChannel Radio(double ebN0Db, double rate)
    {
        RadioChannel channel = RadioChannel.FromEbN0(ebN0Db, rate, Modulation).WithBitInterleaver(HasBitInterleaver);
        return Kind == ChannelKind.Rayleigh ? channel.WithRayleighFading(Coherence) : channel;
    }
}
