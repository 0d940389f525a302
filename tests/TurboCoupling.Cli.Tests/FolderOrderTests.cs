using System.Runtime.CompilerServices;
using System.Text.RegularExpressions;
using Mono.Cecil;

namespace TurboCoupling.Cli.Tests;

/// <summary>Holds the order of the folders in src/folders.txt, by the types that the compiled code names.</summary>
public partial class FolderOrderTests
{
    private static readonly string Source = Path.Combine(Path.GetDirectoryName(ThisFile()), "..", "..", "src");

    [Theory]
    [InlineData("TurboCoupling", typeof(Ensemble))]
    [InlineData("TurboCoupling.Cli", typeof(Tcc))]
    public void A_folder_uses_only_those_above_it(string project, Type member)
    {
        Dictionary<string, int> levels = Levels(project);
        Dictionary<string, SourceFile> files = FilesOfTypes(project);
        using var module = ModuleDefinition.ReadModule(member.Assembly.Location);
        TypeDefinition[] types = [.. module.Types.Where(type => type.Namespace == project)];
        files.Keys.Should().Contain(types.Select(NameOf));
        levels.Keys.Should().Contain(files.Values.Select(file => file.Folder).Distinct());

        HashSet<string> constants =
        [
            .. from type in types from field in type.Fields where field.HasConstant select $"{type.Name}.{field.Name}",
        ];
        var uses = (
            from type in types
            let user = files[NameOf(type)]
            from name in TypesNamedBy(type, project).Union(TypesOfConstants(user.Code, constants))
            where files.ContainsKey(name) && files[name].Folder != user.Folder
            select (Type: NameOf(type), From: user.Folder, Used: name, To: files[name].Folder)).ToArray();

        uses.Should().HaveCountGreaterThan(types.Length, "most types use another folder's");
        string.Join('\n', uses.Where(use => levels[use.To] >= levels[use.From])).Should().BeEmpty();
    }

    private static string ThisFile([CallerFilePath] string path = "") => path;

    private static string NameOf(TypeDefinition type) => type.Name.Split('`')[0];

    private static Dictionary<string, int> Levels(string project) => File.ReadLines(Path.Combine(Source, "folders.txt"))
        .SkipWhile(line => line != $"{project}:").Skip(1).TakeWhile(line => line.Length > 0)
        .SelectMany((line, level) => line.Split(',').Select(folder => (folder.Trim(), level)))
        .ToDictionary();

    private static Dictionary<string, SourceFile> FilesOfTypes(string project)
    {
        string root = Path.Combine(Source, project);
        var declared =
            from path in Directory.EnumerateFiles(root, "*.cs", SearchOption.AllDirectories)
            let parts = Path.GetRelativePath(root, path).Split(Path.DirectorySeparatorChar)
            where parts[0] is not ("bin" or "obj")
            let file = new SourceFile(parts.Length > 1 ? parts[0] : ".", Comment().Replace(File.ReadAllText(path), ""))
            from declaration in Declaration().Matches(file.Code)
            select (Name: declaration.Groups[1].Value, file);
        return declared.DistinctBy(type => type.Name).ToDictionary();
    }

    // A reference prints with the full names of all the types in its signature.
    private static IEnumerable<string> TypesNamedBy(TypeDefinition type, string project) => Regex
        .Matches(string.Join(' ', References(type).Distinct()), $@"\b{Regex.Escape(project)}\.(\w+)")
        .Select(match => match.Groups[1].Value);

    private static IEnumerable<object> References(TypeDefinition type) =>
    [
        type.BaseType,
        .. type.Interfaces.Select(implemented => implemented.InterfaceType),
        .. type.Fields,
        .. type.Methods,
        .. from method in type.Methods
           where method.HasBody
           from instruction in method.Body.Instructions
           select instruction.Operand as MemberReference,
        .. type.NestedTypes.SelectMany(References),
    ];

    // The compiler copies the value of a constant or a member of an enumeration, so only the source names its type.
    private static IEnumerable<string> TypesOfConstants(string code, HashSet<string> constants) =>
        from access in MemberAccess().Matches(code)
        where constants.Contains(access.Value)
        select access.Groups[1].Value;

    [GeneratedRegex(@"(?<![\w.])(\w+)\.\w+")]
    private static partial Regex MemberAccess();

    [GeneratedRegex("//.*")]
    private static partial Regex Comment();

    [GeneratedRegex(
        @"^(?:public|internal) [a-z ]*(?:class|struct|record|interface|enum|delegate \S+) ([A-Z]\w*)",
        RegexOptions.Multiline)]
    private static partial Regex Declaration();

    private sealed record SourceFile(string Folder, string Code);
}
