namespace TurboCoupling;

/// <summary>What decoding with both signs says of the sign of received values.</summary>
public enum SignVerdict
{
    /// <summary>Nothing speaks against the sign.</summary>
    Accepted,

    /// <summary>The sign was not stated, and the values are too few or noisy to confirm it.</summary>
    InDoubt,

    /// <summary>The opposite sign fits better, so every frame counts as failed.</summary>
    Opposite,
}
