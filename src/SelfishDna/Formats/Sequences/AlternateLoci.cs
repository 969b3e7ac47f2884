using System.Text.RegularExpressions;

namespace SelfishDna.Formats;

/// <summary>
/// Recognises the alternate haplotypes and patches of an assembly, by UCSC's and Ensembl's names and NCBI's descriptions.
/// </summary>
internal static partial class AlternateLoci
{
    public static bool Includes(string header) => header.AsSpan().ContainsAny("_ -") && Mark().IsMatch(header);

    public static void WarnOfAny(InputFile file, IEnumerable<string> headers)
    {
        if (headers.Any(Includes))
        {
            file.Warn(null, "it has alternate haplotypes or patches, whose k-mers repeat those of the primary assembly");
        }
    }

    [GeneratedRegex(
        @"_(alt|fix|PATCH)([\s:]|$)|_[a-z0-9]+_hap[0-9]([\s:]|$)"
            + @"|(^|::)(CHR_(H[GS]|M[GM]|ALT)|HSCHR\w{1,30}_CTG|HLA-[A-Z0-9]+\*)"
            + "|ALT_REF_LOCI|alternate locus|patch of type|rl:(alt-scaffold|fix-patch|novel-patch)"
    )]
    private static partial Regex Mark();
}
