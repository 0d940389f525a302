namespace TurboCoupling;

/// <summary>One or more transmissions of the same code bits, each on a scale that may be its own.</summary>
internal interface ITransmissions
{
    int Count { get; }

    /// <summary>The information bits for each of the sums that <see cref="Combine"/> gives.</summary>
    double Rate { get; }

    /// <summary>A transmission as it was received.</summary>
    ReadOnlySpan<float> Values(int index);

    /// <summary>For each code bit, the sum of its values times their gains, until the next call.</summary>
    ReadOnlySpan<float> Combine(ReadOnlySpan<float> gains);

    /// <summary>
    /// What the code then says of the same bits, until the next call; nothing if that takes too long.
    /// </summary>
    ReadOnlySpan<float> Extrinsics(ReadOnlySpan<float> gains) => [];
}
