namespace TurboCoupling;

/// <summary>
/// A ready-made design for AWGN, with the figures that were measured for it. A preset never changes, since both ends of
/// a link depend on it. Immutable and thread-safe.
/// </summary>
public sealed class Preset
{
    internal const int ShortLatency = 16200, LongLatency = 64800;

    private readonly Lazy<PresetFile> _file;

    private Preset(int numerator, int denominator, int latency)
    {
        (Rate, Latency) = ((double)numerator / denominator, latency);
        Name = Invariant($"{numerator}/{denominator}:{latency}");
        _file = new(() => PresetFile.Read(typeof(Preset).Assembly.GetManifestResourceStream(FileName)!));
    }

    /// <summary>The rates 1/3, 1/2, 2/3, 3/4 and 9/10 at the latency 16200, and then at 64800.</summary>
    public static IReadOnlyList<Preset> All { get; } = [.. AllRates(ShortLatency), .. AllRates(LongLatency)];

    /// <summary>Its rate and latency, such as <c>2/3:16200</c>.</summary>
    public string Name { get; }

    /// <summary>The rate that it was designed for. The true rate is up to 1% lower.</summary>
    public double Rate { get; }

    /// <summary>The most code bits in its decoder's window.</summary>
    public int Latency { get; }

    /// <summary>The code and its window. They are loaded when first asked for.</summary>
    public DesignedCode Design => _file.Value.Design;

    /// <summary>The Eb/N0 in dB at which its window loses one frame in a hundred, with BPSK on AWGN.</summary>
    public double WaterfallEbN0Db => _file.Value.WaterfallEbN0Db;

    /// <summary>The erasure probability at which it does so.</summary>
    public double WaterfallEpsilon => _file.Value.WaterfallEpsilon;

    internal string FileName => $"{Name.Replace('/', '-').Replace(':', '-')}.preset";

    /// <summary>Finds a preset by its rate and latency.</summary>
    /// <param name="name">Such as <c>2/3:16200</c>, or <c>1/2</c> for the latency 64800.</param>
    /// <returns>The preset.</returns>
    /// <exception cref="ArgumentException">There is none of that name.</exception>
    public static Preset Parse(string name)
    {
        ArgumentNullException.ThrowIfNull(name);
        string whole = name.Contains(':', StringComparison.Ordinal) ? name.Trim() : $"{name.Trim()}:64800";
        foreach (Preset preset in All)
        {
            if (preset.Name == whole)
            {
                return preset;
            }
        }

        throw Require.Invalid(
            nameof(name),
            $"There is no preset '{name}'. The rates are 1/3, 1/2, 2/3, 3/4 and 9/10, alone or with :16200.");
    }

    /// <summary>The <see cref="Name"/>.</summary>
    /// <returns>The name.</returns>
    public override string ToString() => Name;

    private static Preset[] AllRates(int latency) =>
        [new(1, 3, latency), new(1, 2, latency), new(2, 3, latency), new(3, 4, latency), new(9, 10, latency)];
}
