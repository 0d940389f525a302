namespace TurboCoupling;

/// <summary>A trellis branch. Bit k of the label is the code bit on stream k.</summary>
internal sealed record Branch(int From, int Label, int To)
{
    /// <summary>
    /// The branches of the code whose streams c satisfy Σ hₖ(D)·cₖ(D) = 0. A state is the part of that sum which
    /// earlier bits have left for later steps.
    /// </summary>
    /// <param name="checks">The polynomials hₖ as tap masks.</param>
    public static List<Branch> Trellis(int[] checks)
    {
        int taps = 0;
        foreach (int check in checks)
        {
            taps |= check;
        }

        var branches = new List<Branch>();
        for (int state = 0; state < 1 << int.Log2(taps); state++)
        {
            for (int label = 0; label < 1 << checks.Length; label++)
            {
                int sum = state;
                for (int k = 0; k < checks.Length; k++)
                {
                    sum ^= ((label >> k) & 1) * checks[k];
                }

                if (sum % 2 == 0)
                {
                    branches.Add(new Branch(state, label, sum / 2));
                }
            }
        }

        return branches;
    }

    public Branch Reversed() => new(To, Label, From);
}
