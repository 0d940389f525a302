namespace TurboCoupling.Tests;

/// <summary>A whole chain written out: one variable for each distinct bit, and the variables of each trellis.</summary>
internal sealed class PlainGraph
{
    /// <summary>The variable that is always zero.</summary>
    public const int Zero = 0;

    public PlainGraph(CoupledCode code)
    {
        CodeGraph graph = code.Graph;
        BlockShape shape = graph.Shape;
        Count = 1 + (code.BlockCount * shape.OwnBits);
        int Own(int block, int bit) =>
            block < 0 || (bit < shape.Information && bit >= code.BlockInformationLength(block))
                ? Zero
                : 1 + (block * shape.OwnBits) + bit;
        for (int block = 0; block < code.BlockCount; block++)
        {
            int[] variables =
            [
                .. Enumerable.Range(0, shape.OwnBits).Select(bit => Own(block, bit)),
                Zero,
                .. Enumerable.Range(1, graph.Memory).SelectMany(
                    distance => graph.Sources(distance).ToArray().Select(bit => Own(block - distance, bit))),
            ];
            Information.Add(variables[..code.BlockInformationLength(block)]);
            Sent.AddRange([.. Information[^1], .. graph.SentParities.ToArray().Select(bit => variables[bit])]);
            Blocks.Add([.. shape.Trellises.ToArray().Select((trellis, i) => new Steps(
                trellis,
                [
                    .. graph.Inputs(i).ToArray().Select(bit => variables[bit]),
                    .. variables[trellis.Tail].Where((_, j) => j % 2 == 0),
                ],
                [.. variables[trellis.Parities], .. variables[trellis.Tail].Where((_, j) => j % 2 == 1)]))]);
        }
    }

    public int Count { get; }

    /// <summary>By block.</summary>
    public List<int[]> Information { get; } = [];

    /// <summary>In the order of the codeword.</summary>
    public List<int> Sent { get; } = [];

    public List<Steps[]> Blocks { get; } = [];

    public byte[] Encode(byte[] information)
    {
        byte[] values = Values(information);
        return [.. Sent.Select(variable => values[variable])];
    }

    /// <summary>Encodes one step at a time, and gives the value of every variable.</summary>
    public byte[] Values(byte[] information)
    {
        byte[] values = new byte[Count];
        Permute.Scatter<byte>(information, [.. Information.SelectMany(block => block)], values);
        foreach ((Trellis trellis, int[] inputs, int[] parities) in Blocks.SelectMany(block => block))
        {
            PlainBranch[][] branches = PlainBranch.OfSteps(trellis.Code, inputs.Length, trellis.TailSteps > 0);
            for (int step = 0, state = 0; step < inputs.Length; step++)
            {
                // A tail shifts zeros into the register.
                PlainBranch branch = branches[step].First(each => each.From == state
                    && (step < trellis.Length ? each.Input == values[inputs[step]] : each.To % 2 == 0));
                (values[inputs[step]], values[parities[step]]) = ((byte)branch.Input, (byte)branch.Parity);
                state = branch.To;
            }
        }

        return values;
    }

    internal sealed record Steps(Trellis Trellis, int[] Inputs, int[] Parities);
}
