namespace TurboCoupling;

/// <summary>
/// One code with all its positions fixed, and the window that it is decoded in: what a design file holds. It depends
/// on no seed and on no search. Immutable and thread-safe.
/// </summary>
/// <example><code>
/// DesignedCode design = DesignedCode.Load("code.json");
/// var decoder = new ErasureDecoder(design.Code, design.Decoder);
/// </code></example>
public sealed class DesignedCode
{
    /// <summary>Fixes any code, drawn or designed.</summary>
    /// <param name="code">The code.</param>
    /// <param name="window">W, at least m + 1; null to decode the whole chain at once, or an uncoupled code.</param>
    /// <exception cref="ArgumentException">The window is too short, or the code is uncoupled and has one.</exception>
    public DesignedCode(CoupledCode code, int? window = null)
    {
        ArgumentNullException.ThrowIfNull(code);
        Window = window is not int blocks ? null
            : code.Ensemble.Memory > 0 ? code.Ensemble.RequireWindow(blocks)
            : throw Require.Invalid(nameof(window), $"An uncoupled code has no window.");
        Code = code.IsGiven ? code : new CoupledCode(code.Ensemble, code.Graph, code.ChainLength, code.Seed);
    }

    /// <summary>The code. A simulation never redraws it, and its seed picks only the data and the noise.</summary>
    public CoupledCode Code { get; }

    /// <summary>W, the blocks in the decoder's window; null if there is none.</summary>
    public int? Window { get; }

    /// <summary>The decoder's options: the window, and otherwise the defaults.</summary>
    public DecoderOptions Decoder => new() { Window = Window };

    /// <summary>The most code bits that the decoder holds at once.</summary>
    public long Latency => Code.Latency(Window);

    /// <summary>Loads a ready-made design; <see cref="TurboCoupling.Preset.All"/> lists them.</summary>
    /// <param name="name">Its rate, such as <c>1/2</c>, or its rate and latency, such as <c>2/3:16200</c>.</param>
    /// <returns>The design.</returns>
    /// <exception cref="ArgumentException">There is no such preset.</exception>
    public static DesignedCode Preset(string name) => TurboCoupling.Preset.Parse(name).Design;

    /// <summary>Reads a design file.</summary>
    /// <param name="path">The file.</param>
    /// <returns>The design, with the seed 0.</returns>
    /// <exception cref="IOException">The file cannot be read.</exception>
    /// <exception cref="InvalidDataException">It is damaged, too large, of a later release, or no design.</exception>
    public static DesignedCode Load(string path) => InputFile.Read(path, Read);

    /// <summary>Reads a design file from a stream, which is left open.</summary>
    /// <param name="stream">The JSON, in any Unicode encoding.</param>
    /// <returns>The design, with the seed 0.</returns>
    /// <exception cref="InvalidDataException">It is damaged, too large, of a later release, or no design.</exception>
    public static DesignedCode Read(Stream stream) => DesignFile.Read(stream);

    /// <summary>The same code, for a simulation with other data and noise.</summary>
    /// <param name="seed">The seed.</param>
    /// <returns>A copy whose <see cref="Code"/> has that seed.</returns>
    public DesignedCode WithSeed(long seed) => new(Code.Pinned(Code.ChainLength, seed), Window);

    /// <summary>The same blocks in a longer or shorter chain, which changes the true rate.</summary>
    /// <param name="chainLength">L.</param>
    /// <returns>A copy with that chain.</returns>
    /// <exception cref="ArgumentOutOfRangeException">The chain is too short for the memory, or too long.</exception>
    public DesignedCode WithChainLength(int chainLength) => new(Code.Pinned(chainLength, Code.Seed), Window);

    /// <summary>Writes the design file, whole or not at all.</summary>
    /// <param name="path">The file.</param>
    /// <param name="overwrite">Whether it may replace one.</param>
    /// <exception cref="FileConflictException">The file exists and may not be replaced.</exception>
    /// <exception cref="IOException">It cannot be written.</exception>
    /// <exception cref="InvalidOperationException">The blocks are too long for a design file.</exception>
    public void Save(string path, bool overwrite = false)
    {
        using OutputFile file = OutputFile.Create(path, overwrite);
        file.Stream.Write(System.Text.Encoding.UTF8.GetBytes(ToJson()));
        file.Commit();
    }

    /// <summary>The text of the design file. It leaves out the seed.</summary>
    /// <returns>Indented JSON, which ends in a line feed.</returns>
    /// <exception cref="InvalidOperationException">The blocks are too long for a design file.</exception>
    public string ToJson() => DesignFile.ToJson(this);

    /// <summary>Describes the design for people; the wording may change.</summary>
    /// <returns>The code and its window.</returns>
    public override string ToString() => Window is int window ? Invariant($"{Code}, W = {window}") : $"{Code}";
}
