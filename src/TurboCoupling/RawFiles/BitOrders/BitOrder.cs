namespace TurboCoupling;

/// <summary>The order of a block's code bits in a file.</summary>
public enum BitOrder
{
    /// <summary>As in a <see cref="CoupledCode"/>: the information, the upper parity, the lower parity.</summary>
    Streams,

    /// <summary>
    /// For each step i, information bit i and the two parities of that step, x, z and z′, as far as they exist and are
    /// sent. Then the upper tail and the lower, each input and parity in turn. IT++ and srsRAN use it, and Sionna
    /// does unless it pads or punctures the tails.
    /// </summary>
    Steps,

    /// <summary>
    /// <see cref="Steps"/> with Sionna's tails: zeros fill them up to whole steps of three bits, and a puncturing mask
    /// runs on over those steps.
    /// </summary>
    Sionna,
}
