namespace TurboCoupling;

/// <summary>One code block of a transport block.</summary>
/// <param name="Buffer">Its turbo code, filler bits and rate matching.</param>
/// <param name="Payload">The bits that it carries, among the transport block and its CRC24A.</param>
/// <param name="Inputs">Where those stand among its K bits: after the filler bits, and before any CRC24B.</param>
internal sealed record CodeBlock(CircularBuffer Buffer, Range Payload, Range Inputs);
