namespace SelfishDna.Formats;

/// <summary>UCSC says chr20 and chrM where Ensembl says 20 and MT.</summary>
internal static class SequenceNames
{
    /// <summary>What both spellings have in common.</summary>
    public static string Key(string name) =>
        (name.StartsWith("chr", StringComparison.OrdinalIgnoreCase) ? name[3..] : name) is var bare && bare == "MT" ? "M" : bare;
}
