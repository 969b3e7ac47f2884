using System.Text.RegularExpressions;
using SelfishDna.Formats;

namespace SelfishDna.Surveying;

/// <summary>What an annotation says of each name: its class and family, or that it is a simple repeat.</summary>
internal sealed partial class RepeatKinds
{
    public const string UnknownClass = "Unknown";

    private readonly Dictionary<string, (string? Class, string? Family, bool IsSimple)> kinds = [];

    /// <summary>Reads the annotation. A name keeps the classification of the first of its rows that has one.</summary>
    public RepeatKinds(string annotation)
    {
        foreach (Repeat repeat in AnnotationFile.Read(annotation))
        {
            Rows++;
            if (!kinds.TryGetValue(repeat.Name, out var known) || (known.Class is null && repeat.Class is not null))
            {
                bool isSimple = SimpleName().IsMatch(repeat.Name) || SimpleName().IsMatch(repeat.Class ?? "");
                kinds[repeat.Name] = (repeat.Class, repeat.Family, isSimple);
            }
        }
    }

    public long Rows { get; }

    public bool IsSimple(string name) => kinds[name].IsSimple;

    /// <summary>The family that the rows of a name are dated in.</summary>
    public (string Name, string Class, string Superfamily) FamilyOf(string name, Grouping grouping)
    {
        (string? type, string? family, _) = kinds[name];

        // RepeatMasker repeats the class where it knows no family, and such rows have nothing else in common.
        string superfamily = family is null || family == type ? "" : family;
        return grouping == Grouping.Family && superfamily.Length > 0
            ? (superfamily, type ?? UnknownClass, superfamily)
            : (name.Length > 0 ? name : "unnamed", type is { Length: > 0 } ? type : UnknownClass, superfamily);
    }

    /// <summary>The names and classes that RepeatMasker, Ensembl and EDTA give to microsatellites and biased stretches.</summary>
    [GeneratedRegex(
        @"^(\([A-Z]+\)n|[ACGT]+[-_]rich|poly(purine|pyrimidine)|simple[ _]repeat|low[ _]complexity|microsatellite|trf|dust)$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex SimpleName();
}
