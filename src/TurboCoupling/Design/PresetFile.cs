namespace TurboCoupling;

/// <summary>
/// A preset as the assembly stores it. A design file would be ten times as long, and take longer to parse and check
/// than all the rest of a program's start. This form is private, and may change as long as the codes do not.
/// </summary>
/// <remarks>
/// A list of bit numbers is stored as arithmetic progressions, each by its first number, its step and its length. The
/// 16 bits in a row of a lifted code are evenly spaced, except where their rotation wraps round. So a trellis's inputs
/// are stored row by row, and each row takes one progression or two.
/// </remarks>
internal sealed record PresetFile(DesignedCode Design, double WaterfallEbN0Db, double WaterfallEpsilon)
{
    private const int Lanes = Lifting.Lanes;

    public static PresetFile Read(Stream stream)
    {
        using var reader = new BinaryReader(stream);
        int Number() => reader.Read7BitEncodedInt();
        Ensemble ensemble = Ensemble.Pic(reader.ReadDouble(), Number())
            .WithShortening(reader.ReadDouble())
            .WithCode(new RscCode(Number(), Number()), new RscCode(Number(), Number()))
            .WithPuncturing(new PuncturingMask(reader.ReadString(), reader.ReadString()));
        (int length, int information, int chainLength, int window) = (Number(), Number(), Number(), Number());
        int[][] inputs = [ReadRuns(reader, Lanes), ReadRuns(reader, Lanes)], inherited = new int[ensemble.Memory][];
        for (int i = 0; i < inherited.Length; i++)
        {
            inherited[i] = ReadRuns(reader, columns: 1);
        }

        var shape = new BlockShape(information, hasTails: true, ensemble.Construction.Encoders(ensemble, length));
        var graph = new CodeGraph(shape, inputs, inherited, ReadRuns(reader, columns: 1));
        var code = new CoupledCode(ensemble, graph, chainLength, seed: 0, isTrusted: true);
        return new(new DesignedCode(code, window), reader.ReadDouble(), reader.ReadDouble());
    }

    /// <summary>Stores a lifted PIC design with a mask, tails and a window.</summary>
    public void Write(Stream stream)
    {
        using var writer = new BinaryWriter(stream);
        (CoupledCode code, Ensemble ensemble, CodeGraph graph) = (Design.Code, Design.Code.Ensemble, Design.Code.Graph);
        void Numbers(params int[] numbers) => Array.ForEach(numbers, writer.Write7BitEncodedInt);
        writer.Write(ensemble.Lambda);
        Numbers(ensemble.Memory);
        writer.Write(ensemble.Shortening);
        Numbers(ensemble.UpperCode.FeedForwardTaps, ensemble.UpperCode.FeedbackTaps);
        Numbers(ensemble.LowerCode.FeedForwardTaps, ensemble.LowerCode.FeedbackTaps);
        writer.Write(ensemble.Puncturing!.Upper);
        writer.Write(ensemble.Puncturing.Lower);
        Numbers(code.BlockLength, graph.Shape.Information, code.ChainLength, Design.Window!.Value);
        WriteRuns(writer, graph.Inputs(0), Lanes);
        WriteRuns(writer, graph.Inputs(1), Lanes);
        for (int distance = 1; distance <= graph.Memory; distance++)
        {
            WriteRuns(writer, graph.Sources(distance), columns: 1);
        }

        WriteRuns(writer, graph.SentParities, columns: 1);
        writer.Write(WaterfallEbN0Db);
        writer.Write(WaterfallEpsilon);
    }

    /// <summary>
    /// The index of the item that is stored at a given turn. The list is cut into equal columns, and is stored with one
    /// item of each in turn.
    /// </summary>
    private static int Place(int turn, int columns, int length) =>
        (turn % columns * (length / columns)) + (turn / columns);

    private static int[] ReadRuns(BinaryReader reader, int columns)
    {
        int[] list = new int[reader.Read7BitEncodedInt()];
        for (int turn = 0; turn < list.Length;)
        {
            (int first, int step) = (reader.Read7BitEncodedInt(), reader.Read7BitEncodedInt());
            for (int end = turn + reader.Read7BitEncodedInt(); turn < end; turn++, first += step)
            {
                list[Place(turn, columns, list.Length)] = first;
            }
        }

        return list;
    }

    private static void WriteRuns(BinaryWriter writer, ReadOnlySpan<int> numbers, int columns)
    {
        int[] list = numbers.ToArray();
        int At(int turn) => list[Place(turn, columns, list.Length)];
        writer.Write7BitEncodedInt(list.Length);
        for (int turn = 0, count; turn < list.Length; turn += count)
        {
            int step = turn + 1 < list.Length ? Math.Max(0, At(turn + 1) - At(turn)) : 0;
            count = 1;
            while (turn + count < list.Length && At(turn + count) == At(turn) + (count * step))
            {
                count++;
            }

            Array.ForEach([At(turn), step, count], writer.Write7BitEncodedInt);
        }
    }
}
