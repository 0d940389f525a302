namespace TurboCoupling;

/// <summary>A trellis branch. Bit k of the label is the code bit on stream k.</summary>
internal sealed record Branch(int From, int Label, int To)
{
    /// <summary>
    /// The branches of the code whose streams c satisfy the parity check Σ hₖ(D)·cₖ(D) = 0. This is the syndrome
    /// trellis: a state is what earlier bits have added to that sum at the steps still to come, and a branch exists
    /// where the sum of the present step is 0.
    /// </summary>
    /// <param name="polynomials">The parity-check polynomials hₖ as tap masks.</param>
    public static List<Branch> Trellis(int[] polynomials)
    {
        int taps = 0;
        foreach (int polynomial in polynomials)
        {
            taps |= polynomial;
        }

        var branches = new List<Branch>();
        for (int state = 0; state < 1 << int.Log2(taps); state++)
        {
            for (int label = 0; label < 1 << polynomials.Length; label++)
            {
                int sum = state;
                for (int k = 0; k < polynomials.Length; k++)
                {
                    sum ^= ((label >> k) & 1) * polynomials[k];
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
