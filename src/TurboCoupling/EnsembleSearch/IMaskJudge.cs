namespace TurboCoupling;

/// <summary>What a <see cref="MaskSearch"/> is after.</summary>
internal interface IMaskJudge
{
    /// <summary>Whether swapping the two periods of a mask changes nothing.</summary>
    bool HasAlikeEncoders { get; }

    /// <summary>Whether a mask can meet the rate.</summary>
    bool Admits(PuncturingMask mask);

    /// <summary>A mask's merit, or null if it does not beat the bar; and the work that it took to find out.</summary>
    (double? Merit, double Work) Judge(PuncturingMask mask, double? bar);
}
