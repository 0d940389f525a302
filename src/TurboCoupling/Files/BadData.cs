namespace TurboCoupling;

/// <summary>Makes the exception for a file's content, worded alike in every culture.</summary>
internal static class BadData
{
    public static InvalidDataException Because(FormattableString cause, string? remedy = null) =>
        new(remedy is null ? Invariant(cause) : $"{Invariant(cause)} {remedy}");
}
