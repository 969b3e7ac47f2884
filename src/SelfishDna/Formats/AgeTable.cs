using SelfishDna.Model;

namespace SelfishDna.Formats;

/// <summary>Writes the truth about simulated copies.</summary>
public static class AgeTable
{
    /// <summary>
    /// A row for each sampled copy, in the order of the sequences: its name, its age in 1/μ0, the element that it was copied from
    /// (NA for the ancestor), and 1 if it could itself be copied.
    /// </summary>
    public static void Write(TextWriter output, Genealogy genealogy)
    {
        output.Write("# selfishdna true ages, format 1\nname\tage\tparent\tis_source\n");
        foreach (Element element in genealogy.Nodes.Where(element => element.IsSampled))
        {
            string parent = element.Parent < 0 ? "NA" : genealogy.Nodes[element.Parent].Name;
            output.Write(
                Invariant($"{element.Name}\t{genealogy.AgeOf(element):0.############}\t{parent}\t{(element.IsActive ? 1 : 0)}\n")
            );
        }
    }
}
