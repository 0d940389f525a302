namespace TurboCoupling;

/// <summary>The likely reason why frames failed, as the first of them shows it. Later releases may add more.</summary>
public enum FailureCause
{
    /// <summary>No frame failed.</summary>
    None,

    /// <summary>The values are noisy. The code may also differ from the sender's.</summary>
    Noise,

    /// <summary>
    /// The values show no noise and fit no codeword: the code differs from the sender's, or hard decisions are wrong.
    /// </summary>
    NoCodeword,

    /// <summary>Every value is 0 or erased.</summary>
    Silence,

    /// <summary>Too many values are 0 or erased, even if the others are right.</summary>
    Erasures,

    /// <summary>
    /// The bits that were sent can never be decoded alone, as those of some redundancy versions cannot.
    /// </summary>
    TooFewSent,

    /// <summary>The LLRs decode with the other <see cref="LlrSign"/>.</summary>
    OppositeSign,

    /// <summary>The bits decode if they are inverted.</summary>
    InvertedBits,

    /// <summary>A transport block passes if Qm × layers is <see cref="RawDecodingResult.Suggestion"/>.</summary>
    OtherSymbolSize,

    /// <summary>
    /// A transport block passes as the redundancy version <see cref="RawDecodingResult.Suggestion"/>.
    /// </summary>
    OtherVersion,

    /// <summary>The input stops before the content's end.</summary>
    Cut,

    /// <summary>The values decode with another preset, which the report names.</summary>
    OtherPreset,
}
